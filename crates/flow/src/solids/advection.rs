//! The velocity that advection sees in and beside solids.

use tensio_mesh::{Face, FaceField, Grid, Solids, kernel};

/// A component is continued into a solid in full once the square of its share along the wall exceeds one over
/// this. Chosen: it only keeps the flow from seeming to pass through a wall that lies along the grid.
const ALONG_WALL: f32 = 10.0;
/// A [sliver](Solids::aperture_for_steps) is held to this Courant number. Chosen.
const SLIVER_COURANT: f64 = 0.5;

/// The u of a superficial velocity `q` on a face.
#[inline]
pub(crate) fn intrinsic<const D: usize>(grid: &Grid<D>, f: Face<D>, q: f64) -> f64 {
    match grid.solids().map(|solids| solids.aperture().at(f)) {
        Some(aperture) if aperture > 0.0 => q / aperture,
        _ => q,
    }
}

/// Turns q into u on the cut faces, for a step in which a speed of `one_cell` crosses a cell.
///
/// The step allows for q alone. A sliver of gas beside a liquid can be given a far larger u, which carries next to no
/// fluid, but whose advection would diverge. So that is cut to what the step can bear.
pub(crate) fn make_intrinsic<const D: usize>(
    solids: &Solids<D>,
    one_cell: f64,
    velocity: &mut FaceField<D>,
) {
    for &f in solids.cut_faces() {
        let most =
            (SLIVER_COURANT * one_cell).max(velocity[f].abs() / solids.aperture_for_steps(f));
        velocity[f] = (velocity[f] / solids.aperture().at(f)).min(most).max(-most);
    }
}

/// Turns u into q, on a grid with solids. The ghosts go stale.
pub fn make_superficial<const D: usize>(grid: &Grid<D>, velocity: &mut FaceField<D>) {
    if let Some(solids) = grid.solids() {
        solids.cut_faces().iter().for_each(|&f| velocity[f] *= solids.aperture().at(f));
        close(grid, velocity);
    }
}

/// Stops the flow through the closed faces.
pub(crate) fn close<const D: usize>(grid: &Grid<D>, velocity: &mut FaceField<D>) {
    grid.solids().inspect(|solids| solids.closed_faces().fill(velocity, kernel!(|_| 0.0)));
}

/// Continues u, which has its ghosts, under the surfaces. A jump to rest there would make a high-order
/// difference oscillate wherever the boundary layer is [thinner than a cell](crate::wall_layer).
pub(crate) fn continue_into<const D: usize>(solids: &Solids<D>, velocity: &mut FaceField<D>) {
    for face in solids.submerged_faces() {
        let along = 1.0 - face.normal[face.site.axis()].powi(2);
        velocity[face.site] = f64::from((ALONG_WALL * along).min(1.0)) * velocity[face.source()];
    }
}
