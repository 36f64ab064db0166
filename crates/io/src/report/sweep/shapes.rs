//! The last interface of each member, from its `frames.jsonl`, and its solids.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::member::Row;
use crate::output::names::FRAMES_FILE;
use crate::output::solids::Shell;
use crate::report::domain::{self, DomainAxis};
use crate::report::error::ReportError;
use crate::report::input::read_input;
use crate::report::solids::{self, PackedSolids};
use crate::report::thin;

/// More could not be told apart.
const MAX_SHAPES: usize = 64;
/// A page takes no further solids once it has this many points of them, which is a few megabytes.
const MAX_SOLID_POINTS: usize = 150_000;

#[derive(Serialize)]
pub(super) struct Shape {
    /// The member's number.
    member: usize,
    axes: Vec<DomainAxis>,
    frame: Outline,
    /// The number of its solids among those of the page.
    #[serde(skip_serializing_if = "Option::is_none")]
    solids: Option<usize>,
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

/// The shapes of the members that have one, evenly thinned to [`MAX_SHAPES`], and their distinct solids.
pub(super) fn read(
    sweep: &Path,
    rows: &[Row],
) -> Result<(Vec<Shape>, Vec<PackedSolids>), ReportError> {
    let begun =
        rows.iter().enumerate().filter_map(|(number, row)| Some((number, row.case.as_ref()?)));
    let begun: Vec<_> = begun.collect();
    let (mut shapes, mut shells): (Vec<Shape>, Vec<Shell>) = Default::default();
    for (member, case) in thin::evenly(begun.len(), MAX_SHAPES).map(|index| begun[index]) {
        let directory = sweep.join(rows[member].directory);
        let frames = read_input(&directory, FRAMES_FILE)?;
        let mut lines = frames.rsplit(|&byte| byte == b'\n');
        if let Some(frame) = lines.find_map(|line| serde_json::from_slice(line).ok()) {
            let solids = solids::read(&directory)?.and_then(|shell| number_of(shell, &mut shells));
            shapes.push(Shape { member, axes: domain::axes(case), frame, solids });
        }
    }
    Ok((shapes, shells.iter().map(PackedSolids::new).collect()))
}

/// The place of `shell` among the `known` ones, to which it is added if it is new and there is room.
fn number_of(shell: Shell, known: &mut Vec<Shell>) -> Option<usize> {
    known.iter().position(|other| *other == shell).or_else(|| {
        let points: usize = known.iter().map(|other| other.points.len()).sum();
        (points < MAX_SOLID_POINTS).then(|| {
            known.push(shell);
            known.len() - 1
        })
    })
}
