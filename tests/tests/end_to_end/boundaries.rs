//! Each kind of side, against a flow that is known in closed form.

use std::f64::consts::PI;

use tensio_tests::{Run, SCHEMES, assert_near};

use crate::boxed_drop;

#[test]
fn inflow_to_open_gives_poiseuille_flow_in_a_channel() {
    let run = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [2, 1], cells: [48, 24]),
        boundaries: (
            left: Inflow(velocity: ["4 * y * (1 - y)", 0]), right: Open, bottom: NoSlip, top: NoSlip,
        ),
        fluids: Dimensionless(reynolds: 4, weber: 1),
        time: (end: 1.5),
        output: (probes: [Point(name: "mid", at: [1, 0.5]), Point(name: "exit", at: [2, 0.25])])"#,
    );
    for scheme in SCHEMES {
        let series = run.clone().scheme(scheme).series();
        assert_near(scheme, series.last("mid_velocity_x"), 1.0, 0.005);
        assert_near(scheme, series.last("exit_velocity_x"), 0.75, 0.005);
        assert_near(scheme, series.last("exit_velocity_y"), 0.0, 0.005);
        // p = 8 mu (2 - x)
        assert_near(scheme, series.last("mid_pressure"), 2.0, 0.02);
        assert_near(scheme, series.last("exit_pressure"), 0.0, 0.02);
    }
}

#[test]
fn inflow_to_open_gives_poiseuille_flow_in_a_pipe() {
    let run = Run::sections(
        r#"domain: (geometry: Axisymmetric, lower: [0, 0], upper: [1, 2], cells: [16, 32]),
        boundaries: (left: Axis, right: NoSlip, bottom: Inflow(velocity: [0, "1 - x^2"]), top: Open),
        fluids: Dimensionless(reynolds: 2, weber: 1),
        time: (end: 1.5),
        output: (probes: [Point(name: "mid", at: [0, 1]), Point(name: "exit", at: [0.5, 2])])"#,
    );
    for scheme in SCHEMES {
        let series = run.clone().scheme(scheme).series();
        assert_near(scheme, series.last("mid_velocity_y"), 1.0, 0.005);
        assert_near(scheme, series.last("exit_velocity_y"), 0.75, 0.005);
        // p = 4 mu (2 - z)
        assert_near(scheme, series.last("mid_pressure"), 2.0, 0.02);
    }
}

#[test]
fn an_oscillating_wall_makes_a_stokes_layer() {
    let run = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.25, 8], cells: [4, 128]),
        boundaries: (
            left: Periodic, right: Periodic, bottom: MovingWall(velocity: ["cos(2 * t)", 0]), top: NoSlip,
        ),
        fluids: Dimensionless(reynolds: 1, weber: 1),
        initial: (velocity: ["exp(-y) * cos(y)", 0]),
        time: (end: 4),
        output: (probes: [Point(name: "p", at: [0.1, 1])])"#,
    );
    for (scheme, tolerance) in [("Enhanced", 1e-3), ("Published", 1e-2)] {
        let series = run.clone().scheme(scheme).series();
        let error = series.error("p_velocity_x", |t| (-1f64).exp() * (2.0 * t - 1.0).cos());
        assert_near(scheme, error, 0.0, tolerance);
    }
}

#[test]
fn a_shear_wave_fits_between_a_sticking_and_a_slipping_wall() {
    let run = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.125, 1], cells: [4, 32]),
        boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: Slip),
        fluids: Dimensionless(reynolds: 2, weber: 1),
        initial: (velocity: ["sin(pi * y / 2)", 0]),
        time: (end: 1),
        output: (probes: [Point(name: "stick", at: [0, 0]), Point(name: "slip", at: [0, 1])])"#,
    );
    for scheme in SCHEMES {
        let series = run.clone().scheme(scheme).series();
        let error = series.error("slip_velocity_x", |t| (-PI * PI / 8.0 * t).exp());
        assert_near(scheme, error, 0.0, 3e-3);
        assert_near(scheme, series.largest("stick_velocity_x"), 0.0, 1e-12);
    }
}

/// Water-like below or inside, gravity 2, and a probe 3 below the top.
fn under_gravity(boundaries: &str) -> Run {
    let fluids = "Physical(inner: (density: 1000, viscosity: 10), \
        outer: (density: 1, viscosity: 0.1), surface_tension: 100, gravity: [0, -2])";
    boxed_drop()
        .cells([32, 32])
        .set("boundaries", boundaries)
        .set("fluids", fluids)
        .set("output.probes", r#"[Point(name: "deep", at: [0.3, -1])]"#)
}

const OPEN_SIDES: [&str; 3] = [
    "(left: Open, right: Open, bottom: Open, top: Open)",
    "(left: Symmetry, right: Open, bottom: NoSlip, top: Open)",
    "(left: NoSlip, right: NoSlip, bottom: NoSlip, top: Open)",
];

#[test]
fn one_fluid_under_gravity_rests_between_open_sides() {
    for (scheme, sides) in SCHEMES.into_iter().flat_map(|s| OPEN_SIDES.map(|sides| (s, sides))) {
        let series = under_gravity(sides).set("initial.shapes", "[]").scheme(scheme).series();
        assert_near(sides, series.largest("max_speed"), 0.0, 1e-9);
        assert_near(sides, series.last("deep_pressure"), 6.0, 1e-5);
    }
}

#[test]
fn a_pool_rests_between_open_sides() {
    for sides in OPEN_SIDES {
        let series = under_gravity(sides).set("initial.shapes", r#"[Implicit("-y")]"#).series();
        assert_near(sides, series.largest("max_speed"), 0.0, 1e-5);
        assert_near(sides, series.last("deep_pressure"), 2004.0, 0.1);
    }
}

#[test]
fn the_automatic_step_follows_a_wall_through_fifty_periods() {
    let series = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.25, 8], cells: [4, 128]),
        boundaries: (
            left: Periodic,
            right: Periodic,
            bottom: MovingWall(velocity: ["sin(2 * pi * t)", 0]),
            top: Slip,
        ),
        fluids: Dimensionless(reynolds: 1, weber: 1),
        time: (end: 50),
        output: (series_every: 10, probes: [Point(name: "p", at: [0.1, 0.5])])"#,
    )
    .series();
    // Stokes's layer: exp(-k y) sin(omega t - k y), with k = sqrt(omega / (2 nu)).
    let depth = 0.5 * std::f64::consts::PI.sqrt();
    assert_near("speed", series.last("p_velocity_x"), -(-depth).exp() * depth.sin(), 3e-3);
}

#[test]
fn a_very_viscous_drop_rests_beside_a_corner_of_two_open_sides() {
    let run = Run::case("checks/viscous_drop_at_rest").set("fluids.outer.viscosity", 5);
    let series = run.set("boundaries.right", "Open").set("boundaries.top", "Open").series();
    assert_near("speed", series.last("max_speed"), 0.0, 1e-4);
}
