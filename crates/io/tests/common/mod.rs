//! A case that the tests change in one way at a time.

use tensio_io::{Case, CaseError, Override};

pub const DROP: &str = r#"// A drop in shear.
Case(
    version: 1,
    title: "Café",
    domain: (geometry: Planar, lower: [0, -2], upper: [8, 2], cells: [64, 32]),
    boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: MovingWall(velocity: [2, 0])),
    fluids: Dimensionless(reynolds: 10, weber: 2),
    surfactant: (initial: 0.6, peclet: 10, equation_of_state: Langmuir(elasticity: 0.2)),
    initial: (shapes: [Sphere(center: [4, 0], radius: 1)], velocity: ["y", 0]),
    time: (end: 9),
)
"#;

/// [`DROP`] with these `--set` arguments.
pub fn with(settings: &[&str]) -> Result<Case, CaseError> {
    let overrides: Vec<Override> =
        settings.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
    Case::parse("drop.ron", DROP, &overrides)
}
