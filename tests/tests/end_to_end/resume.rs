//! `tensio resume` continues bit for bit, and changes only what it may.

use tensio_tests::scenes::{self, INSOLUBLE, SOLUBLE, STEP};
use tensio_tests::{Run, SCHEMES, assert_near};

/// Runs to the end with one checkpoint at `time`, and then again from that one.
#[track_caller]
pub fn assert_resumes_at(what: &str, run: &Run, time: f64, threads: usize) {
    let straight = run.clone().set("output.checkpoint_every", time).complete();
    let expected = straight.files().results();
    straight.folder.remove("results/checkpoint.bin");
    straight.folder.remove("results/interface.csv");
    let resumed = straight.folder.resume().threads(threads).complete();
    assert_near(what, resumed.start_time(), time, 2.0 * STEP);
    resumed.files().results().assert_same(what, &expected);
}

/// With both schemes, from a checkpoint that lies between two rows.
#[track_caller]
fn assert_resumes(run: &Run) {
    for scheme in SCHEMES {
        assert_resumes_at(scheme, &run.clone().scheme(scheme), 7.0 * STEP, 1);
    }
}

#[test]
fn planar_drops_between_moving_walls_continue_bit_for_bit() {
    assert_resumes(&scenes::sheared());
    assert_resumes(&scenes::sheared().set("surfactant", "None"));
}

#[test]
fn an_axisymmetric_drop_between_open_sides_continues_bit_for_bit() {
    assert_resumes(&scenes::falling());
    assert_resumes(&scenes::falling().set("surfactant", INSOLUBLE));
}

#[test]
fn a_drop_on_a_wetted_wall_continues_bit_for_bit() {
    assert_resumes(&scenes::spreading());
}

#[test]
fn a_drop_at_a_nozzle_continues_bit_for_bit() {
    assert_resumes(&scenes::nozzle());
}

#[test]
fn a_drop_in_three_dimensions_continues_bit_for_bit() {
    assert_resumes(&scenes::sessile());
    assert_resumes(&scenes::sessile().set("surfactant", INSOLUBLE));
}

#[test]
fn a_forced_drop_in_a_following_box_continues_bit_for_bit() {
    assert_resumes(&scenes::followed());
}

#[test]
fn a_channel_between_an_inlet_and_a_reservoir_continues_bit_for_bit() {
    assert_resumes_at("Enhanced", &scenes::fed(), 7.0 * STEP, 1);
}

#[test]
fn a_very_viscous_flow_continues_bit_for_bit() {
    let run = scenes::sheared().set("fluids.reynolds", 1e-3).set("fluids.viscosity_ratio", 0.01);
    assert_resumes(&run);
}

#[test]
fn a_drop_that_has_left_its_first_tiles_continues_bit_for_bit() {
    let prescribed = scenes::carried().until(120.0 * STEP).set("output.fields_every", 0.5);
    let solved = (prescribed.clone().set("flow", "NavierStokes").set("surfactant", SOLUBLE))
        .set("fluids", "Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.5)")
        .set("initial.velocity", "[4, 0]");
    assert_resumes_at("prescribed", &prescribed, 71.0 * STEP, 1);
    assert_resumes_at("Published", &prescribed.scheme("Published"), 71.0 * STEP, 1);
    assert_resumes_at("solved", &solved, 71.0 * STEP, 1);
}

#[test]
fn an_automatic_step_continues_bit_for_bit() {
    let run = scenes::nozzle().set("time", "(end: 1)").set("output", "(series_every: 0.125)");
    for scheme in SCHEMES {
        assert_resumes_at(scheme, &run.clone().scheme(scheme), 0.6, 1);
    }
}

#[test]
fn another_number_of_threads_continues_bit_for_bit() {
    let step = STEP / 32.0;
    let run = scenes::sheared().cells([225, 135]).steps(3, step).set("output.fields_every", 0);
    assert_resumes_at("1, then 3", &run.set("surfactant", SOLUBLE), 2.0 * step, 3);
}

