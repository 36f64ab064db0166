//! A case's refinement: which tiles a state calls for, and the grid at the start.

mod criteria;
mod demand;
mod first_grid;
mod inlets;
mod recurrence;
mod sampling;

pub(crate) use criteria::{Criteria, State};
pub(crate) use demand::Demand;
pub(crate) use first_grid::first_levels;
