//! The results of three runs of one case, each with its error.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::estimate::{Estimate, Evidence, Verdict};
use crate::case::Case;
use crate::output::names::{CASE_FILE, SERIES_FILE};
use crate::report::error::ReportError;
use crate::report::noise::Noise;
use crate::report::outcome::Outcome;
use crate::report::table::Table;

/// Of the least span that a plot of a column has, these shares are rounding, and too little to see.
const ROUNDING: f64 = 1e-6;
const NEGLIGIBLE: f64 = 0.05;
/// The band around the interface cuts its tails at the same height on every grid. That leaves errors of up to
/// this share of the span, which is 2e-4 of a coverage; it was measured on the expanding circle.
const FLOOR: f64 = 0.01;
/// The share of the run, at its end, over which the grids are compared.
const RECENT: f64 = 0.2;

/// One of the three runs.
#[derive(Debug)]
pub(super) struct Run {
    pub case: Case,
    pub series: Table,
    pub outcome: Outcome,
}

impl Run {
    fn read(directory: &Path) -> Result<Self, ReportError> {
        let (series, outcome) = (Table::read(directory, SERIES_FILE)?, Outcome::read(directory)?);
        // JSON's numbers can come back with another last bit.
        let is_whole = series
            .last("t")
            .zip(outcome.t)
            .is_some_and(|(row, end)| (row - end).abs() <= 1e-12 * end);
        if outcome.status.as_deref() != Some("completed") || !is_whole {
            return Err(ReportError::Unfinished { path: directory.into() });
        }
        Ok(Self { case: Case::load(directory.join(CASE_FILE), &[])?, series, outcome })
    }

    pub fn cells(&self) -> String {
        let counts: Vec<String> = self.case.domain.cells.iter().map(usize::to_string).collect();
        match self.case.refinement() {
            Some(refinement) => format!("{} to level {}", counts.join(" x "), refinement.levels),
            None => counts.join(" x "),
        }
    }

    /// The largest difference from the `other` run in a column, over the last rows that both have.
    fn recent_difference(&self, other: &Self, column: &str) -> f64 {
        let [own, others] = [self, other].map(|run| {
            let [t, values] = ["t", column].map(|name| run.series.column(name).unwrap_or_default());
            t.iter().copied().zip(values.iter().copied()).collect::<Vec<(f64, f64)>>()
        });
        let difference = |&(t, value): &(f64, f64)| {
            let row = others.binary_search_by(|(time, _)| time.total_cmp(&t)).ok()?;
            Some((t, (value - others[row].1).abs()))
        };
        let shared: Vec<(f64, f64)> = own.iter().filter_map(difference).collect();
        let since = shared
            .first()
            .zip(shared.last())
            .map_or(0.0, |(first, last)| last.0 - RECENT * (last.0 - first.0));
        shared
            .iter()
            .filter(|&&(t, _)| t >= since)
            .fold(0.0, |most, &(_, difference)| difference.max(most))
    }

    /// How much a column may have changed since `time.stop_when` came to hold, at some time after the row
    /// before the last.
    fn overrun(&self, column: &str) -> f64 {
        let has_stopped = self.series.last("t") < Some(self.case.time.end);
        match self.series.column(column) {
            Some([.., before, last]) if has_stopped && column != "drops" => (last - before).abs(),
            _ => 0.0,
        }
    }
}

/// One column of `series.csv`, in the last row.
#[derive(Debug, Serialize)]
pub(super) struct Row {
    pub column: String,
    #[serde(flatten)]
    pub estimate: Estimate,
    /// On each grid, the coarsest first.
    pub values: [f64; 3],
}

/// What three grids say of a case's results. It displays as a table.
#[derive(Debug)]
pub struct Convergence {
    pub(super) runs: [Run; 3],
    pub(super) rows: Vec<Row>,
}

impl Convergence {
    /// The directories of the three runs, within that of the study.
    pub const GRIDS: [&str; 3] = ["coarse", "medium", "fine"];

