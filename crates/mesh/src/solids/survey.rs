//! What solids leave of each cell, in a form that does not depend on how a grid is stored.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::refined::levels::{Levels, Tile};

/// Distances to a solid are known up to this many of the finest cells.
pub const WALL_RANGE: f64 = 5.0;

/// The geometry of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cut {
    /// From its centre to the nearest wall, in the finest cells; negative in a solid.
    pub distance: f32,
    pub volume: f32,
    /// Of its lower and its upper face along each axis.
    pub apertures: [[f32; 2]; 3],
    /// The number of the nearest body.
    pub body: f32,
    /// One more than the number of its chamber, and zero if it is dry.
    pub chamber: f32,
}

/// The cuts of a refined grid, on every rank. Later grids take theirs from it.
#[derive(Debug)]
pub(crate) struct Survey<const D: usize> {
    pub(super) levels: Levels<D>,
    /// For each leaf, the cuts of its cells, or a single one if they are all alike.
    pub(super) leaves: FxHashMap<Tile<D>, Vec<Cut>>,
}

impl<const D: usize> Survey<D> {
    /// Whether other `levels` still have all the leaves near a wall.
    pub(super) fn fits(&self, levels: &Levels<D>) -> bool {
        let mut near = self.leaves.iter().filter(|(_, cuts)| cuts.len() > 1);
        near.all(|(&tile, _)| levels.has(tile) && !levels.is_covered(tile))
            && levels.finest() == self.levels.finest()
    }

    /// The cuts of a leaf of any levels that [fit](Survey::fits).
    pub(super) fn cuts(&self, leaf: Tile<D>) -> &[Cut] {
        let size = 0.5f64.powi(leaf.level as i32);
        let inside = leaf.first_cell().map(|cell| (cell as f64 + 0.5) * size);
        &self.leaves[&self.levels.leaf_at(inside)]
    }
}
