//! Differences, means and interpolants of a smooth function, up to the sides and the axis.

use std::array::from_fn;

use tensio_discretization::*;
use tensio_mesh::{Cell, Face, Geometry};

use crate::{assert_order, exact_field, grid, worst};

const WAVENUMBERS: [f64; 3] = [1.3, 1.7, 0.9];
/// The function is even in the first coordinate, as it must be about an axis.
const PHASES: [f64; 3] = [0.0, 0.4, 1.1];

/// A product of cosines, differentiated once along each of `axes`.
fn wave<const D: usize>(x: [f64; D], axes: &[usize]) -> f64 {
    let factor = |a: usize| {
        let order = axes.iter().filter(|&&axis| axis == a).count() as f64;
        let angle = WAVENUMBERS[a] * x[a] + PHASES[a] + order * std::f64::consts::FRAC_PI_2;
        WAVENUMBERS[a].powf(order) * angle.cos()
    };
    (0..D).map(factor).product()
}

/// The name, the order and the largest error of each operator.
fn errors<const D: usize>(geometry: Geometry, n: usize) -> Vec<(&'static str, f64, f64)> {
    let grid = &grid::<D>(geometry, n);
    let h = grid.spacing();
    let q = &exact_field(grid, grid.cells(), |c| wave(grid.position(c), &[]));
    let u = &exact_field(grid, grid.faces(), |f| wave(grid.position(f), &[f.axis()]));
    let exact_laplacian = |x: [f64; D]| {
        let hoop = if geometry == Geometry::Axisymmetric { wave(x, &[0]) / x[0] } else { 0.0 };
        hoop + (0..D).map(|a| wave(x, &[a, a])).sum::<f64>()
    };
    let normal = unit::<D>(from_fn(|a| 1.0 + a as f64), 1e-6);
    let along_normal = |x: [f64; D]| dot(normal, from_fn(|a| wave(x, &[a])));

    // The error at a site, its position and an axis.
    let at_cells = |error: &dyn Fn(Cell<D>, [f64; D], usize) -> f64| {
        worst(grid.cells().sites().flat_map(|c| (0..D).map(move |a| error(c, grid.position(c), a))))
    };
    let at_faces = |error: &dyn Fn(Face<D>, [f64; D], usize) -> f64| {
        worst(grid.faces().sites().flat_map(|f| (0..D).map(move |a| error(f, grid.position(f), a))))
    };
    let corner = |c: Cell<D>| grid.position(c).map(|x| x - 0.5 * h);
    let offset: [f64; D] = from_fn(|a| [0.3, -0.45, 0.15][a]);
    let moved = |x: [f64; D], times: f64| from_fn(|a| x[a] + times * offset[a] * h);
    let edges = grid.edges().sites().map(|e| edge_mean(q, e) - wave(grid.position(e), &[]));

    let second_order = [
        ("mean", at_faces(&|f, x, _| mean(q, f) - wave(x, &[]))),
        ("edge_mean", worst(edges)),
        ("cell_mean", at_cells(&|c, x, a| cell_mean(u, c, a) - wave(x, &[a]))),
        ("transverse_mean", at_faces(&|f, x, a| transverse_mean(u, f, a) - wave(x, &[a]))),
        (
            "vertex_mean",
            at_faces(&|f, x, _| vertex_mean(f, |c| wave(corner(c), &[])) - wave(x, &[])),
        ),
        ("gradient", at_faces(&|f, x, _| gradient(grid, q, f) - wave(x, &[f.axis()]))),
        ("cell_gradient", at_cells(&|c, x, a| cell_gradient(grid, q, c)[a] - wave(x, &[a]))),
        ("face_gradient", at_faces(&|f, x, a| face_gradient(grid, q, f)[a] - wave(x, &[a]))),
        (
            "vertex_gradient",
            at_cells(&|c, _, a| vertex_gradient(grid, q, c)[a] - wave(corner(c), &[a])),
        ),
        (
            "surface_gradient",
            at_faces(&|f, x, _| {
                let exact = wave(x, &[f.axis()]) - normal[f.axis()] * along_normal(x);
                surface_gradient(grid, q, normal, f) - exact
            }),
        ),
        (
            "directional_derivative",
            at_faces(&|f, x, _| {
                let exact = dot(normal, from_fn(|a| wave(x, &[f.axis(), a])));
                directional_derivative(grid, u, normal, f) - exact
            }),
        ),
        ("divergence", at_cells(&|c, x, _| divergence(grid, c, |f| u[f]) - exact_laplacian(x))),
        ("laplacian", at_cells(&|c, x, _| laplacian(grid, q, c) - exact_laplacian(x))),
        (
            "interpolate",
            at_cells(&|_, x, _| interpolate(grid, q, moved(x, 1.0)) - wave(moved(x, 1.0), &[])),
        ),
        (
            "interpolate_component",
            at_cells(&|_, x, a| {
                interpolate_component(grid, u, a, moved(x, 1.0)) - wave(moved(x, 1.0), &[a])
            }),
        ),
        (
            "interpolate_near",
            at_cells(&|c, x, _| {
                interpolate_near(q, c, offset.map(|cells| 6.0 * cells)) - wave(moved(x, 6.0), &[])
            }),
        ),
    ];
    let cubic =
        at_cells(&|_, x, _| interpolate_cubic(grid, q, moved(x, 1.0)) - wave(moved(x, 1.0), &[]));
    let second_order = second_order.into_iter().map(|(name, error)| (name, 2.0, error));
    second_order.chain([("interpolate_cubic", 4.0, cubic)]).collect()
}

fn assert_orders<const D: usize>(geometry: Geometry, n: usize) {
    let levels = errors::<D>(geometry, n).into_iter().zip(errors::<D>(geometry, 2 * n));
    for ((name, order, coarse), (_, _, fine)) in levels {
        assert_order(name, [coarse, fine], order);
    }
}

#[test]
fn planar() {
    assert_orders::<2>(Geometry::Planar, 16);
}

#[test]
fn axisymmetric() {
    assert_orders::<2>(Geometry::Axisymmetric, 16);
}

#[test]
fn three_dimensional() {
    assert_orders::<3>(Geometry::Cartesian3d, 10);
}

#[test]
fn the_integral_of_a_divergence_is_the_outflow() {
    let grid = &grid::<2>(Geometry::Axisymmetric, 9);
    let flux = |f: Face<2>| wave(grid.position(f).map(|x| 40.0 * x), &[f.axis(), 0]);
    let weighted =
        grid.cells().sites().map(|c| grid.weight::<f64, _>(c) * divergence(grid, c, flux));
    let integral = grid.unit_volume() * weighted.sum::<f64>();
    assert!((integral - grid.outflow(grid.faces(), flux)).abs() < 1e-13);
}

#[test]
fn a_unit_vector_fades_below_its_floor() {
    assert_eq!(unit([0.0, -4.0], 1.0), [0.0, -1.0]);
    assert_eq!(unit([0.25, 0.0], 0.5), [0.5, 0.0]);
    assert_eq!(unit([0.0; 3], 1e-6), [0.0; 3]);
}
