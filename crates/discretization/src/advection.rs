//! Fifth-order upwind stencils. They read three ghost layers.

use tensio_mesh::{CellField, Face, FaceField, Grid, Real, kernel, per_axis, sum_axes};

use crate::stencils::transverse_mean;

/// Jiang & Shu's epsilon: a smoothness indicator below this, relative to the scale squared, counts as
/// smooth.
const WENO_EPSILON: f64 = 1e-6;
/// The fourth difference damps a wave by this many times `(u k dt)^4` a step: a little more than the
/// 3/4 by which the time scheme amplifies it.
const DAMPING: f64 = 0.8;
/// The damping grows no further beyond this Courant number. Chosen: a larger one is stable only
/// through viscosity, which then does the damping.
const LARGEST_DAMPED_COURANT: f64 = 0.48;

/// The five cells around the one upwind of a face, from upwind to downwind.
#[inline(always)]
fn upwind_cells<const D: usize>(
    q: &CellField<D, impl Real>,
    f: Face<D>,
    velocity: f64,
) -> [f64; 5] {
    let at = kernel!(|k: isize| {
        let (forward, backward) =
            (q.at(f.below().shift(f.axis(), k)), q.at(f.above().shift(f.axis(), -k)));
        if velocity > 0.0 { forward } else { backward }
    });
    [at(-2), at(-1), at(0), at(1), at(2)]
}

/// The face value of the linear fifth-order upwind scheme.
#[inline(always)]
pub fn upwind5<const D: usize>(q: &CellField<D, impl Real>, f: Face<D>, velocity: f64) -> f64 {
    let [a, b, c, d, e] = upwind_cells(q, f, velocity);
    (2.0 * a - 13.0 * b + 47.0 * c + 27.0 * d - 3.0 * e) * (1.0 / 60.0)
}

/// The face value of WENO5, with the weights of Jiang & Shu (1996). `scale` is the size of a
/// large change in `q`; changes below a thousandth of it count as smooth.
#[inline(always)]
pub fn weno5<const D: usize>(
    q: &CellField<D, impl Real>,
    f: Face<D>,
    velocity: f64,
    scale: f64,
) -> f64 {
    let [a, b, c, d, e] = upwind_cells(q, f, velocity);
    let roughness = kernel!(|curve: f64, slope: f64| {
        let indicator = 13.0 / 12.0 * curve * curve + 0.25 * slope * slope;
        (WENO_EPSILON + indicator * (scale * scale).recip()).powi(2)
    });
    let r0 = roughness(a - 2.0 * b + c, a - 4.0 * b + 3.0 * c);
    let r1 = roughness(b - 2.0 * c + d, b - d);
    let r2 = roughness(c - 2.0 * d + e, 3.0 * c - 4.0 * d + e);
    // The weights 1/r0 : 6/r1 : 3/r2, over a common denominator.
    let (w0, w1, w2) = (r1 * r2, 6.0 * r0 * r2, 3.0 * r0 * r1);
    let candidates = w0 * (2.0 * a - 7.0 * b + 11.0 * c)
        + w1 * (5.0 * c - b + 2.0 * d)
        + w2 * (2.0 * c + 5.0 * d - e);
    candidates / (6.0 * (w0 + w1 + w2))
}

/// `(u . grad) u` at a face, with fifth-order upwind derivatives.
#[inline(always)]
pub fn advective_derivative<const D: usize>(grid: &Grid<D>, u: &FaceField<D>, f: Face<D>) -> f64 {
    relative_advection(grid, u, [0.0; D], 0.0, f)
}

/// [`advective_derivative`] on a grid that moves at the velocity `frame`: `((u - frame) . grad) u`.
///
/// BDF2 with an extrapolated advection amplifies a wave by `3/4 (u k dt)^4` a step, which at a
/// Courant number of 0.4 is more than the upwind difference takes away. For such a `step`, a fourth
/// difference cancels that growth. It is third order in the step; zero leaves it out.
#[inline(always)]
pub fn relative_advection<const D: usize>(
    grid: &Grid<D>,
    u: &FaceField<D>,
    frame: [f64; D],
    step: f64,
    f: Face<D>,
) -> f64 {
    let carrier: [f64; D] = per_axis(kernel!(|a: usize| transverse_mean(u, f, a) - frame[a]));
    let speed = sum_axes::<D, f64>(kernel!(|a: usize| carrier[a].abs()));
    let courant = (speed * (step / grid.cell_size(f))).min(LARGEST_DAMPED_COURANT);
    let damping = 60.0 * DAMPING * courant * courant * courant;
    // The fifth-order upwind derivative is the sixth-order central one, less `|u| / (60 h)` times the
    // sixth difference. These are the weights of `damping * fourth difference - sixth difference`.
    let (own, first, second) = (6.0 * damping + 20.0, 4.0 * damping + 15.0, damping + 6.0);
    let sum = sum_axes::<D, f64>(kernel!(|a| {
        let odd = kernel!(|k: isize| u[f.shift(a, k)] - u[f.shift(a, -k)]);
        let even = kernel!(|k: isize| u[f.shift(a, k)] + u[f.shift(a, -k)]);
        let central = 45.0 * odd(1) - 9.0 * odd(2) + odd(3);
        let upwinding = own * u[f] - first * even(1) + second * even(2) - even(3);
        carrier[a] * central + carrier[a].abs() * upwinding
    }));
    sum * (60.0 * grid.cell_size(f)).recip()
}
