//! Grids, ghosts, bands and loops against exact answers.

mod band;
mod blocks;
mod ghosts;
mod grid;
mod loops;
mod refined;

use tensio_mesh::{BoundaryKind, Geometry, Grid};

/// A Cartesian grid of unit cells from the origin, with one kind of side per axis.
fn unit_grid<const D: usize>(cells: [usize; D], kinds: [BoundaryKind; D]) -> Grid<D> {
    let geometry = if D == 3 { Geometry::Cartesian3d } else { Geometry::Planar };
    Grid::new(geometry, [0.0; D], 1.0, cells, |side| kinds[side.axis]).unwrap()
}

/// An axisymmetric grid from the origin, with open sides.
fn revolved_grid(spacing: f64, cells: [usize; 2]) -> Grid<2> {
    Grid::new(Geometry::Axisymmetric, [0.0; 2], spacing, cells, |side| {
        if side.axis == 0 && side.outward() < 0.0 { BoundaryKind::Axis } else { BoundaryKind::Open }
    })
    .unwrap()
}

/// A value between -1 and 1 without symmetry or smoothness.
fn noise<const D: usize>(point: [f64; D]) -> f64 {
    point.iter().fold(0.3, |seed, x| (1e3 * (seed + 1.7 * x)).sin())
}
