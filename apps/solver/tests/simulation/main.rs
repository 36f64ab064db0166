//! A `Simulation` driven from Rust.

mod allocation;
mod fields;
mod stepping;

use tensio::{Case, Override, Simulation};

const SCHEMES: [&str; 2] = ["numerics.scheme=Enhanced", "numerics.scheme=Published"];

/// A laden drop that is swept along, with a formula of time wherever one is allowed.
const CASE: &str = r#"Case(
    version: 1,
    domain: (geometry: Planar, lower: [-2, -2], upper: [2, 2], cells: [40, 40]),
    boundaries: (
        left: Inflow(velocity: ["1 + 0.2 * sin(t)", 0]),
        right: Open,
        bottom: Slip,
        top: MovingWall(velocity: ["1 + t", 0]),
    ),
    fluids: Physical(
        inner: (density: 1, viscosity: 0.1),
        outer: (density: 0.5, viscosity: 0.2),
        surface_tension: "1 + 0.1 * t + 0.05 * y",
        gravity: [0, -0.1],
    ),
    surfactant: (initial: "0.4 + 0.1 * x", peclet: 10, equation_of_state: Langmuir(elasticity: 0.2)),
    initial: (shapes: [Sphere(center: [-0.5, 0], radius: 0.7)]),
    time: (end: 10),
)"#;

fn simulation(settings: &[&str]) -> Simulation {
    let overrides: Vec<Override> = settings.iter().map(|text| text.parse().unwrap()).collect();
    Simulation::new(&Case::parse("test.ron", CASE, &overrides).unwrap()).unwrap()
}
