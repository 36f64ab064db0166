//! The same stencils serve three axes.

use tensio_flow::{Capillary, TimeScheme};
use tensio_mesh::BoundaryKind::{Open, Periodic, Symmetry, Wall};
use tensio_mesh::Geometry::{Cartesian3d, Planar};

use crate::assert_near;
use crate::rig::{Setup, fluid, grid};

/// Runs a flow with every term in it in the plane, and extruded with the plane along `axes`.
fn assert_extrudes(scheme: TimeScheme, capillary: Capillary, axes: [usize; 2]) {
    let planar = Setup {
        scheme,
        capillary,
        inner: fluid(1.0, 0.1),
        outer: fluid(0.2, 0.05),
        gravity: [0.0, -1.0],
        distance: &|[x, y]| 0.7 - (0.9 * (x - 1.3)).hypot(1.1 * (y - 1.2)),
        tension: &|[x, y]| 1.0 + 0.1 * x * y,
        initial: &|[_, y]| [0.2 * y, 0.0],
        walls: &|[_, y]| [0.2 * y, 0.0],
        ..Setup::default()
    };
    fn lift<T: Copy>(axes: [usize; 2], pair: [T; 2], third: T) -> [T; 3] {
        std::array::from_fn(|a| axes.iter().position(|&b| b == a).map_or(third, |k| pair[k]))
    }
    let flatten = |x: [f64; 3]| axes.map(|axis| x[axis]);
    let solid = Setup {
        scheme,
        capillary,
        inner: planar.inner,
        outer: planar.outer,
        gravity: lift(axes, planar.gravity, 0.0),
        distance: &|x| (planar.distance)(flatten(x)),
        tension: &|x| (planar.tension)(flatten(x)),
        initial: &|x| lift(axes, (planar.initial)(flatten(x)), 0.0),
        walls: &|x| lift(axes, (planar.walls)(flatten(x)), 0.0),
        ..Setup::default()
    };
    let (cells, kinds) = ([22, 20], [Open, Wall]);
    let plane = &grid(Planar, 0.125, cells, kinds);
    let slab = &grid(Cartesian3d, 0.125, lift(axes, cells, 4), lift(axes, kinds, Periodic));
    let (expected, found) = (planar.run(plane, 0.2, 40), solid.run(slab, 0.2, 40));

    assert!(expected.error(planar.initial) > 0.05);
    let u = expected.flow.velocity();
    let extruded = |x| {
        let component = |a| tensio_discretization::interpolate_component(plane, u, a, flatten(x));
        lift(axes, [0, 1].map(component), 0.0)
    };
    // The linear solvers stop at different iterates.
    assert_near(found.error(extruded), 0.0, 5e-5);
    assert_near(found.pressure(lift(axes, [1.3, 1.2], 0.2)), expected.pressure([1.3, 1.2]), 1e-3);
}

#[test]
fn an_extruded_flow_equals_the_planar_one_in_every_orientation() {
    for axes in [[0, 1], [1, 2], [2, 0]] {
        assert_extrudes(TimeScheme::Endpoint, Capillary::Curvature, axes);
        assert_extrudes(TimeScheme::Midpoint, Capillary::Fecsf, axes);
        assert_extrudes(TimeScheme::Midpoint, Capillary::Csf, axes);
    }
}

#[test]
fn a_sphere_has_the_laplace_pressure() {
    let grid = &grid(Cartesian3d, 1.0 / 12.0, [20; 3], [Symmetry; 3]);
    let distance = &|[x, y, z]: [f64; 3]| 1.0 - x.hypot(y).hypot(z);
    let outcome = Setup { distance, tension: &|_| 1.0, ..Setup::default() }.run(grid, 0.05, 5);
    assert_near(outcome.pressure([0.1; 3]) - outcome.pressure([1.5; 3]), 2.0, 0.01);
    assert_near(outcome.speed(), 0.0, 1e-3);
}
