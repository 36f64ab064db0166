//! The Poisson equation with a variable coefficient, by multigrid and conjugate gradients.

use tensio_mesh::{
    AtCell, Cell, CellField, Face, FaceField, Ghost, Grid, Profile, Region, Side, kernel,
};

use crate::SolveError;
use crate::conjugate_gradient::{ConjugateGradient, Operator};
use crate::multigrid::{Conductances, Multigrid, VCycle, conducted};

const MOST_ITERATIONS: usize = 200;

/// Solves `-h^2 div(coefficient grad x) = source`.
///
/// `x` is zero on the sides that are named as fixed; through the others, unless periodic, there
/// is no flux. With no fixed side the mean of the source is ignored, and `x` is known up to a
/// constant.
#[derive(Clone, Debug)]
pub struct Poisson<const D: usize> {
    /// Per axis, a face's conductance relative to one inside: 2 on a fixed side, half a cell away.
    openness: [Profile; D],
    anchored: bool,
    total_weight: f64,
    conductances: Conductances<D>,
    multigrid: Multigrid<D>,
    iteration: ConjugateGradient<AtCell, D>,
}

impl<const D: usize> Poisson<D> {
    /// The solver for a coefficient of 1.
    pub fn new(grid: &Grid<D>, is_fixed: impl Fn(Side) -> bool) -> Self {
        let is_fixed = |side: Side| !grid.is_periodic(side.axis) && is_fixed(side);
        let openness = std::array::from_fn(|axis| {
            let [lower, upper] =
                Side::pair(axis).map(|side| if is_fixed(side) { 2.0 } else { 0.0 });
            Profile::new(grid, axis, |face| match face {
                _ if grid.is_periodic(axis) => 1.0,
                0 => lower,
                _ if face == grid.counts()[axis] as isize => upper,
                _ => 1.0,
            })
        });
        let (multigrid, conductances) = Multigrid::new(grid);
        let mut solver = Self {
            openness,
            anchored: Side::all(D).any(is_fixed),
            total_weight: grid.cells().sum(kernel!(|c| grid.weight(c))),
            conductances,
            multigrid,
            iteration: ConjugateGradient::new(grid, MOST_ITERATIONS),
        };
        solver.set_coefficient(grid, kernel!(|_| 1.0));
        solver
    }

    /// Whether a side is fixed.
    pub fn is_anchored(&self) -> bool {
        self.anchored
    }

    /// Sets the coefficient, which is positive and within a few powers of ten of 1.
    pub fn set_coefficient(&mut self, grid: &Grid<D>, coefficient: impl Fn(Face<D>) -> f32 + Sync) {
        let openness = &self.openness;
        grid.faces().fill(
            &mut self.conductances.levels[0],
            kernel!(|f: Face<D>| {
                let open: f32 = openness[f.axis()].at(f.axis(), f);
                open * grid.weight::<f32, _>(f) * coefficient(f)
            }),
        );
        self.multigrid.coarsen(&mut self.conductances);
    }

    /// `h coefficient grad x` at a face, exactly as the equation has it, for a solution `x`.
    #[inline(always)]
    pub fn flux(&self, grid: &Grid<D>, x: &CellField<D>, f: Face<D>) -> f64 {
        let k: &FaceField<D, f32> = &self.conductances.levels[0];
        f64::from(k[f]) * grid.inverse_weight::<f64, _>(f) * (x[f.above()] - x[f.below()])
    }

    /// Improves `x` until the two sides of the equation differ nowhere by more than `tolerance`,
    /// and returns the number of iterations. The ghosts of `x` belong to the solver: they start
    /// as a new field has them, or as the last solution left them.
    pub fn solve(
        &mut self,
        grid: &Grid<D>,
        x: &mut CellField<D>,
        source: &CellField<D>,
        tolerance: f64,
    ) -> Result<usize, SolveError> {
        let equation = Equation { grid, k: &self.conductances.levels[0] };
        let volume = self.total_weight * grid.unit_volume();
        let mean = if self.anchored { 0.0 } else { grid.integral(source) / volume };
        equation.fill_ghosts(x);
        let guess = &*x;
        let error = self.iteration.start(
            &equation,
            kernel!(|c| grid.weight::<f64, _>(c) * (source[c] - mean) - equation.apply(guess, c)),
        );
        let mut cycle = VCycle::new(&mut self.multigrid, &self.conductances, error.max(1e-150));
        let iterations = self.iteration.solve(&equation, &mut cycle, x, tolerance)?;
        equation.fill_ghosts(x);
        Ok(iterations)
    }
}

/// The equation times each cell's weight, which makes it symmetric.
struct Equation<'a, const D: usize> {
    grid: &'a Grid<D>,
    k: &'a FaceField<D, f32>,
}

impl<const D: usize> Operator<AtCell, D, f64> for Equation<'_, D> {
    fn unknowns(&self) -> &Region<AtCell, D> {
        self.grid.cells()
    }

    fn fill_ghosts(&self, x: &mut CellField<D>) {
        self.grid.fill_ghosts(x, 1, |_, _| Ghost::Kept);
    }

    #[inline(always)]
    fn apply(&self, x: &CellField<D>, c: Cell<D>) -> f64 {
        conducted(self.k, x, c)
    }

    #[inline(always)]
    fn error_scale(&self, c: Cell<D>) -> f64 {
        self.grid.inverse_weight(c)
    }
}
