//! The options of the model, each against a closed form.

use std::f64::consts::{E, FRAC_PI_2};

use tensio_tests::{Run, SCHEMES, Table, assert_near};

use crate::boxed_drop;

#[test]
fn a_prescribed_rotation_turns_a_drop_with_its_surfactant() {
    let run = boxed_drop()
        .set("boundaries", "(left: Open, right: Open, bottom: Open, top: Open)")
        .set("fluids", "None")
        .set("flow", r#"Prescribed(velocity: ["-y", "x"])"#)
        .set("initial.shapes.0.center", "[0.3, 0]")
        .set("surfactant", r#"(initial: "0.5 + 0.25 * (x - 0.3)", diffusivity: 0.1)"#)
        .set("output.probes", r#"[Crossing(name: "top", from: [0, 0], toward: [0, 1])]"#)
        .until(FRAC_PI_2);
    for (scheme, tolerance) in [("Enhanced", 3e-3), ("Published", 3e-2)] {
        let series = run.clone().scheme(scheme).series();
        assert_near(scheme, series.error("centroid_x", |t| 0.3 * t.cos()), 0.0, tolerance);
        assert_near(scheme, series.error("centroid_y", |t| 0.3 * t.sin()), 0.0, tolerance);
        let gamma = 0.5 + 0.25 * (-0.1 * FRAC_PI_2).exp();
        assert_near(scheme, series.last("top_gamma"), gamma, 3.0 * tolerance);
    }
}

#[test]
fn a_prescribed_flow_may_depend_on_time_and_start_from_rest() {
    let run = boxed_drop()
        .set("boundaries", crate::PERIODIC)
        .set("flow", r#"Prescribed(velocity: ["sin(2 * t)", 0])"#)
        .until(2.0);
    for scheme in SCHEMES {
        let series = run.clone().scheme(scheme).series();
        assert_near(scheme, series.error("centroid_x", |t| t.sin().powi(2)), 0.0, 3e-3);
        assert_near(scheme, series.error("velocity_x", |t| (2.0 * t).sin()), 0.0, 1e-12);
    }
}

fn with_pressure_probes(run: Run) -> Table {
    let probes = r#"[Point(name: "in", at: [0, 0]), Point(name: "out", at: [1.9, 1.9])]"#;
    run.set("output.probes", probes).series()
}

fn pressure_jump(series: &Table) -> f64 {
    series.last("in_pressure") - series.last("out_pressure")
}

#[test]
fn the_equation_of_state_sets_the_pressure_jump() {
    for (state, tension) in [
        ("None", 1.0),
        ("Linear(elasticity: 0.5)", 0.7),
        ("Linear(elasticity: 2, floor: 0.25)", 0.25),
        ("Langmuir(elasticity: 0.5)", 1.0 + 0.5 * 0.4f64.ln()),
        ("Langmuir(elasticity: 2)", 0.05),
    ] {
        let surfactant = format!("(initial: 0.6, peclet: 10, equation_of_state: {state})");
        let run = boxed_drop().set("surfactant", surfactant).steps(20, 0.005);
        assert_near(state, pressure_jump(&with_pressure_probes(run)) / tension, 1.0, 0.01);
    }
}

#[test]
fn every_capillary_force_gives_the_laplace_pressure() {
    for (force, tolerance) in [("Curvature", 0.005), ("Fecsf", 0.05), ("Csf", 0.05)] {
        let run = boxed_drop().scheme("Published").set("numerics.capillary", force).until(0.5);
        assert_near(force, pressure_jump(&with_pressure_probes(run)), 1.0, tolerance);
    }
}

#[test]
fn the_pressure_follows_a_tension_that_changes_in_time() {
    let fluids = r#"Physical(
        inner: (density: 1, viscosity: 0.1), outer: (density: 1, viscosity: 0.1), surface_tension: "1 + t",
    )"#;
    let series = with_pressure_probes(boxed_drop().set("fluids", fluids));
    let error = series.error("in_pressure", |t| series.at("out_pressure", t) + 1.0 + t);
    assert_near("jump", error, 0.0, 0.01);
}

/// A flat interface at y = 0 whose tension is `0.75 - 0.05 cos x`, in creeping flow.
fn flat_film() -> Run {
    Run::sections(
        r#"domain: (
            geometry: Planar, cells: [24, 96],
            lower: [0, -6.283185307179586], upper: [3.141592653589793, 6.283185307179586],
        ),
        boundaries: (left: Symmetry, right: Symmetry, bottom: Slip, top: Slip),
        fluids: Physical(
            inner: (density: 0.005, viscosity: 1), outer: (density: 0.005, viscosity: 1), surface_tension: 1,
        ),
        surfactant: (
            initial: "0.5 + 0.1 * cos(x)", diffusivity: 0.01, equation_of_state: Linear(elasticity: 0.5),
        ),
        initial: (shapes: [Implicit("-y")]),
        time: (end: 0.1),
        output: (series_every: 0.05, probes: [Point(name: "above", at: [0, 1])])"#,
    )
}

#[test]
fn a_gradient_of_coverage_drives_the_exact_marangoni_flow() {
    // v = -U y exp(-y) cos x above the interface, with U = 0.05 / (2 (mu_in + mu_out)).
    for (scheme, tolerance) in [("Enhanced", 0.03), ("Published", 0.08)] {
        let speed = flat_film().scheme(scheme).series().last("above_velocity_y");
        assert_near(scheme, speed / (-0.0125 / E), 1.0, tolerance);
    }
}

#[test]
fn without_the_marangoni_force_a_flat_interface_rests() {
    let series = flat_film().set("surfactant.marangoni", false).series();
    assert_near("speed", series.largest("max_speed"), 0.0, 1e-6);
}
