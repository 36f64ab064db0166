//! `tensio check`, and the warnings that it shares with `tensio run`.

use tensio_tests::{Run, assert_near};

use crate::{PERIODIC, boxed_drop, case_names};

fn report(run: &Run) -> String {
    let outcome = run.check();
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

/// The first number after `label`.
fn fact(report: &str, label: &str) -> f64 {
    let line = report.lines().find_map(|line| line.strip_prefix(label)).expect(label);
    line.split_whitespace().find_map(|word| word.parse().ok()).expect(label)
}

#[track_caller]
fn assert_warns(run: &Run, phrases: &[&str]) {
    let report = report(run);
    let mut warnings = report.lines().filter(|line| line.starts_with("warning:"));
    assert!(warnings.any(|line| phrases.iter().all(|phrase| line.contains(phrase))), "{report}");
}

#[test]
fn the_groups_are_those_of_the_case() {
    let shear = report(&Run::case("shear_drop"));
    assert!(shear.starts_with("shear_drop.ron is valid") && shear.contains("384 x 128"), "{shear}");
    for (label, value) in [
        ("cells per R", 32.0),
        ("Reynolds number", 10.0),
        ("Weber number", 1.0),
        ("capillary number", 0.1),
        ("Peclet number", 10.0),
    ] {
        assert_near(label, fact(&shear, label), value, 1e-3 * value);
    }
    assert!(fact(&shear, "time step") > 0.0 && fact(&shear, "memory") > 0.0);

    let bubble = report(&Run::case("rising_bubble"));
    assert_near("Bo", fact(&bubble, "Bond number"), 900.0 * 0.98 * 0.0625 / 24.5, 1e-3);
    assert_near("Oh", fact(&bubble, "Ohnesorge number"), (100.0f64 * 24.5 * 0.25).powf(-0.5), 1e-5);
    assert_eq!(fact(&bubble, "density ratio"), 10.0);
}

#[test]
fn a_jet_into_an_empty_box_takes_its_scales_from_the_hole() {
    let inlet = r#"Inflow(velocity: [0, -1], inner: "(1 - x) * max(t - 1, 0)")"#;
    let jet = Run::case("checks/plug_jet").set("boundaries.top", inlet).set("initial.shapes", "[]");
    for run in
        [jet.clone(), jet.set("domain.geometry", "Planar").set("boundaries.left", "Symmetry")]
    {
        let report = report(&run);
        assert_near("R", fact(&report, "length scale R"), 1.0, 0.01);
        assert_near("We", fact(&report, "Weber number"), 50.0, 0.5);
    }
}

#[test]
fn no_built_in_case_draws_a_warning() {
    for name in case_names() {
        assert!(!report(&Run::case(&name)).contains("warning"), "{name}");
    }
}

#[test]
fn a_boundary_layer_thinner_than_a_cell_draws_a_warning() {
    assert_warns(&Run::case("raindrop").cells([48, 144]), &["outer fluid's boundary layer"]);
    assert_warns(&Run::case("bubble_in_water").cells([64, 128]), &["outer fluid's boundary layer"]);
}

#[test]
fn a_box_without_an_interface_draws_a_warning() {
    assert_warns(&boxed_drop().set("initial.shapes", "[]"), &["no interface", "outer fluid"]);
    assert_warns(&boxed_drop().set("initial.shapes.0.radius", 9), &["no interface", "inner fluid"]);
}

#[test]
fn a_periodic_box_in_free_fall_draws_a_warning() {
    let run = boxed_drop().set("boundaries", PERIODIC).set("fluids.froude", 1);
    assert_warns(&run, &["free fall", "balance_weight"]);
    assert!(!report(&run.set("forcing.balance_weight", true)).contains("warning"));
}

#[test]
fn an_open_side_that_cuts_a_drop_or_a_resting_thread_draws_a_warning() {
    assert_warns(&Run::case("filament").set("boundaries.bottom", "Open"), &["bottom is open"]);
    let thread = Run::case("checks/plug_jet").set("initial.shapes", r#"[Implicit("1 - x")]"#);
    assert!(!report(&thread).contains("is open"));
    assert_warns(&thread.set("boundaries.top", "Symmetry"), &["bottom is open"]);
}

#[test]
fn a_layer_in_the_far_field_of_a_following_frame_draws_a_warning() {
    let run = Run::case("raindrop");
    assert!(!report(&run).contains("far field"));
    let pool = run.clone().set("initial.shapes.1", r#"Implicit("-2e-3 - y")"#);
    assert_warns(&pool, &["reaches boundaries.right", "following frame"]);
    assert_warns(&pool.set("boundaries.right", "Slip"), &["reaches boundaries.bottom"]);
}

#[test]
fn a_drop_too_close_to_a_side_draws_a_warning() {
    let at = |y: f64| Run::case("raindrop").set("initial.shapes.0.center.1", y);
    assert_warns(&at(5.5e-3), &["1 radii from boundaries.top"]);
    assert_warns(&at(5.95e-3).set("frame", "Fixed"), &["within 3 cells of boundaries.top"]);
    let cut = at(6.4e-3).set("frame", "Fixed");
    let reservoir = cut.set("boundaries.top", "Reservoir(pressure: 0, fluid: Outer)");
    assert_warns(&reservoir, &["top is open and cuts a drop"]);
}

#[test]
fn oblique_gravity_on_a_pool_between_open_sides_draws_a_warning() {
    let sides = "(left: Open, right: Open, bottom: NoSlip, top: Open)";
    let pool = Run::case("checks/pool_between_open_sides").set("boundaries", sides);
    let tilted = pool.clone().set("fluids.gravity", "[0.1, -1]");
    assert_warns(&tilted, &["oblique"]);
    assert_warns(&pool.set("forcing.acceleration", r#"["sin(t)", 0]"#), &["oblique"]);
    assert!(!report(&tilted.set("boundaries.left", "NoSlip")).contains("oblique"));
}

#[test]
fn a_varying_acceleration_along_an_open_side_draws_a_warning() {
    let run = Run::case("raindrop").set("forcing.acceleration", r#"["400 * x", 0]"#);
    assert_warns(&run, &["varies in space", "boundaries.bottom"]);
}

#[test]
fn a_body_force_on_a_held_far_field_draws_a_warning() {
    assert_warns(&Run::case("raindrop").set("forcing.body_force", "[0, 1]"), &["followed y axis"]);
}

#[test]
fn the_published_scheme_is_unfit_for_water_and_air() {
    let run = Run::case("checks/ripple_in_tank").scheme("Published");
    assert_warns(&run, &["Published", "density ratio"]);
}

#[test]
fn the_published_scheme_needs_a_shorter_step_on_the_sphere() {
    assert_warns(&Run::case("sphere_diffusion").scheme("Published"), &["time.step", "stable"]);
}

#[test]
fn a_coarse_or_absent_shape_draws_a_warning() {
    assert_warns(&boxed_drop().cells([24, 24]), &["initial.shapes.0", "6 cells per radius"]);
    let astray = boxed_drop().set("initial.shapes.1", "Sphere(center: [9, 0], radius: 1)");
    assert_warns(&astray, &["initial.shapes.1", "outside the domain"]);
}

#[test]
fn only_the_published_scheme_has_a_positivity_bound() {
    let run = boxed_drop().set("surfactant", "(initial: 0.5, peclet: 1000)");
    assert!(!report(&run).contains("warning"));
    assert_warns(&run.scheme("Published"), &["positivity"]);
}

#[test]
fn a_run_warns_too() {
    let outcome = boxed_drop().cells([24, 24]).steps(1, 0.01).attempt();
    outcome.assert_ends(0, &["WARN", "cells per radius"]);
}
