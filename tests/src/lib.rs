//! Helpers for end-to-end tests of the built programs.
//!
//! A [`Run`] describes a command line of `tensio`. Its [`Outcome`] holds the exit status, the
//! messages and a temporary output directory, whose CSV files are read as [`Table`]s.

mod program;
mod run;
mod table;

pub use program::{tensio, workspace};
pub use run::{Outcome, Run, SCHEMES};
pub use table::Table;

/// Fails unless `value` is within `tolerance` of `expected`.
#[track_caller]
pub fn assert_near(what: &str, value: f64, expected: f64, tolerance: f64) {
    let error = (value - expected).abs();
    assert!(
        error <= tolerance,
        "{what}: {value} is {error:.2e} from {expected}, over {tolerance:e}"
    );
}
