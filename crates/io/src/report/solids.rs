//! A run's solids, from its `solids.json`.

use std::path::Path;

use serde::Serialize;

use super::error::ReportError;
use super::input::read_input;
use super::packed::{Packed, pack_integers};
use crate::output::names::SOLIDS_FILE;
use crate::output::solids::Shell;

/// The steps into which the range of a coordinate is divided: enough to zoom in on a refined grid.
const POSITION_STEPS: u32 = 1 << 22;

/// The solids of the run in `directory`; none if it has none, or their file is damaged.
pub(super) fn read(directory: &Path) -> Result<Option<Shell>, ReportError> {
    Ok(Shell::from_json(&read_input(directory, SOLIDS_FILE)?))
}

/// What `assets/solids.js` reads.
#[derive(Serialize)]
pub(super) struct PackedSolids {
    /// One array for each of the two or three axes.
    position: Vec<Packed>,
    /// The number of points in each curve.
    curves: String,
    /// Three point numbers for each triangle.
    triangles: String,
}

impl PackedSolids {
    pub fn new(Shell { points, curves, triangles }: &Shell) -> Self {
        let along =
            |axis: usize| Packed::new(points.iter().map(|point| point[axis]), POSITION_STEPS);
        Self {
            position: (0..if triangles.is_empty() { 2 } else { 3 }).map(along).collect(),
            curves: pack_integers(curves.iter().map(|curve| curve.len())),
            triangles: pack_integers(triangles.iter().flatten().copied()),
        }
    }
}
