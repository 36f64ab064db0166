//! The pressure gradient and the weight on the coarse face of a seam between two levels.
//!
//! Each fine cell on the seam is linked to the coarse one, and the force is the mean over those links of
//!
//! `(-change of p + rho g . change of x) / distance`.
//!
//! The projection joins the same cells. A link runs at a slant, but the formula is the one that holds between
//! any two cells, and the [capillary force](crate::geometric_force) follows it too. So a pressure balances
//! a drop or a pool at rest just as exactly where its surface crosses a seam.

use tensio_discretization::{dot, gradient, jump, mean};
use tensio_mesh::{Cell, Face, Grid, SeamFace, kernel, per_axis, sum_axes};

use crate::hydrostatic::Hydrostatic;
use crate::mixture::Mixture;

/// The distance across a seam, in coarse cells.
pub(crate) const LINK_LENGTH: f64 = 0.75;

/// From the cell below a fine face of a seam to the one above it; one of them is the coarse cell.
#[inline(always)]
fn link<const D: usize>(grid: &Grid<D>, seam: SeamFace<D>) -> [f64; D] {
    let h = grid.cell_size(seam.face);
    per_axis(kernel!(|axis| match axis == seam.side.axis {
        true => 2.0 * LINK_LENGTH * h,
        false => seam.side.outward() * (0.5 - (grid.domain_index(seam.face, axis) % 2) as f64) * h,
    }))
}

/// Hands `add` each coarse face of a seam, and what the links add there to the stencil's
/// `-grad p + (rho - rho_far) g`, over the reference density. The ghosts of `pressure` hold the values of
/// the coarse cells.
pub(crate) fn seam_forces<const D: usize>(
    grid: &Grid<D>,
    mixture: &Mixture<D>,
    hydrostatic: &Hydrostatic<D>,
    pressure: &tensio_mesh::CellField<D>,
    add: &mut dyn FnMut(Face<D>, f64),
) {
    let (gravity, reference) = (mixture.fluids.gravity, mixture.reference.density);
    // The far field's pressure. Along a periodic axis it jumps at the side, and its density counts instead.
    let far = kernel!(|c: Cell<D>, across: usize| {
        sum_axes::<D, f64>(kernel!(|axis| match axis == across && grid.is_periodic(axis) {
            true => 0.0,
            false => gravity[axis] * hydrostatic.head(axis, c),
        }))
    });
    let along_link = kernel!(|seam: SeamFace<D>| {
        let density = f64::from(mixture.density_law()(mean(&mixture.fraction, seam.face)) as f32);
        let rise =
            jump(pressure, seam.face) - seam.side.outward() * far(seam.leaf(), seam.side.axis);
        density * dot(gravity, link(grid, seam)) - rise / reference
    });
    grid.seams().average(along_link, |seam, links| {
        let (f, axis) = (seam.face, seam.side.axis);
        let links = links + seam.side.outward() * far(seam.leaf(), axis) / reference;
        let borne = if grid.is_periodic(axis) { 0.0 } else { hydrostatic.density(f) };
        let stencil = (mixture.density.at(f) - borne) * gravity[axis]
            - gradient(grid, pressure, f) / reference;
        add(f, links / (LINK_LENGTH * grid.cell_size(f)) - stencil);
    });
}
