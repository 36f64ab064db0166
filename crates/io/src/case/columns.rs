//! The names of the columns of `series.csv` and `budget.csv`, and the condition on them.

use super::definition::Case;
use super::formula::{FormulaError, Resolved, Scope, Variables};
use super::schedule::Probe;

impl Case {
    /// The columns of `series.csv`: the standard ones, then those of each probe.
    pub fn series_columns(&self) -> Vec<String> {
        let mut columns = self.standard_columns();
        columns.extend(self.output.probes.iter().flat_map(|probe| self.probe_columns(probe)));
        columns
    }

    /// The columns of `budget.csv`.
    pub fn budget_columns(&self) -> Vec<String> {
        let energies = ["kinetic", "surface", "potential", "dissipated", "supplied", "residual"];
        [names(&["t"]), self.components("momentum"), names(&energies)].concat()
    }

    /// Whether `time.stop_when` holds at a `row` of the [`Case::series_columns`].
    pub fn stops_at(&self, row: &[f64]) -> bool {
        let is_whole = || row.len() == self.series_columns().len();
        matches!(self.stop_condition(), Some(Ok(stop)) if is_whole() && stop.eval(row).abs() > 0.0)
    }

    /// Whether `other` has the same `time.stop_when`, with the same values of the parameters in it.
    pub fn stops_like(&self, other: &Self) -> bool {
        let resolved = |case: &Self| case.stop_condition().map(|stop| stop.map(|stop| stop.text));
        resolved(self) == resolved(other)
    }

    pub(super) fn stop_condition(&self) -> Option<Result<Resolved, FormulaError>> {
        let (text, columns) = (self.time.stop_when?.to_string(), self.series_columns());
        let scope =
            Scope { variables: Variables::Columns(&columns), parameters: &self.parameters.0 };
        Some(Resolved::new(&text, scope))
    }

    pub(crate) fn standard_columns(&self) -> Vec<String> {
        let mut columns = names(&[
            "t",
            "step",
            "dt",
            "phase_mass",
            "surfactant_mass",
            "phase_outflow",
            "surfactant_outflow",
            "volume",
            "area",
            "interface_surfactant",
        ]);
        columns.extend(self.soluble().map(|_| "bulk_surfactant".into()));
        columns.extend(names(&["gamma_min", "gamma_max"]));
        columns.extend(self.components("centroid"));
        columns.extend(self.components("velocity"));
        columns.extend(names(&["deformation", "max_speed", "kinetic_energy", "drops"]));
        columns
    }

    pub(crate) fn probe_columns(&self, probe: &Probe) -> Vec<String> {
        match probe {
            Probe::Crossing { name, .. } => vec![name.clone(), format!("{name}_gamma")],
            Probe::Point { name, .. } => {
                let mut columns = vec![format!("{name}_pressure"), format!("{name}_phi")];
                columns.extend(self.components(&format!("{name}_velocity")));
                columns.extend(self.soluble().map(|_| format!("{name}_concentration")));
                columns
            }
            Probe::Neck { name } => {
                [vec![name.clone()], self.components(name), vec![format!("{name}_gamma")]].concat()
            }
            Probe::Extent { name } => {
                ["min", "max"].map(|end| self.components(&format!("{name}_{end}"))).concat()
            }
            Probe::Force { name, .. } => self.components(name),
            Probe::Inclination { name } => {
                let semi_axes: &[&str] = match self.domain.geometry.dimensions() {
                    2 => &["major", "minor"],
                    _ => &["major", "middle", "minor"],
                };
                let semi_axes = semi_axes.iter().map(|which| format!("{name}_{which}"));
                [name.clone()].into_iter().chain(semi_axes).collect()
            }
        }
    }

    fn components(&self, vector: &str) -> Vec<String> {
        self.domain.geometry.axes().iter().map(|axis| format!("{vector}_{axis}")).collect()
    }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}
