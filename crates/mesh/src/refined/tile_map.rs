//! What lies in and around one block, tile by tile, and the regions that follow from that.

use std::ops::Range;

use super::atlas::{Atlas, Holder};
use super::levels::Tile;
use crate::layout::{indices, rows};
use crate::partition::TILE;
use crate::region::Region;
use crate::site::{Location, components, is_staggered};

/// What a stored cell of a block stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is one of the block's own leaves.
    Own,
    /// It is a ghost of a leaf on the same level, in another block or across a periodic side.
    Shared,
    /// It is a ghost within a coarser leaf.
    Coarser,
    /// It is a ghost that finer leaves cover.
    Finer,
    /// It lies beyond a side.
    Outside,
}

/// Which tiles count as leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those that are not covered.
    Leaves,
    /// All of this level, covered or not, and no others.
    Level(usize),
}

impl Scope {
    /// The role of a tile of the scope's, as any block but its own sees it.
    pub(super) fn role<const D: usize>(self, atlas: &Atlas<D>, tile: Tile<D>) -> Role {
        if !atlas.levels.has(tile) {
            Role::Coarser
        } else if self == Self::Leaves && atlas.levels.is_covered(tile) {
            Role::Finer
        } else {
            Role::Shared
        }
    }

    pub(super) fn includes(self, level: usize) -> bool {
        self == Self::Leaves || self == Self::Level(level)
    }
}

/// One tile, as a block sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seen {
    pub role: Role,
    /// The number of the leaf that it is, or lies in.
    pub leaf: Option<u32>,
}

/// The tiles of a block, and one more on each side.
#[derive(Debug)]
pub(crate) struct TileMap<const D: usize> {
    block: usize,
    cells: [usize; D],
    /// The first axis fastest.
    tiles: Vec<Seen>,
}

impl<const D: usize> TileMap<D> {
    pub(super) fn new(atlas: &Atlas<D>, Holder { block, number }: Holder<D>, scope: Scope) -> Self {
        let cells = if scope.includes(block.level) { block.cells } else { [0; D] };
        let see = |place: [usize; D]| {
            let ghost: [isize; D] =
                std::array::from_fn(|a| ((place[a] * TILE) as isize - 1).min(cells[a] as isize));
            // A tile around the block is the one that holds the first ghost.
            let is_ring = |a: usize| place[a] == 0 || place[a] > cells[a].div_ceil(TILE);
            let cell = std::array::from_fn(|a| match is_ring(a) {
                true => block.offset[a] as isize + ghost[a],
                false => (block.offset[a] + (place[a] - 1) * TILE) as isize,
            });
            let Some(tile) = atlas.levels.tile_of(block.level, cell) else {
                return Seen { role: Role::Outside, leaf: None };
            };
            let (role, leaf) = match scope.role(atlas, tile) {
                Role::Shared if !(0..D).any(is_ring) => (Role::Own, tile),
                Role::Coarser => (Role::Coarser, tile.ancestor(tile.level - 1)),
                role => (role, tile),
            };
            Seen { role, leaf: atlas.leaf(leaf).map(|leaf| leaf as u32) }
        };
        let tiles = indices([0; D], cells.map(|count| count.div_ceil(TILE) + 2)).map(see).collect();
        Self { block: number, cells, tiles }
    }

    /// Where along `axis` the tile of a cell lies in the map.
    fn place(&self, axis: usize, cell: isize) -> usize {
        match usize::try_from(cell) {
            Err(_) => 0,
            Ok(cell) if cell >= self.cells[axis] => self.cells[axis].div_ceil(TILE) + 1,
            Ok(cell) => cell / TILE + 1,
        }
    }

    fn number(&self, place: [usize; D]) -> usize {
        let width = |axis: usize| self.cells[axis].div_ceil(TILE) + 2;
        (0..D).rev().fold(0, |number, axis| number * width(axis) + place[axis])
    }

    /// The tile of a cell of the block, or of its first ghost layer.
    pub(crate) fn at(&self, cell: [isize; D]) -> Seen {
        self.tiles[self.number(std::array::from_fn(|axis| self.place(axis, cell[axis])))]
    }

    /// Adds to `region` the sites for which `is_wanted(component, tiles)` holds. Those are the tiles of the
    /// cells that touch the site: the first lies below it along every axis, and the last above.
    pub(crate) fn cover<L: Location>(
        &self,
        region: &mut Region<L, D>,
        is_wanted: &dyn Fn(usize, &[Seen]) -> bool,
    ) {
        if self.cells.contains(&0) {
            return;
        }
        let mut runs: Vec<Range<usize>> = Vec::new();
        for component in 0..components::<L, D>() {
            let extra: [usize; D] =
                std::array::from_fn(|axis| usize::from(is_staggered::<L>(component, axis)));
            let mut last = None;
            for row in rows([0; D], std::array::from_fn(|axis| self.cells[axis] + extra[axis])) {
                // Where in the map the rows of tiles begin that this row of sites touches.
                let beside: [usize; 4] = std::array::from_fn(|above| {
                    self.number(std::array::from_fn(|axis| match axis {
                        0 => 0,
                        _ => {
                            let back = extra[axis] & !(above >> (axis - 1));
                            self.place(axis, row[axis] as isize - back as isize)
                        }
                    }))
                });
                if last.replace(beside) != Some(beside) {
                    let beside = &beside[..1 << (D - 1)];
                    self.find_runs(
                        beside,
                        extra[0],
                        &|tiles| is_wanted(component, tiles),
                        &mut runs,
                    );
                }
                runs.iter().for_each(|run| region.push(component, self.block, row, run.clone()));
            }
        }
    }

    /// The wanted sites of a row that lies `beside` these rows of tiles. `extra` is 1 if the sites lie
    /// between the cells along the row.
    fn find_runs(
        &self,
        beside: &[usize],
        extra: usize,
        is_wanted: &dyn Fn(&[Seen]) -> bool,
        runs: &mut Vec<Range<usize>>,
    ) {
        runs.clear();
        let mut add = |sites: Range<usize>, [below, above]: [usize; 2]| {
            let tiles: [Seen; 8] = std::array::from_fn(|k| {
                self.tiles[beside[k / 2 % beside.len()] + [below, above][k % 2]]
            });
            if sites.is_empty() || !is_wanted(&tiles[..2 * beside.len()]) {
                return;
            }
            match runs.last_mut() {
                Some(run) if run.end == sites.start => run.end = sites.end,
                _ => runs.push(sites),
            }
        };
        let (cells, count) = (self.cells[0], self.cells[0].div_ceil(TILE));
        for tile in 0..count {
            let first = tile * TILE;
            add(first..first + extra, [tile, tile + 1]);
            add(first + extra..cells.min(first + TILE), [tile + 1; 2]);
        }
        add(cells..cells + extra, [count, count + 1]);
    }
}
