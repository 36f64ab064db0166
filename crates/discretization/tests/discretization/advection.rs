//! The upwind stencils.

use tensio_discretization::{advective_derivative, upwind5, weno5};
use tensio_mesh::{CellField, Face, Geometry};

use crate::{assert_order, exact_field, grid, worst};

type Reconstruction<const D: usize> = fn(&CellField<D>, Face<D>, f64) -> f64;

/// The error of the face values of `exp(2 (x + y + ...))`, from its means along the face's axis.
fn face_error<const D: usize>(
    geometry: Geometry,
    n: usize,
    scheme: Reconstruction<D>,
    u: f64,
) -> f64 {
    let grid = &grid::<D>(geometry, n);
    let exact = |x: [f64; D]| (2.0 * x.iter().sum::<f64>()).exp();
    let averaging = grid.spacing().sinh() / grid.spacing();
    let q = exact_field(grid, grid.cells(), |c| averaging * exact(grid.position(c)));
    worst(grid.faces().sites().map(|f| scheme(&q, f, u) / exact(grid.position(f)) - 1.0))
}

fn assert_fifth_order<const D: usize>(geometry: Geometry) {
    let schemes: [(&str, Reconstruction<D>); 2] =
        [("upwind5", upwind5), ("weno5", |q, f, u| weno5(q, f, u, 1.0))];
    for (name, scheme) in schemes {
        for velocity in [1.0, -1.0] {
            assert_order(name, [12, 24].map(|n| face_error(geometry, n, scheme, velocity)), 5.0);
        }
    }
}

#[test]
fn face_values_are_fifth_order_from_either_side() {
    assert_fifth_order::<2>(Geometry::Planar);
    assert_fifth_order::<2>(Geometry::Axisymmetric);
    assert_fifth_order::<3>(Geometry::Cartesian3d);
}

#[test]
fn weno_takes_the_upwind_side_of_a_step_at_any_scale() {
    let grid = &grid::<2>(Geometry::Planar, 12);
    for scale in [1e-9, 1.0, 1e9] {
        let q = exact_field(grid, grid.cells(), |c| scale * f64::from(c.index(0) >= 6));
        for f in grid.faces().sites() {
            assert!((weno5(&q, f, 1.0, scale) - q[f.below()]).abs() < 1e-9 * scale);
            assert!((weno5(&q, f, -1.0, scale) - q[f.above()]).abs() < 1e-9 * scale);
        }
    }
}

/// The error of `(u . grad) u` for `u_a = stream_a + swirl sin(a + x + 2 y + 3 z)`.
fn momentum_error<const D: usize>(geometry: Geometry, n: usize, swirl: f64, varying: usize) -> f64 {
    let grid = &grid::<D>(geometry, n);
    let angle =
        |a: usize, x: [f64; D]| a as f64 + (0..D).map(|b| (b + 1) as f64 * x[b]).sum::<f64>();
    let amplitude = |a: usize| if a < varying { swirl } else { 0.0 };
    let velocity = |a: usize, x| [1.0, -0.8, 0.6][a] + amplitude(a) * angle(a, x).sin();
    let u = exact_field(grid, grid.faces(), |f| velocity(f.axis(), grid.position(f)));
    worst(grid.faces().sites().map(|f| {
        let (a, x) = (f.axis(), grid.position(f));
        let carrier: f64 = (0..D).map(|b| (b + 1) as f64 * velocity(b, x)).sum();
        advective_derivative(grid, &u, f) - carrier * amplitude(a) * angle(a, x).cos()
    }))
}

#[test]
fn the_advective_derivative_is_second_order() {
    assert_order("2D", [16, 32].map(|n| momentum_error::<2>(Geometry::Planar, n, 1.5, 2)), 2.0);
    assert_order(
        "3D",
        [12, 24].map(|n| momentum_error::<3>(Geometry::Cartesian3d, n, 1.5, 3)),
        2.0,
    );
}

#[test]
fn the_advective_derivative_is_fifth_order_where_the_other_components_are_uniform() {
    assert_order("2D", [16, 32].map(|n| momentum_error::<2>(Geometry::Planar, n, 0.5, 1)), 5.0);
    assert_order(
        "3D",
        [12, 24].map(|n| momentum_error::<3>(Geometry::Cartesian3d, n, 0.5, 1)),
        5.0,
    );
}

#[test]
fn the_advective_derivative_damps_a_zigzag_in_either_direction() {
    let grid = &grid::<2>(Geometry::Planar, 8);
    for stream in [1.0, -1.0] {
        let zigzag = |f: Face<2>| if f.index(1) % 2 == 0 { 1.0 } else { -1.0 };
        let u = exact_field(grid, grid.faces(), |f| if f.axis() == 0 { zigzag(f) } else { stream });
        for f in grid.faces().sites().filter(|f| f.axis() == 0) {
            let rate = advective_derivative(grid, &u, f) / u[f] * grid.spacing();
            assert!((rate - 16.0 / 15.0).abs() < 1e-14);
        }
    }
}
