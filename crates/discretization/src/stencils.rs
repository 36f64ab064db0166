//! Second-order differences and means.

use tensio_mesh::{Cell, CellField, Edge, Face, FaceField, Grid, Real, kernel, per_axis, sum_axes};

/// The value above a face minus the value below it.
#[inline(always)]
pub fn jump<const D: usize>(q: &CellField<D, impl Real>, f: Face<D>) -> f64 {
    q.at(f.above()) - q.at(f.below())
}

/// The mean of the two cells beside a face.
#[inline(always)]
pub fn mean<const D: usize>(q: &CellField<D, impl Real>, f: Face<D>) -> f64 {
    0.5 * (q.at(f.above()) + q.at(f.below()))
}

/// The mean of the four cells around an edge.
#[inline(always)]
pub fn edge_mean<const D: usize>(q: &CellField<D, impl Real>, e: Edge<D>) -> f64 {
    let [a, b] = e.axes();
    let face = e.cell().lower(a);
    0.5 * (mean(q, face) + mean(q, face.shift(b, -1)))
}

/// Component `axis` of a face vector at a cell centre.
#[inline(always)]
pub fn cell_mean<const D: usize>(u: &FaceField<D>, c: Cell<D>, axis: usize) -> f64 {
    0.5 * (u[c.lower(axis)] + u[c.upper(axis)])
}

/// Component `axis` of a face vector at any face.
#[inline(always)]
pub fn transverse_mean<const D: usize>(u: &FaceField<D>, f: Face<D>, axis: usize) -> f64 {
    if axis == f.axis() {
        u[f]
    } else {
        0.5 * (cell_mean(u, f.below(), axis) + cell_mean(u, f.above(), axis))
    }
}

/// The derivative normal to a face.
#[inline(always)]
pub fn gradient<const D: usize>(grid: &Grid<D>, q: &CellField<D, impl Real>, f: Face<D>) -> f64 {
    jump(q, f) * grid.cell_size(f).recip()
}

/// The gradient at a cell centre.
#[inline(always)]
pub fn cell_gradient<const D: usize>(
    grid: &Grid<D>,
    q: &CellField<D, impl Real>,
    c: Cell<D>,
) -> [f64; D] {
    per_axis(kernel!(|a| (q.at(c.shift(a, 1)) - q.at(c.shift(a, -1))) * (0.5 / grid.cell_size(c))))
}

/// The whole gradient at a face.
#[inline(always)]
pub fn face_gradient<const D: usize>(
    grid: &Grid<D>,
    q: &CellField<D, impl Real>,
    f: Face<D>,
) -> [f64; D] {
    per_axis(kernel!(|a| {
        if a == f.axis() {
            gradient(grid, q, f)
        } else {
            let across = kernel!(|c: Cell<D>| q.at(c.shift(a, 1)) - q.at(c.shift(a, -1)));
            (across(f.below()) + across(f.above())) * (0.25 / grid.cell_size(f))
        }
    }))
}

/// The component of `(I - nn) grad q` normal to a face.
#[inline(always)]
pub fn surface_gradient<const D: usize>(
    grid: &Grid<D>,
    q: &CellField<D, impl Real>,
    n: [f64; D],
    f: Face<D>,
) -> f64 {
    let slope = face_gradient(grid, q, f);
    slope[f.axis()] - n[f.axis()] * dot(n, slope)
}

/// The derivative of a face vector's normal component along `direction`.
#[inline(always)]
pub fn directional_derivative<const D: usize>(
    grid: &Grid<D>,
    u: &FaceField<D>,
    direction: [f64; D],
    f: Face<D>,
) -> f64 {
    let sum =
        sum_axes::<D, f64>(kernel!(|a| direction[a] * (u[f.shift(a, 1)] - u[f.shift(a, -1)])));
    sum * (0.5 / grid.cell_size(f))
}

/// h^2 times the second derivative at a cell centre along `direction`.
#[inline(always)]
pub fn second_difference<const D: usize>(
    q: &CellField<D, impl Real>,
    direction: [f64; D],
    c: Cell<D>,
) -> f64 {
    let across = kernel!(|c: Cell<D>, a: usize| q.at(c.shift(a, 1)) - q.at(c.shift(a, -1)));
    sum_axes::<D, f64>(kernel!(|a| sum_axes::<D, f64>(kernel!(|b| {
        let entry = if a == b {
            q.at(c.shift(a, 1)) - 2.0 * q.at(c) + q.at(c.shift(a, -1))
        } else {
            0.25 * (across(c.shift(b, 1), a) - across(c.shift(b, -1), a))
        };
        direction[a] * direction[b] * entry
    }))))
}

/// The mean of `value` over a site and its neighbours `step` away along any set of the axes
/// other than `normal`.
#[inline(always)]
fn square_mean<const D: usize>(
    c: Cell<D>,
    normal: usize,
    step: isize,
    value: impl Fn(Cell<D>) -> f64,
) -> f64 {
    let (first, second) = ((normal + 1) % D, (normal + 2) % D);
    let near = 0.5 * (value(c) + value(c.shift(first, step)));
    if D == 2 {
        return near;
    }
    let c = c.shift(second, step);
    0.5 * near + 0.25 * (value(c) + value(c.shift(first, step)))
}

/// The gradient at the vertex that is the lower corner of cell `c`.
#[inline(always)]
pub fn vertex_gradient<const D: usize>(
    grid: &Grid<D>,
    q: &CellField<D, impl Real>,
    c: Cell<D>,
) -> [f64; D] {
    per_axis(kernel!(|a| square_mean(
        c,
        a,
        -1,
        kernel!(|c: Cell<D>| gradient(grid, q, c.lower(a)))
    )))
}

/// The mean over the vertices of a face of `value(c)`, the value at the lower corner of `c`.
#[inline(always)]
pub fn vertex_mean<const D: usize>(f: Face<D>, value: impl Fn(Cell<D>) -> f64) -> f64 {
    square_mean(f.above(), f.axis(), 1, value)
}

/// The sum of `amount` over a cell's upper faces, less that over its lower ones.
#[inline(always)]
pub fn net_outflow<const D: usize, T: Real>(c: Cell<D>, amount: impl Fn(Face<D>) -> T) -> T {
    sum_axes::<D, T>(kernel!(|a| amount(c.upper(a)) - amount(c.lower(a))))
}

/// The divergence of the vector whose normal component at a face is `flux`. Its integral over
/// any set of cells is exactly what crosses their border.
#[inline(always)]
pub fn divergence<const D: usize>(
    grid: &Grid<D>,
    c: Cell<D>,
    flux: impl Fn(Face<D>) -> f64,
) -> f64 {
    let through = net_outflow(c, kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * flux(f)));
    through * grid.inverse_weight::<f64, _>(c) * grid.cell_size(c).recip()
}

/// The divergence of the gradient.
#[inline(always)]
pub fn laplacian<const D: usize>(grid: &Grid<D>, q: &CellField<D, impl Real>, c: Cell<D>) -> f64 {
    divergence(grid, c, kernel!(|f| gradient(grid, q, f)))
}

/// The scalar product.
#[inline(always)]
pub fn dot<const D: usize>(u: [f64; D], v: [f64; D]) -> f64 {
    sum_axes::<D, f64>(kernel!(|a| u[a] * v[a]))
}

/// `v / |v|`, shortened in proportion where `|v|` is below the positive `floor`.
#[inline(always)]
pub fn unit<const D: usize>(v: [f64; D], floor: f64) -> [f64; D] {
    let scale = dot(v, v).max(floor * floor).sqrt().recip();
    per_axis(kernel!(|a| v[a] * scale))
}
