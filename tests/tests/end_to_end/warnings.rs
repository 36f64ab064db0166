//! What a run notices on its way.

use tensio_tests::{Outcome, Run};

use crate::boxed_drop;

#[track_caller]
fn assert_warned(outcome: &Outcome, phrase: &str) {
    let summary = outcome.summary();
    let mut warnings =
        summary["warnings"].as_array().unwrap().iter().map(|text| text.as_str().unwrap());
    let warning =
        warnings.find(|text| text.contains(phrase)).unwrap_or_else(|| panic!("{summary}"));
    assert!(warning.starts_with("at t = ") && warning.contains("near x = "), "{warning}");
    assert!(outcome.stderr.contains(warning), "{}", outcome.stderr);
    assert!(outcome.text("report.html").contains(phrase));
}

#[test]
fn energy_from_too_long_a_step() {
    let drop = Run::case("checks/viscous_drop_at_rest").until(30.0);
    assert_warned(&drop.clone().set("time.step", 0.15).attempt(), "appeared from nowhere");
    assert_eq!(drop.complete().summary()["warnings"].to_string(), "[]");
}

#[test]
fn energy_from_the_papers_force_on_water_in_air() {
    let drop = Run::case("checks/sessile_water_drop").set("numerics.capillary", "Csf").until(0.02);
    assert_warned(&drop.attempt(), "appeared from nowhere");
}

#[test]
fn a_neck_that_pinches() {
    assert_warned(&Run::case("pinch_off").complete(), "a neck or sheet of the inner fluid");
}

#[test]
fn a_film_that_drains() {
    assert_warned(&Run::case("merging_drops").complete(), "a film or neck of the outer fluid");
}

#[test]
fn a_drop_of_a_few_cells() {
    let run = boxed_drop().set("initial.shapes.1", "Sphere(center: [1.45, 1.45], radius: 0.28)");
    assert_warned(&run.steps(2, 0.01).complete(), "cells per radius, too few");
}

#[test]
fn a_drop_that_runs_into_the_side_ahead_of_a_following_frame() {
    let run = Run::case("raindrop").cells([48, 144]).until(0.003);
    let run = run.set("initial.shapes.1", "Sphere(center: [0, 3e-3], radius: 0.5e-3)");
    let parting = run.set("initial.inner_velocity", r#"[0, "tanh(1e4 * (y - 1.5e-3)) - 1"]"#);
    assert_warned(&parting.complete(), "holds it back like a wall");
}

#[test]
fn a_warning_outlives_a_resume() {
    let first = Run::case("merging_drops").complete();
    let end = 1.1 * first.table("series.csv").last("t");
    let resumed = first.folder.resume().set("time.end", end).complete();
    assert!(resumed.summary()["warnings"].to_string().contains("a film or neck"));
}
