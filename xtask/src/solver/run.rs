//! The description of one run: a case file and the settings that vary it.

use std::fmt::Display;
use std::path::PathBuf;

/// A case of `cases/` with `--set` overrides.
#[derive(Clone, Debug)]
pub struct Run {
    case: &'static str,
    /// The solver's command.
    pub command: &'static str,
    labels: Vec<String>,
    settings: Vec<(String, String)>,
    /// If given, the step is fixed at this share of the automatic one at t = 0.
    pub step_share: Option<f64>,
    /// Rough time on one core. It only decides which runs start first.
    pub seconds: f64,
}

impl Run {
    /// The case as it is.
    pub fn as_written(case: &'static str) -> Self {
        let (labels, settings) = Default::default();
        Self { case, command: "run", labels, settings, step_share: None, seconds: 1.0 }
    }

    /// The case as it is, but writing no fields.
    pub fn of(case: &'static str) -> Self {
        Self::as_written(case).without_fields()
    }

    pub fn without_fields(self) -> Self {
        self.set("output.fields_every", 0)
    }

    /// Adds a word to the run's name.
    pub fn label(mut self, label: impl Display) -> Self {
        self.labels.push(label.to_string());
        self
    }

    /// Sets a field of the case to a value in RON.
    pub fn set(mut self, key: &str, value: impl Display) -> Self {
        self.settings.retain(|(earlier, _)| earlier != key);
        self.settings.push((key.into(), value.to_string()));
        self
    }

    pub fn cells(self, x: u32, y: u32) -> Self {
        self.set("domain.cells", format!("[{x},{y}]"))
    }

    /// Sets the corners of the box, and fills it with `resolution` cells per unit length.
    pub fn grid(self, lower: &[f64], upper: &[f64], resolution: u32) -> Self {
        let count = |(from, to): (&f64, &f64)| ((to - from) * f64::from(resolution)).round() as u32;
        let cells: Vec<u32> = lower.iter().zip(upper).map(count).collect();
        self.label(resolution)
            .set("domain.lower", format!("{lower:?}"))
            .set("domain.upper", format!("{upper:?}"))
            .set("domain.cells", format!("{cells:?}"))
    }

    /// Starts from these cells, with so many `levels` of refinement.
    pub fn refined(self, x: u32, y: u32, levels: u32) -> Self {
        self.label("refined").cells(x, y).set("refinement.levels", levels)
    }

    /// Uses the paper's scheme.
    pub fn published(self) -> Self {
        self.label("published").set("numerics.scheme", "Published")
    }

    /// Removes the surfactant.
    pub fn clean(self) -> Self {
        self.label("clean").set("surfactant", "None")
    }

    /// Imposes the velocity given by two formulas on each of `sides`.
    pub fn inflow(self, sides: &[&str], [x, y]: &[String; 2]) -> Self {
        let inflow = format!(r#"Inflow(velocity:["{x}","{y}"])"#);
        let impose = |run: Self, side| run.set(&format!("boundaries.{side}"), &inflow);
        sides.iter().fold(self, impose)
    }

    pub fn with_step_share(self, share: f64) -> Self {
        Self { step_share: Some(share), ..self.label(format!("step{share}")) }
    }

    /// Has `tensio converge` make the run, on this grid and two finer ones.
    pub fn converged(self) -> Self {
        Self { command: "converge", ..self.label("converged") }
    }

    pub fn takes(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// The case file, from the root of the repository.
    pub fn case_file(&self) -> PathBuf {
        format!("cases/{}.ron", self.case).into()
    }

    /// The `--set` arguments.
    pub fn arguments(&self) -> impl Iterator<Item = String> {
        let pair = |(key, value): &(String, String)| ["--set".into(), format!("{key}={value}")];
        self.settings.iter().flat_map(pair)
    }

    /// Equal for runs that compute the same thing, whatever their labels.
    pub fn identity(&self) -> String {
        super::digest(format!(
            "{} {} {:?} {:?}",
            self.command, self.case, self.settings, self.step_share
        ))
    }

    /// A readable name that no other run has.
    pub fn name(&self) -> String {
        let labels: String = self.labels.iter().map(|label| format!("-{label}")).collect();
        format!("{}{labels}-{}", self.case.trim_start_matches("checks/"), &self.identity()[..6])
    }
}
