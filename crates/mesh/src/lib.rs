//! Staggered grids, fields with ghost layers, and vectorised, threaded loops over them.
