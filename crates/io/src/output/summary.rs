//! `summary.json`.

use serde::{Serialize, Serializer};

/// How a run stands, and what it has cost.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Summary {
    /// Whether and how it ended.
    #[serde(flatten)]
    pub status: Status,
    /// The simulated time reached.
    pub t: f64,
    /// The number of steps taken.
    pub steps: u64,
    /// The total number of cells, before any refinement.
    pub cells: usize,
    /// The time on the clock.
    pub wall_seconds: f64,
    /// The number of threads.
    pub threads: usize,
    /// The number of processes.
    pub ranks: usize,
    /// The version of the solver.
    pub version: String,
    /// What describes the case, such as its dimensionless groups, written as a map in this order.
    #[serde(serialize_with = "as_map")]
    pub parameters: Vec<(String, String)>,
    /// The warnings that the run gave.
    pub warnings: Vec<String>,
    /// The time on the clock by stage, written as a map in this order.
    #[serde(serialize_with = "as_map")]
    pub stage_seconds: Vec<(String, f64)>,
    /// The bytes that each stage's loops had to read and write, at the least.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub stage_bytes: Vec<(String, f64)>,
    /// The iterations of each linear solver over the whole run.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub iterations: Vec<(String, usize)>,
    /// What the busiest rank sent.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub messages: Vec<(String, usize)>,
}

/// The cells in use, which on a refined grid change as the run goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellCounts {
    /// The mean over the steps.
    pub mean: f64,
    /// The most in any step.
    pub peak: u64,
}

/// All that the file holds.
#[derive(Serialize)]
pub(super) struct SummaryFile<'a> {
    #[serde(flatten)]
    summary: &'a Summary,
    #[serde(serialize_with = "as_count")]
    mean_cells: f64,
    peak_cells: u64,
}

impl<'a> SummaryFile<'a> {
    pub fn new(summary: &'a Summary, CellCounts { mean, peak }: CellCounts) -> Self {
        Self { summary, mean_cells: mean, peak_cells: peak }
    }
}

/// Whether and how a run ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It is under way, or was killed.
    Running,
    /// A signal stopped it.
    Interrupted,
    /// It reached the end time.
    Completed,
    /// An error stopped it.
    Failed {
        /// The reason.
        error: String,
    },
}

/// A whole number is written as one, so that on a uniform grid it equals `cells` in any reader.
fn as_count<S: Serializer>(&count: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match count as u64 {
        whole if whole as f64 == count => serializer.serialize_u64(whole),
        _ => serializer.serialize_f64(count),
    }
}

fn as_map<S: Serializer>(
    pairs: &[(String, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
