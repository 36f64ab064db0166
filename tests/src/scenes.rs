//! Small cases in which much goes on, for tests that compare two ways to the same result.
//!
//! No grid divides evenly into tiles or blocks, and no case has a symmetry to hide a mistake. Each
//! takes 12 steps of [`STEP`], with a row after every second and a snapshot after every fourth.

use crate::Run;

/// The scenes' time step. Its multiples are exact.
pub const STEP: f64 = 1.0 / 128.0;

/// A `surfactant` that stays on the interface.
pub const INSOLUBLE: &str = r#"(
    initial: "0.4 + 0.1 * sin(2 * y)", peclet: 10, equation_of_state: Langmuir(elasticity: 0.3),
)"#;

/// A `surfactant` that adsorbs from the outer fluid.
pub const SOLUBLE: &str = r#"(
    initial: 0.2, peclet: 10, equation_of_state: Frumkin(elasticity: 0.3, interaction: 1),
    soluble: (
        phase: Outer, initial: "1 + 0.5 * sin(y)", diffusivity: 0.1,
        adsorption: 2, desorption: 1, saturation: 0.2,
    ),
)"#;

fn scene(sections: &str) -> Run {
    let (end, rows, snapshots) = (12.0 * STEP, 2.0 * STEP, 4.0 * STEP);
    Run::sections(&format!(
        "{sections}, time: (end: {end}, step: {STEP}),
        output: (series_every: {rows}, fields_every: {snapshots})"
    ))
}

fn probes(at: &str, toward: &str) -> String {
    format!(r#"[Point(name: "p", at: {at}), Crossing(name: "ray", from: {at}, toward: {toward})]"#)
}

/// Two planar drops, one of them across periodic sides, between walls whose speed varies in time.
pub fn sheared() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [0, -1.75], upper: [5.625, 1.625], cells: [45, 27]),
        boundaries: (
            left: Periodic, right: Periodic,
            bottom: MovingWall(velocity: [-1.75, 0]),
            top: MovingWall(velocity: ["1.625 + sin(9 * t)", 0]),
        ),
        fluids: Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.5, viscosity_ratio: 2),
        surfactant: {INSOLUBLE},
        initial: (
            shapes: [Sphere(center: [0.2, 0.1], radius: 1), Sphere(center: [2.9, -0.2], radius: 0.8)],
            velocity: ["y", 0],
        )"#
    ))
    .set("output.probes", probes("[0.3, 0.2]", "[1, -0.1]"))
}

/// A spheroid that falls through a solution, between open sides.
pub fn falling() -> Run {
    scene(&format!(
        "domain: (geometry: Axisymmetric, lower: [0, -2.25], upper: [2.625, 2.125], cells: [21, 35]),
        boundaries: (left: Axis, right: Open, bottom: Open, top: Open),
        fluids: Dimensionless(reynolds: 20, weber: 2, density_ratio: 0.1, viscosity_ratio: 0.1, froude: 0.5),
        surfactant: {SOLUBLE},
        initial: (shapes: [Ellipsoid(center: [0, 0.1], radii: [0.9, 1.2])])"
    ))
    .set("output.probes", probes("[0.1, -1.5]", "[0.1, 1]"))
}

/// A planar drop that spreads on a wall, in a solution and under a slanted gravity.
pub fn spreading() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [-2, 0], upper: [2.125, 2.375], cells: [33, 19]),
        boundaries: (left: Slip, right: NoSlip, bottom: NoSlip, top: Slip),
        contact_angles: (bottom: 55),
        fluids: Physical(
            inner: (density: 1, viscosity: 0.1), outer: (density: 0.5, viscosity: 0.02),
            surface_tension: "1 + 0.1 * sin(x + 9 * t)", gravity: [0.3, -1],
        ),
        surfactant: {SOLUBLE},
        initial: (shapes: [Sphere(center: [-0.45, 0], radius: 1)])"#
    ))
}

/// A drop that grows at a nozzle of radius 1, whose flow and concentration vary in time.
pub fn nozzle() -> Run {
    scene(&format!(
        r#"domain: (geometry: Axisymmetric, lower: [0, -3.375], upper: [2.125, 0], cells: [17, 27]),
        boundaries: (
            left: Axis, right: Slip, bottom: Open,
            top: Inflow(velocity: [0, "-(1 + 0.2 * sin(9 * t)) * max(0, 1 - x^2)"], concentration: "1 + t"),
        ),
        fluids: Dimensionless(reynolds: 10, weber: 2, density_ratio: 0.2, viscosity_ratio: 0.2, froude: 5),
        surfactant: {SOLUBLE},
        initial: (shapes: [Sphere(center: [0, 0], radius: 1)])"#
    ))
    .set("surfactant.soluble.phase", "Inner")
}

/// A drop that a prescribed flow carries a quarter of a cell in each step, round a periodic box.
pub fn carried() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [0, -1.75], upper: [8.625, 1.625], cells: [69, 27]),
        boundaries: (left: Periodic, right: Periodic, bottom: Periodic, top: Periodic),
        flow: Prescribed(velocity: [4, "0.5 * cos(9 * t)"]),
        surfactant: {INSOLUBLE},
        initial: (shapes: [Sphere(center: [5.5, 0], radius: 1)])"#
    ))
}

