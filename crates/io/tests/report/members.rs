//! Which runs count as a sweep's members, when commands come and go.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};
use tensio_io::{Case, Member, Override, write_sweep};

use crate::support::{CASE, each, page, report};

const WEBER: &str = "fluids.weber";
const REYNOLDS: &str = "fluids.reynolds";

/// Writes a completed run of a case with these settings.
fn run(sweep: &TempDir, name: &str, settings: &[String]) {
    let directory = sweep.path().join(name);
    let overrides: Vec<Override> = settings.iter().map(|it| it.parse().unwrap()).collect();
    fs::create_dir_all(&directory).unwrap();
    let case = Case::parse("", CASE, &overrides).unwrap();
    fs::write(directory.join("case.ron"), case.to_ron()).unwrap();
    let t = if case.time.stop_when.is_some() { 1.0 } else { case.time.end };
    fs::write(directory.join("series.csv"), format!("t,area\n{t},1\n")).unwrap();
    fs::write(directory.join("summary.json"), r#"{"status": "completed", "steps": 3}"#).unwrap();
}

/// Runs a member for each row of values, with `changes` to the case, and returns the page's data.
fn sweep(directory: &TempDir, keys: &[&str], rows: &[&[&str]], changes: &[&str]) -> Value {
    let member = |values: &&[&str]| {
        let varied = keys.iter().zip(*values).map(|(key, value)| format!("{key}={value}"));
        let mut settings: Vec<String> = varied.collect();
        let name = settings.join(",");
        settings.extend(changes.iter().map(|&change| change.into()));
        run(directory, &name, &settings);
        Member {
            directory: name,
            values: values.iter().map(|&it| it.into()).collect(),
            error: None,
        }
    };
    let keys: Vec<String> = keys.iter().map(|&key| key.into()).collect();
    write_sweep(directory.path(), "Jet", &keys, &Vec::from_iter(rows.iter().map(member))).unwrap();
    page(directory.path()).1
}

fn values(data: &Value) -> Value {
    each(&data["members"], "values")
}

#[test]
fn earlier_members_stay_in_order_until_they_are_deleted() {
    let folder = tempdir().unwrap();
    assert_eq!(values(&sweep(&folder, &[WEBER], &[&["10"], &["1"]], &[])), json!([["10"], ["1"]]));
    let data = sweep(&folder, &[WEBER], &[&["2"]], &[]);
    assert_eq!(values(&data), json!([["1"], ["2"], ["10"]]));
    assert_eq!(each(&data["members"], "status"), json!(vec!["completed"; 3]));
    assert_eq!(fs::read_to_string(folder.path().join("summary.csv")).unwrap().lines().count(), 4);

    fs::remove_dir_all(folder.path().join("fluids.weber=1")).unwrap();
    assert_eq!(values(&report(&folder).1), json!([["2"], ["10"]]));
    assert_eq!(values(&sweep(&folder, &[WEBER], &[&["2"]], &[])), json!([["2"], ["10"]]));
}

#[test]
fn values_that_are_no_numbers_keep_their_words_and_their_order() {
    let (folder, key) = (tempdir().unwrap(), ["domain.cells"]);
    sweep(&folder, &key, &[&["[64, 32]"], &["[128,64]"]], &[]);
    let data = sweep(&folder, &key, &[&["[256,128]"], &["[128,64]"]], &[]);
    assert_eq!(values(&data), json!([["[64, 32]"], ["[128,64]"], ["[256,128]"]]));

    let (folder, key) = (tempdir().unwrap(), ["numerics.scheme"]);
    sweep(&folder, &key, &[&["Published"], &["Enhanced"]], &[]);
    let data = sweep(&folder, &key, &[&["Enhanced"]], &[]);
    assert_eq!(values(&data), json!([["Published"], ["Enhanced"]]));
}

#[test]
fn members_of_other_keys_are_set_aside_and_come_back() {
    let folder = tempdir().unwrap();
    sweep(&folder, &[WEBER], &[&["1"]], &[]);
    let data = sweep(&folder, &[REYNOLDS], &[&["5"]], &[]);
    assert_eq!((values(&data), &data["others"]), (json!([["5"]]), &json!(["fluids.weber=1"])));
    assert_eq!(values(&sweep(&folder, &[WEBER], &[&["3"]], &[])), json!([["1"], ["3"]]));
}

#[test]
fn keys_may_come_in_another_order() {
    let folder = tempdir().unwrap();
    sweep(&folder, &[WEBER, REYNOLDS], &[&["1", "5"], &["1", "6"]], &[]);
    let data = sweep(&folder, &[REYNOLDS, WEBER], &[&["6", "1"]], &[]);
    assert_eq!(values(&data), json!([["5", "1"], ["6", "1"]]));
    assert_eq!(data["others"], json!(["fluids.weber=1,fluids.reynolds=6"]));
}

#[test]
fn a_member_of_another_case_is_outdated_until_the_case_returns() {
    let folder = tempdir().unwrap();
    sweep(&folder, &[WEBER], &[&["1"]], &[]);
    let data = sweep(&folder, &[WEBER], &[&["2"]], &["fluids.reynolds=3", "time.end=4"]);
    assert_eq!(each(&data["members"], "status"), json!(["outdated", "completed"]));
    let summary = fs::read_to_string(folder.path().join("summary.csv")).unwrap();
    assert!(summary.contains("fluids.weber=2 in fluids.reynolds, time.end\""), "{summary}");
    assert_eq!(report(&folder).1, data);

    let data = sweep(&folder, &[WEBER], &[&["2"]], &["title=\"New\"", "output.series_every=1"]);
    assert_eq!(each(&data["members"], "status"), json!(vec!["completed"; 2]));
}

#[test]
fn a_sweep_over_the_file_or_the_scale_of_a_shape_outdates_no_member() {
    let parts = tempdir().unwrap();
    let [low, high] = [1, 2].map(|height| {
        let apex = format!("0 0 {height}");
        let corners = ["0 0 0", "1 0 0", "0 1 0", &apex];
        let facet = |k: usize| {
            let [a, b, c] = [1, 2, 3].map(|step| corners[(k + step) % 4]);
            format!("facet vertex {a} vertex {b} vertex {c} endfacet\n")
        };
        let file = parts.path().join(format!("{height}.stl"));
        fs::write(&file, [0, 1, 2, 3].map(facet).concat()).unwrap();
        format!("{file:?}")
    });
    for (field, values) in [("file", [low.as_str(), &high]), ("scale", ["1", "2"])] {
        let (folder, key) = (tempdir().unwrap(), format!("initial.shapes.0.{field}"));
        let members = [0, 1].map(|k| {
            let shape = format!("initial.shapes=[Stl(file: {low})]");
            run(&folder, &k.to_string(), &[shape, format!("{key}={}", values[k])]);
            Member { directory: k.to_string(), values: vec![values[k].into()], error: None }
        });
        write_sweep(folder.path(), "Jet", &[key], &members).unwrap();
        let statuses = each(&page(folder.path()).1["members"], "status");
        assert_eq!(statuses, json!(vec!["completed"; 2]), "{field}");
    }
}

#[test]
fn an_end_that_a_member_never_reached_does_not_outdate_it() {
    let (folder, stop) = (tempdir().unwrap(), r#"time.stop_when="drops > 1""#);
    sweep(&folder, &[WEBER], &[&["1"]], &[stop]);
    let data = sweep(&folder, &[WEBER], &[&["2"]], &[stop, "time.end=20"]);
    assert_eq!(each(&data["members"], "status"), json!(vec!["completed"; 2]));
}

#[test]
fn fields_that_follow_a_varied_parameter_may_differ_but_not_their_formulas() {
    let (folder, key) = (tempdir().unwrap(), ["parameters.rate"]);
    sweep(&folder, &key, &[&["1"]], &[r#"fluids.weber="3 * rate""#]);
    sweep(&folder, &key, &[&["2"]], &[r#"fluids.weber="2 * rate""#]);
    let data = sweep(&folder, &key, &[&["3"], &["4"]], &[r#"fluids.weber="2 * rate""#]);
    let statuses = json!(["outdated", "completed", "completed", "completed"]);
    assert_eq!(each(&data["members"], "status"), statuses);
}

#[test]
fn keys_that_change_together_are_one_parameter() {
    let keys = [WEBER, "time.end", REYNOLDS, "fluids.density_ratio"];
    let rows: [&[&str]; 4] = [
        &["1", "8", "5", "1"],
        &["1", "9", "5", "1"],
        &["2", "8", "6", "1"],
        &["2", "9", "6", "1"],
    ];
    let data = sweep(&tempdir().unwrap(), &keys, &rows, &[]);
    assert_eq!(data["parameters"], json!([[0, 2], [1]]));
    assert_eq!(each(&data["members"], "status"), json!(vec!["completed"; 4]));
}

#[test]
fn a_sweep_without_a_summary_is_known_by_its_directories() {
    let folder = tempdir().unwrap();
    for (name, cells) in [("_128,64_", "[128,64]"), ("_64,32_", "[64,32]")] {
        let settings = [format!("domain.cells={cells}"), "fluids.weber=3".into()];
        run(&folder, &format!("domain.cells={name},fluids.weber=3~0123abcd"), &settings);
    }
    let (_, data) = report(&folder);
    assert_eq!((&data["title"], &data["keys"]), (&json!("Jet"), &json!(["domain.cells", WEBER])));
    assert_eq!(values(&data), json!([["[64,32]", "3"], ["[128,64]", "3"]]));
    assert!(!folder.path().join("summary.csv").exists());
}

#[test]
fn a_report_keeps_a_refusal_but_not_an_error_that_was_overcome() {
    let folder = tempdir().unwrap();
    let summary = "directory,fluids.weber,status,error,steps,wall_seconds,t\n\
                   a,-1,failed,'-1 is negative,,,\nb,2,interrupted,stopped,1,0.1,3\nc,3,,,,,\n";
    fs::write(folder.path().join("summary.csv"), summary).unwrap();
    run(&folder, "b", &[]);
    let members = report(&folder).1["members"].take();
    assert_eq!(each(&members, "status"), json!(["failed", "completed", null]));
    assert_eq!(each(&members, "error"), json!(["-1 is negative", null, null]));
}
