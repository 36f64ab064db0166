//! The names of the files in an output directory.

use super::snapshot_names::Kind;

pub(crate) const CASE_FILE: &str = "case.ron";
pub(crate) const SERIES_FILE: &str = "series.csv";
pub(crate) const DROPS_FILE: &str = "drops.csv";
pub(crate) const TRACKS_FILE: &str = "tracks.csv";
pub(crate) const BUDGET_FILE: &str = "budget.csv";
pub(crate) const INTERFACE_FILE: &str = "interface.csv";
pub(crate) const SUMMARY_FILE: &str = "summary.json";
pub(crate) const REPORT_FILE: &str = "report.html";
pub(crate) const FRAMES_FILE: &str = "frames.jsonl";
pub(crate) const SOLIDS_FILE: &str = "solids.json";
pub(super) const SOLIDS_VTK_FILE: &str = "solids.vtp";
pub(crate) const MOVIE_FILE: &str = "movie.gif";
pub(crate) const LATEST_FILE: &str = "checkpoint.bin";
pub(crate) const PREVIOUS_FILE: &str = "checkpoint.previous.bin";
pub(crate) const DAMAGED_FILE: &str = "checkpoint.damaged.bin";
pub(crate) const SWEEP_SUMMARY_FILE: &str = "summary.csv";
pub(crate) const CONVERGENCE_FILE: &str = "convergence.csv";
/// The empty file that marks a directory as a sweep's, or a convergence study's.
pub(crate) const SWEEP_MARK: &str = ".sweep";
pub(super) const LOCK_FILE: &str = ".tensio.lock";

pub(super) const CHECKPOINT_FILES: [&str; 3] = [PREVIOUS_FILE, LATEST_FILE, DAMAGED_FILE];

/// The files that are made from a run's results. A user's file of such a name stops no run.
pub(super) const DERIVED_FILES: [&str; 2] = [MOVIE_FILE, TRACKS_FILE];

/// The files that a run writes into the directory itself, in the order in which to remove them.
///
/// A kill must not leave a checkpoint or a report without the results that led up to it, nor
/// results without the summary that shows them to be a run's.
pub(super) fn result_names() -> impl Iterator<Item = String> {
    let results = [REPORT_FILE, FRAMES_FILE, INTERFACE_FILE, BUDGET_FILE, DROPS_FILE, SERIES_FILE];
    let names = CHECKPOINT_FILES
        .into_iter()
        .chain(results)
        .chain([SOLIDS_FILE, SOLIDS_VTK_FILE])
        .map(String::from);
    names.chain(Kind::ALL.map(Kind::index)).chain([CASE_FILE, SUMMARY_FILE].map(String::from))
}
