//! Conjugate gradients for the viscous correction to a guessed velocity.

use tensio_linsolve::{ConjugateGradient, Jacobi, Operator, SolveError};
use tensio_mesh::{AtFace, Face, FaceField, Grid, Scratch, kernel};

use crate::viscosity::multigrid::ComponentCycles;
use crate::viscosity::system::ViscousSystem;

/// The solver leaves this share of the guess's error, which is itself second order in the step.
/// Chosen: a smaller share costs iterations in every step.
const TOLERANCE: f64 = 3.5e-2;
/// The solver starts from the last step's correction, unless that leaves more than this many times
/// the error of starting from zero. Chosen; starting again costs one more pass over the grid.
const WORST_WARM_START: f64 = 2.0;
/// A guess this close, in units of the speed scale, needs no correction.
const NEGLIGIBLE: f64 = 1e-12;
/// From this diffusion number `nu dt / h^2` on, a few multigrid cycles cost less than many Jacobi
/// steps. It changes the cost, and the result only within the tolerance.
const STIFF: f64 = 1.5;
/// The same on a refined grid, where the number is that of the finest cells alone and a cycle costs more.
const REFINED_STIFF: f64 = 8.0;
/// Interpolation across the seams of a refined grid leaves the matrix slightly unsymmetric. The search
/// directions then drift from conjugacy, so they start afresh after this many iterations. Chosen.
const RESTART: usize = 12;
const MOST_ITERATIONS: usize = 500;

#[derive(Clone, Debug)]
pub(crate) struct ViscousSolver<const D: usize> {
    /// The last step's correction, from which the next solve starts. That halves the iterations. It
    /// also makes the error that the tolerance leaves shrink with the step, which keeps the method
    /// second order.
    pub last: FaceField<D, f32>,
    /// A refined grid is replaced often, so it makes them only when it needs them.
    cycles: Option<ComponentCycles<D>>,
}

impl<const D: usize> ViscousSolver<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self {
            last: FaceField::new(grid),
            cycles: (!grid.is_refined()).then(|| ComponentCycles::new(grid)),
        }
    }

    /// `residual` includes the metric weight, and is in units of the speed scale.
    pub(crate) fn solve<'a>(
        &'a mut self,
        system: &ViscousSystem<'a, D>,
        residual: impl Fn(Face<D>) -> f64 + Sync,
    ) -> Result<Correction<'a, D>, SolveError> {
        let (Self { last: x, cycles }, mut inverse_diagonal) = (self, system.grid.scratch());
        system.unknowns().fill(&mut inverse_diagonal, kernel!(|f| system.diagonal(f).recip()));
        let mut solver = ConjugateGradient::new(system.grid, MOST_ITERATIONS);
        let is_refined = system.grid.is_refined();
        if is_refined {
            solver.restart_every(RESTART);
        }
        let b = kernel!(|f| system.boundaries.share::<f32>(f) * residual(f) as f32);
        let mut start = |x: &mut FaceField<D, f32>| solver.start_from(system, x, kernel!(|f| b(f)));
        let [error, warm_error] = start(x);
        if warm_error > WORST_WARM_START * error {
            x.set_all(0.0);
            start(x);
        }
        let tolerance = TOLERANCE * error;
        let is_stiff = system.diffusion_number() >= if is_refined { REFINED_STIFF } else { STIFF };
        let iterations = if error < NEGLIGIBLE {
            0
        } else if is_stiff {
            let cycles = cycles.get_or_insert_with(|| ComponentCycles::new(system.grid));
            let mut cycles = cycles.preconditioner(system, &inverse_diagonal);
            solver.solve(system, &mut cycles, x, tolerance)?
        } else {
            solver.solve(system, &mut Jacobi(&inverse_diagonal), x, tolerance)?
        };
        Ok(Correction { x, inverse_diagonal, solver, iterations })
    }
}

/// The solution of a [`ViscousSystem`]. It is small, so single precision holds it to far below the
/// step's error.
pub(crate) struct Correction<'a, const D: usize> {
    x: &'a FaceField<D, f32>,
    inverse_diagonal: Scratch<'a, AtFace, D, f32>,
    solver: ConjugateGradient<'a, AtFace, D, f32>,
    pub iterations: usize,
}

impl<const D: usize> Correction<'_, D> {
    /// The correction after one more Jacobi step, which costs nothing since the residual is known.
    #[inline(always)]
    pub(crate) fn at(&self, f: Face<D>) -> f64 {
        f64::from(self.x[f] + self.inverse_diagonal[f] * self.solver.residual()[f])
    }
}
