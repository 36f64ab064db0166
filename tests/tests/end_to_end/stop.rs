//! `time.stop_when`.

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Folder, Run};

/// The drop's centroid is at 5.5 + 4 t, so it passes 5.67 between the rows at 4 and 6 steps.
fn stopping() -> Run {
    scenes::carried()
        .set("parameters.line", 5.67)
        .set("time.stop_when", "centroid_x > line")
        .until(1.0)
}

#[test]
fn a_run_completes_at_the_first_row_that_meets_the_condition() {
    let (stopped, ended) = (stopping().complete(), scenes::carried().until(6.0 * STEP).complete());
    assert_eq!(stopped.summary()["status"], "completed");
    assert_eq!(stopped.summary()["t"], 6.0 * STEP);
    // Its last snapshot, which falls on no multiple, and its last interface are those of a run that ends there.
    let results = |outcome: &tensio_tests::Outcome| {
        outcome.files().results().without(&["case.ron", "checkpoint", "frames"])
    };
    results(&stopped).assert_same("a stopped run", &results(&ended));
    assert!(stopped.text("frames.jsonl").lines().count() >= 4);
}

#[test]
fn a_stopped_run_goes_on_only_with_another_condition() {
    let folder = Folder::new();
    let series = stopping().call_in(&folder, "run").complete().text("series.csv");
    // The rows of a longer run, as a sweep would ask for them, no longer fall on the time of the stop.
    let again = folder.resume().set("time.end", 2).set("output.series_every", 0.02).complete();
    assert_eq!(again.text("series.csv"), series);
    assert!(again.stderr.contains("holds at t"), "{}", again.stderr);
    let further = folder
        .resume()
        .set("parameters.line", 5.8)
        .set("output.series_every", 2.0 * STEP)
        .complete();
    assert_eq!(
        further.text("series.csv"),
        stopping().set("parameters.line", 5.8).complete().text("series.csv")
    );
    assert_eq!(further.table("series.csv").last("t"), 10.0 * STEP);
}

#[test]
fn a_condition_that_holds_at_once_or_never_is_reported() {
    let at_once = stopping().set("parameters.line", 0).complete();
    assert!(at_once.stderr.contains("already holds at t = 0"), "{}", at_once.stderr);
    assert_eq!(
        (at_once.table("series.csv").column("t"), at_once.summary()["steps"].as_u64()),
        (&[0.0][..], Some(0))
    );
    let never = scenes::carried().set("time.stop_when", "drops > 1").complete();
    assert!(never.summary()["warnings"].to_string().contains("has not held"), "{}", never.stderr);
    assert_eq!(never.table("series.csv").last("t"), 12.0 * STEP);
}
