//! `summary.json`.

use serde::{Serialize, Serializer};

/// How a run ended, and what it cost.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Summary {
    /// How it ended.
    #[serde(flatten)]
    pub status: Status,
    /// The simulated time reached.
    pub t: f64,
    /// The number of steps taken.
    pub steps: u64,
    /// The total number of cells.
    pub cells: usize,
    /// The time on the clock.
    pub wall_seconds: f64,
    /// The number of threads.
    pub threads: usize,
    /// The version of the solver.
    pub version: String,
    /// The time on the clock by stage, written as a map in this order.
    #[serde(serialize_with = "as_map")]
    pub stage_seconds: Vec<(String, f64)>,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It reached the end time.
    Completed,
    /// It stopped early.
    Failed {
        /// The reason.
        error: String,
    },
}

fn as_map<S: Serializer>(pairs: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(stage, seconds)| (stage, seconds)))
}
