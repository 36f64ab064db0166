//! The blocks and leaves of a refined domain, on all ranks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::levels::{Levels, Tile};
use crate::layout::indices;
use crate::partition::TILE;

/// A box of one level that one rank stores. It holds those tiles of the level that lie in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<const D: usize> {
    /// The rank.
    pub rank: usize,
    /// The level.
    pub level: usize,
    /// The index of its first cell, on that level.
    pub offset: [usize; D],
    /// Its cells along each axis.
    pub cells: [usize; D],
}

impl<const D: usize> Block<D> {
    /// The tiles of its box, whether they exist or not.
    pub fn tiles(self) -> impl Iterator<Item = Tile<D>> {
        let upper = std::array::from_fn(|a| (self.offset[a] + self.cells[a]).div_ceil(TILE));
        indices(self.offset.map(|first| first / TILE), upper)
            .map(move |index| Tile { level: self.level, index })
    }
}

/// A block, with its number among those of its rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Holder<const D: usize> {
    pub block: Block<D>,
    pub number: usize,
}

/// Where a tile is kept.
#[derive(Clone, Copy, Debug)]
struct Entry {
    holder: u32,
    /// Its number among the leaves, unless it is covered.
    leaf: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct Atlas<const D: usize> {
    pub levels: Levels<D>,
    /// By rank, and then by level. Each rank's first is on level 0.
    pub holders: Vec<Holder<D>>,
    /// In the order of their blocks.
    pub leaves: Vec<Tile<D>>,
    /// This rank's among them.
    pub own_leaves: Range<usize>,
    pub rank: usize,
    /// How many cells of level 0 lie between the axis of revolution and the domain, if there is one.
    pub inner_radius: Option<f64>,
    entries: FxHashMap<Tile<D>, Entry>,
}

impl<const D: usize> Atlas<D> {
    /// `blocks` are in the order of [`Atlas::holders`]. `None` unless they hold each tile once.
    pub(crate) fn new(
        levels: Levels<D>,
        blocks: &[Block<D>],
        rank: usize,
        inner_radius: Option<f64>,
    ) -> Option<Self> {
        let (mut holders, mut leaves): (Vec<Holder<D>>, Vec<Tile<D>>) = Default::default();
        let (mut entries, mut own_leaves) = (FxHashMap::default(), 0..0);
        for (holder, &block) in (0..).zip(blocks) {
            let before = holders.last().filter(|last| last.block.rank == block.rank);
            holders.push(Holder { block, number: before.map_or(0, |last| last.number + 1) });
            for tile in block.tiles().filter(|&tile| levels.has(tile)) {
                let leaf = (!levels.is_covered(tile)).then_some(leaves.len() as u32);
                leaves.extend(leaf.map(|_| tile));
                if entries.insert(tile, Entry { holder, leaf }).is_some() {
                    return None;
                }
            }
            if block.rank <= rank {
                own_leaves.end = leaves.len();
                own_leaves.start = if block.rank < rank { leaves.len() } else { own_leaves.start };
            }
        }
        let is_whole = (0..levels.finest())
            .flat_map(|level| levels.covered(level))
            .all(|tile| levels.children(tile).all(|child| entries.contains_key(&child)));
        is_whole.then_some(Self {
            levels,
            holders,
            leaves,
            own_leaves,
            rank,
            inner_radius,
            entries,
        })
    }

    /// The block of a tile that exists.
    pub(crate) fn holder(&self, tile: Tile<D>) -> Holder<D> {
        self.holders[self.entries[&tile].holder as usize]
    }

    /// The number of a tile among the leaves, if it is one.
    pub(crate) fn leaf(&self, tile: Tile<D>) -> Option<usize> {
        self.entries.get(&tile)?.leaf.map(|leaf| leaf as usize)
    }

    pub(crate) fn is_own(&self, tile: Tile<D>) -> bool {
        self.holder(tile).block.rank == self.rank
    }

    /// This rank's blocks.
    pub(crate) fn own_holders(&self) -> impl Iterator<Item = Holder<D>> {
        self.holders.iter().copied().filter(|holder| holder.block.rank == self.rank)
    }
}
