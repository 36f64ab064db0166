//! The last interface of each member, from its `frames.jsonl`.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::member::Row;
use crate::output::names::FRAMES_FILE;
use crate::report::domain::{self, DomainAxis};
use crate::report::error::ReportError;
use crate::report::input::read_input;
use crate::report::thin;

/// More could not be told apart.
const MAX_SHAPES: usize = 64;

#[derive(Serialize)]
pub(super) struct Shape {
    /// The member's number.
    member: usize,
    axes: Vec<DomainAxis>,
    frame: Outline,
}

/// A frame without its flow.
#[derive(Serialize, Deserialize)]
struct Outline {
    time: f64,
    contour: Value,
    slice: Section,
}

/// Where a surface is cut.
#[derive(Serialize, Deserialize)]
struct Section {
    depth: f64,
    spacing: f64,
}

/// The shapes of the members that have one, evenly thinned to [`MAX_SHAPES`].
pub(super) fn read(sweep: &Path, rows: &[Row]) -> Result<Vec<Shape>, ReportError> {
    let begun =
        rows.iter().enumerate().filter_map(|(number, row)| Some((number, row.case.as_ref()?)));
    let begun: Vec<_> = begun.collect();
    let mut shapes = Vec::new();
    for (member, case) in thin::evenly(begun.len(), MAX_SHAPES).map(|index| begun[index]) {
        let frames = read_input(&sweep.join(rows[member].directory), FRAMES_FILE)?;
        let mut lines = frames.rsplit(|&byte| byte == b'\n');
        let last = lines.find_map(|line| serde_json::from_slice(line).ok());
        shapes.extend(last.map(|frame| Shape { member, axes: domain::axes(case), frame }));
    }
    Ok(shapes)
}
