//! The charts of what a run should conserve: phase, surfactant, momentum and energy.

use super::chart::{Axis, Chart, Curve, Dataset, MAX_ROWS};
use super::noise::{Noise, SHARE, box_volume};
use super::table::Table;
use crate::case::Case;

/// The least span of a balance that the scheme keeps to rounding.
const ROUNDING: f64 = 1e-10;
/// That of one which is measured on the contour, with the grid's error.
const MEASURED: f64 = 1e-2;

/// An amount in the box that changes only by what crosses the sides.
struct Balance {
    title: &'static str,
    /// The name of its relative change.
    name: &'static str,
    /// The columns whose sum it is. Those after the first may be absent.
    parts: &'static [&'static str],
    /// The column that counts how much of it has left.
    outflow: &'static str,
    least_span: f64,
}

const PHASE: [Balance; 2] = [
    Balance {
        title: "Phase mass plus outflow",
        name: "phase_mass_drift",
        parts: &["phase_mass"],
        outflow: "phase_outflow",
        least_span: ROUNDING,
    },
    Balance {
        title: "Volume plus outflow",
        name: "volume_drift",
        parts: &["volume"],
        outflow: "phase_outflow",
        least_span: MEASURED,
    },
];

const SURFACTANT: [Balance; 2] = [
    Balance {
        title: "Surfactant mass plus outflow",
        name: "surfactant_mass_drift",
        parts: &["surfactant_mass"],
        outflow: "surfactant_outflow",
        least_span: ROUNDING,
    },
    Balance {
        title: "Surfactant on the contour and dissolved, plus outflow",
        name: "surfactant_drift",
        parts: &["interface_surfactant", "bulk_surfactant"],
        outflow: "surfactant_outflow",
        least_span: MEASURED,
    },
];

impl Balance {
    /// (amount + outflow - their first sum) / (the largest amount), unless the amount never
    /// exceeds `trace`. The first amount would be no scale for a box that fills.
    fn chart(&self, series: &Table, trace: f64) -> Option<Chart> {
        let t = series.column("t")?;
        series.column(self.parts[0])?;
        let sum = |names: &[&str]| -> Vec<f64> {
            let columns: Vec<&[f64]> =
                names.iter().filter_map(|name| series.column(name)).collect();
            (0..t.len()).map(|row| columns.iter().map(|values| values[row]).sum()).collect()
        };
        let (amounts, outflows) = (sum(self.parts), sum(&[self.outflow]));
        let scale = amounts.iter().fold(0.0, |most, amount| amount.abs().max(most));
        let total = |row: usize| amounts[row] + outflows[row];
        (scale > trace).then(|| {
            let drift = (0..t.len()).map(|row| (total(row) - total(0)) / scale).collect();
            let dataset = Dataset::lines(t, vec![Curve::new(self.name, drift)], MAX_ROWS);
            Chart::against_time(self.title, Axis::linear(self.name, self.least_span), dataset)
        })
    }
}

/// The drift of each conserved quantity that the run has.
pub(super) fn conservation(series: &Table, case: &Case) -> Vec<Chart> {
    // A box without inner fluid still holds traces of phi.
    let trace = SHARE * box_volume(case) / case.domain.cell_count() as f64;
    let phase = PHASE.iter().map(|balance| balance.chart(series, trace));
    phase.chain(SURFACTANT.iter().map(|balance| balance.chart(series, 0.0))).flatten().collect()
}

/// The curves of `budget.csv`. Stored energies are shown as changes since the first row, which
/// puts them on one scale with what was dissipated and supplied.
pub(super) fn budget(budget: &Table, noise: &Noise) -> Vec<Chart> {
    let as_it_is = |name: &str| Some(Curve::new(name, budget.column(name)?.into()));
    let as_change = |name: &str| {
        let values = budget.column(name)?;
        let changes = values.iter().map(|value| value - values[0]).collect();
        Some(Curve::new(&format!("{name}_change"), changes))
    };
    let chart = |title: &str, up: Axis, curves: &mut dyn Iterator<Item = Option<Curve>>| {
        let t = budget.column("t").filter(|t| !t.is_empty())?;
        let dataset = Dataset::lines(t, curves.flatten().collect(), MAX_ROWS);
        (!dataset.curves.is_empty()).then(|| Chart::against_time(title, up, dataset))
    };
    let stored = ["kinetic", "surface", "potential"];
    // The potential energy counts from an arbitrary height, so only its rounding sets a scale.
    let shares = stored.iter().zip([SHARE, SHARE, ROUNDING]);
    let spans = shares.filter_map(|(name, share)| Some(share * budget.largest(name)?));
    let least_energy = spans.fold(noise.least_span("kinetic_energy"), f64::max);

    let sums = ["dissipated", "supplied", "residual"].map(as_it_is);
    let mut energies = stored.map(as_change).into_iter().chain(sums);
    let mut momenta = ["momentum_x", "momentum_y", "momentum_z"].map(as_it_is).into_iter();
    let charts = [
        chart("Energy", Axis::linear("energy", least_energy), &mut energies),
        chart("Momentum", Axis::linear("momentum", noise.momentum()), &mut momenta),
    ];
    charts.into_iter().flatten().collect()
}
