//! Moving the values of one tile to another block, on the same level or the next.

use std::cell::Cell;

use super::atlas::{Atlas, Holder};
use super::interpolation::{Cube, Interpolation, Towards, extend, transform};
use super::levels::Tile;
use super::routes::Routes;
use crate::layout::{Layout, PADDING, Storage};
use crate::real::Real;
use crate::team::Team;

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
struct Corner<const D: usize> {
    block: u32,
    index: [i32; D],
}

impl<const D: usize> Corner<D> {
    fn new(Holder { block, number }: Holder<D>, site: [isize; D]) -> Self {
        let index = |a: usize| (site[a] + PADDING as isize - block.offset[a] as isize) as i32;
        Self { block: number as u32, index: std::array::from_fn(index) }
    }

    /// The position in memory of the site that is `steps` further on.
    #[inline(always)]
    fn position(self, layout: &Layout<D>, component: usize, steps: [u8; D]) -> usize {
        let along = |a: usize| (self.index[a] + i32::from(steps[a])) as usize * layout.stride(a);
        component * layout.len() + layout.stored().start + (0..D).map(along).sum::<usize>()
    }
}

/// Reads a [`Cube`] in one block, interpolates it, and writes a box of the result in another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move<const D: usize> {
    towards: Towards,
    /// The axis along which the sites lie between the cells, if they are faces.
    normal: Option<u8>,
    from: Corner<D>,
    to: Corner<D>,
    /// Per axis, the inputs that hold values, and the results that are written.
    valid: [[u8; 2]; D],
    written: [[u8; 2]; D],
    /// See [`Interpolation::along_cells`]; along the first axis.
    shares: [f64; 2],
    /// The number of the leaf whose values these are, if it is one.
    pub leaf: Option<u32>,
    /// Whether the cells around the source hold nothing of use, so that a wide stencil must not read them.
    pub is_isolated: bool,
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
        let valid = std::array::from_fn(|axis| match towards {
            Towards::Finer if count[axis] == 1 => [1, 2],
            Towards::Finer if !atlas.levels.is_periodic(axis) => {
                let sites =
                    atlas.levels.domain(source.level)[axis] + usize::from(normal == Some(axis));
                [u8::from(read[axis] < 0), (sites as isize - read[axis]).min(4) as u8]
            }
            Towards::Finer => [0, 4],
            _ => [0, count[axis] as u8],
        });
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
        let shares = atlas.inner_radius.map_or([0.5; 2], |radius| {
            let radius = radius * (1u64 << tile.level) as f64 + first[0] as f64;
            [radius, radius + 2.0].map(|inner| (inner + 0.5) / (2.0 * inner + 2.0))
        });
        let entry = Move {
            towards,
            normal: normal.map(|axis| axis as u8),
            from: Corner::new(holder, read),
            to,
            valid,
            written: written.map(|range| range.map(|end| end as u8)),
            shares,
            leaf: atlas.leaf(source).map(|leaf| leaf as u32),
            is_isolated: false,
        };
        self.add(atlas.rank, [holder.block.rank, target.block.rank], entry);
    }

    /// Carries out the moves. `from` and `to` may be the same values.
    pub(super) fn run<T: Real>(
        &self,
        team: &Team,
        from: Values<T, D>,
        to: Values<T, D>,
        interpolation: Interpolation,
        landing: Landing,
    ) {
        let passes =
            |entry: &Move<D>| interpolation != Interpolation::Own || entry.towards == Towards::Same;
        let (mut cube, mut arrived) = (Cube::default(), Cube::default());
        for entry in self.local.iter().filter(|entry| passes(entry)) {
            entry.read(from, interpolation, &mut cube);
            entry.write(to, &cube, landing);
        }
        self.exchange::<T>(
            team,
            &|entry| {
                entry.written.iter().map(|[lower, upper]| usize::from(upper - lower)).product()
            },
            &mut |entry, message| {
                entry.read(from, interpolation, &mut cube);
                entry.each_row(|k, j, columns| {
                    message.extend(cube[k][j][columns].iter().map(|&value| T::of(value)));
                });
            },
            &mut |entry, message| {
                let mut values = message.iter();
                entry.each_row(|k, j, columns| {
                    let row = arrived[k][j][columns].iter_mut();
                    row.zip(&mut values).for_each(|(slot, value)| *slot = value.wide());
                });
                if passes(entry) {
                    entry.write(to, &arrived, landing);
                }
            },
        );
    }
}

/// All components of a field.
#[derive(Clone, Copy)]
pub(super) struct Values<'a, T, const D: usize> {
    storage: &'a Storage<D>,
    values: &'a [Cell<T>],
}

impl<'a, T, const D: usize> Values<'a, T, D> {
    pub(super) fn new(storage: &'a Storage<D>, values: &'a mut [T]) -> Self {
        Self { storage, values: Cell::from_mut(values).as_slice_of_cells() }
    }
}

/// What becomes of the values that were there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Replace,
    Add,
}

