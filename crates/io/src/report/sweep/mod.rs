//! The summary and the report of a sweep.

mod differences;
mod folders;
mod member;
mod results;
mod roster;
mod shapes;
mod summary;

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::chart::Chart;
use super::charts::{self, Overlay};
use super::error::ReportError;
use super::noise::Noise;
use super::page;
use super::solids::PackedSolids;
use crate::output::OutputError;
use crate::output::files::replace_file;
use crate::output::names::{REPORT_FILE, SWEEP_SUMMARY_FILE};
use crate::output::replacement::require_ours;
pub use member::Member;
use member::Row;
use results::Column;
use roster::Roster;
use shapes::Shape;

/// What `assets/sweep.js` shows.
#[derive(Serialize)]
struct SweepPage<'a> {
    title: &'a str,
    keys: &'a [String],
    /// The numbers of the keys, with those that change together in one list.
    parameters: Vec<Vec<usize>>,
    members: &'a [Row<'a>],
    /// The runs in the directory that are no members.
    others: &'a [String],
    results: Vec<Column>,
    shapes: Vec<Shape>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    solids: Vec<PackedSolids>,
    series: Vec<Chart>,
}

/// Writes `summary.csv` and `report.html` in a sweep's directory, from its members' files.
///
/// The summary has a row per member: `directory`, a column per key, `status`, `error`, `steps`,
/// `wall_seconds`, the last row of its `series.csv`, and `warnings`. What a member lacks is blank.
/// Text that a spreadsheet would take for a formula is preceded by an apostrophe. No two columns
/// have one name: a probe named `status` has the column `series.status`.
///
/// Members that an earlier sweep of the same keys left in the directory are listed too, and all
/// are then sorted by their values. A member whose case differs from that of the first of
/// `members` in more than the keys has the status `outdated`, and a warning that names the fields.
///
/// The page plots the members' results against the keys, overlays their shapes and their series,
/// and links to the reports that they have by now.
pub fn write_sweep(
    directory: &Path,
    title: &str,
    keys: &[String],
    members: &[Member],
) -> Result<(), ReportError> {
    require_ours(directory, &[SWEEP_SUMMARY_FILE, REPORT_FILE])?;
    let roster = Roster::with_earlier(directory, keys, members)?;
    let rows = read_rows(directory, &roster)?;

    let path = directory.join(SWEEP_SUMMARY_FILE);
    let summary = summary::to_csv(keys, &rows).map_err(|cause| OutputError::data(&path, cause))?;
    replace_file(&path, summary)?;
    write_page(directory, title, &roster, &rows).map(drop)
}

/// Writes the page of the sweep in `directory`, if there is one, and returns its path. The summary
/// is left to the sweep, which may be running.
pub(super) fn write_page_again(directory: &Path) -> Result<Option<PathBuf>, ReportError> {
    let Some(roster) = Roster::found_in(directory)? else { return Ok(None) };
    let rows = read_rows(directory, &roster)?;
    let case = roster.current.iter().find_map(|&number| rows[number].case.as_ref());
    write_page(directory, case.map_or("", |case| &case.title), &roster, &rows).map(Some)
}

fn read_rows<'a>(directory: &Path, roster: &'a Roster) -> Result<Vec<Row<'a>>, ReportError> {
    let rows = roster.members.iter().map(|member| Row::read(directory, &roster.keys, member));
    let mut rows: Vec<Row> = rows.collect::<Result<_, _>>()?;
    differences::mark_outdated(&mut rows, &roster.keys, &roster.current);
    Ok(rows)
}

fn write_page(
    directory: &Path,
    title: &str,
    roster: &Roster,
    rows: &[Row],
) -> Result<PathBuf, ReportError> {
    let keys = &roster.keys;
    let noises: Vec<Noise> =
        rows.iter().map(|row| Noise::new(&row.series, row.case.as_ref())).collect();
    let overlay = |(row, noise): (&Row, _)| Overlay {
        labels: row.values.iter().map(|&value| value.into()).collect(),
        noise,
    };
    let (shapes, solids) = shapes::read(directory, rows)?;
    let data = SweepPage {
        title: if title.trim().is_empty() { "Untitled sweep" } else { title },
        keys,
        parameters: results::parameters(keys.len(), rows),
        members: rows,
        others: &roster.others,
        results: results::columns(keys, rows, &noises),
        shapes,
        solids,
        series: charts::overlaid(keys, &Vec::from_iter(rows.iter().zip(&noises).map(overlay))),
    };
    Ok(page::write(directory, data.title, &data, page::SWEEP)?)
}
