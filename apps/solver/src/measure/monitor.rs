//! The measurements that have a memory: the energy budget and the warnings.

use tensio_mesh::Archive;
use tensio_phasefield::Contour;

use super::budget::{Balance, Budget};
use super::watch::Watch;
use crate::model::solver::Solver;

/// Follows one run, step by step.
#[derive(Clone, Debug)]
pub(crate) struct Monitor {
    /// For a flow that is solved for.
    budget: Option<Budget>,
    pub watch: Watch,
}

impl Monitor {
    /// `solver` is at t = 0.
    pub(crate) fn new<const D: usize>(solver: &Solver<D>) -> Self {
        Self { budget: Budget::new(solver), watch: Watch::default() }
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.budget.is_some()
    }

    /// `solver` has been through the same archive.
    pub(crate) fn archive<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        archive: &mut dyn Archive,
    ) {
        self.watch.archive(D, archive);
        if let Some((budget, flow)) = self.budget.as_mut().zip(solver.motion.solved()) {
            budget.archive(solver, flow, archive);
        }
    }

    pub(crate) fn after_regrid<const D: usize>(&mut self, solver: &Solver<D>) {
        self.budget.iter_mut().for_each(|budget| budget.regrid(solver));
    }

    pub(crate) fn after_step<const D: usize>(&mut self, solver: &Solver<D>) {
        if let Some((budget, flow)) = self.budget.as_mut().zip(solver.motion.solved()) {
            budget.add_step(solver, flow);
        }
        self.watch.inspect_step(solver);
    }

    /// Looks over the state at the time of a row. Returns its balance, if there is a budget.
    pub(crate) fn at_row<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        contour: &Contour<D>,
    ) -> Option<Balance<D>> {
        let solved = self.budget.as_ref().zip(solver.motion.solved());
        let balance = solved.map(|(budget, flow)| budget.balance(solver, flow, contour));
        self.watch.inspect_row(solver, contour, balance.as_ref());
        balance
    }
}
