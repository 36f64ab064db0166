//! From a case to the grids, fields and methods of the numerical crates.
//!
//! The case's formulas are evaluated here and nowhere else, at the start and whenever they vary.

pub(crate) mod dissolved;
pub(crate) mod domain;
pub(crate) mod fluids;
pub(crate) mod forcing;
pub(crate) mod imposed;
pub(crate) mod initial;
pub(crate) mod inlets;
pub(crate) mod input;
pub(crate) mod memory;
pub(crate) mod prescribed;
pub(crate) mod refinement;
pub(crate) mod restoring;
pub(crate) mod scales;
pub(crate) mod scheme;
pub(crate) mod seed;
pub(crate) mod shapes;
pub(crate) mod sides;
pub(crate) mod solids;
pub(crate) mod stored;
pub(crate) mod stored_levels;
pub(crate) mod tension;
pub(crate) mod wetting;
