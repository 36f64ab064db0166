//! The budget of momentum and energy: the numbers of `budget.csv`.
//!
//! `residual = change of (kinetic + surface + potential) + dissipated - supplied`.
//!
//! Each term is measured on the state, not taken from the scheme's own forces, so the residual
//! shows what the scheme destroys or creates.

use tensio_mesh::Archive;
use tensio_phasefield::Contour;
use tensio_surfactant::FreeEnergy;

use super::energy::{Energies, Transfers};
use super::footprint::Footprint;
use crate::model::coupled_flow::CoupledFlow;
use crate::model::solver::Solver;
use crate::setup::fluids::equation_of_state;

/// The first steps count with their final rates. A flow that starts with a jolt has initial rates
/// that last for a small part of a step.
const JOLTING_STEPS: u64 = 2;
/// The rates are sampled after each of this many first steps,
const EARLY_STEPS: u64 = 32;
/// and then after every so many,
const STEPS_BETWEEN_SAMPLES: u64 = 8;
/// or again after each while they change by more than this share between two samples.
const ABRUPT: f64 = 0.2;
/// The free energy refers to the initial coverage, or to this one if that is smaller.
const LEAST_REFERENCE: f64 = 0.01;

#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    free_energy: Option<FreeEnergy>,
    /// The interface's mean tension at t = 0.
    tension: f64,
    /// Kinetic, surface and potential, when the budget was opened.
    initial_energy: f64,
    /// The time of the last sample, the totals until then, and the rates then.
    sampled: f64,
    totals: Transfers,
    rates: Transfers,
    /// The share by which the rates changed between the last two samples.
    change: f64,
    footprint: Footprint,
}

/// A row of `budget.csv`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balance<const D: usize> {
    time: f64,
    momentum: [f64; D],
    pub kinetic: f64,
    surface: f64,
    potential: f64,
    pub dissipated: f64,
    supplied: f64,
    pub residual: f64,
    /// All that was supplied or withdrawn.
    pub exchanged: f64,
    /// Of the interface.
    pub area: f64,
}

impl<const D: usize> Balance<D> {
    pub(crate) fn row(&self) -> Vec<f64> {
        let Self { kinetic, surface, potential, dissipated, supplied, residual, .. } = *self;
        let energies = [kinetic, surface, potential, dissipated, supplied, residual];
        [&[self.time][..], &self.momentum, &energies].concat()
    }
}

impl Budget {
    /// Begins with the state at t = 0, which gives the energies their references. `None` unless the
    /// flow is solved for.
    pub(crate) fn new<const D: usize>(solver: &Solver<D>) -> Option<Self> {
        let (flow, law) = solver.motion.solved().zip(solver.tension.as_ref())?;
        let contour = solver.contour();
        let mean = |value: &dyn Fn([f64; D]) -> f64| {
            contour.surface_integrals(value).iter().sum::<f64>()
                / contour.area().max(f64::MIN_POSITIVE)
        };
        let reference = mean(&|point| solver.coverage_at(point)).max(LEAST_REFERENCE);
        let tension = match contour.area() > 0.0 {
            true => mean(&|point| law.at(point, solver.start(), solver.coverage_at(point))),
            false => law.at(solver.grid.lower(), solver.start(), 0.0),
        };
        let free_energy =
            equation_of_state(&solver.case).map(|state| FreeEnergy::new(state, reference));
        let mut budget = Self { free_energy, tension, ..Self::default() };
        budget.begin(solver, flow, &contour);
        Some(budget)
    }

    /// Counts all transfers from the present state on.
    fn begin<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        flow: &CoupledFlow<D>,
        contour: &Contour<D>,
    ) {
        *self = Self {
            free_energy: self.free_energy.take(),
            tension: self.tension,
            sampled: solver.clock.time,
            footprint: Footprint::new(&solver.grid, &solver.interface),
            ..Self::default()
        };
        self.initial_energy = self.balance(solver, flow, contour).residual;
        self.rates = self.energies(solver, flow).rates();
    }

    /// `solver` has been through the same archive.
    pub(crate) fn archive<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        flow: &CoupledFlow<D>,
        archive: &mut dyn Archive,
    ) {
        if !archive.has("budget.dissipated") {
            // A checkpoint without a budget: it begins where the run is taken up.
            return self.begin(solver, flow, &solver.contour());
        }
        archive.number("budget.initial_energy", &mut self.initial_energy);
        archive.number("budget.sampled", &mut self.sampled);
        archive.number("budget.change", &mut self.change);
        for (prefix, transfers) in [("budget", &mut self.totals), ("budget.rate", &mut self.rates)]
        {
            archive.number(&format!("{prefix}.dissipated"), &mut transfers.dissipated);
            archive.number(&format!("{prefix}.supplied"), &mut transfers.supplied);
            archive.number(&format!("{prefix}.released"), &mut transfers.released);
            archive.number(&format!("{prefix}.exchanged"), &mut transfers.exchanged);
        }
        self.regrid(solver);
    }

    /// Takes note that `solver` has another grid.
    pub(crate) fn regrid<const D: usize>(&mut self, solver: &Solver<D>) {
        self.footprint = Footprint::new(&solver.grid, &solver.interface);
    }

    fn energies<'a, const D: usize>(
        &'a self,
        solver: &'a Solver<D>,
        flow: &'a CoupledFlow<D>,
    ) -> Energies<'a, D> {
        Energies { solver, flow, free_energy: self.free_energy.as_ref() }
    }

    /// Adds the last step's transfers. The rates are sampled when that is due, and integrated by the
    /// trapezoidal rule.
    pub(crate) fn add_step<const D: usize>(&mut self, solver: &Solver<D>, flow: &CoupledFlow<D>) {
        let (steps, time) = (solver.clock.steps, solver.clock.time);
        let energies = Energies { solver, flow, free_energy: self.free_energy.as_ref() };
        let entered = energies.entered(&mut self.footprint);
        self.totals.supplied += entered;
        self.totals.exchanged += entered.abs();
        if self.change < ABRUPT
            && steps > EARLY_STEPS
            && !steps.is_multiple_of(STEPS_BETWEEN_SAMPLES)
        {
            return;
        }
        let new = energies.rates();
        let old = if steps <= JOLTING_STEPS { new } else { self.rates };
        let half = 0.5 * (time - self.sampled);
        let [before, after] = [old, new].map(|rates| rates.dissipated.abs() + rates.exchanged);
        self.change = (after - before).abs() / before.max(after).max(f64::MIN_POSITIVE);
        self.totals = self.totals.after(half, old).after(half, new);
        (self.sampled, self.rates) = (time, new);
    }

    /// The present balance.
    pub(crate) fn balance<const D: usize>(
        &self,
        solver: &Solver<D>,
        flow: &CoupledFlow<D>,
        contour: &Contour<D>,
    ) -> Balance<D> {
        let (time, energies) = (solver.clock.time, self.energies(solver, flow));
        let Transfers { dissipated, supplied, released, exchanged } =
            self.totals.after(time - self.sampled, self.rates);
        let kinetic = flow.solver.kinetic_energy(&solver.grid);
        let surface = energies.surface(contour, self.tension);
        let potential = energies.potential() - released;
        Balance {
            time,
            momentum: flow.solver.momentum(&solver.grid),
            kinetic,
            surface,
            potential,
            dissipated,
            supplied,
            residual: kinetic + surface + potential - self.initial_energy + dissipated - supplied,
            exchanged,
            area: contour.area(),
        }
    }
}
