//! Tensio's case files, formulas and output files.
