//! The `tensio-mpi` program, under `mpirun` on this machine alone.

mod agreement;
mod failures;
mod launch;
mod refinement;
mod restart;

use tensio_tests::{Outcome, assert_near};

/// Fails unless two runs agree to the solvers' tolerance, and their masses to rounding.
#[track_caller]
fn assert_agrees(what: &str, outcome: &Outcome, expected: &Outcome) {
    for file in ["series.csv", "drops.csv"] {
        outcome.table(file).assert_agrees(&format!("{what}, {file}"), &expected.table(file), 1e-6);
    }
    if expected.directory().join("budget.csv").exists() {
        let [budget, expected] = [outcome, expected].map(|outcome| outcome.table("budget.csv"));
        budget.assert_agrees(&format!("{what}, budget.csv"), &expected, 1e-5);
    }
    let [series, expected] = [outcome, expected].map(|outcome| outcome.table("series.csv"));
    series.assert_conserved(what);
    for mass in ["phase_mass", "surfactant_mass"] {
        assert_near(what, series.first(mass), expected.first(mass), 1e-11 * expected.first(mass));
    }
}
