//! What one run cost.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::process::Usage;
use crate::solver::Output;

/// The stages of `summary.json`, in the order of a run.
pub const STAGES: [&str; 9] = [
    SETUP,
    "phase_field",
    "surfactant",
    "surface_force",
    "momentum",
    "projection",
    "refinement",
    "control",
    OUTPUT,
];
pub const SETUP: &str = "setup";
pub const OUTPUT: &str = "output";

/// The linear systems whose iterations `summary.json` counts.
pub const SYSTEMS: [&str; 2] = ["viscous", "pressure"];

/// The solver's own account of a run, from `summary.json`.
#[derive(Debug, Deserialize)]
pub struct Summary {
    pub t: f64,
    pub steps: u64,
    pub cells: u64,
    /// An earlier build does not give it.
    mean_cells: Option<f64>,
    pub stage_seconds: HashMap<String, f64>,
    /// The bytes that each stage's loops must at least read and write.
    #[serde(default)]
    stage_bytes: HashMap<String, f64>,
    #[serde(default)]
    iterations: HashMap<String, f64>,
    /// What the busiest rank sent.
    #[serde(default)]
    pub messages: HashMap<String, f64>,
}

impl Summary {
    pub fn seconds(&self, stage: &str) -> f64 {
        self.stage_seconds.get(stage).copied().unwrap_or(0.0)
    }

    /// The cells in use, over all steps.
    pub fn mean_cells(&self) -> f64 {
        self.mean_cells.unwrap_or(self.cells as f64)
    }

    pub fn total_seconds(&self) -> f64 {
        self.stage_seconds.values().sum()
    }

    /// The time of everything but the setup.
    pub fn stepping_seconds(&self) -> f64 {
        self.total_seconds() - self.seconds(SETUP)
    }

    /// The same without the output, which a brief run writes far more often than a real one.
    pub fn solving_seconds(&self) -> f64 {
        self.stepping_seconds() - self.seconds(OUTPUT)
    }

    /// A time, in nanoseconds per cell and step.
    pub fn per_cell_and_step(&self, seconds: f64) -> f64 {
        1e9 * seconds / (self.mean_cells() * self.steps as f64)
    }

    /// The nanoseconds per cell and step of everything but the setup.
    pub fn cost(&self) -> f64 {
        self.per_cell_and_step(self.stepping_seconds())
    }

    pub fn bytes_per_second(&self, stage: &str) -> Option<f64> {
        let (bytes, seconds) = (*self.stage_bytes.get(stage)?, self.seconds(stage));
        (bytes > 0.0 && seconds > 0.0).then(|| bytes / seconds)
    }

    pub fn iterations_per_step(&self, system: &str) -> Option<f64> {
        Some(self.iterations.get(system)? / self.steps as f64)
    }
}

/// A completed run, as seen from outside and from inside.
#[derive(Debug)]
pub struct Timing {
    pub usage: Usage,
    pub summary: Summary,
    pub output: Output,
    /// The bytes of `series.csv`.
    pub series: Vec<u8>,
}

impl Timing {
    pub fn read(directory: &Path, usage: Usage) -> Result<Self> {
        let output = Output::read(directory)?;
        let summary = serde_json::from_slice(&fs::read(directory.join("summary.json"))?)
            .context("cannot use summary.json")?;
        Ok(Self { usage, summary, output, series: fs::read(directory.join("series.csv"))? })
    }

    pub fn bytes_per_cell(&self) -> f64 {
        self.usage.peak_bytes as f64 / self.summary.cells as f64
    }
}

#[cfg(test)]
mod tests {
    use super::Summary;

    fn summary(more: &str) -> Summary {
        let stages = r#""stage_seconds": {"setup": 5, "momentum": 2, "surfactant": 0}"#;
        let text = format!(r#"{{"t": 1, "steps": 100, "cells": 1000000, {stages}{more}}}"#);
        serde_json::from_str(&text).unwrap()
    }

    #[test]
    fn the_cost_leaves_out_the_setup() {
        assert_eq!(summary("").cost(), 20.0);
    }

    #[test]
    fn bytes_and_iterations_are_optional() {
        assert_eq!(summary("").bytes_per_second("momentum"), None);
        assert_eq!(summary("").iterations_per_step("pressure"), None);
        let counted = summary(
            r#", "stage_bytes": {"momentum": 8e9, "surfactant": 0}, "iterations": {"pressure": 250}"#,
        );
        assert_eq!(counted.bytes_per_second("momentum"), Some(4e9));
        assert_eq!(counted.bytes_per_second("surfactant"), None);
        assert_eq!(counted.iterations_per_step("pressure"), Some(2.5));
    }
}
