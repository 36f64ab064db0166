//! Values that vary along one axis only: metric weights, boundary masks, hydrostatic columns.

use crate::layout::{Layout, PADDING, Storage};
use crate::real::Real;
use crate::site::{Location, Site};

/// A layer of cells normal to an axis, or the faces below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// Its index in the domain, on its level.
    pub index: isize,
    /// The number of the domain's cells along the axis, on that level.
    pub count: usize,
    /// The level of refinement.
    pub level: usize,
}

/// A table over the stored layers of one axis, readable in either precision.
#[derive(Clone, Debug)]
pub struct Profile {
    single: Vec<f32>,
    double: Vec<f64>,
}

impl Profile {
    /// `value(block, index in the block)` for each stored layer along `axis`.
    pub(crate) fn over<const D: usize>(
        storage: &Storage<D>,
        axis: usize,
        value: &dyn Fn(&Layout<D>, isize) -> f64,
    ) -> Self {
        let mut double = vec![0.0; storage.blocks[0].addressing().table_len];
        for block in &storage.blocks {
            let table = &mut double[block.addressing().table..][..block.extent(axis)];
            for (entry, index) in table.iter_mut().zip(-(PADDING as isize)..) {
                *entry = value(block, index);
            }
        }
        Self { single: double.iter().map(|&value| value as f32).collect(), double }
    }

    /// The value throughout the site's block, of a table that varies only from block to block.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn of_block<T: Real, L: Location, const D: usize>(&self, site: Site<L, D>) -> T {
        let table = T::choose(&self.single, &self.double);
        let position = site.position_of_table(table.len());
        // SAFETY: `position_of_table` returns less than the length it is given.
        unsafe { *table.as_ptr().add(position) }
    }

    /// The value at the site's index along `axis`, the axis for which the table was made.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn at<T: Real, L: Location, const D: usize>(&self, axis: usize, site: Site<L, D>) -> T {
        let table = T::choose(&self.single, &self.double);
        let position = site.position_along(axis, table.len());
        // SAFETY: `position_along` returns less than the length it is given.
        unsafe { *table.as_ptr().add(position) }
    }
}
