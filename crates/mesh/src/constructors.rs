//! Making fields, regions and profiles for a grid.
//!
//! A [`Grid`] is built from those types, so their own files know only a layout.

use std::ops::Range;

use crate::field::{CellField, FaceField, Field};
use crate::grid::Grid;
use crate::profile::{Layer, Profile};
use crate::real::Real;
use crate::region::Region;
use crate::site::Location;

impl<L: Location, const D: usize, T: Real> Field<L, D, T> {
    /// Zero everywhere.
    pub fn new(grid: &Grid<D>) -> Self {
        Self::zeros(grid.layout())
    }
}

impl<const D: usize> CellField<D> {
    /// `value(position)` at every cell centre; the ghosts are left zero.
    pub fn sampled(grid: &Grid<D>, value: impl Fn([f64; D]) -> f64) -> Self {
        let mut field = Self::new(grid);
        for cell in grid.cells().sites() {
            field[cell] = value(grid.position(cell));
        }
        field
    }
}

impl<const D: usize> FaceField<D> {
    /// `value(axis, position)` at every face centre; the ghosts are left zero.
    pub fn sampled(grid: &Grid<D>, value: impl Fn(usize, [f64; D]) -> f64) -> Self {
        let mut field = Self::new(grid);
        for face in grid.faces().sites() {
            field[face] = value(face.axis(), grid.position(face));
        }
        field
    }
}

impl<L: Location, const D: usize> Region<L, D> {
    /// The sites whose index along each axis lies in `range(component, axis)`, on a uniform grid.
    pub fn boxed(grid: &Grid<D>, range: impl Fn(usize, usize) -> Range<usize>) -> Self {
        Self::of_ranges(grid.storage(), grid.team(), range)
    }
}

impl Profile {
    /// `value(index in the domain)` for every layer of the block along `axis`, ghosts included.
    pub fn new<const D: usize>(grid: &Grid<D>, axis: usize, value: impl Fn(isize) -> f64) -> Self {
        Self::of_layers(grid, axis, |layer| value(layer.index))
    }

    /// `value(layer)` for every stored layer along `axis`, on every level.
    pub fn of_layers<const D: usize>(
        grid: &Grid<D>,
        axis: usize,
        value: impl Fn(Layer) -> f64,
    ) -> Self {
        Self::over(grid.storage(), axis, &|block, i| {
            let index = block.offset[axis] as isize + i;
            value(Layer { index, count: block.domain[axis], level: block.level })
        })
    }
}
