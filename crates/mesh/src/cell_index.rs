//! Keeping a cell for later, in less room than its site takes.

use crate::grid::Grid;
use crate::site::{Cell, Site};

/// A cell of a grid, or the first ghost above a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellIndex<const D: usize> {
    block: usize,
    index: [usize; D],
}

impl<const D: usize> CellIndex<D> {
    /// The index of `cell`.
    pub fn new(cell: Cell<D>) -> Self {
        Self { block: cell.block(), index: std::array::from_fn(|axis| cell.index(axis) as usize) }
    }

    /// The cell again, on the same `grid`.
    #[inline(always)]
    pub fn cell(self, grid: &Grid<D>) -> Cell<D> {
        Site::row(grid.storage().blocks[self.block], 0, self.index, 1)(0)
    }
}
