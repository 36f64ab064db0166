//! `tensio check`, and the warnings that it shares with `tensio run`.

use std::path::Path;

use tensio_tests::{Run, scenes};

use crate::{PERIODIC, boxed_drop, case_names, fact, report};

#[track_caller]
fn assert_warns(run: &Run, phrases: &[&str]) {
    let report = report(run);
    let mut warnings = report.lines().filter(|line| line.starts_with("warning:"));
    assert!(warnings.any(|line| phrases.iter().all(|phrase| line.contains(phrase))), "{report}");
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

#[test]
fn many_shapes_with_one_fault_draw_one_warning_with_their_number() {
    let sphere = |x: f64, radius: f64| format!("Sphere(center: [{x}, 0], radius: {radius})");
    let small = [-1.5, -0.5, 0.5, 1.5].map(|x| sphere(x, if x == 0.5 { 0.25 } else { 0.3 }));
    let shapes = [&small[..], &[sphere(9.0, 1.0), sphere(-9.0, 1.0)]].concat();
    let run = boxed_drop().set("initial.shapes", format!("[{}]", shapes.join(", ")));
    assert_warns(&run, &["initial.shapes.2 has 3 cells per radius", "4 shapes in all"]);
    assert_warns(&run, &["initial.shapes.4 is outside", "2 shapes in all"]);
    assert_eq!(report(&run).matches("initial.shapes.").count(), 2);
}

#[test]
fn a_run_that_would_never_finish_draws_a_warning() {
    let laden = boxed_drop().set("surfactant", "(initial: 0.5, diffusivity: 1)");
    let stiff = laden.clone().set("surfactant.diffusivity", 1e9);
    assert!(!report(&laden).contains("warning"));
    assert_warns(&stiff, &["surfactant.diffusivity = 1e9", "stages", "never finish"]);
    assert_warns(&stiff.scheme("Published"), &["steps", "never finish"]);
    let soluble = Run::case("nozzle").set("surfactant.soluble.diffusivity", 1e300);
    assert_warns(&soluble, &["soluble.diffusivity", "never finish"]);
    assert_warns(&boxed_drop().set("time.step", 1e-9), &["1e9 steps", "never finish"]);
    assert_warns(&boxed_drop().set("fluids.weber", 1e-20), &["steps", "never finish"]);
}

fn megabytes(path: &Path) -> f64 {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| megabytes(&entry.unwrap().path())).sum(),
        Err(_) => 1e-6 * path.metadata().unwrap().len() as f64,
    }
}

#[track_caller]
fn assert_disk_is_estimated(run: &Run) {
    let (report, written) = (report(run), megabytes(&run.complete().directory()));
    let ratio = fact(&report, "disk") / written;
    assert!((0.67..1.5).contains(&ratio), "{written} MB were written:\n{report}");
}

#[test]
fn the_disk_is_estimated_whichever_kind_of_file_fills_it() {
    let fine = boxed_drop().cells([192, 192]).steps(4, 1e-4);
    assert_disk_is_estimated(&fine);
    assert_disk_is_estimated(&fine.clone().set("output.checkpoint_every", 1e-4));
    let soluble = fine.set("surfactant", scenes::SOLUBLE);
    assert_disk_is_estimated(&soluble.set("output.fields_every", 1e-4));
    let rows = boxed_drop().cells([16, 16]).steps(8000, 1e-2).set("output.series_every", 1e-2);
    assert_disk_is_estimated(&rows);
}

#[test]
fn the_disk_is_estimated_in_three_dimensions() {
    assert_disk_is_estimated(&Run::case("rising_bubble_3d").cells([12, 48, 12]).until(0.5));
}

/// The line of `check` that starts with `label`.
fn line(run: &Run, label: &str) -> String {
    report(run).lines().find(|line| line.starts_with(label)).expect(label).into()
}

#[test]
fn the_wall_time_says_what_it_rests_on() {
    let fixed = boxed_drop().steps(500, 1e-3);
    let text = line(&fixed, "wall time");
    assert!(text.contains("about") && text.contains("(500 steps like the first"), "{text}");
    // Each row ends a step.
    let text = line(&fixed.set("output.series_every", 2.5e-4), "wall time");
    assert!(text.contains("(2000 steps"), "{text}");
    let text = line(&boxed_drop().cells([4_000_001, 4_000_001]), "wall time");
    assert!(text.contains("years") && text.contains("on a coarser grid"), "{text}");
}

#[test]
fn a_trial_that_fails_or_would_not_end_gives_no_wall_time() {
    let unstable = boxed_drop().set("initial.velocity", r#"["y", "x"]"#).steps(1000, 1.0);
    assert!(line(&unstable, "wall time").contains("unknown; a trial failed at step"));
    let endless = boxed_drop().set("surfactant", "(initial: 0.5, diffusivity: 1e15)");
    assert!(line(&endless, "wall time").contains("too long to try"));
}

#[test]
fn a_run_records_no_estimate_that_depends_on_the_machine() {
    let summary = scenes::sheared().complete().summary();
    let has = |name: &str| summary["parameters"].get(name).is_some();
    assert!(has("memory") && has("equation of state") && !has("wall time") && !has("disk"));
}

#[test]
fn a_run_that_starts_from_another_is_estimated_for_the_time_that_is_left() {
    let first = boxed_drop().steps(10, 0.01).complete();
    let second = (boxed_drop().steps(15, 0.01).set("output.series_every", 0.01))
        .set("output.fields_every", 0.01)
        .set("initial.from", format!("{:?}", first.directory()));
    let text = report(&second);
    assert!(text.contains("(5 steps like") && text.contains("in 6 snapshots"), "{text}");
}
