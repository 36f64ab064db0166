//! Keeping small cut cells from shortening an explicit step.
//!
//! A transported amount is its cell's value times a *capacity*. That is the cell's volume, unless the flow could
//! pass through so little volume much faster than through a whole cell. What passes through a cell's largest
//! face must also pass through the others, so those bound the flow. Only cells that keep a corner are enlarged,
//! by a twentieth of a cell at most, and the amounts are still conserved exactly.
//!
//! A diffusive flux has a *conductance* in place of the aperture. It is lowered until no cell relaxes faster than a
//! whole one does, which is still within a few steps.

use crate::field::{CellField, FaceField};
use crate::ghosts::Ghost;
use crate::grid::Grid;
use crate::layout::REACH;
use crate::refined::interpolation::Interpolation;
use crate::site::Cell;

/// No wet cell has less capacity. Chosen: the trace of divergence that a projection leaves is divided by it.
const LEAST_CAPACITY: f32 = 0.04;
/// A face conducts at most this many times the capacity of either cell. A thin layer along the grid then
/// keeps its conductance along the wall.
const MOST_CONDUCTANCE: f32 = 2.0;

fn on_faces<const D: usize>(field: &FaceField<D, f32>, c: Cell<D>) -> impl Iterator<Item = f32> {
    (0..D).flat_map(move |axis| [field[c.lower(axis)], field[c.upper(axis)]])
}

pub(super) fn capacities<const D: usize>(
    grid: &Grid<D>,
    volume: &CellField<D, f32>,
    aperture: &FaceField<D, f32>,
    wall_cells: &[Cell<D>],
) -> CellField<D, f32> {
    let mut capacity = volume.clone();
    for &c in wall_cells {
        let others = on_faces(aperture, c).sum::<f32>() - on_faces(aperture, c).fold(0.0, f32::max);
        capacity[c] = volume[c].max(others / (2 * D - 1) as f32).max(LEAST_CAPACITY);
    }
    grid.mirror_across(&mut capacity, REACH, Interpolation::Constant);
    capacity
}

pub(super) fn conductances<const D: usize>(
    grid: &Grid<D>,
    capacity: &CellField<D, f32>,
    aperture: &FaceField<D, f32>,
    wall_cells: &[Cell<D>],
) -> FaceField<D, f32> {
    let mut conductance = aperture.clone();
    let most = |c: Cell<D>| MOST_CONDUCTANCE * capacity[c];
    for f in grid.faces().sites() {
        conductance[f] = aperture[f].min(most(f.below())).min(most(f.above()));
    }
    let mut allowed = CellField::<D, f32>::new(grid);
    allowed.set_all(1.0);
    for &c in wall_cells {
        allowed[c] =
            ((2 * D) as f32 * capacity[c] / on_faces(&conductance, c).sum::<f32>()).min(1.0);
    }
    grid.mirror_across(&mut allowed, 1, Interpolation::Constant);
    for f in grid.faces().sites() {
        conductance[f] *= allowed[f.below()].min(allowed[f.above()]);
    }
    grid.fill_ghosts_across(&mut conductance, 1, Interpolation::Constant, |_, _| Ghost::Even);
    conductance
}
