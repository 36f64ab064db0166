//! Where a site's value lies in memory. Every field on a grid shares one layout.

use std::ops::Range;

use crate::end::End;

/// How many sites away, along each axis, a kernel may read.
pub const REACH: usize = 3;

/// Layers stored on each side of the cells. One more than [`REACH`], because the faces of `n`
/// cells run from 0 to `n`.
pub const PADDING: usize = REACH + 1;

/// What a site must know of its block to find its neighbours' values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Addressing<const D: usize> {
    strides: [usize; D],
    /// The number of stored values of one component, in all blocks.
    pub len: usize,
    /// Where the block's part of a [`Profile`](crate::Profile) begins, and the length of all parts.
    pub table: usize,
    pub table_len: usize,
    /// The block's number among those of this rank.
    pub block: usize,
    /// The size of its cells over that of level 0.
    pub scale: f64,
}

impl<const D: usize> Addressing<D> {
    #[inline(always)]
    pub(crate) fn stride(&self, axis: usize) -> usize {
        if axis == 0 { 1 } else { self.strides[axis] }
    }
}

/// A padded block in which the first axis is contiguous. A field holds its blocks one after another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout<const D: usize> {
    // Invariant: `first + size <= len`, and `table + extent(axis) <= table_len`.
    addressing: Addressing<D>,
    cells: [usize; D],
    first: usize,
    size: usize,
    /// The index of the first cell, and the number of the domain's cells, on the block's level.
    pub offset: [usize; D],
    pub domain: [usize; D],
    pub level: usize,
}

impl<const D: usize> Layout<D> {
    /// A whole domain. `None` if a field of this size could not be addressed.
    pub(crate) fn new(cells: [usize; D]) -> Option<Self> {
        let mut strides = [0; D];
        let mut len: usize = 1;
        for axis in 0..D {
            strides[axis] = len;
            len = len.checked_mul(cells[axis].checked_add(2 * PADDING)?)?;
        }
        let table_len = cells.into_iter().max()? + 2 * PADDING;
        let addressing = Addressing { strides, len, table: 0, table_len, block: 0, scale: 1.0 };
        let (offset, domain) = ([0; D], cells);
        (len < isize::MAX as usize / 64).then_some(Self {
            addressing,
            cells,
            first: 0,
            size: len,
            offset,
            domain,
            level: 0,
        })
    }

    /// A box of `level`, in a domain that has `base` cells on level 0.
    pub(crate) fn of_box(
        base: [usize; D],
        level: usize,
        offset: [usize; D],
        cells: [usize; D],
    ) -> Self {
        let alone = Self::new(cells).expect("a block fits in memory");
        let addressing = Addressing { scale: 0.5f64.powi(level as i32), ..alone.addressing };
        Self { addressing, offset, domain: base.map(|count| count << level), level, ..alone }
    }

    #[inline(always)]
    pub(crate) fn addressing(&self) -> Addressing<D> {
        self.addressing
    }

    #[inline(always)]
    pub(crate) fn cells(&self) -> [usize; D] {
        self.cells
    }

    /// The number of stored values of one component, in all blocks.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.addressing.len
    }

    /// This block's part of them.
    pub(crate) fn stored(&self) -> Range<usize> {
        self.first..self.first + self.size
    }

    /// The number of stored layers along `axis`.
    #[inline(always)]
    pub(crate) fn extent(&self, axis: usize) -> usize {
        self.cells[axis] + 2 * PADDING
    }

    #[inline(always)]
    pub(crate) fn stride(&self, axis: usize) -> usize {
        self.addressing.stride(axis)
    }

    /// The position in memory of the site with this index, which counts from the first cell.
    #[inline(always)]
    pub(crate) fn linear(&self, index: [usize; D]) -> usize {
        let mut linear = self.first;
        for (axis, i) in index.into_iter().enumerate() {
            linear += (i + PADDING) * self.stride(axis);
        }
        linear
    }

    /// Whether the block has cells, and they reach this end of the domain.
    pub(crate) fn touches(&self, axis: usize, end: End) -> bool {
        let reaches = match end {
            End::Lower => self.offset[axis] == 0,
            End::Upper => self.offset[axis] + self.cells[axis] == self.domain[axis],
        };
        reaches && self.cells[axis] > 0
    }
}

/// The blocks of one rank, as every field on its grid holds them.
#[derive(Debug)]
pub(crate) struct Storage<const D: usize> {
    pub blocks: Vec<Layout<D>>,
    /// The cells in use among them.
    pub cells: usize,
}

impl<const D: usize> Storage<D> {
    /// Places `blocks`, of which there is at least one, one after another.
    pub(crate) fn new(mut blocks: Vec<Layout<D>>, cells: usize) -> Self {
        let (mut len, mut table_len) = (0, 0);
        for (number, block) in blocks.iter_mut().enumerate() {
            (block.first, block.addressing.table, block.addressing.block) =
                (len, table_len, number);
            len += block.size;
            table_len += (0..D).map(|axis| block.extent(axis)).max().unwrap_or(0);
        }
        for block in &mut blocks {
            (block.addressing.len, block.addressing.table_len) = (len, table_len);
        }
        Self { blocks, cells }
    }
}

/// Every index of the box `lower..upper`, the first axis fastest.
pub fn indices<const D: usize>(
    lower: [usize; D],
    upper: [usize; D],
) -> impl Iterator<Item = [usize; D]> {
    let first = (0..D).all(|axis| lower[axis] < upper[axis]).then_some(lower);
    std::iter::successors(first, move |&index| {
        let mut next = index;
        for axis in 0..D {
            next[axis] += 1;
            if next[axis] < upper[axis] {
                return Some(next);
            }
            next[axis] = lower[axis];
        }
        None
    })
}

/// The first index of every row of the box `lower..upper`.
pub(crate) fn rows<const D: usize>(
    lower: [usize; D],
    mut upper: [usize; D],
) -> impl Iterator<Item = [usize; D]> {
    upper[0] = upper[0].min(lower[0] + 1);
    indices(lower, upper)
}
