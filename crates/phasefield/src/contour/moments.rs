//! The ellipsoid that has the inner fluid's second moments.

use tensio_mesh::Geometry;

use super::drops::Droplet;
use super::nodes::Nodes;
use super::tracing::Tracing;
use crate::vector::difference;

/// Each sweep of Jacobi's method doubles the digits, and five are enough for three axes.
const SWEEPS: usize = 8;
/// A cross moment below this share of the others is rounding, and turns no axis.
const ROUNDING: f64 = 1e-12;

/// An ellipsoid, or an ellipse in the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ellipsoid<const D: usize> {
    /// Its semi-axes, the longest first.
    pub semi_axes: [f64; D],
    /// The unit vector along the longest.
    pub direction: [f64; D],
}

impl<const D: usize> Ellipsoid<D> {
    /// The angle from x towards y of the longest axis, seen along z: above -90 degrees, and at most 90.
    pub fn inclination(&self) -> f64 {
        match [self.direction[0], self.direction[1]] {
            [_, 0.0] => 0.0,
            [0.0, _] => 90.0,
            [x, y] => (y / x).atan().to_degrees(),
        }
    }
}

/// The mean of `x_i x_j` about `centre`, over `drops` and their mirror images, is `a_i^2 / 5` along the
/// axes of an ellipsoid, and `a_i^2 / 4` along those of an ellipse.
pub(super) fn equivalent_ellipsoid<const D: usize>(
    nodes: &Nodes<D>,
    tracing: &Tracing<D>,
    drops: &[Droplet<D>],
    centre: [f64; D],
) -> Ellipsoid<D> {
    let (grid, volume) = (nodes.grid(), drops.iter().map(|drop| drop.volume).sum::<f64>());
    let mut moments = [[0.0; D]; D];
    for piece in tracing.pieces(nodes).filter(|piece| piece.volume > 0.0) {
        let place = grid.nearest_image(piece.moment.map(|x| x / piece.volume), centre);
        let offset = difference(place, centre);
        for (i, row) in moments.iter_mut().enumerate() {
            (0..D).for_each(|j| row[j] += piece.volume / volume * offset[i] * offset[j]);
            // A cell's moment about its own centre.
            row[i] += piece.volume / volume * grid.cell_size_at(place).powi(2) / 12.0;
        }
    }
    grid.team().total_each(moments.as_flattened_mut());
    for axis in (0..D).filter(|&axis| drops.iter().all(|drop| drop.is_on_mirror[axis])) {
        for other in (0..D).filter(|&other| other != axis) {
            (moments[axis][other], moments[other][axis]) = (0.0, 0.0);
        }
    }
    if grid.geometry() == Geometry::Axisymmetric {
        // r^2 is shared between two directions.
        moments[0][0] *= 0.5;
    }
    let factor = if grid.geometry() == Geometry::Planar { 4.0 } else { 5.0 };
    let mut axes = eigenpairs(moments);
    axes.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ellipsoid { semi_axes: axes.map(|(moment, _)| (factor * moment).sqrt()), direction: axes[0].1 }
}

/// The eigenvalues and unit eigenvectors of a symmetric matrix, by Jacobi's rotations.
fn eigenpairs<const D: usize>(mut matrix: [[f64; D]; D]) -> [(f64, [f64; D]); D] {
    let mut vectors: [[f64; D]; D] =
        std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
    let planes = (0..D).flat_map(|q| (0..q).map(move |p| (p, q)));
    for (p, q) in std::iter::repeat_n(planes, SWEEPS).flatten() {
        if matrix[p][q].abs() <= ROUNDING * (matrix[p][p] + matrix[q][q]) {
            continue;
        }
        let (sin, cos) =
            (0.5 * (2.0 * matrix[p][q] / (matrix[p][p] - matrix[q][q])).atan()).sin_cos();
        let turn = |a: f64, b: f64| (cos * a + sin * b, cos * b - sin * a);
        for row in &mut matrix {
            (row[p], row[q]) = turn(row[p], row[q]);
        }
        for rows in [&mut matrix, &mut vectors] {
            (0..D).for_each(|k| (rows[p][k], rows[q][k]) = turn(rows[p][k], rows[q][k]));
        }
    }
    std::array::from_fn(|i| (matrix[i][i], vectors[i]))
}
