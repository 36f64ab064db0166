//! The report of one run.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::census::Census;
use super::chart::Chart;
use super::domain::{self, DomainAxis};
use super::error::ReportError;
use super::input::read_input;
use super::noise::{FieldSpans, Noise};
use super::outcome::Outcome;
use super::record::Record;
use super::solids::{self, PackedSolids};
use super::table::Table;
use super::{balances, charts, frames, page};
use crate::case::Case;
use crate::output::names::{BUDGET_FILE, CASE_FILE, DROPS_FILE, SERIES_FILE};

/// What `assets/run.js` shows.
#[derive(Serialize)]
struct RunPage<'a> {
    title: &'a str,
    case: &'a str,
    geometry: String,
    axes: Vec<DomainAxis>,
    /// The finest level; 0 on a uniform grid.
    levels: usize,
    has_surfactant: bool,
    least_spans: FieldSpans,
    end: f64,
    outcome: Outcome,
    series: Vec<Chart>,
    conservation: Vec<Chart>,
    budget: Vec<Chart>,
    is_following: bool,
    census: Option<Census>,
    frames: Vec<Record>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solids: Option<PackedSolids>,
}

/// Writes the page of the run in `directory`, and returns its path.
pub(super) fn write_page(directory: &Path) -> Result<PathBuf, ReportError> {
    let case = Case::load(directory.join(CASE_FILE), &[])?;
    let text = read_input(directory, CASE_FILE)?;
    let series = Table::read(directory, SERIES_FILE)?;

    let mut outcome = Outcome::read(directory)?;
    if matches!(outcome.status.as_deref(), None | Some("running")) {
        // The series is ahead of a summary that was written along the way.
        outcome.t = series.last("t").or(outcome.t);
        outcome.steps = series.last("step").map(|step| step as u64).or(outcome.steps);
        outcome.wall_seconds = None;
    }
    let noise = Noise::new(&series, Some(&case));
    let data = RunPage {
        title: if case.title.trim().is_empty() { "Untitled run" } else { &case.title },
        case: &String::from_utf8_lossy(&text),
        geometry: format!("{:?}", case.domain.geometry),
        axes: domain::axes(&case),
        levels: case.refinement().map_or(0, |refinement| refinement.levels),
        has_surfactant: case.surfactant.is_some(),
        least_spans: noise.fields,
        end: case.time.end,
        outcome,
        series: charts::series(&noise),
        conservation: balances::conservation(&series, &case),
        budget: balances::budget(&Table::read(directory, BUDGET_FILE)?, &noise),
        is_following: !case.frame.is_fixed(),
        census: Census::new(&Table::read(directory, DROPS_FILE)?, &noise),
        frames: frames::read(directory)?,
        solids: solids::read(directory)?.as_ref().map(PackedSolids::new),
    };
    Ok(page::write(directory, data.title, &data, page::RUN)?)
}