    pub(super) fn read(directory: &Path) -> Result<Self, ReportError> {
        let [coarse, medium, fine] = Self::GRIDS.map(|name| Run::read(&directory.join(name)));
        let runs = [coarse?, medium?, fine?];
        let (sizes, fine) = (runs.each_ref().map(|run| run.case.interface_cell_size()), &runs[2]);
        if let Some(other) = runs.iter().position(|run| run.case.time.end != fine.case.time.end) {
            return Err(ReportError::Unfinished { path: directory.join(Self::GRIDS[other]) });
        }
        let noise = Noise::new(&fine.series, Some(&fine.case));
        let row = |column: &str| {
            let values = runs.each_ref().map(|run| run.series.last(column).unwrap_or(f64::NAN));
            let overrun = runs.iter().map(|run| run.overrun(column)).fold(0.0, f64::max);
            let span = noise.least_span(column);
            let mut estimate = Estimate::new(Evidence {
                sizes,
                values,
                recent: [0, 1].map(|grid| runs[grid].recent_difference(&runs[grid + 1], column)),
                rounding: (ROUNDING * span).max(overrun),
                negligible: NEGLIGIBLE * span,
                floor: FLOOR * span,
            });
            estimate.error += overrun;
            if estimate.verdict == Verdict::Settled && overrun > NEGLIGIBLE * span {
                estimate.verdict = Verdict::Undersampled;
            }
            Row { column: column.into(), estimate, values }
        };
        // The time is a result only if a condition ends the run.
        let is_result = |column: &&str| {
            !["step", "dt"].contains(column)
                && (*column != "t" || fine.case.time.stop_when.is_some())
        };
        let rows = fine.series.names().filter(is_result).map(row).collect();
        Ok(Self { runs, rows })
    }

    /// What the bars cannot be trusted for, in plain words.
    pub fn warnings(&self) -> Vec<String> {
        let named = |verdict: Verdict| {
            let rows = self.rows.iter().filter(|row| row.estimate.verdict == verdict);
            Some(rows.map(|row| row.column.as_str()).collect::<Vec<&str>>().join(", "))
                .filter(|names| !names.is_empty())
        };
        let diverging = named(Verdict::NotConverging).map(|names| {
            format!(
                "the runs are not converging in {names}: finer cells do not bring these closer together, so their \
                 values are the finest grid's and their errors are guesses; start from more cells"
            )
        });
        let counts = self.runs.each_ref().map(|run| run.series.last("drops").unwrap_or(0.0));
        let topology = counts.iter().any(|&count| count != counts[2]).then(|| {
            format!("the grids end with {counts:?} drops, so they do not solve the same flow, and no error bar is safe")
        });
        let stopped =
            self.runs.each_ref().map(|run| run.series.last("t") < Some(run.case.time.end));
        let unmet = (self.runs[2].case.time.stop_when.is_some() && stopped.contains(&false)).then(|| {
            "time.stop_when did not hold in every run, so `t` is not the time of that event; give a later time.end".to_owned()
        });
        let is_blurred = self
            .rows
            .iter()
            .any(|row| row.column == "t" && row.estimate.verdict == Verdict::Undersampled);
        let blurred = is_blurred.then(|| {
            "the rows are too far apart to tell the grids' times of the event from each other, and the bars mostly hold \
             that; give a shorter output.series_every"
                .to_owned()
        });
        let seeded = self.runs[2].case.initial.from.as_ref().map(|_| {
            "all three runs take over the error of initial.from, in the volume too, and the bars do not hold it".to_owned()
        });
        [diverging, topology, unmet, blurred, seeded].into_iter().flatten().collect()
    }
}

impl fmt::Display for Convergence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = self.rows.iter().map(|row| row.column.chars().count()).max().unwrap_or(0);
        writeln!(
            out,
            "{:width$}  {:>13}  {:>8}  {:>5}  verdict",
            "column", "value", "error", "order"
        )?;
        for Row { column, estimate: Estimate { value, error, order, verdict }, .. } in &self.rows {
            let order = if order.is_nan() { "-".into() } else { format!("{order:.2}") };
            writeln!(out, "{column:width$}  {value:>13.6e}  {error:>8.1e}  {order:>5}  {verdict}")?;
        }
        Ok(())
    }
}
