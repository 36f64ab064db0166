//! How fast the profile must relax at an acute wedge.
//!
//! The fluid on a wall is at rest, so there only the relaxation moves the line. Its flux along the wall is
//! `u_r phi (1 - phi) (1 - |grad psi|) sin theta`. A line of speed U therefore stretches its profile in proportion to
//! `U / (u_r sin theta)`. Behind an acute wedge the stretched tail parts from the line, and gathers into specks.
//! On a tilted or curved wall the grid itself strains that tail, and an undamped line at rest would ring.

use tensio_discretization::{cell_gradient, cell_mean, dot};
use tensio_mesh::{FaceField, Grid};

use super::inertia::Inertia;
use super::line::{Line, nearness, takes_samples, wall_velocity};
use super::shore::ShoreCell;
use crate::sides::line_means::InterfaceView;

/// u_r is this many times `U cos theta / sin theta`, where viscosity rules and where it does not. Measured: water that recedes
/// from 25 to 30 degrees stirs the air on a side at 20, and on some tilted planes at 40.
const SPEED_RATIO: [f64; 2] = [40.0, 60.0];
/// The floor of that sine. Chosen: a flatter wedge would ask for more than a step can afford.
const LEAST_SINE: f64 = 0.5;
/// The flow is taken from this many cells off the wall on, where it moves with the interface.
const CLEAR_OF_WALL: f64 = 1.25;
/// A retreat raises u_r to at most so many cells per step, where viscosity rules and where it does not. That bounds the
/// stages, and a line that is faster leaves a film in truth. Measured: at 0.7, water at 45 degrees stirs the air, and
/// a liquid that is five times as viscous does not.
const MOST_CELLS: [f64; 2] = [0.65, 1.6];

impl<const D: usize> Line<D> {
    /// The u_r that this rank's part of the line needs in the next `step` of the flow `u`, if the rest of the interface
    /// needs `floor`.
    pub(super) fn needed_relaxation(
        &self,
        grid: &Grid<D>,
        view: InterfaceView<D>,
        inertia: Inertia,
        u: &FaceField<D>,
        step: f64,
        floor: f64,
    ) -> f64 {
        let most = inertia.between(MOST_CELLS) * grid.finest_spacing() / step;
        let is_at_line = |it: &&ShoreCell<D>| {
            view.band.holds(it.cell) && nearness(view, it, view.psi[it.cell]) > 0.0
        };
        let needed = |it: &ShoreCell<D>| {
            let in_retreat = inertia.between(SPEED_RATIO) * self.retreat(grid, view, u, it);
            in_retreat.min(most).max(floor * factor_at_rest(it, inertia))
        };
        self.shore()
            .filter(|it| it.distance >= CLEAR_OF_WALL && takes_samples(it))
            .filter(is_at_line)
            .map(needed)
            .fold(floor, f64::max)
    }

    /// `U cos theta / sin theta`, by the flow `u` in a cell. It is not positive unless the acute side shrinks.
    fn retreat(
        &self,
        grid: &Grid<D>,
        view: InterfaceView<D>,
        u: &FaceField<D>,
        it: &ShoreCell<D>,
    ) -> f64 {
        let (c, wall) = (it.cell, wall_velocity(grid, self.coast(), it, u));
        let relative: [f64; D] = std::array::from_fn(|a| cell_mean(u, c, a) - wall[a]);
        // `U sin theta`, towards the inner fluid.
        let inward =
            4.0 * nearness(view, it, view.psi[c]) * dot(relative, cell_gradient(grid, view.psi, c));
        inward * it.cosine / (1.0 - it.cosine.powi(2)).max(LEAST_SINE.powi(2))
    }
}

/// By how much the floor of u_r must be raised for a line at rest: without viscosity by `1 / sin^2 theta`, and at most by 2.
/// Measured on water at 150 degrees on a sphere in three dimensions, which stirs the air under it at the plain floor.
fn factor_at_rest<const D: usize>(it: &ShoreCell<D>, inertia: Inertia) -> f64 {
    let squared_cosine = if it.lies_along_grid() { 0.0 } else { it.cosine.powi(2).min(0.5) };
    inertia.between([1.0, (1.0 - squared_cosine).recip()])
}
