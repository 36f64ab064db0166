//! The solids on the pages of runs and sweeps.

use std::{fs, path::Path};

use serde_json::json;
use tempfile::tempdir;
use tensio_io::{FrameWriter, Member, OutputDir, SolidSurfaces, write_sweep};

use crate::support::{CASE, each, frame, integers, numbers, page, report, run_with};

/// A disc about [4, 0].
fn write_disc(directory: &Path, radius: f64) {
    let disc = |[x, y, _]: [f64; 3]| radius - (x - 4.0).hypot(y);
    let solids = SolidSurfaces::trace(2, &[&disc], [0.0, -2.0, 0.0], [8.0, 2.0, 0.0], 0.125);
    OutputDir::reopen(directory).unwrap().write_solids(&solids).unwrap();
}

#[test]
fn a_page_holds_the_solids_if_their_file_is_whole() {
    let run = run_with(&[]);
    assert_eq!(report(&run).1.get("solids"), None);
    write_disc(run.path(), 1.5);
    let solids = &report(&run).1["solids"];
    let [x, y] = [0, 1].map(|axis| numbers(&solids["position"][axis]));
    assert_eq!(integers(&solids["curves"]), [x.len() as i64]);
    assert!(x.iter().zip(y).all(|(x, y)| ((x - 4.0).hypot(y) - 1.5).abs() < 1e-3));

    let beyond = r#"{"solid_points":[[0,0,0]],"curves":[],"triangles":[[0,1,2]]}"#;
    for damaged in [beyond, &beyond[..30]] {
        fs::write(run.path().join("solids.json"), damaged).unwrap();
        assert_eq!(report(&run).1.get("solids"), None);
    }
}

#[test]
fn a_sweep_holds_equal_solids_once() {
    let sweep = tempdir().unwrap();
    let members = [("a", 1.0), ("b", 1.5), ("c", 1.0)].map(|(name, radius)| {
        let run = sweep.path().join(name);
        fs::create_dir(&run).unwrap();
        fs::write(run.join("case.ron"), CASE).unwrap();
        FrameWriter::create(&run).unwrap().write(&frame(0.0, [8, 4])).unwrap();
        write_disc(&run, radius);
        Member { directory: name.into(), values: vec![name.into()], error: None }
    });
    write_sweep(sweep.path(), "Discs", &["title".into()], &members).unwrap();
    let (_, data) = page(sweep.path());
    assert_eq!(each(&data["shapes"], "solids"), json!([0, 1, 0]));
    assert_eq!(data["solids"].as_array().unwrap().len(), 2);
}
