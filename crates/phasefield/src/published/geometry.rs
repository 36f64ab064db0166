//! Normals, curvature and the chemical potential, as the paper's correction and forces take them.

use tensio_discretization::{divergence, laplacian, unit, vertex_gradient, vertex_mean};
use tensio_mesh::{Cell, CellField, Face, Grid, kernel};

use crate::interface::Interface;

/// Where `|grad psi|` is below this, as in the bulk, the normal fades instead of being 0 / 0.
const MIN_SLOPE: f64 = 1e-6;

/// Sets the components of the unit normal of `psi` at the lower corner of each cell, and at the
/// corners on the upper sides.
pub fn vertex_normal<const D: usize>(
    grid: &Grid<D>,
    psi: &CellField<D>,
    normal: &mut [CellField<D>; D],
) {
    let at = kernel!(|c| unit(vertex_gradient(grid, psi, c), MIN_SLOPE));
    let [x, y, rest @ ..] = &mut normal[..] else { return };
    grid.corners().sweep_pair(
        x,
        y,
        kernel!(|c, _, _| {
            let n = at(c);
            (n[0], n[1], ())
        }),
    );
    if let [z] = rest {
        grid.corners().fill(z, kernel!(|c| at(c)[D - 1]));
    }
}

/// Component `axis` of the mean of a face's [`vertex_normal`]s.
#[inline(always)]
pub fn face_normal<const D: usize>(normal: &[CellField<D>; D], f: Face<D>, axis: usize) -> f64 {
    vertex_mean(f, kernel!(|c| normal[axis][c]))
}

/// `div n` of the level surface through a cell, from the [`vertex_normal`]s.
#[inline(always)]
pub fn normal_divergence<const D: usize>(
    grid: &Grid<D>,
    normal: &[CellField<D>; D],
    c: Cell<D>,
) -> f64 {
    divergence(grid, c, kernel!(|f: Face<D>| face_normal(normal, f, f.axis())))
}

/// `eta = f'(phi) - Cn^2 lap phi`, with `f = phi^2 (1 - phi)^2 / 4`; it reads one ghost layer.
#[inline(always)]
pub fn chemical_potential<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    c: Cell<D>,
) -> f64 {
    let phi = interface.phi[c];
    phi * (phi - 0.5) * (phi - 1.0)
        - interface.thickness().cahn().powi(2) * laplacian(grid, &interface.phi, c)
}
