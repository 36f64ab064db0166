//! Values on a whole side of the domain, for work that reaches further along it than ghosts do.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::boundary::Side;
use crate::end::End;
use crate::grid::Grid;
use crate::layout::indices;
use crate::partition::TILE;
use crate::refined::atlas::Atlas;
use crate::refined::levels::Tile;
use crate::refined::plans::lies_on;
use crate::site::Face;

/// A cell beside a side, on any level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SideCell<const D: usize> {
    pub level: usize,
    /// Its index in the domain, and 0 across the side.
    pub index: [usize; D],
}

impl<const D: usize> SideCell<D> {
    pub(crate) fn of(grid: &Grid<D>, face: Face<D>) -> Self {
        let index =
            |a: usize| if a == face.axis() { 0 } else { grid.domain_index(face, a) as usize };
        Self { level: grid.level(face), index: std::array::from_fn(index) }
    }
}

/// The leaves on a side of a refined grid. Each has a run of entries, as long as if it were whole.
#[derive(Clone, Debug)]
struct SideLeaves<const D: usize> {
    atlas: Arc<Atlas<D>>,
    tiles: Vec<Tile<D>>,
    numbers: FxHashMap<Tile<D>, usize>,
}

/// `N` numbers for each face on a side. Every rank holds the whole side.
#[derive(Clone, Debug)]
pub struct SideTable<const D: usize, const N: usize> {
    side: Side,
    /// The domain's cells along each axis, and 1 across the side.
    shape: [usize; D],
    is_periodic: [bool; D],
    leaves: Option<SideLeaves<D>>,
    /// The entries; on a uniform grid, the first axis fastest.
    pub entries: Vec<[f64; N]>,
}

/// The number of `index` in a box of this `shape`, the first axis fastest.
fn flatten<const D: usize>(index: [usize; D], shape: [usize; D]) -> usize {
    (0..D).rev().fold(0, |number, axis| number * shape[axis] + index[axis] % shape[axis])
}

fn unflatten<const D: usize>(number: usize, shape: [usize; D]) -> [usize; D] {
    std::array::from_fn(|axis| number / shape[..axis].iter().product::<usize>() % shape[axis])
}

impl<const D: usize, const N: usize> SideTable<D, N> {
    /// Zeros on `side`.
    pub fn new(grid: &Grid<D>, side: Side) -> Self {
        let mut shape = grid.domain_counts();
        shape[side.axis] = 1;
        let is_periodic = std::array::from_fn(|axis| grid.is_periodic(axis));
        let leaves = grid.tiling().map(|tiling| {
            let atlas = tiling.atlas.clone();
            let mut tiles = atlas.leaves.clone();
            tiles.retain(|&tile| lies_on(&atlas, tile, side));
            tiles.sort_unstable();
            SideLeaves { numbers: tiles.iter().copied().zip(0..).collect(), tiles, atlas }
        });
        let count = match &leaves {
            Some(leaves) => leaves.tiles.len() * TILE.pow(D as u32 - 1),
            None => shape.iter().product(),
        };
        Self { side, shape, is_periodic, leaves, entries: vec![[0.0; N]; count] }
    }

    /// `count` along each axis of the side, and 1 across it.
    fn along_side(&self, count: usize) -> [usize; D] {
        std::array::from_fn(|axis| if axis == self.side.axis { 1 } else { count })
    }

    fn tile(&self, atlas: &Atlas<D>, SideCell { level, mut index }: SideCell<D>) -> Tile<D> {
        let last = atlas.levels.domain(level)[self.side.axis] - 1;
        index[self.side.axis] = if self.side.end == End::Lower { 0 } else { last };
        Tile { level, index: index.map(|cell| cell / TILE) }
    }

    /// The place of a cell among the entries, if it is a leaf.
    pub(crate) fn number_of(&self, cell: SideCell<D>) -> Option<usize> {
        let Some(leaves) = &self.leaves else { return Some(flatten(cell.index, self.shape)) };
        let tile = leaves.numbers.get(&self.tile(&leaves.atlas, cell))?;
        Some(tile * TILE.pow(D as u32 - 1) + flatten(cell.index, self.along_side(TILE)))
    }

