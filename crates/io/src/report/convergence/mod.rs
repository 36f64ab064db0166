//! Error bars, from runs of one case on three grids.

mod estimate;
mod study;
mod write;

pub use study::Convergence;
