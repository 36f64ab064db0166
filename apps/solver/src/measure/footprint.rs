//! The area of interface that enters through the sides.
//!
//! Where the interface ends on a side, its area changes by `n . m` times the area of that side which
//! the inner fluid gains; n is the interface's normal and m the side's. This holds whether the flow
//! carries the interface through the side or the side lays a new one, as an inlet does that changes its
//! fluid.

use tensio_discretization::{face_gradient, interpolate_cubic, mean, unit};
use tensio_mesh::{Face, Grid, Side};
use tensio_phasefield::Interface;

use super::thin_parts::is_flat;
use crate::setup::imposed::norm;

/// Where psi is flatter than this it has no direction.
const FLAT: f64 = 1e-6;

/// The inner fluid's share of each of the block's faces on the sides that fluid crosses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprint(Vec<f64>);

impl Footprint {
    pub(crate) fn new<const D: usize>(grid: &Grid<D>, interface: &Interface<D>) -> Self {
        Self(crossed_faces(grid).map(|(side, f)| inner_share(grid, interface, side, f)).collect())
    }

    /// Follows `interface`. Returns the integral of `per_area` over the interface that has entered
    /// since the last call, less that over what has left.
    pub(crate) fn follow<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        per_area: impl Fn(Side, Face<D>) -> f64,
    ) -> f64 {
        if !Side::all(D).any(|side| grid.boundary(side).is_crossed()) {
            return 0.0;
        }
        let (psi, mut entered) = (interface.psi(), 0.0);
        // psi changes only in the band.
        let shares =
            if interface.band().reaches_crossed_side(grid) { &mut self.0[..] } else { &mut [] };
        for (share, (side, f)) in shares.iter_mut().zip(crossed_faces(grid)) {
            let now = inner_share(grid, interface, side, f);
            let gained = now - std::mem::replace(share, now);
            if gained != 0.0 {
                let mut slope = face_gradient(grid, psi, f);
                // A front that runs along the side lies on a ridge against its own mirror image.
                if is_flat(slope) {
                    let rise = psi[side.cell(f, 0)] - psi[side.cell(f, 1)];
                    slope[side.axis] = side.outward() * rise / grid.cell_size(f);
                }
                let cosine = side.outward() * unit(slope, FLAT)[side.axis];
                entered += grid.area_weight(f)
                    * grid.apertures().at(f)
                    * per_area(side, f)
                    * gained
                    * cosine;
            }
        }
        grid.team().total(entered) * grid.unit_volume() / grid.spacing()
    }
}

fn crossed_faces<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = (Side, Face<D>)> {
    let sides = Side::all(D).filter(|&side| grid.boundary(side).is_crossed());
    sides.flat_map(|side| grid.faces_on(side).map(move |face| (side, face)))
}

/// The share of a face on which psi, taken as linear, is positive.
fn inner_share<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    side: Side,
    f: Face<D>,
) -> f64 {
    let (level, h) = (mean(interface.psi(), f), grid.cell_size(f));
    if level.abs() > h {
        return f64::from(level > 0.0);
    }
    // As the contour has it, so that both see a flat front arrive in the same step.
    let level = interpolate_cubic(grid, interface.psi(), grid.position(f));
    let mut along = face_gradient(grid, interface.psi(), f);
    along[side.axis] = 0.0;
    (0.5 + level / (h * norm(along).max(FLAT))).clamp(0.0, 1.0)
}
