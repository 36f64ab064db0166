//! A box of indices in one block.

use crate::boundary::Side;
use crate::end::End;

/// The indices `lower..upper` of a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellBox<const D: usize> {
    pub block: usize,
    pub lower: [usize; D],
    pub upper: [usize; D],
}

impl<const D: usize> CellBox<D> {
    /// The indices of the faces on one side of these cells.
    #[inline(always)]
    pub(crate) fn faces_on(mut self, side: Side) -> Self {
        if side.end == End::Upper {
            self.lower[side.axis] = self.upper[side.axis];
        }
        self.upper[side.axis] = self.lower[side.axis] + 1;
        self
    }
}
