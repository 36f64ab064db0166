//! The normal along which the profile relaxes. It does not see ripples of the grid's own size.

use tensio_discretization::{cell_gradient, dot, mean};
use tensio_mesh::{CellField, Face, Grid, kernel, per_axis};

use crate::local_thickness::LocalThickness;

/// Where `|grad psi|` is below this, as in the bulk, n fades, and with it the sharpening. Chosen.
const MIN_SLOPE: f64 = 0.1;

/// The stencil of the profile's far tails.
#[derive(Clone, Copy)]
pub(crate) struct Tails {
    /// n passes to it between these distances from the interface, in eps.
    distances: [f64; 2],
    /// Whether it averages the compact differences with the weights 1, 2, 3, 2, 1 instead of 1, 2, 1. That damps a
    /// long ripple 8/3 times as fast, and the shortest no faster.
    is_widest: bool,
}

impl Tails {
    /// For one thickness. The distances are chosen; at the first, phi is within 1e-3 of 0 or 1.
    pub(crate) const EVEN: Self = Self { distances: [7.0, 9.0], is_widest: false };
    /// Where the thickness varies. A taper strains the tails, and has up to twice the cells across them, so
    /// that a stencil damps less. Chosen: with the other one they shed specks.
    pub(crate) const GRADED: Self = Self { distances: [4.0, 6.0], is_widest: true };
}

/// n at a face: `grad psi` over its length in the two cells.
///
/// Its component across the face is the compact difference less a sixteenth of that difference's
/// own fourth difference. This removes ripples of the grid's size, and changes a smooth psi only at
/// fourth order, so the relaxation leaves a curved interface where it is. At second order it would
/// reshape a drop, and drive a steady flow. The far tails need more damping, and get the [wider](Tails)
/// stencil. So does a profile that is `thinning`, to that extent.
#[inline(always)]
pub(crate) fn smooth_normal<const D: usize>(
    grid: &Grid<D>,
    thickness: LocalThickness,
    psi: &CellField<D>,
    f: Face<D>,
    tails: Tails,
    thinning: f64,
) -> [f64; D] {
    let (one, other) = (cell_gradient(grid, psi, f.below()), cell_gradient(grid, psi, f.above()));
    // The difference between the cells that are `k` further from the face than its own two.
    let apart =
        kernel!(|k: isize| psi[f.above().shift(f.axis(), k)] - psi[f.below().shift(f.axis(), -k)]);
    let across = (6.0 * apart(0) + 5.0 * apart(1) - apart(2)) * (16.0 * grid.cell_size(f)).recip();
    let tail = thickness.ramp(mean(psi, f), tails.distances);
    let widest = (apart(0) + apart(1) + apart(2)) * (9.0 * grid.cell_size(f)).recip();
    let slope: [f64; D] = per_axis(kernel!(|a| {
        let wide = 0.5 * (one[a] + other[a]);
        let damped = if tails.is_widest { widest } else { wide };
        if a == f.axis() { across + tail.max(thinning) * (damped - across) } else { wide }
    }));
    // On a ridge of psi the cells' slopes vanish before the face's does. Taking the larger length
    // keeps n from growing without bound there.
    let squared = 0.5 * (dot(one, one) + dot(other, other)).max(dot(slope, slope));
    let squared = squared + tail * (dot(slope, slope) - squared);
    let scale = squared.max(MIN_SLOPE * MIN_SLOPE).sqrt().recip();
    per_axis(kernel!(|a| slope[a] * scale))
}
