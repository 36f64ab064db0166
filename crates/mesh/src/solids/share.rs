//! A share of a cell or a face, which is 1 everywhere on a grid without solids.

use std::marker::PhantomData;

use crate::field::Field;
use crate::site::{Location, Site};

/// A kernel reads it in the same way with and without solids, as it does a [`Factor`](crate::Factor), so that
/// it is compiled once.
#[derive(Clone, Copy, Debug)]
pub struct Share<'a, L, const D: usize> {
    // Invariant: with a mask of ones, `values` are those of a field of `len` values per component. With a mask
    // of zeros, there are `table_len`.
    values: &'a [f32],
    row_mask: usize,
    len: usize,
    table_len: usize,
    location: PhantomData<L>,
}

impl<'a, L: Location, const D: usize> Share<'a, L, D> {
    /// `field`, or else the row of `ones`, on a grid with `len` values per component.
    pub(super) fn new(field: Option<&'a Field<L, D, f32>>, ones: &'a [f32], len: usize) -> Self {
        let (values, row_mask, len) = field
            .map_or((ones, 0, len), |field| (field.values(), usize::MAX, field.layout().len()));
        Self { values, row_mask, len, table_len: ones.len(), location: PhantomData }
    }

    /// The share at a site.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn at(&self, site: Site<L, D>) -> f64 {
        let along = site.position_in_row(self.table_len);
        let row = site.position_in_field(self.len).wrapping_sub(along);
        // SAFETY: the position is that in a field of `len` values per component, or else less than `table_len`.
        f64::from(unsafe { *self.values.as_ptr().add((row & self.row_mask).wrapping_add(along)) })
    }
}
