//! Single-phase flows.

use std::f64::consts::{PI, TAU};

use tensio_flow::{TimeScheme, VelocityBoundaries};
use tensio_mesh::BoundaryKind::{Inflow, Periodic, Slip, Wall};
use tensio_mesh::Geometry::{Axisymmetric, Planar};
use tensio_mesh::{FaceField, Grid};

use crate::assert_near;
use crate::rig::{Outcome, SCHEMES, Setup, fluid, grid};

/// The Taylor-Green vortex at a viscosity of 0.1, carried by a uniform flow.
fn vortex([x, y]: [f64; 2], t: f64) -> [f64; 2] {
    let (x, y, decay) = (x - t, y + 0.5 * t, (-0.2 * t).exp());
    [1.0 + decay * x.sin() * y.cos(), -0.5 - decay * x.cos() * y.sin()]
}

fn periodic_box(n: usize) -> Grid<2> {
    grid(Planar, TAU / n as f64, [n; 2], [Periodic; 2])
}

fn run_vortex(grid: &Grid<2>, scheme: TimeScheme, steps: usize) -> Outcome<'_, 2> {
    let fluid = fluid(2.0, 0.2);
    let initial = &|x| vortex(x, 0.0);
    Setup { scheme, inner: fluid, outer: fluid, initial, ..Setup::default() }.run(grid, 1.0, steps)
}

#[test]
fn the_taylor_green_vortex_converges_at_the_order_of_the_scheme() {
    for (scheme, order) in SCHEMES.into_iter().zip([2.0, 1.0]) {
        let [coarse, fine] =
            [32, 64].map(|n| run_vortex(&periodic_box(n), scheme, 2 * n).error(|x| vortex(x, 1.0)));
        assert!((coarse / fine).log2() > order - 0.15 && fine < 0.01, "{coarse:e} {fine:e}");
    }
}

#[test]
fn the_endpoint_scheme_is_second_order_in_time_alone() {
    let grid = &periodic_box(16);
    let runs = [40, 80, 160].map(|steps| run_vortex(grid, TimeScheme::Endpoint, steps).flow);
    let [coarse, fine] = [0, 1].map(|k| {
        let (one, other) = (runs[k].velocity(), runs[k + 1].velocity());
        grid.faces().sites().map(|f| (one[f] - other[f]).abs()).fold(0.0, f64::max)
    });
    assert_near((coarse / fine).log2(), 2.0, 0.15);
}

#[test]
fn the_taylor_green_vortex_has_its_pressure_and_energy() {
    let grid = &periodic_box(64);
    let outcome = run_vortex(grid, TimeScheme::Endpoint, 64);
    let decay = f64::exp(-0.4);
    assert_near(outcome.pressure([1.0, -0.5]), decay, 0.01);
    assert_near(outcome.flow.kinetic_energy(grid) / (TAU * TAU), 1.25 + 0.5 * decay, 1e-3);
}

#[test]
fn the_start_removes_the_divergence() {
    let grid = &grid(Planar, PI / 16.0, [16; 2], [Slip; 2]);
    let swirl = |[x, y]: [f64; 2]| [x.sin() * y.cos(), -x.cos() * y.sin()];
    let initial = &|x: [f64; 2]| [swirl(x)[0] + 1.0 + x[0].sin(), swirl(x)[1] + x[1]];
    // The projection works in single precision.
    assert_near(Setup { initial, ..Setup::default() }.run(grid, 0.0, 0).error(swirl), 0.0, 1e-6);
}

#[test]
fn gravity_drives_poiseuille_flow_down_a_pipe() {
    for scheme in SCHEMES {
        let [coarse, fine] = [8, 16].map(|n| {
            let grid = &grid(Axisymmetric, 1.0 / n as f64, [n, 4], [Wall, Periodic]);
            let setup = Setup { scheme, gravity: [0.0, -4.0], ..Setup::default() };
            setup.run(grid, 3.0, 600).error(|[r, _]| [0.0, r * r - 1.0])
        });
        assert!(fine < 2e-3 && (coarse / fine).log2() > 1.9, "{coarse:e} {fine:e}");
    }
}

/// J0 or J1, by its series.
fn bessel(order: u8, x: f64) -> f64 {
    let ratio = |k: f64| -0.25 * x * x / (k * (k + f64::from(order)));
    (0.5 * x).powi(order.into()) * (1..25).rev().fold(1.0, |sum, k| 1.0 + sum * ratio(f64::from(k)))
}

#[test]
fn a_weak_vortex_ring_decays_at_the_rate_that_the_hoop_stress_gives() {
    // The first zero of J1.
    const K: f64 = 3.831_705_970_207_512;
    let ring = |[r, z]: [f64; 2], t: f64| {
        let size = 1e-3 * (-(K * K + PI * PI) * t).exp();
        [
            -size * PI / K * bessel(1, K * r) * (PI * z).cos(),
            size * bessel(0, K * r) * (PI * z).sin(),
        ]
    };
    let [coarse, fine] = [16, 32].map(|n| {
        let grid = &grid(Axisymmetric, 1.0 / n as f64, [n; 2], [Slip; 2]);
        let setup = Setup { initial: &|x| ring(x, 0.0), ..Setup::default() };
        setup.run(grid, 0.04, 4 * n).error(|x| ring(x, 0.04)) / 1e-3
    });
    assert!(fine < 2e-3 && (coarse / fine).log2() > 1.8, "{coarse:e} {fine:e}");
}

#[test]
fn inflows_into_a_closed_box_are_balanced() {
    let grid = &grid(Planar, 0.125, [8; 2], [Inflow, Wall]);
    let mut boundaries = VelocityBoundaries::new(grid);
    let imbalance = boundaries.set(grid, |side, axis, [x, _]| match (side.axis, axis) {
        (0, 0) => 1.1 - 0.2 * x,
        _ => 0.0,
    });
    assert_near(imbalance, 0.1, 1e-14);
    let mut u = FaceField::new(grid);
    boundaries.apply(grid, &mut u, 0);
    assert_near(u[grid.cell([0, 3]).lower(0)], 1.0, 0.011);
    assert_near(grid.outflow(grid.faces(), |f| u[f]), 0.0, 1e-14);
}