#[track_caller]
fn assert_extends(run: &Run, schemes: &[&str]) {
    for scheme in schemes {
        let run = run.clone().scheme(scheme);
        let short = run.clone().until(4.0 * STEP).complete();
        short.folder.resume().set("time.end", 8.0 * STEP).complete();
        let extended = short.folder.resume().set("time.end", 12.0 * STEP).complete();
        assert_eq!(extended.start_time(), 8.0 * STEP);
        // The frames are spread over the length of the run as it was then known.
        let [extended, straight] = [extended, run.complete()]
            .map(|outcome| outcome.files().results().without(&["frames.jsonl"]));
        extended.assert_same(scheme, &straight);
    }
}

#[test]
fn an_extended_run_equals_one_that_went_straight_there() {
    assert_extends(&scenes::falling(), &SCHEMES);
}

#[test]
fn an_extended_run_whose_inflow_varies_in_time_equals_one_that_went_straight_there() {
    // The mobility of `Published` follows the fastest inflow up to the end.
    assert_extends(&scenes::nozzle(), &["Enhanced"]);
}

#[test]
fn an_extension_may_change_the_step_and_the_output_times() {
    let first = scenes::sheared().until(3.0 * STEP).set("output.fields_every", 0).complete();
    let extension = first.folder.resume().set("time", "(end: 0.06, step: 0.004)");
    let outcome =
        extension.set("output.series_every", 0.02).set("output.fields_every", 0.04).complete();
    let series = outcome.table("series.csv");
    assert_eq!(series.column("t"), [0.0, 2.0 * STEP, 3.0 * STEP, 0.04, 0.06]);
    assert_near("step", series.last("dt"), 0.004, 1e-12);
    assert_eq!(outcome.vtk("fields.pvd").attributes("timestep"), ["0.04", "0.06"]);
    series.assert_conserved("extended");
}

#[test]
fn a_run_that_is_ended_at_its_checkpoint_has_a_last_row_there() {
    let first = scenes::sheared().set("output.checkpoint_every", 7.0 * STEP).complete();
    first.folder.remove("results/checkpoint.bin");
    let ended = first.folder.resume().set("time.end", 7.0 * STEP).complete();
    assert_eq!(ended.table("series.csv").last("t"), 7.0 * STEP);
}

#[test]
fn resuming_a_finished_run_changes_no_result() {
    let finished = scenes::sheared().complete();
    let before = finished.files().results();
    let again = finished.folder.resume().complete();
    again.files().results().assert_same("resumed", &before);
    assert_eq!(again.summary()["status"], "completed");
}

#[test]
fn resuming_a_finished_run_keeps_the_record_of_its_cost() {
    let finished = scenes::sheared().complete();
    let before = finished.summary();
    assert_eq!(finished.folder.resume().complete().summary()["iterations"], before["iterations"]);
}

#[test]
fn an_earlier_end_or_other_physics_is_refused_by_name() {
    let finished = scenes::spreading().complete();
    let before = finished.files();
    for (key, value) in [
        ("time.end", "0.05"),
        ("fluids.inner.viscosity", "0.2"),
        ("surfactant.soluble.adsorption", "3"),
        ("contact_angles.bottom", "60"),
        ("numerics.scheme", "Published"),
        ("domain.cells", "[66, 38]"),
        ("output.probes", r#"[Point(name: "p", at: [0, 1])]"#),
    ] {
        finished.folder.resume().set(key, value).attempt().assert_ends(2, &[key, "help:"]);
        finished.files().assert_same(key, &before);
    }
    let edited = finished.text("case.ron").replace("adsorption: 2.0", "adsorption: 3.0");
    finished.folder.write("results/case.ron", edited);
    finished.folder.resume().attempt().assert_ends(2, &["surfactant.soluble.adsorption"]);
}

#[test]
fn checkpoints_do_not_change_the_results() {
    let run = scenes::falling();
    let [plain, saved] = [0.0, 2.5 * STEP].map(|every| {
        let outcome = run.clone().set("output.checkpoint_every", every).complete();
        assert_eq!(outcome.directory().join("checkpoint.previous.bin").exists(), every > 0.0);
        outcome.files().results().without(&["case.ron", "checkpoint.bin"])
    });
    saved.assert_same("with checkpoints", &plain);
}
