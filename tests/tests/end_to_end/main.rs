//! The `tensio` program, driven as its users drive it.

mod boundaries;
mod cases;
mod check;
mod conservation;
mod errors;
mod invariance;
mod output;
mod physics;
mod robustness;
mod shapes;
mod water_and_air;

use tensio_tests::Run;

/// A clean unit circle at rest in a closed box, at 12 cells per radius.
fn boxed_drop() -> Run {
    Run::sections(
        "domain: (geometry: Planar, lower: [-2, -2], upper: [2, 2], cells: [48, 48]),
        boundaries: (left: Slip, right: Slip, bottom: Slip, top: Slip),
        fluids: Dimensionless(reynolds: 10, weber: 1),
        initial: (shapes: [Sphere(center: [0, 0], radius: 1)]),
        time: (end: 1),
        output: (series_every: 0.1)",
    )
}

const LANGMUIR: &str = "(initial: 0.5, peclet: 10, equation_of_state: Langmuir(elasticity: 0.2))";
const PERIODIC: &str = "(left: Periodic, right: Periodic, bottom: Periodic, top: Periodic)";
