//! Frames to write, and a reader of what a page holds.

use std::f64::consts::TAU;
use std::{fs, path::Path};

use serde_json::Value;
use tempfile::{TempDir, tempdir};
use tensio_io::{Connectivity, Contour, ContourPoint, Frame, Slice, write_report};

pub const HOSTILE: &str =
    "</script></title><img src=x onerror=alert(1)><!-- \"é\" 'ß' &amp; {data}";

pub const CASE: &str = r#"Case(
    version: 1,
    title: "Jet",
    domain: (geometry: Axisymmetric, lower: [0, -2], upper: [8, 2], cells: [64, 32]),
    boundaries: (left: Axis, right: Open, bottom: Inflow(velocity: [0, 1]), top: Open),
    fluids: Dimensionless(reynolds: 10, weber: 2),
    time: (end: 9),
)"#;

/// A directory with [`CASE`] and these files, which may replace it.
pub fn run_with(files: &[(&str, &str)]) -> TempDir {
    let directory = tempdir().unwrap();
    for (name, contents) in [("case.ron", CASE)].iter().chain(files) {
        fs::write(directory.path().join(name), contents).unwrap();
    }
    directory
}

pub fn report(directory: &TempDir) -> (String, Value) {
    assert_eq!(write_report(directory.path()).unwrap(), directory.path().join("report.html"));
    page(directory.path())
}

/// A field of each item in a list.
pub fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// The values of a chart's first curve.
pub fn curve(chart: &Value) -> Vec<f64> {
    serde_json::from_value(chart["datasets"][0]["curves"][0]["values"].clone()).unwrap()
}

/// A unit circle in a shear flow.
pub fn frame(time: f64, counts: [usize; 2]) -> Frame {
    let point = |index| {
        let (y, x) = (TAU * f64::from(index % 50) / 50.0).sin_cos();
        ContourPoint { drop: 3, position: [x, y, 0.0], gamma: 0.5 + 0.1 * x, sigma: 1.0 }
    };
    let curves = std::iter::once(0..51).collect();
    let samples = 0..counts[0] * counts[1];
    Frame {
        time,
        contour: Contour {
            points: (0..51).map(point).collect(),
            connectivity: Connectivity::Curves(curves),
        },
        slice: Slice {
            lower: [0.0, -2.0],
            depth: 0.0,
            spacing: 8.0 / counts[0] as f64,
            counts,
            velocity: samples.clone().map(|i| [1e-6 * (i / counts[0]) as f64, 0.0]).collect(),
            pressure: samples.map(|i| 1e5 + (i as f64).sin()).collect(),
            concentration: None,
        },
    }
}

/// The text and the data of the page in `directory`.
pub fn page(directory: &Path) -> (String, Value) {
    let html = fs::read_to_string(directory.join("report.html")).unwrap();
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    let data = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
    (html, data)
}

pub fn integers(digits: &Value) -> Vec<i64> {
    let alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (mut values, mut folded, mut shift) = (Vec::new(), 0, 0);
    for digit in digits.as_str().unwrap().chars() {
        let digit = alphabet.find(digit).unwrap() as i64;
        folded += (digit % 32) << shift;
        shift += 5;
        if digit < 32 {
            let difference = if folded % 2 == 1 { -(folded + 1) / 2 } else { folded / 2 };
            values.push(values.last().unwrap_or(&0) + difference);
            (folded, shift) = (0, 0);
        }
    }
    values
}

pub fn numbers(packed: &Value) -> Vec<f64> {
    let [min, max, steps] = ["min", "max", "steps"].map(|key| packed[key].as_f64().unwrap());
    let number = |code| match code {
        0 => f64::NAN,
        _ => min + (code - 1) as f64 / steps * (max - min),
    };
    integers(&packed["digits"]).into_iter().map(number).collect()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (a, b) in found.iter().zip(expected) {
        assert!((a - b).abs() <= tolerance || a.is_nan() && b.is_nan(), "{a} is not {b}");
    }
}
