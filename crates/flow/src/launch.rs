//! A start at which each fluid has its own velocity.

use tensio_discretization::mean;
use tensio_linsolve::SolveError;
use tensio_mesh::{FaceField, Grid, Interpolation, kernel};
use tensio_phasefield::Interface;

use crate::boundaries::VelocityBoundaries;
use crate::method::Blending;
use crate::mixture::fill_fraction;
use crate::projection::Projection;

/// In this projection the inner fluid counts as this many times denser than the outer one, so its
/// velocity changes by about one part in as many. Chosen: a larger ratio is harder to solve.
const DENSITY_RATIO: f64 = 1e4;
/// A face with less inner fluid than this share counts as outer fluid. Chosen, so that the faint
/// tail of the profile does not make the drop act larger than it is.
const TRACE: f64 = 0.01;

/// Gives the inner fluid the velocity `inner`, and makes `velocity` free of divergence around it.
///
/// A projection with the true densities would share the inner fluid's momentum with the fluid that it
/// displaces, which would all but stop a bubble. Here only the outer fluid's velocity adjusts.
pub fn launch_inner_fluid<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    blending: Blending,
    boundaries: &VelocityBoundaries<D>,
    inner: &FaceField<D>,
    velocity: &mut FaceField<D>,
) -> Result<(), SolveError> {
    let fraction = &mut *grid.scratch_cells();
    fill_fraction(blending, grid.cells(), interface, interface.phi(), fraction);
    grid.mirror_across(fraction, 1, Interpolation::Constant);
    // 1 in the outer fluid, and nearly 0 in the inner one.
    let specific_volume =
        kernel!(|f| (1.0 + DENSITY_RATIO * (mean(fraction, f) - TRACE).max(0.0)).recip());
    let blended = kernel!(|f, outer| inner[f] + specific_volume(f) * (outer - inner[f]));
    grid.faces().update(velocity, blended);
    let mut projection = Projection::new(grid);
    projection.set_specific_volume(grid, kernel!(|f| (DENSITY_RATIO * specific_volume(f)) as f32));
    projection.apply_at_start(grid, boundaries, velocity)
}
