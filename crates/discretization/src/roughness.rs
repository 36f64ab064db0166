//! How poorly the grid resolves a field: a measure by which to refine.

use tensio_mesh::{Cell, Grid, kernel, per_axis};

/// The largest second difference, along any axis, of `value` at `c`: h^2 times a second derivative.
///
/// Beside a side that is not periodic, the axis across it does not count. The ghosts there keep a boundary
/// condition, and need not continue the field smoothly.
#[inline(always)]
pub fn roughness<const D: usize>(
    grid: &Grid<D>,
    c: Cell<D>,
    value: impl Fn(Cell<D>) -> f64,
) -> f64 {
    let along: [f64; D] = per_axis(kernel!(|a: usize| {
        let index = grid.domain_index(c, a);
        let counts = grid.is_periodic(a) | ((index > 0) & (index + 1 < grid.domain_count(c, a)));
        let difference = (value(c.shift(a, -1)) - 2.0 * value(c) + value(c.shift(a, 1))).abs();
        if counts { difference } else { 0.0 }
    }));
    along[0].max(along[1]).max(along[D - 1])
}
