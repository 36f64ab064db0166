//! Work space that the stages of a step use in turn.

use std::ops::{Deref, DerefMut};
use std::sync::{MutexGuard, PoisonError};

use ndarray::Array2;

use crate::field::Field;
use crate::grid::Grid;
use crate::pool::Pool;
use crate::real::Real;
use crate::site::{AtCell, AtEdge, AtFace, Location, components};

/// The pool's fields of one precision.
fn shelf<T: Real>(pool: &Pool) -> MutexGuard<'_, Vec<Array2<T>>> {
    T::shelf(pool).lock().unwrap_or_else(PoisonError::into_inner)
}

/// A field on loan from [`Grid::scratch`], to which it returns when it is dropped.
#[derive(Debug)]
pub struct Scratch<'a, L: Location, const D: usize, T: Real = f64> {
    field: Field<L, D, T>,
    pool: &'a Pool,
}

impl<const D: usize> Grid<D> {
    /// A work field. It holds whatever its last user left, so write each value before reading it.
    /// Memory is allocated only when more are in use at once than ever before.
    #[inline(never)]
    pub fn scratch<L: Location, T: Real>(&self) -> Scratch<'_, L, D, T> {
        let (pool, shape) = (self.pool(), (components::<L, D>(), self.layout().len()));
        let mut shelf = shelf::<T>(pool);
        // The latest to be returned is the likeliest to be in the cache.
        let field = match shelf.iter().rposition(|values| values.dim() == shape) {
            Some(place) => Field::with_storage(self.layout(), shelf.remove(place)),
            None => Field::new(self),
        };
        Scratch { field, pool }
    }

    /// Frees the work fields that are not on loan.
    pub fn release_scratch(&self) {
        shelf::<f32>(self.pool()).clear();
        shelf::<f64>(self.pool()).clear();
    }

    /// [`Grid::scratch`] at cells.
    pub fn scratch_cells<T: Real>(&self) -> Scratch<'_, AtCell, D, T> {
        self.scratch()
    }

    /// [`Grid::scratch`] at faces.
    pub fn scratch_faces<T: Real>(&self) -> Scratch<'_, AtFace, D, T> {
        self.scratch()
    }

    /// [`Grid::scratch`] at edges.
    pub fn scratch_edges<T: Real>(&self) -> Scratch<'_, AtEdge, D, T> {
        self.scratch()
    }
}

impl<L: Location, const D: usize, T: Real> Drop for Scratch<'_, L, D, T> {
    #[inline(never)]
    fn drop(&mut self) {
        shelf(self.pool).push(self.field.take_storage());
    }
}

impl<L: Location, const D: usize, T: Real> Deref for Scratch<'_, L, D, T> {
    type Target = Field<L, D, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.field
    }
}

impl<L: Location, const D: usize, T: Real> DerefMut for Scratch<'_, L, D, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.field
    }
}
