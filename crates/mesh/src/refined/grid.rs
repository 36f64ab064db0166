//! Making a refined grid, and asking it about its tiles.

use std::sync::Arc;

use super::atlas::{Atlas, Block};
use super::clustering::{Cluster, cluster};
use super::levels::{Levels, Tile};
use super::tile_map::{Around, Marks, Role, Scope};
use super::tiling::Tiling;
use crate::boundary::Side;
use crate::end::End;
use crate::field::CellField;
use crate::geometry::Geometry;
use crate::grid::{Grid, GridError};
use crate::layout::{PADDING, indices};
use crate::partition::TILE;
use crate::region::Region;
use crate::site::{AtFace, Cell, Site};

impl<const D: usize> Grid<D> {
    /// Level 0 of this domain, with no tile covered.
    pub fn bare_levels(&self) -> Levels<D> {
        Levels::new(self.domain_counts(), std::array::from_fn(|axis| self.is_periodic(axis)))
    }

    /// The blocks in which the ranks would store nested `levels`. Each level is shared among them by the
    /// `work` of its tiles.
    pub fn blocks_for(&self, levels: &Levels<D>, work: &dyn Fn(Tile<D>) -> f64) -> Vec<Block<D>> {
        let (mut blocks, mut loads) = (self.base_blocks(), vec![0.0; self.team().size()]);
        for level in (1..=levels.finest()).rev() {
            let block = |Cluster { rank, offset, cells }| Block { rank, level, offset, cells };
            blocks.extend(cluster(levels, level, work, &mut loads).into_iter().map(block));
        }
        blocks.sort_by_key(|block| (block.rank, block.level));
        blocks
    }

    fn base_blocks(&self) -> Vec<Block<D>> {
        let block = |(rank, cells): (usize, [std::ops::Range<usize>; D])| {
            let offset = cells.each_ref().map(|cells| cells.start);
            Block { rank, level: 0, offset, cells: cells.map(|cells| cells.len()) }
        };
        self.blocks().enumerate().map(block).collect()
    }

    /// This domain with nested `levels`, stored in these [blocks](Grid::blocks_for). It needs at least
    /// four cells along each axis. It has this grid's solids.
    pub fn refined(&self, levels: Levels<D>, blocks: &[Block<D>]) -> Result<Self, GridError> {
        let fits = |block: &Block<D>| {
            block.level <= levels.finest()
                && block.rank < self.team().size()
                && (0..D).all(|axis| {
                    let (end, domain) =
                        (block.offset[axis] + block.cells[axis], levels.domain(block.level));
                    let is_aligned = end.is_multiple_of(TILE) && end + PADDING <= domain[axis];
                    block.offset[axis].is_multiple_of(TILE)
                        && block.cells[axis] >= TILE
                        && (end == domain[axis] || is_aligned)
                })
        };
        let is_valid = levels.domain(0) == self.domain_counts()
            && blocks.iter().all(fits)
            && blocks.is_sorted_by_key(|block| (block.rank, block.level))
            && blocks.iter().copied().filter(|block| block.level == 0).eq(self.base_blocks())
            && levels.is_valid();
        let is_revolved = self.geometry() == Geometry::Axisymmetric;
        let inner_radius = is_revolved.then(|| self.lower()[0] / self.spacing());
        let atlas = is_valid.then(|| Atlas::new(levels, blocks, self.team().rank(), inner_radius));
        let atlas = Arc::new(atlas.flatten().ok_or(GridError::Levels)?);
        self.with_tiling(Tiling::new(atlas, self.team(), Scope::Leaves)).with_solids_of(self)
    }

    /// The tiles of a refined grid.
    pub fn levels(&self) -> Option<&Levels<D>> {
        self.tiling().map(|tiling| &tiling.atlas.levels)
    }

    /// Whether it was made by [`Grid::refined`], even if no tile is covered.
    #[inline(always)]
    pub fn is_refined(&self) -> bool {
        self.tiling().is_some()
    }

    /// The size of the smallest cell, on any rank.
    pub fn finest_spacing(&self) -> f64 {
        self.spacing() * 0.5f64.powi(self.levels().map_or(0, Levels::finest) as i32)
    }

    /// The blocks of all ranks, in the order in which their fields hold them.
    pub fn stored_blocks(&self) -> Vec<Block<D>> {
        match self.tiling() {
            Some(tiling) => tiling.atlas.holders.iter().map(|holder| holder.block).collect(),
            None => self.base_blocks(),
        }
    }

