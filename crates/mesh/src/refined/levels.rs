//! Which tiles of which levels exist.

use rustc_hash::FxHashSet;

use crate::layout::indices;
use crate::partition::TILE;

/// Around a covered tile, so many cells of its own level exist. The ghosts of a level then come from
/// leaves of the next, and never from other ghosts.
const LEAST_NESTING: usize = 2 * TILE;

/// Four cells along each axis, or fewer where the domain ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tile<const D: usize> {
    /// Level 0 is the coarsest, and each further one halves the cell.
    pub level: usize,
    /// Its place among the tiles of that level.
    pub index: [usize; D],
}

impl<const D: usize> Tile<D> {
    /// The cells along each axis.
    pub const CELLS: usize = TILE;

    /// The tile of a `level` no finer than its own that holds it.
    #[must_use]
    pub fn ancestor(self, level: usize) -> Self {
        Self { level, index: self.index.map(|i| i >> (self.level - level)) }
    }

    /// The index of its first cell in the domain.
    pub fn first_cell(self) -> [usize; D] {
        self.index.map(|i| i * TILE)
    }
}

/// The tiles of a refined domain. Level 0 fills it. A tile that is *covered* is replaced by those of the
/// next level, and one that is not is a *leaf*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Levels<const D: usize> {
    cells: [usize; D],
    is_periodic: [bool; D],
    /// Per level. The last is not empty.
    covered: Vec<FxHashSet<[usize; D]>>,
}

impl<const D: usize> Levels<D> {
    pub(crate) fn new(cells: [usize; D], is_periodic: [bool; D]) -> Self {
        Self { cells, is_periodic, covered: Vec::new() }
    }

    /// The finest level that exists.
    pub fn finest(&self) -> usize {
        self.covered.len()
    }

    /// The number of the domain's cells along each axis, on `level`.
    pub fn domain(&self, level: usize) -> [usize; D] {
        self.cells.map(|count| count << level)
    }

    pub(crate) fn is_periodic(&self, axis: usize) -> bool {
        self.is_periodic[axis]
    }

    /// The number of a tile's cells along each axis.
    pub fn cells_of(&self, tile: Tile<D>) -> [usize; D] {
        let (first, domain) = (tile.first_cell(), self.domain(tile.level));
        std::array::from_fn(|axis| domain[axis].saturating_sub(first[axis]).min(TILE))
    }

    /// Whether finer tiles replace it.
    pub fn is_covered(&self, tile: Tile<D>) -> bool {
        self.covered.get(tile.level).is_some_and(|covered| covered.contains(&tile.index))
    }

    /// Whether it exists, as a leaf or covered.
    pub fn has(&self, tile: Tile<D>) -> bool {
        tile.level == 0 || self.is_covered(tile.ancestor(tile.level - 1))
    }

    /// The covered tiles of `level`, in order.
    pub fn covered(&self, level: usize) -> Vec<Tile<D>> {
        let all = self.covered.get(level).into_iter().flatten();
        let mut tiles: Vec<Tile<D>> = all.map(|&index| Tile { level, index }).collect();
        tiles.sort_unstable();
        tiles
    }

    /// The number of covered tiles, on all levels.
    pub fn covered_count(&self) -> usize {
        self.covered.iter().map(FxHashSet::len).sum()
    }

    /// The tiles that replace one when it is covered.
    pub fn children(&self, tile: Tile<D>) -> impl Iterator<Item = Tile<D>> + use<D> {
        let (level, lower) = (tile.level + 1, tile.index.map(|i| 2 * i));
        let tiles = self.domain(level).map(|count| count.div_ceil(TILE));
        let upper = std::array::from_fn(|axis| (lower[axis] + 2).min(tiles[axis]));
        indices(lower, upper).map(move |index| Tile { level, index })
    }

    /// The leaf at `place`, which counts cells of level 0 from the corner and is moved into the domain.
    pub(crate) fn leaf_at(&self, place: [f64; D]) -> Tile<D> {
        let (level, domain) = (self.finest(), self.domain(self.finest()));
        let cell = |axis: usize| (place[axis] * (1u64 << level) as f64) as usize;
        let finest =
            Tile { level, index: std::array::from_fn(|a| cell(a).min(domain[a] - 1) / TILE) };
        self.leaf_over(finest)
    }

    /// The leaf that is `tile` or holds it. If `tile` is covered, it is returned itself.
    pub fn leaf_over(&self, tile: Tile<D>) -> Tile<D> {
        // Most that is asked for lies near the interface, on the finest levels.
        let mut ancestors = (1..=tile.level).rev().map(|level| tile.ancestor(level));
        ancestors.find(|&ancestor| self.has(ancestor)).unwrap_or(tile.ancestor(0))
    }

