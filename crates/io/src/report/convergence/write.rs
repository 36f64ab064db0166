//! `convergence.csv`, and the page of a convergence study.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::estimate::{Estimate, Verdict};
use super::study::{Convergence, Row};
use crate::output::OutputError;
use crate::output::files::replace_file;
use crate::output::names::CONVERGENCE_FILE;
use crate::output::replacement::require_ours;
use crate::report::chart::{Axis, Chart, Curve, Dataset, Marks};
use crate::report::charts::{self, Overlay};
use crate::report::error::ReportError;
use crate::report::noise::Noise;
use crate::report::outcome::Outcome;
use crate::report::page;

/// What `assets/convergence.js` shows.
#[derive(Serialize)]
struct ConvergencePage<'a> {
    title: &'a str,
    warnings: Vec<String>,
    runs: Vec<Listed<'a>>,
    rows: &'a [Row],
    /// One for each row whose values differ.
    limits: Vec<Chart>,
    series: Vec<Chart>,
}

#[derive(Serialize)]
struct Listed<'a> {
    directory: &'a str,
    cells: String,
    #[serde(flatten)]
    outcome: &'a Outcome,
}

impl Convergence {
    /// Judges the completed runs in the [`Convergence::GRIDS`] of `directory`, and writes `convergence.csv`
    /// and `report.html` beside them.
    pub fn write(directory: &Path) -> Result<Self, ReportError> {
        let study = Self::read(directory)?;
        study.write_table(directory)?;
        study.write_page(directory)?;
        Ok(study)
    }

    fn write_table(&self, directory: &Path) -> Result<(), OutputError> {
        require_ours(directory, &[CONVERGENCE_FILE])?;
        let path = directory.join(CONVERGENCE_FILE);
        let number = |value: f64| format!("{value:?}");
        let header = ["column", "value", "error", "order", "verdict"]
            .into_iter()
            .chain(Self::GRIDS)
            .map(String::from);
        let rows = self.rows.iter().map(|Row { column, estimate, values }| {
            let Estimate { value, error, order, verdict } = *estimate;
            let judged =
                [column.clone(), number(value), number(error), number(order), verdict.to_string()];
            judged.into_iter().chain(values.map(number)).collect()
        });
        let mut table = csv::Writer::from_writer(Vec::new());
        for record in [header.collect::<Vec<String>>()].into_iter().chain(rows) {
            table.write_record(record).map_err(|cause| OutputError::data(&path, cause))?;
        }
        replace_file(&path, table.into_inner().map_err(|cause| OutputError::data(&path, cause))?)
    }

    fn write_page(&self, directory: &Path) -> Result<PathBuf, OutputError> {
        let noises = self.runs.each_ref().map(|run| Noise::new(&run.series, Some(&run.case)));
        let overlays: Vec<Overlay> = self
            .runs
            .iter()
            .zip(&noises)
            .map(|(run, noise)| Overlay { labels: vec![run.cells()], noise })
            .collect();
        let listed = Self::GRIDS.into_iter().zip(&self.runs);
        let title = &self.runs[0].case.title;
        // Not what is the same on every grid, or is zero but for noise.
        let differs = |Row { estimate, values, .. }: &&Row| {
            estimate.verdict != Verdict::Settled
                || (values[0] != values[2] && estimate.value.abs() > estimate.error)
        };
        let data = ConvergencePage {
            title: if title.trim().is_empty() { "Convergence" } else { title },
            warnings: self.warnings(),
            runs: listed
                .map(|(directory, run)| Listed {
                    directory,
                    cells: run.cells(),
                    outcome: &run.outcome,
                })
                .collect(),
            rows: &self.rows,
            limits: self.rows.iter().filter(differs).map(|row| self.limit_chart(row)).collect(),
            series: charts::overlaid(&["cells".into()], &overlays),
        };
        page::write(directory, data.title, &data, page::CONVERGENCE)
    }

    /// A result against the cells' size, and at a size of 0 its estimate.
    fn limit_chart(&self, Row { column, estimate, values }: &Row) -> Chart {
        let sizes = self.runs.each_ref().map(|run| run.case.interface_cell_size());
        let is_refined = self.runs.iter().any(|run| run.case.refinement().is_some());
        let across = if is_refined { "cell size at the interface" } else { "cell size" };
        let dataset = |style: usize, label: &str, marks: Marks, x: &[f64], curve: Curve| Dataset {
            labels: vec![label.into()],
            style,
            marks,
            x: x.into(),
            curves: vec![curve],
            is_thinned: false,
        };
        let limit = Curve {
            errors: Some(vec![estimate.error]),
            ..Curve::new(column, vec![estimate.value])
        };
        Chart {
            title: format!("{column}: {}", estimate.verdict),
            across: Axis::linear(across, 0.0),
            up: Axis::linear(column, 0.0),
            keys: vec!["source".into()],
            datasets: vec![
                dataset(0, "runs", Marks::JoinedMarkers, &sizes, Curve::new(column, values.into())),
                dataset(1, "estimate", Marks::Markers, &[0.0], limit),
            ],
        }
    }
}
