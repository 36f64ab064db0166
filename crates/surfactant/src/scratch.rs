//! Work space that advection and spreading use in turn.

use tensio_mesh::{CellField, FaceField, Grid};

#[derive(Clone, Debug)]
pub(crate) struct Scratch<const D: usize> {
    /// A rounded flux still gives one cell exactly what it takes from the other.
    pub flux: FaceField<D, f32>,
    pub cells: [CellField<D>; 3],
}

impl<const D: usize> Scratch<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self { flux: FaceField::new(grid), cells: std::array::from_fn(|_| CellField::new(grid)) }
    }
}
