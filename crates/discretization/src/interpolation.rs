//! Values between the sites. A point beyond a side is wrapped, or else moved onto the side.
//! On a split grid it must lie in the block, or at most half a cell above it. On a refined
//! grid it may lie a cell from this rank's leaves, and one more ghost layer is then read.

use tensio_mesh::{Cell, CellField, FaceField, Grid, REACH, Real, Stencil};

/// The multilinear interpolant of a cell field; it reads one ghost layer.
pub fn interpolate<const D: usize>(grid: &Grid<D>, q: &CellField<D>, point: [f64; D]) -> f64 {
    tensor_product(grid, point, None, linear, |c| q[c])
}

/// The multilinear interpolant of one component of a face vector; it reads one ghost layer.
pub fn interpolate_component<const D: usize>(
    grid: &Grid<D>,
    u: &FaceField<D>,
    axis: usize,
    point: [f64; D],
) -> f64 {
    tensor_product(grid, point, Some(axis), linear, |c| u[c.lower(axis)])
}

/// The multilinear interpolant of a cell field at `offset` cells from `c`, or as near to there as
/// the ghost layers reach. For use in a kernel, though it does not vectorise.
#[inline(always)]
pub fn interpolate_near<const D: usize>(
    q: &CellField<D, impl Real>,
    c: Cell<D>,
    offset: [f64; D],
) -> f64 {
    let reach = REACH as isize;
    let mut corner = c;
    let weights: [[f64; 2]; D] = std::array::from_fn(|axis| {
        let offset = offset[axis].clamp(-reach as f64, reach as f64);
        let below = ((offset + reach as f64) as isize - reach).min(reach - 1);
        corner = corner.shift(axis, below);
        linear(offset - below as f64)
    });
    weighted_sum(corner, &weights, |c| q.at(c))
}

/// The fourth-order interpolant of a cell field; it reads two ghost layers.
pub fn interpolate_cubic<const D: usize>(grid: &Grid<D>, q: &CellField<D>, point: [f64; D]) -> f64 {
    tensor_product(grid, point, None, cubic, |c| q[c])
}

/// The weights of the sites at 0 and 1, for a point at `s`.
fn linear(s: f64) -> [f64; 2] {
    [1.0 - s, s]
}

/// The Lagrange weights of the sites at -1, 0, 1 and 2, for a point at `s`.
fn cubic(s: f64) -> [f64; 4] {
    let [a, b, c, d] = [s + 1.0, s, s - 1.0, s - 2.0];
    [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0]
}

/// `weights(s)` belong to the `N` sites around a point that is `s` cells past the lower of the
/// two nearest.
fn tensor_product<const D: usize, const N: usize>(
    grid: &Grid<D>,
    point: [f64; D],
    staggered: Option<usize>,
    weights: fn(f64) -> [f64; N],
    value: impl Fn(Cell<D>) -> f64,
) -> f64 {
    let Stencil { corner, fraction, .. } = grid.stencil(point, N, staggered);
    weighted_sum(corner, &fraction.map(weights), value)
}

/// The sum over the block of `N` sites along each axis that starts at `corner`.
#[inline(always)]
fn weighted_sum<const D: usize, const N: usize>(
    corner: Cell<D>,
    weights: &[[f64; N]; D],
    value: impl Fn(Cell<D>) -> f64,
) -> f64 {
    let mut sum = 0.0;
    for mut number in 0..N.pow(D as u32) {
        let (mut cell, mut weight) = (corner, 1.0);
        for (axis, weights) in weights.iter().enumerate() {
            cell = cell.shift(axis, (number % N) as isize);
            weight *= weights[number % N];
            number /= N;
        }
        sum += weight * value(cell);
    }
    sum
}
