//! The equations on a refined grid, and on each of its levels.
//!
//! On a seam, each fine cell is joined to the coarse one by a conductance of its own, over the 1.5 fine
//! cells between their centres. The matrix is thus symmetric. The flux summed over a coarse face is the
//! second-order one of Losasso, Fedkiw & Osher (2006). Each fine part of it also feels the gradient along
//! the seam, since the two centres are not in line, and that leaves an error of first order in the solution.
//! A projection solves only for one step's change of the pressure, so the flow keeps its second order.
//!
//! A stencil cannot give a coarse cell several neighbours on one side. Its conductance there is
//! therefore zero, and the fine cells' flux is added as an irregular term.

use tensio_mesh::{
    Cell, CellField, FaceField, Ghost, Grid, Interpolation, Real, SeamFace, Seams, kernel,
};

use crate::coefficients::Coefficients;

/// The distance across a seam, in fine cells.
const SEAM_LENGTH: f32 = 1.5;

#[derive(Clone, Debug)]
pub(crate) struct RefinedLevels<const D: usize> {
    pub leaves: Coefficients<D>,
    /// From level 1 up, each with its covered cells.
    pub levels: Vec<Coefficients<D>>,
}

impl<const D: usize> RefinedLevels<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        let levels = grid.single_levels().iter().cloned().map(Coefficients::new).collect();
        Self { leaves: Coefficients::new(grid.clone()), levels }
    }

    /// Derives the levels and the `base` from the leaves, whose seams are still set as if both cells were of
    /// one size.
    pub(crate) fn derive<const SINK: bool>(&mut self, base: &mut Coefficients<D>) {
        let Self { leaves, levels } = self;
        let mut finer: Option<&mut Coefficients<D>> = None;
        for level in levels.iter_mut().rev().chain([base]) {
            level.grid.take_from(&mut level.k, &leaves.grid, &leaves.k);
            if SINK {
                level.grid.take_from(&mut level.sink, &leaves.grid, &leaves.sink);
            }
            if let Some(fine) = finer {
                cover::<SINK, D>(fine, level);
                lengthen(fine.grid.seams_with(&level.grid), &mut fine.k);
                fine.set_gain::<SINK>();
            }
            finer = Some(level);
        }
        let Coefficients { grid, k, .. } = leaves;
        lengthen(grid.seams(), k);
        grid.seams().each_coarse(|seam| k[seam.face] = 0.0);
    }
}

/// Sets the covered cells of the `coarse` level. A coarse conductance is the sum of the fine ones on its
/// face, over twice their distance.
fn cover<const SINK: bool, const D: usize>(fine: &Coefficients<D>, coarse: &mut Coefficients<D>) {
    let halved = &mut *fine.grid.scratch_faces();
    fine.grid.faces().fill(halved, kernel!(|f| 0.5 * fine.k[f]));
    fine.grid.restrict(halved, &coarse.grid, &mut coarse.k, Interpolation::Sum);
    coarse.grid.fill_ghosts(&mut coarse.k, 0, |_, _| Ghost::Kept);
    if SINK {
        fine.grid.restrict(&fine.sink, &coarse.grid, &mut coarse.sink, Interpolation::Sum);
    }
}

fn lengthen<const D: usize>(seams: Seams<D>, k: &mut FaceField<D, f32>) {
    seams.each_fine(|seam| k[seam.face] /= SEAM_LENGTH);
}

/// Hands each coarse cell on a seam what the fine cells conduct into it. The ghosts of `x` hold its value.
pub(crate) fn conduct<T: Real, const D: usize>(
    seams: Seams<D>,
    k: &FaceField<D, f32>,
    x: &CellField<D, T>,
    mut receive: impl FnMut(Cell<D>, f64),
) {
    let flux =
        kernel!(|seam: SeamFace<D>| k.at(seam.face) * (x[seam.leaf()] - x[seam.ghost()]).wide());
    seams.add_up(flux, kernel!(|seam: SeamFace<D>, sum| receive(seam.leaf(), sum)));
}
