//! The summary and the page of a sweep.

use std::{fs, path::Path};

use serde_json::json;
use tempfile::tempdir;
use tensio_io::{Member, write_sweep};

use crate::support::{HOSTILE, assert_close, curve, each, page};

fn member(directory: &str, value: &str, error: Option<&str>) -> Member {
    Member { directory: directory.into(), values: vec![value.into()], error: error.map(Into::into) }
}

fn write_run(directory: &Path, series: &str, summary: &str) {
    fs::create_dir(directory).unwrap();
    fs::write(directory.join("series.csv"), series).unwrap();
    fs::write(directory.join("summary.json"), summary).unwrap();
}

#[test]
fn members_are_matched_by_column_name() {
    let sweep = tempdir().unwrap();
    let sweep = sweep.path();
    let completed = r#"{"status": "completed", "steps": 12, "wall_seconds": 0.5,
        "warnings": ["-1 is low", "coarse"]}"#;
    write_run(&sweep.join("a"), "t,area\n0,1\n2,0.30000000000000004\n", completed);
    write_run(
        &sweep.join("b"),
        "tip,area,t\n-1e-9,5,1\n7,7,",
        r#"{"status":"failed","error":"NaN"}"#,
    );
    fs::write(sweep.join("a/report.html"), "").unwrap();
    let members = [
        member("never", "[1, 2]", None),
        member("a", "-1.5", None),
        member("b", "2", None),
        member("refused", "3", Some("too small")),
    ];
    write_sweep(sweep, "Shear", &["fluids.weber".into()], &members).unwrap();

    assert_eq!(
        fs::read_to_string(sweep.join("summary.csv")).unwrap(),
        "directory,fluids.weber,status,error,steps,wall_seconds,t,area,tip,warnings\n\
         never,\"[1, 2]\",,,,,,,,\n\
         a,-1.5,completed,,12,0.5,2,0.30000000000000004,,'-1 is low | coarse\n\
         b,2,failed,NaN,,,1,5,-1e-9,\n\
         refused,3,failed,too small,,,,,,\n"
    );
    let (_, data) = page(sweep);
    assert_eq!([1, 2].map(|index| data["members"][index]["has_report"] == true), [true, false]);
    assert_eq!(data["members"][1]["warnings"], json!(["-1 is low", "coarse"]));
    let (area, tip) = (&data["series"][0], &data["series"][1]);
    assert_close(&curve(area), &[1.0, 0.3], 1e-15);
    assert_eq!(each(&area["datasets"], "style"), json!([1, 2]));
    assert_eq!(each(&tip["datasets"], "labels"), json!([["2"]]));

    let results = &data["results"];
    let names = each(&each(results, "axis"), "name");
    assert_eq!(names, json!(["t", "area", "tip", "steps", "wall_seconds"]));
    assert_eq!(results[0]["last"], json!([null, 2.0, 1.0, null]));
    assert_eq!(results[0]["ranges"], json!([null, [0.0, 2.0], [1.0, 1.0], null]));
}

#[test]
fn text_is_neither_a_formula_nor_markup() {
    let sweep = tempdir().unwrap();
    write_run(&sweep.path().join("-a"), "t,@tip\n0,1\n", "");
    let members = [member("-a", "-1+2", Some(" =SUM(A1)")), member("b", "-2e-3", Some(HOSTILE))];
    write_sweep(sweep.path(), HOSTILE, &["+key".into()], &members).unwrap();

    let mut summary = csv::Reader::from_path(sweep.path().join("summary.csv")).unwrap();
    let header = summary.headers().unwrap().clone();
    let rows: Vec<_> = summary.records().map(Result::unwrap).collect();
    assert_eq!([&header[1], &header[7]], ["'+key", "'@tip"]);
    assert_eq!([&rows[0][0], &rows[0][1], &rows[0][3]], ["'-a", "'-1+2", "' =SUM(A1)"]);
    assert_eq!([&rows[1][1], &rows[1][3]], ["-2e-3", HOSTILE]);

    let (html, data) = page(sweep.path());
    assert!(!html.contains("<img") && !html.contains("<!--"));
    assert_eq!(data["members"][1]["error"], HOSTILE);
}

#[test]
fn a_sweep_without_members_has_a_header() {
    let sweep = tempdir().unwrap();
    write_sweep(sweep.path(), "", &[], &[]).unwrap();
    let summary = fs::read_to_string(sweep.path().join("summary.csv")).unwrap();
    assert_eq!(summary, "directory,status,error,steps,wall_seconds,warnings\n");
}

#[test]
fn no_two_columns_have_one_name() {
    let sweep = tempdir().unwrap();
    let series = "t,status,series.status,title,directory,warnings\n0,1,2,3,4,5\n";
    write_run(&sweep.path().join("a"), series, r#"{"status": "completed", "warnings": ["w"]}"#);
    let keys = ["title", "error"].map(String::from);
    write_sweep(sweep.path(), "", &keys, &[member("a", "x", None)]).unwrap();
    assert_eq!(
        fs::read_to_string(sweep.path().join("summary.csv")).unwrap(),
        "directory,title,key.error,status,error,steps,wall_seconds,t,series.series.status,\
         series.status,series.title,series.directory,warnings,sweep.warnings\n\
         a,x,,completed,,,,0,1,2,3,4,5,w\n"
    );
    let results = each(&page(sweep.path()).1["results"], "axis");
    assert_eq!(results[1]["name"], "series.series.status");
}

#[test]
fn a_sweep_replaces_its_own_files_and_no_others() {
    for name in ["summary.csv", "report.html"] {
        let sweep = tempdir().unwrap();
        let (write, path) = (|| write_sweep(sweep.path(), "", &[], &[]), sweep.path().join(name));
        fs::write(&path, "directory,mine\n").unwrap();
        assert!(write().unwrap_err().to_string().contains(name));
        assert_eq!(fs::read_to_string(&path).unwrap(), "directory,mine\n");
        assert_eq!(fs::read_dir(sweep.path()).unwrap().count(), 1);

        fs::remove_file(&path).unwrap();
        write().and_then(|()| write()).unwrap();
    }
}