    /// The tile of `level` that holds a cell, across periodic sides. `None` beyond other sides.
    pub(crate) fn tile_of(&self, level: usize, cell: [isize; D]) -> Option<Tile<D>> {
        let (domain, mut index) = (self.domain(level), [0; D]);
        for axis in 0..D {
            let wrapped = cell[axis].rem_euclid(domain[axis] as isize);
            if wrapped != cell[axis] && !self.is_periodic[axis] {
                return None;
            }
            index[axis] = wrapped as usize / TILE;
        }
        Some(Tile { level, index })
    }

    /// Visits the tiles of `level` that hold a cell of the box `lower..upper`, each with the number of
    /// cells by which its periodic image in that box is shifted.
    pub(crate) fn each_within(
        &self,
        level: usize,
        mut lower: [isize; D],
        mut upper: [isize; D],
        mut visit: impl FnMut(Tile<D>, [isize; D]),
    ) {
        let domain = self.domain(level).map(|count| count as isize);
        for axis in (0..D).filter(|&axis| !self.is_periodic[axis]) {
            (lower[axis], upper[axis]) = (lower[axis].max(0), upper[axis].min(domain[axis]));
        }
        let mut cell = lower;
        while (0..D).all(|axis| cell[axis] < upper[axis]) {
            let wrapped: [isize; D] = std::array::from_fn(|a| match cell[a] {
                inside if (0..domain[a]).contains(&inside) => inside,
                outside => outside.rem_euclid(domain[a]),
            });
            let shift: [isize; D] = std::array::from_fn(|axis| cell[axis] - wrapped[axis]);
            let tile = Tile { level, index: wrapped.map(|cell| cell as usize / TILE) };
            visit(tile, shift);
            for axis in 0..D {
                let end = ((tile.index[axis] + 1) * TILE) as isize;
                cell[axis] = end.min(domain[axis]) + shift[axis];
                if cell[axis] < upper[axis] || axis + 1 == D {
                    break;
                }
                cell[axis] = lower[axis];
            }
        }
    }

    /// The box of cells within `margin` of a tile.
    pub(crate) fn box_around(&self, tile: Tile<D>, margin: usize) -> [[isize; D]; 2] {
        let (first, cells) = (tile.first_cell(), self.cells_of(tile));
        [
            first.map(|first| first as isize - margin as isize),
            std::array::from_fn(|axis| (first[axis] + cells[axis] + margin) as isize),
        ]
    }

    /// Covers a tile. The levels are not valid again until they are [nested](Levels::nest).
    pub fn cover(&mut self, tile: Tile<D>) {
        self.covered.resize_with(self.covered.len().max(tile.level + 1), FxHashSet::default);
        self.covered[tile.level].insert(tile.index);
    }

    /// Has `tile` exist, with `margin` cells of its level around it; see [`Levels::cover`].
    pub fn require(&mut self, tile: Tile<D>, margin: usize) {
        let Some(level) = tile.level.checked_sub(1) else { return };
        let [lower, upper] = self.box_around(tile, margin);
        let (lower, upper) = (lower.map(|i| i.div_euclid(2)), upper.map(|i| (i + 1).div_euclid(2)));
        Self::new(self.cells, self.is_periodic)
            .each_within(level, lower, upper, |parent, _| self.cover(parent));
    }

    /// Covers what it takes for `margin(level)` cells of its own level, and at least 8, to exist around
    /// each covered tile.
    pub fn nest(&mut self, margin: impl Fn(usize) -> usize) {
        for level in (1..self.finest()).rev() {
            for index in self.covered[level].clone() {
                self.require(Tile { level, index }, margin(level).max(LEAST_NESTING));
            }
        }
    }

    /// Whether every tile of `other` exists here.
    pub fn includes(&self, other: &Self) -> bool {
        other.finest() <= self.finest()
            && other.covered.iter().zip(&self.covered).all(|(other, own)| other.is_subset(own))
    }

    /// Changes these nested levels as little as it takes for them to differ from `present` nowhere by more
    /// than one level, which is what a [`Regridding`](crate::Regridding) can bridge. Nest them again.
    pub fn limit_change_from(&mut self, present: &Self) {
        for (level, covered) in self.covered.iter_mut().enumerate() {
            covered.retain(|&index| present.has(Tile { level, index }));
        }
        for (level, covered) in present.covered.iter().enumerate().skip(1) {
            covered.iter().for_each(|&index| self.cover(Tile { level, index }.ancestor(level - 1)));
        }
        while self.covered.pop_if(|covered| covered.is_empty()).is_some() {}
    }

    /// Whether the tiles lie in the domain and are nested.
    pub(crate) fn is_valid(&self) -> bool {
        let is_inside = |tile: Tile<D>| !self.cells_of(tile).contains(&0);
        let mut nested = self.clone();
        (0..self.finest()).flat_map(|level| self.covered(level)).all(is_inside) && {
            nested.nest(|_| 0);
            nested == *self
        }
    }
}
