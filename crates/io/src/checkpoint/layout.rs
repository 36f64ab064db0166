//! The levels of a refined grid, and which rank stores which part of them.

use std::collections::HashSet;

use super::inventory::{Inventory, TOO_LARGE};
use crate::case::Refinement;
use crate::output::Block;
use crate::output::block::cells_at_level;

/// The grid of a refined run's checkpoint.
///
/// Level 0 has the [`Inventory`]'s cells, and each further level twice as many along each axis. A
/// level is made of tiles of [`Refinement::TILE`] cells along each axis, cut short where the domain
/// ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RefinedLayout {
    /// For each level from 0, the indices of the tiles that the next level replaces. In two
    /// dimensions the third index is 0.
    pub covered: Vec<Vec<[u32; 3]>>,
    /// A rank's array holds the padded boxes of its patches, one after another in this order.
    pub patches: Vec<StoredPatch>,
}

/// A box of cells of one level, which one rank stores. In two dimensions the third entries are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StoredPatch {
    /// The rank that stores it, which is a position in the inventory's `blocks`.
    pub rank: usize,
    /// Its level.
    pub level: usize,
    /// The index of its first cell along each axis, among the cells of its level.
    pub offset: [usize; 3],
    /// The number of its cells along each axis.
    pub cells: [usize; 3],
}

impl RefinedLayout {
    /// The layout is checked when a checkpoint is begun with it.
    pub fn new(covered: Vec<Vec<[u32; 3]>>, patches: Vec<StoredPatch>) -> Self {
        Self { covered, patches }
    }

    /// Checks the layout against a valid inventory, and gives the number of values in each rank's
    /// arrays.
    pub(super) fn array_lengths(&self, inventory: &Inventory) -> Result<Vec<usize>, String> {
        self.check_tiles(inventory.cells)?;
        let mut lengths = vec![0_usize; inventory.blocks.len()];
        for (number, patch) in self.patches.iter().enumerate() {
            let StoredPatch { rank, level, offset, cells } = *patch;
            if !(Block { offset, cells }).is_within(cells_at_level(inventory.cells, level)?) {
                return Err(format!("patch {number} is not within the cells of level {level}"));
            }
            let Some(length) = lengths.get_mut(rank) else {
                return Err(format!("patch {number} is of rank {rank}, which has no block"));
            };
            let size = inventory.checked_box_size(cells);
            *length = size.and_then(|size| length.checked_add(size)).ok_or(TOO_LARGE)?;
        }
        Ok(lengths)
    }

    /// Each covered tile must be listed once, and exist: in the domain, and under a covered tile.
    fn check_tiles(&self, coarsest: [usize; 3]) -> Result<(), String> {
        let mut parents: HashSet<[u32; 3]> = HashSet::new();
        for (level, tiles) in self.covered.iter().enumerate() {
            // The tiles that replace these must have a level too.
            cells_at_level(coarsest, level + usize::from(!tiles.is_empty()))?;
            let counts = cells_at_level(coarsest, level)?;
            let counts = counts.map(|cells| cells.div_ceil(Refinement::TILE).max(1));
            let mut seen = HashSet::with_capacity(tiles.len());
            for &tile in tiles {
                let refuse = |problem| Err(format!("the tile {tile:?} of level {level} {problem}"));
                if (0..3).any(|axis| tile[axis] as usize >= counts[axis]) {
                    return refuse("is outside the domain");
                }
                if level > 0 && !parents.contains(&tile.map(|index| index / 2)) {
                    return refuse("is covered, but its parent is not");
                }
                if !seen.insert(tile) {
                    return refuse("is listed twice");
                }
            }
            parents = seen;
        }
        Ok(())
    }
}
