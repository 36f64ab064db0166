//! Bad input ends with status 2, and a run that breaks down with status 1. That neither panics is
//! checked for every call, by `Outcome`.

use tensio_tests::scenes::SOLUBLE;
use tensio_tests::{Folder, Outcome, Run, SCHEMES};

use crate::{LANGMUIR, boxed_drop};

#[test]
fn a_bad_field_is_named_with_its_file_and_a_remedy() {
    for (key, value, phrase) in [
        ("fluids.renolds", "5", "did you mean `reynolds`"),
        ("fluids.reynolds", "-1", "fluids.reynolds"),
        ("fluids.weber", "NaN", "fluids.weber"),
        ("domain.cells", "[48, 50]", "domain.cells"),
        ("domain.lower", "[0, 0, 0]", "domain.lower"),
        ("boundaries.left", "Periodic", "Periodic"),
        ("boundaries.left", "Axis", "boundaries.left"),
        ("boundaries.left", "Inflow(velocity: [1, 0])", "closed box"),
        ("boundaries.top", r#"MovingWall(velocity: ["sqrt(x)", 0])"#, "boundaries.top.velocity"),
        ("surfactant.initial", "1", "surfactant.initial"),
        ("surfactant.initial", r#""0.5 + x""#, "surfactant.initial"),
        ("initial.velocity", r#"["1 / x", 0]"#, "initial.velocity"),
        ("initial.shapes.0", r#"Implicit("ln(x)")"#, "initial.shapes.0"),
        ("flow", r#"Prescribed(velocity: ["sin(", 0])"#, "flow.velocity"),
        ("time.end", "0", "time.end"),
    ] {
        let run = boxed_drop().set("surfactant", LANGMUIR).set(key, value);
        run.check().assert_ends(2, &["input.ron", phrase, "help:"]);
        let outcome = run.attempt();
        outcome.assert_ends(2, &["input.ron", phrase, "help:"]);
        assert!(!outcome.directory().exists(), "{key}");
    }
}

#[test]
fn a_bad_value_for_solubility_or_wetting_is_named() {
    let inflow =
        |concentration| format!("Inflow(velocity: [1, 0], concentration: {concentration})");
    let soluble = "surfactant.soluble.initial";
    let state = "surfactant.equation_of_state";
    for (key, value, phrase) in [
        (soluble, r#""sqrt(x)""#, soluble),
        (soluble, r#""x""#, soluble),
        (soluble, r#""1 + z""#, soluble),
        (soluble, r#""1 +""#, soluble),
        ("surfactant.soluble.saturation", "0", "surfactant.soluble.saturation"),
        ("boundaries.left", &inflow(r#""ln(y)""#), "boundaries.left.concentration"),
        ("boundaries.left", &inflow(r#""y""#), "boundaries.left.concentration"),
        ("boundaries.left", &inflow("-1"), "boundaries.left.concentration"),
        ("surfactant.soluble", "None", "boundaries.left.concentration"),
        ("contact_angles.bottom", "190", "contact_angles.bottom"),
        ("contact_angles.right", "60", "contact_angles.right"),
        ("contact_angles.front", "60", "contact_angles.front"),
        (state, "Frumkin(elasticity: 0.2, interaction: 4)", "interaction"),
        (state, "Table(coverage: [0, 0.5, 0.4], tension: [3, 2, 1])", "coverage"),
    ] {
        let run = boxed_drop().set("surfactant", SOLUBLE).set("boundaries.right", "Open");
        let outcome = run.set("boundaries.left", inflow("1")).set(key, value).attempt();
        outcome.assert_ends(2, &["input.ron", phrase, "help:"]);
        assert!(!outcome.directory().exists(), "{key}");
    }
}

#[test]
fn a_mistake_in_the_file_is_shown_with_its_line() {
    let text = "Case(\n    version: 1,\n    domian: (),\n)";
    Run::file(text).attempt().assert_ends(2, &["input.ron:3", "domian", "`domain`"]);
    for text in ["", "Case(", "\u{0}\u{1}", "[1, 2]"] {
        Run::file(text).attempt().assert_ends(2, &["input.ron"]);
    }
}

#[test]
fn a_bad_command_line_is_refused() {
    for (arguments, phrase) in [
        (&["run", "no_such_case.ron"][..], "no_such_case.ron"),
        (&["check", "no_such_case.ron", "--set", "nonsense"], "nonsense"),
        (&["run", "no_such_case.ron", "--threads", "0"], "--threads"),
        (&["walk"], "walk"),
    ] {
        Folder::new().call(arguments).attempt().assert_ends(2, &[phrase]);
    }
}

#[track_caller]
fn assert_output_is_kept(outcome: &Outcome, least_rows: usize) {
    let (series, summary) = (outcome.table("series.csv"), outcome.summary());
    assert!(series.column("t").len() >= least_rows);
    assert_eq!(summary["status"], "failed");
    assert_eq!(summary["steps"].as_f64(), Some(series.last("step")));
    assert!(outcome.stderr.contains(summary["error"].as_str().unwrap()));
    assert!(outcome.text("case.ron").contains("Case("));
}

#[test]
fn a_diverging_run_tells_time_place_and_cause_and_keeps_its_output() {
    for scheme in SCHEMES {
        let outcome = boxed_drop()
            .set("fluids.reynolds", 1000)
            .set("surfactant", LANGMUIR)
            .set("output.fields_every", 0.2)
            .steps(200, 0.2)
            .scheme(scheme)
            .attempt();
        outcome.assert_ends(1, &["failed at t = ", "near x = ", "likely cause: time.step"]);
        assert_output_is_kept(&outcome, 2);
        assert!(outcome.text("fields.pvd").trim_end().ends_with("</VTKFile>"));
    }
}

#[test]
fn the_published_scheme_stops_cleanly_at_the_long_step_on_the_sphere() {
    let run = Run::case("sphere_diffusion").scheme("Published").steps(200, 0.01);
    let outcome = run.attempt();
    outcome.assert_ends(1, &["surfactant", "likely cause: time.step"]);
    assert_output_is_kept(&outcome, 2);
}

#[test]
fn a_formula_that_fails_later_is_named() {
    let wall = r#"MovingWall(velocity: ["sqrt(0.055 - t)", 0])"#;
    let outcome = boxed_drop().set("boundaries.top", wall).steps(10, 0.01).attempt();
    outcome.assert_ends(1, &["failed at t = 0.06", "boundaries.top.velocity"]);
    assert_output_is_kept(&outcome, 6);
}

#[test]
fn an_inflow_concentration_that_turns_negative_is_named() {
    let inflow = r#"Inflow(velocity: [1, 0], concentration: "0.052 - t")"#;
    let run = boxed_drop().set("surfactant", SOLUBLE).set("boundaries.right", "Open");
    let outcome = run.set("boundaries.left", inflow).steps(10, 0.01).attempt();
    outcome.assert_ends(1, &["failed at t = 0.06", "boundaries.left.concentration"]);
    assert_output_is_kept(&outcome, 6);
}
