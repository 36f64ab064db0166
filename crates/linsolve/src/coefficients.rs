//! The equations of one level of a multigrid.

use tensio_mesh::{Cell, CellField, Face, FaceField, Grid, Real, kernel, sum_axes};

use crate::hierarchy::cell_count;

/// Over-relaxation improves the smoothing of a red-black sweep (Yavneh 1996).
const RELAXATION: f32 = 1.15;

/// One level's coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Coefficients<const D: usize> {
    pub grid: Grid<D>,
    /// The conductances.
    pub k: FaceField<D, f32>,
    pub sink: CellField<D, f32>,
    /// The relaxation factor over the diagonal.
    pub gain: CellField<D, f32>,
}

impl<const D: usize> Coefficients<D> {
    pub(crate) fn new(grid: Grid<D>) -> Self {
        let (sink, gain) = (CellField::new(&grid), CellField::new(&grid));
        Self { k: FaceField::new(&grid), sink, gain, grid }
    }

    /// The left side of the equation at one cell.
    #[inline(always)]
    pub(crate) fn apply<const SINK: bool, T: Real>(&self, x: &CellField<D, T>, c: Cell<D>) -> T {
        let k = kernel!(|f: Face<D>| T::of(self.k[f].wide()));
        let conducted = sum_axes::<D, T>(kernel!(|a| {
            k(c.lower(a)) * (x[c] - x[c.shift(a, -1)]) + k(c.upper(a)) * (x[c] - x[c.shift(a, 1)])
        }));
        if SINK { conducted + T::of(self.sink[c].wide()) * x[c] } else { conducted }
    }

    pub(crate) fn set_gain<const SINK: bool>(&mut self) {
        let Self { grid, k, sink, gain } = self;
        // One Gauss-Seidel step solves a single cell exactly.
        let relaxation = if cell_count(grid) == 1 { 1.0 } else { RELAXATION };
        grid.cells().fill(
            gain,
            kernel!(|c: Cell<D>| {
                let faces = sum_axes::<D, f32>(kernel!(|a| k[c.lower(a)] + k[c.upper(a)]));
                let diagonal = if SINK { faces + sink[c] } else { faces };
                let gain = relaxation / diagonal;
                if diagonal > 0.0 { gain } else { 0.0 }
            }),
        );
    }
}
