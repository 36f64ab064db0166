//! `tensio sweep`.

use std::collections::HashMap;

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Call, Files, Folder, Outcome, Run};

use crate::report::{assert_self_contained, data};
use crate::until_caught;

fn base() -> Run {
    scenes::nozzle().until(4.0 * STEP)
}

fn sweep(run: &Run, folder: &Folder, variations: &[&str]) -> Call {
    let vary = |call: Call, variation: &&str| call.with(&["--vary", variation]);
    variations.iter().fold(run.call_in(folder, "sweep"), vary)
}

/// The rows of `summary.csv`.
fn members(outcome: &Outcome) -> Vec<HashMap<String, String>> {
    let mut summary = csv::Reader::from_path(outcome.directory().join("summary.csv")).unwrap();
    summary.deserialize().map(Result::unwrap).collect()
}

fn column(outcome: &Outcome, name: &str) -> Vec<String> {
    members(outcome).iter().map(|member| member[name].clone()).collect()
}

fn files_of(outcome: &Outcome, member: &str) -> Files {
    Files::read(&outcome.directory().join(member))
}

#[test]
fn each_combination_equals_a_run_of_its_own() {
    let (velocities, formulas) = (["[0, 0]", "[0, -0.1]"], [r#""min(0.3, x)""#, "0.1"]);
    let variations = [
        format!("initial.velocity={}", velocities.join(",")),
        format!("surfactant.initial={}", formulas.join(", ")),
    ];
    let call = sweep(&base(), &Folder::new(), &[&variations[0], &variations[1]]);
    let outcome = call.threads(2).complete();
    let members = members(&outcome);
    assert_eq!(members.len(), 4);
    for (number, member) in members.iter().enumerate() {
        let (velocity, formula) = (velocities[number / 2], formulas[number % 2]);
        assert_eq!(
            [&member["initial.velocity"], &member["surfactant.initial"]],
            [velocity, formula]
        );
        assert_eq!([&member["status"], &member["error"], &member["steps"]], ["completed", "", "4"]);
        let alone =
            base().set("initial.velocity", velocity).set("surfactant.initial", formula).complete();
        let name = &member["directory"];
        files_of(&outcome, name).results().assert_same(name, &alone.files().results());
        let series = alone.table("series.csv");
        for column in series.names() {
            assert_eq!(member[column].parse(), Ok(series.last(column)), "{column}");
        }
    }
    let page = outcome.text("report.html");
    assert_eq!(data(&page)["members"].as_array().unwrap().len(), 4);
    assert_self_contained(&page);
}

#[test]
fn a_failing_and_an_invalid_member_do_not_stop_the_others() {
    let variation = r#"boundaries.top.concentration="sqrt(0.02 - t)",-1,2"#;
    let call = sweep(&base(), &Folder::new(), &[variation]);
    for _ in 0..2 {
        let outcome = call.attempt();
        outcome.assert_ends(1, &["2 of 3 members failed"]);
        assert_eq!(column(&outcome, "status"), ["failed", "failed", "completed"]);
        let errors = column(&outcome, "error");
        assert!(errors[0].contains("failed at t = "), "{errors:?}");
        assert!(errors[1].contains("boundaries.top.concentration"), "{errors:?}");
        assert_eq!(column(&outcome, "t"), ["0.015625", "", "0.03125"]);
    }
}

#[test]
fn a_sweep_that_cannot_start_leaves_nothing() {
    for (variations, phrase) in [
        (&["fluids.webber=1,2"][..], "did you mean `weber`"),
        (&["fluids.weber"], "KEY=V1,V2"),
        (&["fluids.weber=1,,2"], "empty"),
        (&["fluids.weber=1,1"], "twice"),
        (&["fluids.weber=1", "fluids.weber=2"], "twice"),
    ] {
        let outcome = sweep(&base(), &Folder::new(), variations).attempt();
        outcome.assert_ends(2, &[phrase]);
        assert!(!outcome.directory().exists(), "{variations:?}");
    }
}

#[test]
fn a_widened_sweep_runs_only_its_new_members() {
    let first = sweep(&base(), &Folder::new(), &["fluids.weber=2,4"]).complete();
    let before = files_of(&first, "fluids.weber=4");
    let widened = sweep(&base(), &first.folder, &["fluids.weber=1,2,3,4"]).complete();
    assert_eq!(widened.stderr.matches("already finished").count(), 2, "{}", widened.stderr);
    files_of(&widened, "fluids.weber=4").assert_same("finished", &before);
    assert_eq!(column(&widened, "fluids.weber"), ["1", "2", "3", "4"]);
    assert_eq!(column(&widened, "status"), ["completed"; 4]);
}

#[test]
fn an_interrupted_sweep_continues_where_it_was() {
    let run = base().until(128.0 * STEP).set("output.fields_every", 0);
    let call = |folder: &Folder| sweep(&run, folder, &["fluids.weber=2,3,4"]);
    let stopped = until_caught(|| {
        let mut running = call(&Folder::new()).start();
        running.runs_until(|folder| folder.rows("results/fluids.weber=3/series.csv") >= 2);
        running.signal("INT");
        Some(running.finish()).filter(|outcome| column(outcome, "status")[1] != "completed")
    });
    stopped.assert_ends(130, &["same command again"]);
    assert_eq!(column(&stopped, "status"), ["completed", "interrupted", ""]);

    let again = call(&stopped.folder).attempt();
    again.assert_ends(0, &["=2: already finished", "=3: resumed", "=4: finished"]);
    let alone = run.set("fluids.weber", 3).complete().files().results();
    files_of(&again, "fluids.weber=3").results().assert_same("resumed", &alone);
}

#[test]
fn the_results_of_another_case_are_replaced_only_by_force() {
    let first = sweep(&base(), &Folder::new(), &["fluids.weber=2"]).complete();
    let before = files_of(&first, "fluids.weber=2");
    let changed = sweep(
        &base().until(6.0 * STEP).set("fluids.reynolds", 5),
        &first.folder,
        &["fluids.weber=2"],
    );
    changed.attempt().assert_ends(2, &["--force"]);
    files_of(&first, "fluids.weber=2").assert_same("refused", &before);
    assert_eq!(column(&changed.with(&["--force"]).complete(), "steps"), ["6"]);
}

#[test]
fn a_directory_that_holds_something_else_is_refused() {
    let single = base().complete();
    let before = single.files();
    sweep(&base(), &single.folder, &["fluids.weber=2,4"]).attempt().assert_ends(2, &["--force"]);
    single.files().assert_same("refused", &before);
}

#[test]
fn values_stay_text_and_members_stay_inside_the_directory() {
    let titles = [r#""../../up""#, r#""<marquee>, \"a\"""#, r#""a/b""#, r#""a b""#];
    let outcome =
        sweep(&base(), &Folder::new(), &[&format!("title={}", titles.join(","))]).complete();
    assert_eq!(column(&outcome, "title"), titles);
    for (name, title) in column(&outcome, "directory").iter().zip(titles) {
        assert!(!name.contains('/'), "{name}");
        assert!(outcome.text(&format!("{name}/case.ron")).contains(title), "{name}");
    }
    assert!(!outcome.text("report.html").contains("<marquee"));
}

#[test]
fn the_members_warnings_are_told_once_with_their_count() {
    let drop = Run::case("shear_drop").cells([96, 32]).steps(1, 1e-3);
    let radii = "initial.shapes.0.radius=0.5,0.6,1.2";
    let outcome = sweep(&drop, &Folder::new(), &[radii]).with(&["--quiet"]).complete();
    outcome.assert_ends(0, &["2 members, such as initial.shapes.0.radius=0.5: "]);
    assert_eq!(outcome.stderr.matches("a fair curvature").count(), 1, "{}", outcome.stderr);
    let warns = |warnings: &String| warnings.contains("cells per radius");
    assert_eq!(Vec::from_iter(column(&outcome, "warnings").iter().map(warns)), [true, true, false]);
}

#[test]
fn a_probe_may_have_the_name_of_a_column_of_the_summary() {
    let probed = base()
        .set("output.probes", r#"[Crossing(name: "status", from: [0.0, -0.2], toward: [1, 0])]"#);
    let outcome = sweep(&probed, &Folder::new(), &["fluids.weber=2"]).complete();
    assert_eq!(column(&outcome, "status"), ["completed"]);
    let alone = probed.set("fluids.weber", 2).series();
    assert_eq!(column(&outcome, "series.status")[0].parse(), Ok(alone.last("status")));
}

#[test]
fn a_large_sweep_heeds_a_signal_while_it_checks_its_members() {
    let values = Vec::from_iter((1..=300).map(|value| value.to_string())).join(",");
    let variations = ["weber", "reynolds"].map(|key| format!("fluids.{key}={values}"));
    let mut running = sweep(&base(), &Folder::new(), &[&variations[0], &variations[1]]).start();
    running.wait_for_message("checking 90000 members");
    running.signal("INT");
    let outcome = running.finish();
    outcome.assert_ends(130, &["same command again"]);
    assert!(!outcome.directory().exists());
}

#[test]
fn ranges_and_paired_values_give_the_members_that_they_name() {
    let run = base().set("parameters.we", 2).set("fluids.weber", "we");
    let call = sweep(&run, &Folder::new(), &["parameters.we=1,1.5,...,2"]).with(&[
        "--with",
        "fluids.reynolds=geomspace(1,100,3)",
        "--vary",
        "surfactant.initial=0,0.1",
    ]);
    let outcome = call.threads(2).complete();
    assert_eq!(column(&outcome, "parameters.we"), ["1", "1", "1.5", "1.5", "2", "2"]);
    assert_eq!(column(&outcome, "fluids.reynolds"), ["1", "1", "10", "10", "100", "100"]);
    let alone =
        base().set("fluids.weber", 1.5).set("fluids.reynolds", 10).set("surfactant.initial", 0.1);
    assert_eq!(column(&outcome, "max_speed")[3].parse(), Ok(alone.series().last("max_speed")));

    let unequal =
        sweep(&run, &Folder::new(), &["parameters.we=1,2"]).with(&["--with", "fluids.reynolds=1"]);
    unequal.attempt().assert_ends(2, &["has 1 values", "has 2"]);
    sweep(&run, &Folder::new(), &["parameters.wee=1,2"])
        .attempt()
        .assert_ends(2, &["did you mean `we`"]);
}

#[test]
fn a_later_end_extends_the_members() {
    let (folder, weber) = (Folder::new(), ["fluids.weber=1,2"]);
    sweep(&base(), &folder, &weber).complete();
    let longer = base().until(8.0 * STEP);
    let extended = sweep(&longer, &folder, &weber).complete();
    assert_eq!(extended.stderr.matches(": extended").count(), 2, "{}", extended.stderr);
    let at_once = sweep(&longer, &Folder::new(), &weber).complete();
    let results =
        |outcome: &Outcome| files_of(outcome, "fluids.weber=2").results().without(&["frames"]);
    results(&extended).assert_same("an extended member", &results(&at_once));
    // An earlier end would lose results, and another step would mix two runs.
    for other in [base(), longer.until(9.0 * STEP).set("time.step", STEP / 2.0)] {
        sweep(&other, &folder, &weber).attempt().assert_ends(2, &["--force"]);
    }
}

#[test]
fn a_later_end_does_not_hide_another_threshold_in_the_stop_condition() {
    let (folder, weber) = (Folder::new(), ["fluids.weber=1"]);
    let stopping = |after: u32, end: f64| {
        base()
            .set("parameters.after", after)
            .set("time.stop_when", "step > after")
            .until(end * STEP)
    };
    sweep(&stopping(3, 6.0), &folder, &weber).complete();
    sweep(&stopping(1, 8.0), &folder, &weber).attempt().assert_ends(2, &["--force"]);
    assert_eq!(column(&sweep(&stopping(3, 8.0), &folder, &weber).complete(), "steps"), ["4"]);
}
