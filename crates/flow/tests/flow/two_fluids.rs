//! Jumps in pressure, density, viscosity and shear stress.

use tensio_flow::TimeScheme::{Endpoint, Midpoint};
use tensio_flow::{Capillary, Marangoni};
use tensio_mesh::BoundaryKind::{Open, Periodic, Slip, Symmetry, Wall};
use tensio_mesh::Geometry::{Axisymmetric, Planar};

use crate::assert_near;
use crate::rig::{Setup, fluid, grid};

#[test]
fn a_drop_has_the_laplace_pressure() {
    for (geometry, jump) in [(Planar, 3.0), (Axisymmetric, 6.0)] {
        let grid = &grid(geometry, 1.0 / 24.0, [48; 2], [Symmetry; 2]);
        for (capillary, tolerance) in
            [(Capillary::Curvature, 1e-3), (Capillary::Csf, 2e-2), (Capillary::Fecsf, 5e-2)]
        {
            let setup = Setup {
                capillary,
                outer: fluid(0.1, 0.1),
                distance: &|[x, y]| 1.0 - x.hypot(y),
                tension: &|_| 3.0,
                ..Setup::default()
            };
            let outcome = setup.run(grid, 0.05, 20);
            assert_near(
                (outcome.pressure([0.1; 2]) - outcome.pressure([1.9; 2])) / jump,
                1.0,
                tolerance,
            );
            if capillary == Capillary::Curvature {
                assert_near(outcome.speed(), 0.0, 1e-3);
            }
        }
    }
}

/// Between y = 0 and 1, the inner fluid lies below this height, which is on no grid line.
const LEVEL: f64 = 0.43;

fn layers<'a>(ratio: f64) -> Setup<'a, 2> {
    // Equal kinematic viscosities, so that both layers settle at once.
    Setup { inner: fluid(ratio, ratio), distance: &|[_, y]| LEVEL - y, ..Setup::default() }
}

fn is_clear_of_the_interface([_, y]: [f64; 2]) -> bool {
    (y - LEVEL).abs() > 0.1
}

#[test]
fn two_layers_in_shear_have_one_stress() {
    let grid = &grid(Planar, 1.0 / 48.0, [4, 48], [Periodic, Wall]);
    for ratio in [0.01, 0.2, 10.0] {
        let stress = 1.0 / (LEVEL / ratio + 1.0 - LEVEL);
        let exact =
            |[_, y]: [f64; 2]| [stress * (y.min(LEVEL) / ratio + (y - LEVEL).max(0.0)), 0.0];
        let outcome = Setup { walls: &|[_, y]| [y, 0.0], ..layers(ratio) }.run(grid, 3.0, 300);
        assert_near(outcome.error_where(is_clear_of_the_interface, exact), 0.0, 2e-3);
    }
}

#[test]
fn two_layers_under_a_body_force_have_their_parabolas() {
    let grid = &grid(Planar, 1.0 / 48.0, [4, 48], [Periodic, Wall]);
    for ratio in [0.1, 10.0] {
        // u'' = -8 in both layers; velocity and stress are continuous.
        let (a, b) = (LEVEL, 1.0 - LEVEL);
        let speed = 4.0 * (ratio * a + b) / (ratio / a + 1.0 / b);
        let parabola = |s: f64, depth: f64| s * (speed / depth + 4.0 * (depth - s));
        let exact =
            |[_, y]: [f64; 2]| [if y < a { parabola(y, a) } else { parabola(1.0 - y, b) }, 0.0];
        let outcome = Setup { gravity: [8.0, 0.0], ..layers(ratio) }.run(grid, 3.0, 300);
        assert_near(outcome.error_where(is_clear_of_the_interface, exact), 0.0, 5e-3);
    }
}

#[test]
fn a_gradient_of_tension_is_a_jump_in_shear_stress() {
    // In the middle of a long, closed slot the two layers share one pressure gradient, and their
    // flows cancel. With equal depths d and viscosities, u = U s (3 s - 2) with s = y / d, and
    // each layer takes the stress 4 mu U / d.
    let grid = &grid(Planar, 1.0 / 32.0, [128, 32], [Slip, Wall]);
    let speed = 0.01 / 16.0;
    let parabola = |s: f64| speed * s * (3.0 * s - 2.0);
    let exact = |[_, y]: [f64; 2]| [parabola(2.0 * y.min(1.0 - y)), 0.0];
    let in_the_middle = |[x, y]: [f64; 2]| (x - 2.0).abs() < 0.1 && (y - 0.5).abs() > 0.15;
    let setup = Setup {
        distance: &|[_, y]| 0.5 - y,
        tension: &|[x, _]| 1.0 + 0.01 * x,
        ..Setup::default()
    };
    assert_near(setup.run(grid, 0.3, 60).error_where(in_the_middle, exact) / speed, 0.0, 0.02);
    let switched_off = Setup { marangoni: Marangoni::Off, ..setup };
    assert_near(switched_off.run(grid, 0.3, 10).speed() / speed, 0.0, 1e-6);
}

#[test]
fn layers_under_gravity_rest_with_the_hydrostatic_pressure() {
    // The midpoint scheme lets the viscosity act before the pressure, so walls that hold the
    // fluid stir it, and its pressure has a boundary layer.
    for (scheme, kind) in [(Endpoint, Wall), (Endpoint, Open), (Midpoint, Slip), (Midpoint, Open)] {
        let grid = &grid(Planar, 1.0 / 32.0, [9, 32], [kind; 2]);
        let setup = Setup { scheme, gravity: [0.0, -2.0], tension: &|_| 1.0, ..layers(1000.0) };
        let outcome = setup.run(grid, 0.05, 50);
        assert_near(outcome.speed(), 0.0, 1e-6);
        let weight = outcome.pressure([0.1, 0.2]) - outcome.pressure([0.1, 1.0]);
        assert_near(weight / (2.0 * (1000.0 * (LEVEL - 0.2) + 1.0 - LEVEL)), 1.0, 1e-3);
        if kind == Open {
            assert_near(outcome.pressure([0.1, 1.0]), 0.0, 1e-4);
        }
    }
}