    /// The number of cells in use, on all ranks.
    pub fn cell_count(&self) -> usize {
        let Some(atlas) = self.tiling().map(|tiling| &tiling.atlas) else {
            return self.domain_counts().iter().product();
        };
        atlas.leaves.iter().map(|&tile| atlas.levels.cells_of(tile).iter().product::<usize>()).sum()
    }

    /// This rank's leaves, each with its cells, the first axis fastest. A uniform grid has none.
    pub fn leaves(&self) -> impl Iterator<Item = (Tile<D>, impl Iterator<Item = Cell<D>>)> {
        let count = self.tiling().map_or(0, |tiling| tiling.own_boxes.len());
        (0..count).filter_map(|number| self.leaf(number))
    }

    /// One of the [`Grid::leaves`].
    pub fn leaf(&self, number: usize) -> Option<(Tile<D>, impl Iterator<Item = Cell<D>> + use<D>)> {
        let tiling = self.tiling()?;
        let cells = *tiling.own_boxes.get(number)?;
        let layout = self.storage().blocks[cells.block];
        let sites =
            indices(cells.lower, cells.upper).map(move |index| Site::row(layout, 0, index, 1)(0));
        Some((tiling.atlas.leaves[tiling.atlas.own_leaves.start + number], sites))
    }

    /// The tile of a cell that is no ghost.
    pub fn tile_of(&self, c: Cell<D>) -> Tile<D> {
        let index = std::array::from_fn(|axis| self.domain_index(c, axis) as usize / TILE);
        Tile { level: self.level(c), index }
    }

    /// The leaf of a refined grid that holds `point`, which is wrapped or else moved into the domain.
    pub fn leaf_at(&self, point: [f64; D]) -> Option<Tile<D>> {
        Some(self.levels()?.leaf_at(self.cells_from_corner(point)))
    }

    /// What a cell stands for that is at most one beyond the leaves.
    pub fn role(&self, c: Cell<D>) -> Role {
        if let Some(tiling) = self.tiling() {
            return tiling.maps[c.block()].at(std::array::from_fn(|axis| c.index(axis))).role;
        }
        let is_beyond = |side: Side| match side.end {
            End::Lower => c.index(side.axis) < 0,
            End::Upper => c.index(side.axis) >= self.counts()[side.axis] as isize,
        };
        match Side::all(D).filter(|&side| is_beyond(side)).map(|side| self.ends_at(side)).max() {
            None => Role::Own,
            Some(false) => Role::Shared,
            Some(true) => Role::Outside,
        }
    }

    /// Whether no leaf of its own block follows a leaf cell along `axis`.
    #[inline(always)]
    pub fn is_last(&self, c: Cell<D>, axis: usize) -> bool {
        match self.is_refined() {
            true => self.role(c.shift(axis, 1)) != Role::Own,
            false => c.index(axis) + 1 == self.counts()[axis] as isize,
        }
    }

    /// Each face of the domain once, but for the fine ones on a seam, and for those on a side that is
    /// neither periodic nor `is_free`.
    pub fn free_faces(&self, is_free: impl Fn(Side) -> bool) -> Region<AtFace, D> {
        let Some(tiling) = self.tiling() else {
            return Region::boxed(self, |component, axis| {
                let [lower, upper] = Side::pair(axis);
                let ends = |side: Side| axis == component && self.ends_at(side);
                usize::from(ends(lower) && !is_free(lower))
                    ..self.counts()[axis] + usize::from(ends(upper) && is_free(upper))
            });
        };
        let mut region = Region::empty(self.storage(), self.team(), 0);
        let mark = |role: Role| Marks(1 << role as u8);
        let (own, finer, outside) = (mark(Role::Own), mark(Role::Finer), mark(Role::Outside));
        tiling.cover(&mut region, &|tile| mark(tile.role), &|axis, Around { first, last, .. }| {
            let [lower, upper] = Side::pair(axis).map(|side| outside.given(is_free(side)));
            (last.has(own) && first.has(own | mark(Role::Shared) | finer | lower))
                || (first.has(own) && last.has(finer | upper))
        });
        region
    }

    /// Calls `work` with each of this rank's blocks as a uniform grid, and with its part of `field`.
    /// It must not involve other ranks, nor fill ghosts.
    pub fn blockwise(
        &self,
        field: &mut CellField<D>,
        work: &mut dyn FnMut(&Grid<D>, &mut CellField<D>),
    ) {
        if !self.is_refined() {
            return work(self, field);
        }
        for block in &self.storage().blocks {
            let (grid, values) = (self.of_layout(block), &mut field.values_mut()[block.stored()]);
            let mut part = CellField::new(&grid);
            part.values_mut().copy_from_slice(values);
            work(&grid, &mut part);
            values.copy_from_slice(part.values());
        }
    }
}
