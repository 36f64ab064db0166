//! The radius R on which a case's groups are formed, and by which its resolution is judged.

use tensio_discretization::{cell_gradient, second_difference};
use tensio_mesh::{Cell, Geometry};

use crate::model::solver::Solver;

/// Radii as a reader would name them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Radii {
    /// That of the smallest shape, or of an inlet's hole.
    pub smallest: f64,
    /// That of the implicit shapes; infinite if there is none.
    pub implicit: f64,
}

impl Radii {
    /// The solver's scales take an implicit shape for the sphere of its mean curvature. A thread has
    /// half the radius of that sphere, since it is curved in one direction and not in two.
    pub(super) fn of<const D: usize>(solver: &Solver<D>) -> Self {
        let mut implicit = solver.scales.curvature_radius;
        if implicit.is_finite() && solver.grid.geometry() != Geometry::Planar {
            implicit *= 0.5 * curved_directions(solver);
        }
        Self { smallest: solver.scales.length.min(implicit), implicit }
    }
}

/// `(k1 + k2)^2 / (k1^2 + k2^2)` over the interface, with its principal curvatures k1 and k2. That is
/// 1 on a cylinder and 2 on a sphere, and changes at second order when either is deformed.
fn curved_directions<const D: usize>(solver: &Solver<D>) -> f64 {
    let (grid, psi) = (&solver.grid, solver.interface.psi());
    // The Hessian of a distance has the eigenvalues -k1, -k2 and 0. Here it is multiplied by h^2.
    // With the second difference Q along a direction, its entry is `(Q(a + b) - Q(a - b)) / 4`.
    let hessian = |c: Cell<D>, a: usize, b: usize| {
        let along = |sign: f64| {
            let direction = std::array::from_fn(|i| f64::from(i == a) + sign * f64::from(i == b));
            second_difference(psi, direction, c)
        };
        0.25 * (along(1.0) - along(-1.0))
    };
    let reach = |c: Cell<D>| grid.cell_size(c).min(solver.case.interface_cell_size());
    let mut sums = [0.0; 2];
    for c in grid.cells().sites().filter(|&c| psi[c].abs() < reach(c) && grid.is_in_fluid(c)) {
        let hoop = cell_gradient(grid, psi, c)[0] * grid.cell_size(c) * grid.hoop::<f64, _>(c);
        let trace = hoop + (0..D).map(|a| hessian(c, a, a)).sum::<f64>();
        let squares: f64 = (0..D * D).map(|entry| hessian(c, entry / D, entry % D).powi(2)).sum();
        let weight = grid.area_weight(c) / c.scale().powi(4);
        sums[0] += weight * trace * trace;
        sums[1] += weight * (squares + hoop * hoop);
    }
    grid.team().total_each(&mut sums);
    let [square_of_sum, sum_of_squares] = sums;
    if sum_of_squares > 0.0 { (square_of_sum / sum_of_squares).clamp(1.0, 2.0) } else { 2.0 }
}
