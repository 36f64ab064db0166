//! What a finished run left in its directory.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use crate::curve::{Curve, largest};
use crate::table::Table;

/// The tables of a completed run. The default stands for a run that has not completed.
#[derive(Debug, Default)]
pub struct Output {
    pub history: Table,
    /// The interface at the end.
    pub interface: Table,
    /// Of momentum and energy; empty for a prescribed flow.
    pub budget: Table,
    warnings: Option<Vec<String>>,
    bars: Vec<Bar>,
    pressure_iterations: Option<f64>,
}

/// A row of `convergence.csv`.
#[derive(Clone, Debug, Deserialize)]
pub struct Bar {
    column: String,
    pub value: f64,
    pub error: f64,
}

impl Output {
    /// Fails unless the run completed and wrote only finite numbers. A convergence study gives its finest run.
    pub fn read(directory: &Path) -> Result<Self> {
        let table = directory.join("convergence.csv");
        if table.exists() {
            let bars = csv::Reader::from_path(table)?.deserialize().collect::<Result<_, _>>()?;
            return Ok(Self { bars, ..Self::read(&directory.join("fine"))? });
        }
        let text = std::fs::read_to_string(directory.join("summary.json"));
        let summary: Value = serde_json::from_str(&text.context("cannot read summary.json")?)
            .context("cannot parse summary.json")?;
        let status = &summary["status"];
        ensure!(status == "completed", "the status is {status}");
        let end = summary["t"].as_f64().context("summary.json has no t")?;
        let history = Table::read(&directory.join("series.csv"))?;
        ensure!(history.series("t").at(end).is_finite(), "series.csv stops before t = {end}");
        let interface = Table::read(&directory.join("interface.csv"))?;
        let budget = Some(directory.join("budget.csv")).filter(|path| path.exists());
        let budget = budget.map(|path| Table::read(&path)).transpose()?.unwrap_or_default();
        let warnings = serde_json::from_value(summary["warnings"].clone()).ok();
        let counts = summary["iterations"]["pressure"].as_f64().zip(summary["steps"].as_f64());
        let pressure_iterations = counts.map(|(iterations, steps)| iterations / steps);
        Ok(Self { history, interface, budget, warnings, bars: Vec::new(), pressure_iterations })
    }

    /// Their mean number per step.
    pub fn pressure_iterations(&self) -> f64 {
        self.pressure_iterations.unwrap_or(f64::NAN)
    }

    /// What a convergence study gives for a column; NaN if it has none.
    pub fn bar(&self, column: &str) -> Bar {
        let found = self.bars.iter().find(|bar| bar.column == column).cloned();
        found.unwrap_or(Bar { column: column.into(), value: f64::NAN, error: f64::NAN })
    }

    /// How many warnings hold `words`.
    pub fn warnings_of(&self, words: &str) -> f64 {
        let count = |all: &Vec<String>| all.iter().filter(|text| text.contains(words)).count();
        self.warnings.as_ref().map_or(f64::NAN, |all| count(all) as f64)
    }

    /// A column of `series.csv` against time.
    pub fn series(&self, name: &str) -> Curve {
        self.history.series(name)
    }

    /// The mean of Gamma over the interface, against time.
    pub fn mean_coverage(&self) -> Curve {
        let mean = |[t, amount, area]: [f64; 3]| (t, amount / area);
        self.history.derive(["t", "interface_surfactant", "area"], mean)
    }

    /// The relative change of the inner fluid's amount, counting what has flowed out.
    pub fn phase_error(&self) -> Curve {
        self.imbalance("phase_mass", "phase_outflow")
    }

    /// The relative change of the surfactant's amount, counting what has flowed out.
    pub fn surfactant_error(&self) -> Curve {
        self.imbalance("surfactant_mass", "surfactant_outflow")
    }

    /// The larger of the two at any time; that of the surfactant only if there is any.
    pub fn mass_error(&self) -> f64 {
        let is_laden = self.series("surfactant_mass").first() != 0.0;
        let surfactant = is_laden.then(|| self.surfactant_error().max_abs());
        largest(surfactant.into_iter().chain([self.phase_error().max_abs()]))
    }

    /// The speed at which the probe `neck` thins between two rows, against its radius.
    pub fn thinning(&self) -> Curve {
        let speed = |pair: &[(f64, f64)]| {
            let [(early, wide), (late, thin)] = [pair[0], pair[1]];
            ((wide * thin).sqrt(), (wide - thin) / (late - early))
        };
        self.series("neck").points().windows(2).map(speed).collect()
    }

    /// The n in `neck ~ (time left)^n`, over these `radii`. The speed of thinning goes as `neck^(1 - 1/n)`,
    /// so the time of pinch-off is not needed.
    pub fn pinch_exponent(&self, radii: RangeInclusive<f64>) -> f64 {
        (1.0 - self.thinning().within(radii).exponent()).recip()
    }

    fn imbalance(&self, mass: &str, outflow: &str) -> Curve {
        let total = |[t, mass, outflow]: [f64; 3]| (t, mass + outflow);
        self.history.derive(["t", mass, outflow], total).drift()
    }
}
