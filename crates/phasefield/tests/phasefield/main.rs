//! The interface's geometry and transport against closed forms.

mod contour;
mod curvature;
mod deprecated;
mod gates;
mod profiles;
mod shapes;
mod solids;
mod transport;

use tensio_mesh::{BoundaryKind, Geometry, Grid};
use tensio_phasefield::{Interface, Shape, Thickness};

/// The box from -2 to 2 along each axis (from 0, for a radius), with `n` cells per unit.
fn grid<const D: usize>(geometry: Geometry, n: usize, kind: BoundaryKind) -> Grid<D> {
    let is_radius = |axis: usize| geometry == Geometry::Axisymmetric && axis == 0;
    let lower = std::array::from_fn(|axis| if is_radius(axis) { 0.0 } else { -2.0 });
    let cells = std::array::from_fn(|axis| if is_radius(axis) { 2 * n } else { 4 * n });
    Grid::new(geometry, lower, 1.0 / n as f64, cells, |side| {
        if is_radius(side.axis) && side.outward() < 0.0 { BoundaryKind::Axis } else { kind }
    })
    .unwrap()
}

/// With a Cahn number of 0.75 cells, which suits both methods.
fn interface<const D: usize>(grid: &Grid<D>, shapes: &[Shape<D>]) -> Interface<D> {
    Interface::of_shapes(grid, Thickness::from_cahn(0.75 * grid.spacing()), shapes)
}

fn sphere<const D: usize>(center: [f64; D], radius: f64) -> Shape<'static, D> {
    Shape::Sphere { center, radius }
}

fn length<const D: usize>(vector: [f64; D]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The largest magnitude; NaN counts as largest.
fn worst(errors: impl Iterator<Item = f64>) -> f64 {
    errors.map(f64::abs).max_by(f64::total_cmp).unwrap()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance:e} of {expected}"
    );
}
