//! Telling a run's directory from a sweep's or a convergence study's.

use std::path::{Path, PathBuf};

use super::convergence::Convergence;
use super::error::ReportError;
use super::tracks::write_tracks;
use super::{run, sweep};
use crate::output::names::{
    CASE_FILE, REPORT_FILE, SERIES_FILE, SUMMARY_FILE, SWEEP_MARK, SWEEP_SUMMARY_FILE,
};

/// Writes `report.html` from the files in the output directory of a run, a sweep or a convergence
/// study, and returns its path. A run also gets its `tracks.csv`, and a study its `convergence.csv`.
///
/// Of a run only `case.ron` must be there. Of the other files the page shows what is whole, so the
/// run or the sweep may be unfinished or still going. The page replaces an earlier one atomically,
/// but no other file.
pub fn write_report(directory: &Path) -> Result<PathBuf, ReportError> {
    let not_a_run = || ReportError::NotARun { path: directory.into() };
    if !directory.is_dir() {
        return Err(not_a_run());
    }
    let has = |name| !matches!(directory.join(name).try_exists(), Ok(false));
    // A case alone may be the input of a sweep that was written beside it.
    let has_run = has(CASE_FILE) && (has(SERIES_FILE) || has(SUMMARY_FILE));
    if !has_run && has(SWEEP_MARK) && has(Convergence::GRIDS[0]) && !has(SWEEP_SUMMARY_FILE) {
        return Convergence::write(directory).map(|_| directory.join(REPORT_FILE));
    }
    if !has_run && let Some(page) = sweep::write_page_again(directory)? {
        return Ok(page);
    }
    if !has(CASE_FILE) {
        return Err(not_a_run());
    }
    let page = run::write_page(directory)?;
    write_tracks(directory).map(|_| page)
}
