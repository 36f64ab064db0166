//! What lies in and around one block, tile by tile, and the regions that follow from that.

use std::ops::{BitOr, Range};

use super::atlas::{Atlas, Holder};
use super::levels::Tile;
use crate::kernel;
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

/// Up to eight properties of a tile, one in each bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Marks(pub u8);

impl Marks {
    /// These if the `condition` holds, and otherwise none.
    pub(crate) fn given(self, condition: bool) -> Self {
        Self(if condition { self.0 } else { 0 })
    }

    /// Whether any of the `others` is among them.
    pub(crate) fn has(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }
}

impl BitOr for Marks {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The marks of the cells that touch a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Around {
    /// Of the one below it along every axis, and of the one above.
    pub first: Marks,
    pub last: Marks,
    pub all: Marks,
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

    /// Adds to `region` the sites for which `is_wanted(component, marks)` holds, with each tile given its `mark`.
    pub(crate) fn cover<L: Location>(
        &self,
        region: &mut Region<L, D>,
        mark: &dyn Fn(Seen) -> Marks,
        is_wanted: &dyn Fn(usize, Around) -> bool,
    ) {
        if self.cells.contains(&0) {
            return;
        }
        let marks: Vec<Marks> = self.tiles.iter().map(|&tile| mark(tile)).collect();
        let mut runs: Vec<Range<usize>> = Vec::new();
        for component in 0..components::<L, D>() {
            let extra: [usize; D] =
                std::array::from_fn(|axis| usize::from(is_staggered::<L>(component, axis)));
            let mut last = None;
            for row in rows([0; D], std::array::from_fn(|axis| self.cells[axis] + extra[axis])) {
                // Where in the map the rows of tiles begin that this row of sites touches.
                let beside = |above: usize| {
                    self.number(std::array::from_fn(|axis| match axis {
                        0 => 0,
                        _ => {
                            let back = extra[axis] & !(above >> (axis - 1));
                            self.place(axis, row[axis] as isize - back as isize)
                        }
                    }))
                };
                let beside = [beside(0), beside(1), beside(2), beside(3)];
                if last.replace(beside) != Some(beside) {
                    let across = |tile: usize| {
                        let [first, second, third, last] = beside;
                        let (first, last) = (marks[first + tile], marks[last + tile]);
                        Around {
                            first,
                            last,
                            all: first | last | marks[second + tile] | marks[third + tile],
                        }
                    };
                    self.find_runs(
                        across,
                        extra[0],
                        |marks| is_wanted(component, marks),
                        &mut runs,
                    );
                }
                runs.iter().for_each(|run| region.push(component, self.block, row, run.clone()));
            }
        }
    }

    /// The wanted sites of a row, which has these marks `across` it at each tile. `extra` is 1 if the sites lie
    /// between the cells along the row.
    fn find_runs(
        &self,
        across: impl Fn(usize) -> Around,
        extra: usize,
        is_wanted: impl Fn(Around) -> bool,
        runs: &mut Vec<Range<usize>>,
    ) {
        runs.clear();
        // Most sites have the marks of the one before.
        let mut last = (across(0), is_wanted(across(0)));
        let mut add = kernel!(|sites: Range<usize>, marks: Around| {
            if marks != last.0 {
                last = (marks, is_wanted(marks));
            }
            match runs.last_mut() {
                _ if !last.1 || sites.is_empty() => {}
                Some(run) if run.end == sites.start => run.end = sites.end,
                _ => runs.push(sites),
            }
        });
        let (cells, mut below) = (self.cells[0], across(0));
        for tile in 0..=cells.div_ceil(TILE) {
            let (first, above) = (cells.min(tile * TILE), across(tile + 1));
            if extra == 1 {
                add(
                    first..first + 1,
                    Around { first: below.first, last: above.last, all: below.all | above.all },
                );
            }
            add(first + extra..cells.min(first + TILE), above);
            below = above;
        }
    }
}
