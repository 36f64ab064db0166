//! The output directory.

use std::fs;

use tempfile::TempDir;
use tensio_tests::{Outcome, Run, SCHEMES, assert_near, tensio, workspace};

use crate::{LANGMUIR, boxed_drop};

#[test]
fn rows_land_on_the_multiples_of_their_interval_and_on_the_end() {
    for step in ["None", "0.013"] {
        let run = boxed_drop().cells([32, 32]).set("time.step", step);
        let series = run.set("output.fields_every", 0.25).until(0.47).series();
        assert_eq!(series.column("t"), [0.0, 0.1, 0.2, 0.3, 0.4, 0.47]);
        assert!(series.largest("dt") <= 0.013);
    }
}

#[test]
fn an_end_on_a_multiple_gives_one_last_row() {
    let series = boxed_drop().set("time", "(end: 0.3, step: 0.01)").series();
    assert_eq!(series.column("t"), [0.0, 0.1, 0.2, 0.3]);
    assert_eq!(series.column("step"), [0.0, 10.0, 20.0, 30.0]);
}

#[test]
fn the_series_has_the_documented_columns() {
    let probes =
        r#"[Crossing(name: "tip", from: [0, 0], toward: [1, 0]), Point(name: "p", at: [0, 0])]"#;
    let series = boxed_drop().set("output.probes", probes).steps(1, 0.01).series();
    assert_eq!(
        series.names().join(" "),
        "t step dt phase_mass surfactant_mass phase_outflow surfactant_outflow volume area \
         interface_surfactant gamma_min gamma_max centroid_x centroid_y velocity_x velocity_y \
         deformation max_speed kinetic_energy drops tip tip_gamma p_pressure p_phi p_velocity_x \
         p_velocity_y"
    );
}

#[test]
fn the_interface_and_the_summary_describe_the_end() {
    let outcome = boxed_drop().set("surfactant", LANGMUIR).steps(4, 0.0078125).complete();
    let contour = outcome.table("interface.csv");
    assert_eq!(contour.names(), ["drop", "x", "y", "gamma", "sigma"]);
    for (row, &gamma) in contour.column("gamma").iter().enumerate() {
        assert_near("radius", contour.column("x")[row].hypot(contour.column("y")[row]), 1.0, 2e-3);
        assert_near("gamma", gamma, 0.5, 5e-3);
        assert_near("sigma", contour.column("sigma")[row], 1.0 + 0.2 * (1.0 - gamma).ln(), 1e-12);
    }
    let summary = outcome.summary();
    assert_eq!(summary["status"], "completed");
    assert_eq!(summary["t"], 0.03125);
    assert_eq!(summary["steps"], 4);
    assert_eq!(summary["cells"], 48 * 48);
    assert_eq!(summary["threads"], 1);
    assert_eq!(summary["version"], env!("CARGO_PKG_VERSION"));
    assert!(summary["wall_seconds"].is_f64() && summary["stage_seconds"]["projection"].is_f64());
    assert!(outcome.stdout.is_empty());
    assert!(!outcome.directory().join("fields.pvd").exists());
}

/// The values of an XML attribute, wherever it occurs.
fn attributes<'a>(xml: &'a str, name: &str) -> Vec<&'a str> {
    let opening = format!(" {name}=\"");
    xml.split(opening.as_str()).skip(1).filter_map(|rest| rest.split('"').next()).collect()
}

#[test]
fn the_paraview_series_list_a_snapshot_for_each_time() {
    let run = boxed_drop().set("surfactant", LANGMUIR).steps(5, 0.01);
    let outcome = run.set("output.fields_every", 0.02).complete();
    for (index, arrays) in [
        ("fields.pvd", &["phi", "gamma", "gamma_hat", "pressure", "velocity"][..]),
        ("interface.pvd", &["gamma", "sigma"]),
    ] {
        let index = outcome.text(index);
        let times = attributes(&index, "timestep").into_iter().map(|t| t.parse().unwrap());
        assert_eq!(times.collect::<Vec<f64>>(), [0.0, 0.02, 0.04, 0.05]);
        for file in attributes(&index, "file") {
            let bytes = fs::read(outcome.directory().join(file)).unwrap();
            let snapshot = String::from_utf8_lossy(&bytes);
            let names = attributes(&snapshot, "Name");
            assert!(arrays.iter().all(|array| names.contains(array)), "{file}: {names:?}");
        }
    }
}

#[test]
fn the_written_case_runs_again_to_the_same_digits() {
    for scheme in SCHEMES {
        let run = Run::case("shear_drop").cells([60, 20]).until(0.3).scheme(scheme);
        let first = run.set("surfactant.initial", r#""0.4 + x / 7""#).complete();
        let second = Run::file(&first.text("case.ron")).complete();
        for file in ["series.csv", "interface.csv", "case.ron"] {
            assert_eq!(first.text(file), second.text(file), "{scheme} {file}");
        }
    }
}

#[test]
fn results_are_replaced_only_by_force() {
    let folder = TempDir::new().unwrap();
    let run = |options: &[&str]| {
        let mut command = tensio();
        command
            .current_dir(folder.path())
            .arg("run")
            .arg(workspace().join("cases/resting_drop.ron"));
        Outcome::of(command.args(["--set", "time=(end: 0.002, step: 0.001)"]).args(options))
    };
    run(&[]).assert_ends(0, &["completed"]);
    let directory = folder.path().join("out/resting_drop");
    let read = |name: &str| fs::read_to_string(directory.join(name)).unwrap();
    fs::write(directory.join("series.csv"), "old").unwrap();
    fs::write(directory.join("notes.txt"), "mine").unwrap();

    run(&[]).assert_ends(2, &["resting_drop", "--force"]);
    assert_eq!(read("series.csv"), "old");

    let forced = run(&["--force", "--quiet"]);
    assert_eq!((forced.status, forced.stderr.as_str()), (0, ""));
    assert!(read("series.csv").starts_with("t,"));
    assert_eq!(read("notes.txt"), "mine");
}
