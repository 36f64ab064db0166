//! The plan for moving the values of one tile to another block, on the same level or the next.

use std::cmp::Ordering;

use super::atlas::{Atlas, Holder};
use super::interpolation::Towards;
use super::levels::Tile;
use super::lines::LineKind;
use super::routes::Routes;
use crate::layout::PADDING;

/// Which of a tile's sites are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Cells,
    /// The faces normal to this axis that are the lower ones of its cells,
    Faces(usize),
    /// those without the first layer,
    InnerFaces(usize),
    /// or that layer alone.
    Bottom(usize),
    /// The layer of faces above its cells.
    Top(usize),
}

/// A site of a block, counted from the first stored one. It may lie outside the block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner<const D: usize> {
    pub block: u32,
    pub index: [i32; D],
}

impl<const D: usize> Corner<D> {
    fn new(Holder { block, number }: Holder<D>, site: [isize; D]) -> Self {
        let index = |a: usize| (site[a] + PADDING as isize - block.offset[a] as isize) as i32;
        Self { block: number as u32, index: std::array::from_fn(index) }
    }
}

/// Reads four values along each axis in one block, interpolates them, and writes a box of the results in
/// another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move<const D: usize> {
    pub(super) towards: Towards,
    /// The axis along which the sites lie between the cells, if they are faces.
    pub(super) normal: Option<u8>,
    /// Whether it moves four sites along every axis.
    pub(super) is_whole: bool,
    /// The first input, and the place of the first result.
    pub(super) from: Corner<D>,
    pub(super) to: Corner<D>,
    pub(super) lines: [LineKind; D],
    /// Per axis, the results that are written.
    pub(super) written: [[u8; 2]; D],
    /// By how much the shares of its fine cells exceed a half, if the first axis is a radius.
    pub(super) excess_shares: [f64; 2],
    /// The number of the leaf whose values these are, if it is one.
    pub leaf: Option<u32>,
    /// Whether the cells around the source hold nothing of use, so that a wide stencil must not read them.
    pub is_isolated: bool,
}

impl<const D: usize> Move<D> {
    /// The component and the block that are written, and where the block that is read lies from there.
    pub(super) fn course(&self) -> (Option<u8>, u32, Ordering) {
        (self.normal, self.to.block, self.from.block.cmp(&self.to.block))
    }

    /// The block that is written, and the box of its sites.
    pub(super) fn target(&self) -> (usize, [[isize; 2]; D]) {
        let site = |axis: usize, end: u8| {
            self.to.index[axis] as isize + isize::from(end) - PADDING as isize
        };
        (self.to.block as usize, std::array::from_fn(|a| self.written[a].map(|end| site(a, end))))
    }
}

/// What a move is to bring about.
#[derive(Clone, Copy)]
pub(super) struct Order<const D: usize> {
    pub towards: Towards,
    /// The finer of the tiles that are read and written.
    pub tile: Tile<D>,
    pub part: Part,
    pub target: Holder<D>,
    /// By how many of its cells the target sees the tile shifted, across periodic sides.
    pub shift: [isize; D],
}

impl<const D: usize> Routes<Move<D>> {
    /// Puts moves of which no two write the same site in the order of memory, course by course.
    pub(super) fn sort(&mut self) {
        let place =
            |entry: &Move<D>| -> [i32; D] { std::array::from_fn(|a| entry.to.index[D - 1 - a]) };
        self.local.sort_by_cached_key(|entry| (entry.course(), place(entry)));
        self.is_sorted = true;
    }

    /// Adds the move that carries out an order from the tiles of `atlas`, unless it would write nothing.
    pub(super) fn order(&mut self, atlas: &Atlas<D>, order: Order<D>) {
        let Order { towards, tile, part, target, shift } = order;
        let source = if towards == Towards::Finer { tile.ancestor(tile.level - 1) } else { tile };
        let holder = atlas.holder(source);
        if holder.block.rank != atlas.rank && target.block.rank != atlas.rank {
            return;
        }
        let mut first = tile.first_cell().map(|cell| cell as isize);
        let mut count = atlas.levels.cells_of(tile).map(|cells| cells as isize);
        let (normal, skipped) = match part {
            Part::Cells => (None, 0),
            Part::Faces(axis) => (Some(axis), 0),
            Part::InnerFaces(axis) => (Some(axis), 1),
            Part::Bottom(axis) | Part::Top(axis) => {
                first[axis] += if part == Part::Top(axis) { count[axis] } else { 0 };
                count[axis] = 1;
                (Some(axis), 0)
            }
        };
        let halved = first.map(|cell| cell / 2);
        let (read, results, origin) = match towards {
            Towards::Same => (first, count, first),
            Towards::Coarser => (first, count.map(|count| (count + 1) / 2), halved),
            Towards::Finer => (halved.map(|cell| cell - 1), count, first),
        };
        let valid = |axis: usize| match towards {
            Towards::Finer if count[axis] == 1 => [1, 2],
            Towards::Finer if !atlas.levels.is_periodic(axis) => {
                let sites =
                    atlas.levels.domain(source.level)[axis] + usize::from(normal == Some(axis));
                [u8::from(read[axis] < 0), (sites as isize - read[axis]).min(4) as u8]
            }
            Towards::Finer => [0, 4],
            _ => [0, count[axis] as u8],
        };
        let to = Corner::new(target, std::array::from_fn(|axis| origin[axis] + shift[axis]));
        let written: [[isize; 2]; D] = std::array::from_fn(|axis| {
            let (start, extent) = (to.index[axis] as isize, target.block.cells[axis] + 2 * PADDING);
            let skipped = if normal == Some(axis) { skipped } else { 0 };
            [skipped.max(-start), results[axis].min(extent as isize - start)]
        });
        if written.iter().any(|[lower, upper]| lower >= upper) {
            return;
        }
        // A ring's volume is in proportion to its radius.
        let excess_shares =
            atlas.inner_radius.filter(|_| normal != Some(0)).map_or([0.0; 2], |radius| {
                let radius = radius * (1u64 << tile.level) as f64 + first[0] as f64;
                [radius, radius + 2.0].map(|inner| -0.25 / (inner + 1.0))
            });
        let entry = Move {
            towards,
            is_whole: count == [4; D],
            normal: normal.map(|axis| axis as u8),
            from: Corner::new(holder, read),
            to,
            lines: std::array::from_fn(|a| LineKind::new(towards, normal == Some(a), valid(a))),
            written: written.map(|range| range.map(|end| end as u8)),
            excess_shares,
            leaf: atlas.leaf(source).map(|leaf| leaf as u32),
            is_isolated: false,
        };
        self.add(atlas.rank, [holder.block.rank, target.block.rank], entry);
    }
}
