//! A start at which each fluid has its own velocity.

use tensio_discretization::mean;
use tensio_linsolve::SolveError;
use tensio_mesh::{FaceField, Grid, kernel};
use tensio_phasefield::Interface;

use crate::boundaries::VelocityBoundaries;
use crate::mixture::Blending;
use crate::projection::{Accuracy, Projection};

/// The inner fluid counts as this many times heavier, and so keeps its velocity to as many parts.
const HEAVY: f64 = 1e4;
/// A share of inner fluid below this is left to the outer one.
const TRACE: f64 = 0.01;

/// Gives the inner fluid the velocity `inner`, and makes `velocity` free of divergence around it.
///
/// A projection with the true densities would share the inner fluid's momentum with what it pushes
/// aside, and leave a bubble none. Here the outer fluid alone gives way.
pub fn launch_inner_fluid<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    blending: Blending,
    boundaries: &VelocityBoundaries<D>,
    inner: &FaceField<D>,
    velocity: &mut FaceField<D>,
) -> Result<(), SolveError> {
    let fraction = &mut *grid.scratch_cells();
    blending.fill_fraction(grid.cells(), interface, interface.phi(), fraction);
    grid.mirror(fraction, 1);
    let yielding = kernel!(|f| (1.0 + HEAVY * (mean(fraction, f) - TRACE).max(0.0)).recip());
    grid.faces().update(velocity, kernel!(|f, outer| inner[f] + yielding(f) * (outer - inner[f])));
    boundaries.apply(grid, velocity, 0);
    let mut projection = Projection::new(grid);
    projection.set_specific_volume(grid, kernel!(|f| (HEAVY * yielding(f)) as f32));
    let accuracy = Accuracy::at_start(grid, velocity);
    projection.apply(grid, velocity, accuracy).map(drop)
}
