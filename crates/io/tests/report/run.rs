//! The page of a run.

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use tempfile::tempdir;
use tensio_io::{FrameWriter, ReportError, write_report};

use crate::support::{CASE, HOSTILE, curve, frame, report, run_with};

#[test]
fn a_case_alone_makes_a_page_that_loads_nothing() {
    let (html, data) = report(&run_with(&[]));
    assert_eq!(data["case"], CASE);
    assert_eq!(data["outcome"]["status"], Value::Null);
    let y = json!({"name": "y", "range": [-2.0, 2.0], "cells": 32, "sides": ["Inflow", "Open"]});
    assert_eq!(data["axes"][1], y);
    // SVG names its namespaces by addresses, and its clipping paths as `url(#name)`.
    let html = html.replace("http://www.w3.org/", "").replace("url(#", "");
    for reference in ["http:", "https:", "src=", "<link", "url(", "@import", "innerHTML"] {
        assert!(!html.contains(reference), "{reference}");
    }
}

#[test]
fn errors_tell_bad_input_from_a_failure_to_write() {
    let directory = run_with(&[("case.ron", "Case(")]);
    for path in ["missing", "case.ron"] {
        let error = write_report(&directory.path().join(path)).unwrap_err();
        assert!(matches!(error, ReportError::NotARun { .. }) && error.is_bad_input(), "{error}");
    }
    let error = write_report(tempdir().unwrap().path()).unwrap_err();
    assert!(error.to_string().contains("no case.ron"), "{error}");
    let error = write_report(directory.path()).unwrap_err();
    assert!(matches!(error, ReportError::Case(_)) && error.is_bad_input(), "{error}");

    let directory = run_with(&[]);
    fs::create_dir(directory.path().join("report.html.partial")).unwrap();
    assert!(!write_report(directory.path()).unwrap_err().is_bad_input());
}

#[test]
fn a_killed_run_shows_its_whole_rows() {
    let series = "deformation,step,t\n0.1,0,0\nbroken\n0.3,7,0.5\n0.4,9,0.7";
    let summary = r#"{"status": "running", "t": 0, "steps": 0}"#;
    let files =
        [("series.csv", series), ("summary.json", summary), ("frames.jsonl", "{\"time\":0")];
    let (_, data) = report(&run_with(&files));
    assert_eq!((&data["outcome"]["t"], &data["outcome"]["steps"]), (&json!(0.5), &json!(7)));
    assert_eq!(curve(&data["series"][0]), [0.1, 0.3]);
    assert_eq!(data["frames"], json!([]));

    let (_, data) = report(&run_with(&[("series.csv", "t,volume\n"), ("summary.json", "{\"sta")]));
    assert_eq!((&data["series"], &data["conservation"]), (&json!([]), &json!([])));
    assert!(data["outcome"]["warnings"][0].as_str().unwrap().contains("summary.json"));
}

#[test]
fn parameters_keep_their_order() {
    let summary = r#"{"status": "completed", "parameters": {"We": "1", "Ca": 0.1, "Re": "10"}}"#;
    let (_, data) = report(&run_with(&[("summary.json", summary)]));
    assert_eq!(data["outcome"]["parameters"], json!([["We", "1"], ["Ca", "0.1"], ["Re", "10"]]));
}

#[test]
fn the_census_lists_the_last_drops_by_size() {
    let drops = "t,drop,volume,centroid_y\n0,0,5,0\n1,0,1,-1\n1,1,4,2\n2,0,1";
    let (_, data) = report(&run_with(&[("drops.csv", drops)]));
    assert_eq!(data["census"]["columns"], json!(["drop", "volume", "centroid_y"]));
    assert_eq!(data["census"]["rows"], json!([[1.0, 4.0, 2.0], [0.0, 1.0, -1.0]]));
    assert_eq!(curve(&data["census"]["volumes"]), [5.0, 1.0, 4.0]);
}

#[test]
fn too_many_frames_are_dropped_evenly() {
    let directory = run_with(&[]);
    let mut writer = FrameWriter::create(directory.path()).unwrap();
    let mut frame = frame(0.0, [128, 64]);
    for time in 0..190 {
        frame.time = time.into();
        writer.write(&frame).unwrap();
    }
    let (html, data) = report(&directory);
    let frames = data["frames"].as_array().unwrap();
    let times: Vec<f64> = frames.iter().map(|frame| frame["time"].as_f64().unwrap()).collect();
    assert!(html.len() < 5_250_000 && (95..190).contains(&times.len()), "{}", times.len());
    assert_eq!((times[0], times[times.len() - 1]), (0.0, 189.0));
    assert!(times.windows(2).all(|pair| [1.0, 2.0].contains(&(pair[1] - pair[0]))));
}

#[test]
fn the_words_of_users_stay_text() {
    let case = CASE.replace("\"Jet\"", &format!("{HOSTILE:?}"));
    let summary = json!({"status": "failed", "error": HOSTILE, "warnings": [HOSTILE]}).to_string();
    let series = format!("t,\"{}\"\n0,1\n", HOSTILE.replace('"', "\"\""));
    let files = [("case.ron", &*case), ("summary.json", &summary), ("series.csv", &series)];
    let (html, data) = report(&run_with(&files));
    for text in [&data["title"], &data["outcome"]["error"], &data["series"][0]["title"]] {
        assert_eq!(text, HOSTILE);
    }
    assert!(!html.contains("<img") && !html.contains("<!--"));
    assert_eq!((html.matches("</script").count(), html.matches("</title").count()), (2, 1));
    assert!(html.contains("&lt;!-- \"é\" 'ß' &amp;amp; {data}</h1>"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(64)
    })]

    #[test]
    fn no_contents_stop_the_report(
        bytes in prop::collection::vec(any::<u8>(), 0..200),
        rows in "(((0|1|-1e308|1e308|5e-324|NaN|inf|x|\"|),){3}(0|1|NaN)\n){0,6}",
    ) {
        let table = format!("t,volume,dt,phase_mass\n{rows}");
        let directory = run_with(&[("series.csv", &table), ("drops.csv", &table)]);
        report(&directory);
        for name in ["series.csv", "drops.csv", "summary.json", "frames.jsonl"] {
            fs::write(directory.path().join(name), &bytes).unwrap();
        }
        report(&directory);
    }
}

#[test]
fn a_page_replaces_an_earlier_one_and_no_other_file() {
    let mine = "<!DOCTYPE html>\n<html lang=\"en\">\n<p>My thesis";
    let directory = run_with(&[("report.html", mine)]);
    let (path, page) = (directory.path(), directory.path().join("report.html"));
    let error = write_report(path).unwrap_err();
    assert!(error.is_bad_input() && error.to_string().contains("report.html: this file is in"));
    assert_eq!(fs::read_to_string(&page).unwrap(), mine);

    fs::remove_file(&page).unwrap();
    assert_eq!(report(&directory).0, report(&directory).0);
}
