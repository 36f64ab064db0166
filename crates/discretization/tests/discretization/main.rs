//! The order of each stencil in each geometry, and of each time integrator.

mod advection;
mod stencils;
mod time;

use tensio_mesh::{BoundaryKind, Field, Geometry, Grid, Location, REACH, Region, Site};

/// The unit square or cube, with `n` cells along each axis.
fn grid<const D: usize>(geometry: Geometry, n: usize) -> Grid<D> {
    Grid::new(geometry, [0.0; D], 1.0 / n as f64, [n; D], |side| {
        let on_axis = geometry == Geometry::Axisymmetric && side.axis == 0 && side.outward() < 0.0;
        if on_axis { BoundaryKind::Axis } else { BoundaryKind::Open }
    })
    .unwrap()
}

/// `value(site)` in `region` and in all its ghosts.
fn exact_field<L: Location, const D: usize>(
    grid: &Grid<D>,
    region: &Region<L, D>,
    value: impl Fn(Site<L, D>) -> f64,
) -> Field<L, D> {
    let mut field = Field::new(grid);
    let shifts = [-(REACH as isize), REACH as isize];
    for site in region.sites() {
        for corner in 0..1 << D {
            let site = (0..D).fold(site, |site, axis| site.shift(axis, shifts[corner >> axis & 1]));
            field[site] = value(site);
        }
    }
    field
}

/// The largest magnitude; NaN counts as largest.
fn worst(errors: impl Iterator<Item = f64>) -> f64 {
    errors.map(f64::abs).max_by(f64::total_cmp).unwrap()
}

/// The errors at one resolution and at twice that must show this order.
#[track_caller]
fn assert_order(what: &str, [coarse, fine]: [f64; 2], order: f64) {
    let found = (coarse / fine).log2();
    assert!(found > order - 0.2, "{what}: order {found:.2}, from {coarse:e} and {fine:e}");
}
