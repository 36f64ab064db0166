//! Reading, refusing and writing case files.

#[path = "../common/mod.rs"]
mod common;
mod formula;
mod no_panic;
mod parameters;
mod reading;
mod refinement;
mod refusals;
mod sections;
mod shapes;
mod slips;
mod stl;
mod walls;