    /// The cell of an entry.
    pub(crate) fn cell(&self, number: usize) -> SideCell<D> {
        let Some(leaves) = &self.leaves else {
            return SideCell { level: 0, index: unflatten(number, self.shape) };
        };
        let tile = leaves.tiles[number / TILE.pow(D as u32 - 1)];
        let (first, within) = (tile.first_cell(), unflatten(number, self.along_side(TILE)));
        let index =
            std::array::from_fn(|a| if a == self.side.axis { 0 } else { first[a] + within[a] });
        SideCell { level: tile.level, index }
    }

    /// The cell that is `steps` along `axis` from another, if the side reaches there.
    pub(crate) fn step(
        &self,
        mut cell: SideCell<D>,
        axis: usize,
        steps: isize,
    ) -> Option<SideCell<D>> {
        let count = if axis == self.side.axis { 1 } else { self.shape[axis] << cell.level };
        let moved = cell.index[axis] as isize + steps;
        cell.index[axis] = moved.rem_euclid(count as isize) as usize;
        (self.is_periodic[axis] || cell.index[axis] as isize == moved).then_some(cell)
    }

    /// Visits the entries that overlap `cell`, each with its share of that cell.
    pub(crate) fn each_over(&self, cell: SideCell<D>, visit: &mut dyn FnMut(usize, f64)) {
        let (SideCell { level, index }, number) = (cell, self.number_of(cell));
        match (number, &self.leaves) {
            (Some(number), _) => visit(number, 1.0),
            (None, Some(SideLeaves { atlas, .. })) if atlas.levels.has(self.tile(atlas, cell)) => {
                for half in indices([0; D], self.along_side(2)) {
                    let index = std::array::from_fn(|axis| 2 * index[axis] + half[axis]);
                    let part =
                        &mut |number, share: f64| visit(number, share / f64::from(1 << (D - 1)));
                    self.each_over(SideCell { level: level + 1, index }, part);
                }
            }
            _ => self.each_over(SideCell { level: level - 1, index: index.map(|i| i / 2) }, visit),
        }
    }

    /// The place of a face on the side among the entries.
    pub fn number(&self, grid: &Grid<D>, face: Face<D>) -> usize {
        let mut cell = SideCell::of(grid, face);
        cell.index = std::array::from_fn(|a| cell.index[a].min((self.shape[a] << cell.level) - 1));
        self.number_of(cell).expect("the face is a leaf's, on the table's grid")
    }

    /// Sets the entries that any rank gives for its own faces, and zeroes the rest.
    pub fn gather(&mut self, grid: &Grid<D>, given: impl Iterator<Item = (Face<D>, [f64; N])>) {
        self.entries.fill([0.0; N]);
        for (face, entry) in given {
            let number = self.number(grid, face);
            self.entries[number] = entry;
        }
        grid.team().total_each(self.entries.as_flattened_mut());
    }

    /// The entry that is `steps` cells along `axis` from entry `number`, if the side reaches there. On a
    /// refined grid it is the last of the [neighbours](SideTable::each_neighbour).
    pub fn neighbour(&self, number: usize, axis: usize, steps: isize) -> Option<usize> {
        let mut found = None;
        self.each_neighbour(number, axis, steps, &mut |next| found = Some(next));
        found
    }

    /// Visits the entries that lie `steps` of its own cells along `axis` from entry `number`: one, or
    /// several finer ones, or none beyond the side's edge.
    pub fn each_neighbour(
        &self,
        number: usize,
        axis: usize,
        steps: isize,
        visit: &mut dyn FnMut(usize),
    ) {
        if let Some(cell) = self.step(self.cell(number), axis, steps) {
            self.each_over(cell, &mut |number, _| visit(number));
        }
    }
}