/// A drop in three dimensions, on a wetted wall and across periodic sides, below an open top.
pub fn sessile() -> Run {
    scene(&format!(
        r#"domain: (geometry: Cartesian3d, lower: [0, 0, 0], upper: [3, 1.8, 2], cells: [15, 9, 10]),
        boundaries: (
            left: Periodic, right: Periodic, bottom: NoSlip, top: Open,
            back: Symmetry, front: MovingWall(velocity: ["sin(9 * t)", 0, 0]),
        ),
        contact_angles: (bottom: 65),
        fluids: Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.3, viscosity_ratio: 0.3, froude: 2),
        surfactant: {SOLUBLE},
        initial: (shapes: [Ellipsoid(center: [0.55, 0, 0], radii: [0.9, 1.05, 1.15])])"#
    ))
    .set("output.probes", probes("[0.5, 0.3, 0.2]", "[0.2, 1, 1]"))
}

/// A heavy drop that is thrown through a shaken gas, in a box that follows it.
pub fn followed() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [-2, -2.25], upper: [2.125, 2.125], cells: [33, 35]),
        boundaries: (left: Periodic, right: Periodic, bottom: Open, top: Open),
        fluids: Dimensionless(reynolds: 50, weber: 1, density_ratio: 0.002, viscosity_ratio: 0.02, froude: 1),
        forcing: (acceleration: ["sin(9 * t)", 0], body_force: ["0.002 * y", 0], balance_weight: true),
        frame: Following(axes: [X, Y]),
        surfactant: {INSOLUBLE},
        initial: (shapes: [Ellipsoid(center: [0.1, 0.2], radii: [0.9, 1.2])], inner_velocity: [0.5, -1.5])"#
    ))
}

/// A channel between an inflow of both fluids and a reservoir, through which a drop is leaving.
pub fn fed() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [5.625, 3.375], cells: [45, 27]),
        boundaries: (
            left: Inflow(velocity: [2, 0], inner: "0.9 + t - y"),
            right: Reservoir(pressure: "sin(9 * t) - 0.1 * y", fluid: Outer),
            bottom: NoSlip, top: Slip,
        ),
        fluids: Dimensionless(reynolds: 10, weber: 2, density_ratio: 0.1, viscosity_ratio: 0.2, froude: 1),
        surfactant: {INSOLUBLE},
        initial: (shapes: [Sphere(center: [5.1, 1.7], radius: 1)], velocity: [2, 0])"#
    ))
}

/// A drop that is pushed along a wavy floor with hysteresis and slip, towards a post that keeps a film.
pub fn obstructed() -> Run {
    scene(&format!(
        r#"domain: (geometry: Planar, lower: [-2.5, -0.75], upper: [4.125, 2.625], cells: [53, 27]),
        boundaries: (left: Inflow(velocity: ["1 + 0.2 * sin(9 * t)", 0]), right: Open, bottom: NoSlip, top: NoSlip),
        slip_lengths: (top: 0.2),
        solids: [
            (
                shape: Implicit("0.2 * sin(x) - y"), slip_length: 0.03,
                contact_line: (advancing: "80 + 5 * x", receding: 55, microscopic_length: 1e-4),
            ),
            (shape: Sphere(center: [1.17, 1.06], radius: 0.52), contact_angle: 180),
        ],
        fluids: Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.1, viscosity_ratio: 0.2, froude: 2),
        surfactant: {SOLUBLE},
        initial: (shapes: [Sphere(center: [-0.55, 0.1], radius: 1.1)])"#
    ))
    .set("output.probes", r#"[Force(name: "floor"), Force(name: "post", solid: 1)]"#)
}

/// [`sessile`] with a fibre through its drop.
pub fn threaded() -> Run {
    let fibre = "Capsule(from: [1.03, 0.55, -1], to: [1.31, 0.75, 3], radius: 0.45)";
    sessile().set("solids", format!("[(shape: {fibre}, contact_angle: 110)]"))
}

/// The scenes without solids, each with its name.
pub fn all() -> [(&'static str, Run); 8] {
    [
        ("sheared", sheared()),
        ("falling", falling()),
        ("spreading", spreading()),
        ("nozzle", nozzle()),
        ("carried", carried()),
        ("sessile", sessile()),
        ("followed", followed()),
        ("fed", fed()),
    ]
}

/// [`sessile`] with cells enough that the drop itself calls for no finer ones.
pub fn large_sessile() -> Run {
    sessile()
        .cells([23, 11, 13])
        .set("domain.upper", "[4.6, 2.2, 2.6]")
        .set("contact_angles.bottom", 105)
        .set("initial.shapes", "[Sphere(center: [0.55, 0.31, 0], radius: 1.2)]")
}

/// [`all`], each with room to be [`refined`] in part.
pub fn all_refinable() -> [(&'static str, Run); 8] {
    all().map(|(name, scene)| (name, if name == "sessile" { large_sessile() } else { scene }))
}

/// One finer level, in slanted stripes that sweep across the interface and the sides.
pub const STRIPES: &str = r#"(
    levels: 1, interface_level: 0, cells_per_radius: 4,
    least_level: "sin(x + 0.5 * y - 25 * t + 1.3) > 0.93",
)"#;

/// A scene with [`STRIPES`]. Its steps are a third as long, so that the grid is reviewed twice.
pub fn refined(scene: Run) -> Run {
    scene.set("refinement", STRIPES).set("time.step", STEP / 3.0)
}