impl<const D: usize> Move<D> {
    fn component(&self) -> usize {
        self.normal.map_or(0, usize::from)
    }

    /// The block that is written, and the box of its sites.
    pub(super) fn target(&self) -> (usize, [[isize; 2]; D]) {
        let site = |axis: usize, end: u8| {
            self.to.index[axis] as isize + isize::from(end) - PADDING as isize
        };
        (self.to.block as usize, std::array::from_fn(|a| self.written[a].map(|end| site(a, end))))
    }

    #[inline(always)]
    fn each_row(&self, mut visit: impl FnMut(usize, usize, std::ops::Range<usize>)) {
        let range =
            |axis: usize| usize::from(self.written[axis][0])..usize::from(self.written[axis][1]);
        for k in if D == 3 { range(D - 1) } else { 0..1 } {
            range(1).for_each(|j| visit(k, j, range(0)));
        }
    }

    #[inline(always)]
    fn read<T: Real>(&self, from: Values<T, D>, interpolation: Interpolation, cube: &mut Cube) {
        let planes = &mut cube[..if D == 3 { 4 } else { 1 }];
        if interpolation == Interpolation::Zero && self.towards != Towards::Same {
            return planes.fill(Default::default());
        }
        let layout = &from.storage.blocks[self.from.block as usize];
        let first = self.from.position(layout, self.component(), [0; D]);
        for (k, plane) in planes.iter_mut().enumerate() {
            for (j, row) in plane.iter_mut().enumerate() {
                let start = first + j * layout.stride(1) + k * layout.stride(D - 1);
                let values = &from.values[start..start + 4];
                *row = std::array::from_fn(|i| values[i].get().wide());
            }
        }
        if self.towards != Towards::Same {
            self.interpolate(interpolation, cube);
        }
    }

    #[inline(always)]
    fn interpolate(&self, mut interpolation: Interpolation, cube: &mut Cube) {
        if self.is_isolated && interpolation == Interpolation::Conservative {
            interpolation = Interpolation::Constant;
        }
        let is_narrow = self.towards == Towards::Finer && !interpolation.is_wide();
        if is_narrow && self.normal.is_none() {
            return spread::<D>(cube, if interpolation == Interpolation::Sum { 0.5 } else { 1.0 });
        }
        for axis in 0..D {
            let mut valid = self.valid[axis].map(usize::from);
            if is_narrow {
                valid = [1, valid[1].min(3 + usize::from(self.normal == Some(axis as u8)))];
            }
            if valid != [0, 4] {
                extend::<D>(cube, axis, valid, if is_narrow { 1 } else { 3 });
            }
        }
        let matrices = std::array::from_fn(|axis| match self.normal {
            Some(normal) if usize::from(normal) == axis => {
                interpolation.between_cells(self.towards)
            }
            _ => interpolation
                .along_cells(self.towards, if axis == 0 { self.shares } else { [0.5; 2] }),
        });
        match self.towards {
            Towards::Finer => transform::<D>(cube, &matrices, 4),
            _ => transform::<D>(cube, &matrices, 2),
        }
    }

    #[inline(always)]
    fn write<T: Real>(&self, to: Values<T, D>, cube: &Cube, landing: Landing) {
        let layout = &to.storage.blocks[self.to.block as usize];
        let lowest = self.written.map(|[lower, _]| lower);
        let first = self.to.position(layout, self.component(), lowest);
        self.each_row(|k, j, columns| {
            let plane = if D == 3 { k - usize::from(lowest[D - 1]) } else { 0 };
            let row = j - usize::from(lowest[1]);
            let start = first + row * layout.stride(1) + plane * layout.stride(D - 1);
            let put = |slots: &[Cell<T>], values: &[f64]| {
                for (slot, &value) in slots.iter().zip(values) {
                    slot.set(if landing == Landing::Add {
                        slot.get() + T::of(value)
                    } else {
                        T::of(value)
                    });
                }
            };
            // The usual lengths are constants, so that their loops are unrolled.
            match (columns.start, columns.end) {
                (0, 4) => put(&to.values[start..start + 4], &cube[k][j]),
                (0, 2) => put(&to.values[start..start + 2], &cube[k][j][..2]),
                _ => put(&to.values[start..start + columns.len()], &cube[k][j][columns]),
            }
        });
    }
}

/// Gives each fine cell its parent's value, times `share` for each axis.
#[inline(always)]
fn spread<const D: usize>(cube: &mut Cube, share: f64) {
    let share = share * share * if D == 3 { share } else { 1.0 };
    let planes = if D == 3 { [(1, 0), (2, 3)] } else { [(0, 0); 2] };
    for (parent, outer) in planes.into_iter().take(D - 1) {
        let row = |j: usize| [1, 1, 2, 2].map(|i| share * cube[parent][j][i]);
        let plane = [row(1), row(1), row(2), row(2)];
        (cube[parent], cube[outer]) = (plane, plane);
    }
}
