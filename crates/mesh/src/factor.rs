//! A factor that varies from cell to cell on some grids, and is 1 on others.

use crate::field::CellField;
use crate::grid::Grid;
use crate::layout::Layout;
use crate::site::Cell;

/// A field that takes next to no memory while it is 1 everywhere.
///
/// A kernel reads it in the same way in both cases, so that it is compiled once: while the factor is 1,
/// all rows share one row of ones, which stays in the cache.
#[derive(Clone, Debug)]
pub struct Factor<const D: usize> {
    // Invariant: with a mask of ones, `values` is a field of `len` values. With a mask of zeros, it has
    // at least `table_len`.
    values: CellField<D>,
    row_mask: usize,
    len: usize,
    table_len: usize,
}

impl<const D: usize> Factor<D> {
    /// 1 everywhere, for good.
    pub fn one(grid: &Grid<D>) -> Self {
        let (len, table_len) = (grid.layout().len(), grid.layout().addressing().table_len);
        let row = std::array::from_fn(|axis| if axis == 0 { table_len } else { 0 });
        let mut values = CellField::zeros(Layout::new(row).expect("a row fits in memory"));
        values.set_all(1.0);
        Self { values, row_mask: 0, len, table_len }
    }

    /// The values of a field.
    pub fn varying(values: CellField<D>) -> Self {
        let (len, table_len) = (values.layout().len(), values.layout().addressing().table_len);
        Self { values, row_mask: usize::MAX, len, table_len }
    }

    /// The field, if the factor varies.
    pub fn field(&self) -> Option<&CellField<D>> {
        (self.row_mask != 0).then_some(&self.values)
    }

    /// Changes the field, if the factor varies. `change` may move it to another grid.
    pub fn change(&mut self, change: impl FnOnce(&mut CellField<D>)) {
        if self.row_mask != 0 {
            // No site passes the checks of `at` until the invariant holds again.
            self.len = 0;
            change(&mut self.values);
            let layout = self.values.layout();
            (self.len, self.table_len) = (layout.len(), layout.addressing().table_len);
        }
    }

    /// The value in a cell.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn at(&self, c: Cell<D>) -> f64 {
        let along = c.position_in_row(self.table_len);
        let row = c.position_in_field(self.len).wrapping_sub(along);
        // SAFETY: the position is that in a field of `len` values, or else less than `table_len`.
        unsafe { *self.values.as_ptr().add((row & self.row_mask).wrapping_add(along)) }
    }
}
