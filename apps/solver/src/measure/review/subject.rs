//! What a review looks at.

use tensio_io::Case;
use tensio_phasefield::Thickness;

use super::radius::Radii;
use crate::model::solver::Solver;
use crate::setup::domain;
use crate::setup::fluids::solved_fluids;

/// A coarsened case has at most about this many cells, which are set up in a second or two.
const COARSE_CELLS: f64 = 500_000.0;
/// And at least this many along each axis, unless the case itself has fewer.
const FEWEST_CELLS: usize = 8;

/// A line of a review.
#[derive(Clone, Debug)]
pub(super) struct Fact {
    pub name: &'static str,
    pub text: String,
}

/// A case, with a solver at t = 0 for it or for its [`coarsened`] copy.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a, const D: usize> {
    pub case: &'a Case,
    pub solver: &'a Solver<D>,
    pub radii: Radii,
}

impl<'a, const D: usize> Subject<'a, D> {
    pub(super) fn new(case: &'a Case, solver: &'a Solver<D>) -> Self {
        Self { case, solver, radii: Radii::of(solver) }
    }

    /// Whether the solver has the case's own grid.
    pub(super) fn is_exact(self) -> bool {
        self.case.domain.cells == self.solver.case.domain.cells
    }

    /// The size of the case's cells at the interface.
    pub(super) fn spacing(self) -> f64 {
        self.case.interface_cell_size()
    }

    /// That of its finest cells at the start.
    pub(super) fn finest_spacing(self) -> f64 {
        self.spacing()
            * (self.solver.grid.finest_spacing() / self.solver.case.interface_cell_size()).min(1.0)
    }

    pub(super) fn thickness(self) -> Thickness {
        domain::thickness(self.case)
    }

    /// The largest clean tension on the interface, which a coarse grid may not see at all.
    pub(super) fn tension(self) -> f64 {
        let given =
            solved_fluids(self.case).and_then(|fluids| fluids.surface_tension.as_constant());
        given.unwrap_or(self.solver.scales.tension)
    }
}

/// `case` with larger cells. Its box grows to hold a whole number of them.
pub(super) fn coarsened(case: &Case) -> Case {
    let mut coarse = case.clone();
    let count = |cells: &[usize]| cells.iter().map(|&count| count as f64).product::<f64>();
    let (domain, mut h) = (&mut coarse.domain, case.domain.cell_size());
    while count(&domain.cells) > COARSE_CELLS {
        h *= 2.0;
        for count in &mut domain.cells {
            *count = count.div_ceil(2).max(FEWEST_CELLS.min(*count));
        }
    }
    for (axis, &count) in domain.cells.iter().enumerate() {
        domain.upper[axis] = domain.lower[axis] + count as f64 * h;
    }
    coarse
}
