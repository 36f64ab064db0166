//! What a checkpoint holds, and where.

use std::collections::HashSet;
use std::ops::Range;

use super::format::TRAILER;
use super::values::Precision;
use crate::case::spelling::excerpt;
use crate::output::Block;
use crate::output::block::{dimensions, tile};

pub(super) const TOO_LARGE: &str = "the grid is beyond any file";

/// Everything in a checkpoint but the values of its arrays.
#[derive(Clone, Debug, PartialEq)]
pub struct Inventory {
    /// The case, as RON text.
    pub case: String,
    /// The number of cells along x, y and z; 0 along z in two dimensions.
    pub cells: [usize; 3],
    /// The layers of ghost cells around each block. A block's *padded box* has
    /// `cells + 2 * padding` values along each axis that exists.
    pub padding: usize,
    /// The blocks, which tile the grid. Of a refined grid they tile level 0, one for each rank.
    pub blocks: Vec<Block>,
    /// Single numbers by name. Every bit is kept, of infinities and NaN too.
    pub numbers: Vec<(String, f64)>,
    /// The arrays that each block stores over its padded box, in order.
    pub arrays: Vec<(String, Precision)>,
}

impl Inventory {
    /// Checks that the parts agree. The other methods rely on this check.
    pub(super) fn check(&self) -> Result<(), String> {
        if !tile(&self.blocks, self.cells) {
            return Err("the blocks do not tile the grid".into());
        }
        if let Some(name) = repeated(&self.numbers).or_else(|| repeated(&self.arrays)) {
            return Err(format!("the name `{}` is used twice", excerpt(name)));
        }
        // No block's box, and no index into one, overflows if the whole grid's does not.
        self.checked_box_size(self.cells).map(drop).ok_or_else(|| TOO_LARGE.into())
    }

    /// The number of values in the padded box around these cells, unless that overflows.
    pub(super) fn checked_box_size(&self, cells: [usize; 3]) -> Option<usize> {
        let margin = self.padding.checked_mul(2)?;
        let mut counts = cells.iter().take(dimensions(self.cells));
        counts.try_fold(1_usize, |size, count| size.checked_mul(count.checked_add(margin)?))
    }

    /// The bytes of each region, given the number of values in its arrays.
    pub(super) fn region_lengths(&self, array_lengths: &[usize]) -> Result<Vec<u64>, String> {
        let width = self.width_of_first(self.arrays.len());
        let bytes = |&length: &usize| width.checked_mul(length as u64)?.checked_add(TRAILER);
        array_lengths.iter().map(bytes).collect::<Option<_>>().ok_or_else(|| TOO_LARGE.into())
    }

    /// The bytes per cell of the first `count` arrays.
    pub(super) fn width_of_first(&self, count: usize) -> u64 {
        self.arrays[..count].iter().map(|(_, precision)| u64::from(precision.width())).sum()
    }

    /// The padded box of a block, in indices that count from the first ghost cell of the grid.
    pub(super) fn padded_box(&self, block: &Block) -> [Range<usize>; 3] {
        [0, 1, 2].map(|axis| match (block.offset[axis], block.cells[axis]) {
            (_, 0) => 0..1,
            (offset, cells) => offset..offset + cells + 2 * self.padding,
        })
    }

    /// The number of values in the padded box of a block.
    pub(super) fn box_size(&self, block: &Block) -> usize {
        self.padded_box(block).iter().map(Range::len).product()
    }
}

fn repeated<T>(pairs: &[(String, T)]) -> Option<&str> {
    let mut seen = HashSet::new();
    pairs.iter().map(|(name, _)| name.as_str()).find(|&name| !seen.insert(name))
}
