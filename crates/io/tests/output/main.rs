//! The files of a run.

#[path = "../common/mod.rs"]
mod common;
mod directory;
mod leaves;
mod paraview;
mod replacement;
mod series;
mod solids;

use std::fs;

use tempfile::{TempDir, tempdir};
use tensio_io::{Connectivity, Contour, ContourPoint, Existing, OutputDir};

fn fresh() -> (TempDir, OutputDir) {
    let scratch = tempdir().unwrap();
    let directory = OutputDir::create(scratch.path().join("out/run"), Existing::Refuse).unwrap();
    (scratch, directory)
}

fn read(directory: &OutputDir, file: &str) -> String {
    fs::read_to_string(directory.path().join(file)).unwrap()
}

fn write(directory: &OutputDir, file: &str, text: &str) {
    let path = directory.path().join(file);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The names in a folder of the directory, sorted, without the lock file.
fn names(directory: &OutputDir, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(directory.path().join(folder)).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name != ".tensio.lock");
    names.sort();
    names
}

fn contours() -> Contour {
    let point = |(drop, x)| ContourPoint { drop, position: [x, 0.1, 0.0], gamma: 0.5, sigma: 1e-9 };
    Contour {
        points: [(0, 0.0), (0, 1.0), (1, 2.0), (1, 3.0), (1, 4.0)].map(point).into(),
        connectivity: Connectivity::Curves(vec![0..2, 2..5]),
    }
}
