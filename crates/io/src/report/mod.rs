//! `report.html` for a run, a sweep or a convergence study, and the frames that a run's report animates.
//!
//! This side reads the files and chooses what to plot. It hands that as JSON to the scripts in
//! `assets/`, which draw it. A page holds its data, scripts and style, and loads nothing.

mod balances;
mod census;
mod chart;
mod charts;
mod convergence;
mod directory;
mod domain;
mod error;
mod frame;
mod frames;
mod input;
mod levels;
mod movie;
mod noise;
mod outcome;
mod packed;
mod packed_slice;
mod page;
mod record;
mod run;
mod simplify;
mod solids;
mod sweep;
mod table;
mod thin;
mod tracks;

pub use convergence::Convergence;
pub use directory::write_report;
pub use error::ReportError;
pub use frame::{Frame, LevelRect, Slice};
pub use frames::FrameWriter;
pub use movie::{MovieError, MovieField, MovieOptions, MovieRegion, write_movie};
pub use sweep::{Member, write_sweep};
pub use tracks::write_tracks;
