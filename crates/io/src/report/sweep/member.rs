//! A member of a sweep, and what its directory holds.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::case::Case;
use crate::output::names::{CASE_FILE, REPORT_FILE, SERIES_FILE};
use crate::report::error::ReportError;
use crate::report::outcome::Outcome;
use crate::report::table::Table;

/// The status of a member whose results are those of another case than the sweep's.
pub(super) const OUTDATED: &str = "outdated";

/// One run of a sweep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// Its output directory, relative to the sweep's.
    pub directory: String,
    /// The value of each varied key, as RON.
    pub values: Vec<String>,
    /// Why it failed, if it did. This takes the place of what its own summary says.
    pub error: Option<String>,
}

/// A member with its results.
#[derive(Serialize)]
pub(super) struct Row<'a> {
    pub directory: &'a str,
    /// Exactly one per key.
    pub values: Vec<&'a str>,
    /// Absent if the member never started.
    pub status: Option<String>,
    pub error: Option<String>,
    t: Option<f64>,
    pub steps: Option<u64>,
    pub wall_seconds: Option<f64>,
    pub warnings: Vec<String>,
    has_report: bool,
    #[serde(skip)]
    pub series: Table,
    #[serde(skip)]
    pub case_file: PathBuf,
    #[serde(skip)]
    pub case: Option<Case>,
}

impl<'a> Row<'a> {
    pub fn read(sweep: &Path, keys: &[String], member: &'a Member) -> Result<Self, ReportError> {
        let directory = sweep.join(&member.directory);
        let outcome = Outcome::read(&directory)?;
        let series = Table::read(&directory, SERIES_FILE)?;
        let case_file = directory.join(CASE_FILE);
        let status = match (outcome.status, &member.error) {
            (Some(status), _) if status == "interrupted" => Some(status),
            (_, Some(_)) => Some("failed".into()),
            (status, None) => status.or(series.names().next().map(|_| "running".into())),
        };
        let value = |key| member.values.get(key).map_or("", String::as_str);
        Ok(Self {
            directory: &member.directory,
            values: (0..keys.len()).map(value).collect(),
            status,
            error: member.error.clone().or(outcome.error),
            t: series.last("t"),
            steps: outcome.steps,
            wall_seconds: outcome.wall_seconds,
            warnings: outcome.warnings,
            has_report: directory.join(REPORT_FILE).is_file(),
            series,
            case: Case::load(&case_file, &[]).ok(),
            case_file,
        })
    }

    pub fn has_status(&self, status: &str) -> bool {
        self.status.as_deref() == Some(status)
    }

    /// Whether `time.stop_when` ended it before both its own end and this one.
    pub fn has_stopped_before(&self, end: f64) -> bool {
        let is_early = |(t, case): (f64, &Case)| t < case.time.end.min(end);
        self.has_status("completed") && self.t.zip(self.case.as_ref()).is_some_and(is_early)
    }
}
