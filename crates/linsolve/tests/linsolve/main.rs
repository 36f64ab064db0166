//! The linear solvers against known solutions.

mod conjugate_gradient;
mod least_squares;
mod poisson;
mod sor;

use tensio_mesh::{BoundaryKind, End, Geometry, Grid, Side};

/// A grid of width 1 from the origin, whose sides are of one kind but for an axis.
fn grid<const D: usize>(geometry: Geometry, cells: [usize; D], kind: BoundaryKind) -> Grid<D> {
    let boundary = |side: Side| match (geometry, side.axis, side.end) {
        (Geometry::Axisymmetric, 0, End::Lower) => BoundaryKind::Axis,
        _ => kind,
    };
    Grid::new(geometry, [0.0; D], 1.0 / cells[0] as f64, cells, boundary).unwrap()
}
