//! The budget of momentum and energy: the numbers of `budget.csv`.
//!
//! `residual = change of (kinetic + surface + potential) + dissipated - supplied`.
//!
//! Each term is measured on the state, not taken from the scheme's own forces, so the residual
//! shows what the scheme destroys or creates.

use tensio_mesh::Archive;
use tensio_phasefield::Contour;
use tensio_surfactant::FreeEnergy;

use crate::coupled_flow::CoupledFlow;
use crate::energy::Energies;
use crate::footprint::Footprint;
use crate::motion::Motion;
use crate::setup;
use crate::solver::Solver;

/// The first steps count with their final rates. A flow that starts with a jolt has initial rates
/// that last for a small part of a step.
const JOLTING_STEPS: u64 = 2;
/// The rates are measured after each of this many first steps, and then after every so many, unless
/// they have changed by more than this share between two samples.
const EARLY_STEPS: u64 = 32;
const STEPS_BETWEEN_SAMPLES: u64 = 8;
const ABRUPT: f64 = 0.2;
/// The free energy refers to the initial coverage, or to this one if that is smaller.
const LEAST_REFERENCE: f64 = 0.01;

/// Energies, or their rates.
#[derive(Clone, Copy, Debug, Default)]
struct Transfers {
    dissipated: f64,
    supplied: f64,
    /// By gravity along periodic axes, where it has no potential.
    released: f64,
    /// The magnitudes of all that was supplied or released.
    exchanged: f64,
}

impl Transfers {
    /// These energies after `rates` have acted for a `time`.
    fn after(self, time: f64, rates: Self) -> Self {
        Self {
            dissipated: self.dissipated + time * rates.dissipated,
            supplied: self.supplied + time * rates.supplied,
            released: self.released + time * rates.released,
            exchanged: self.exchanged + time * rates.exchanged,
        }
    }
}

#[derive(Clone, Debug)]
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
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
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
    }
}

impl<const D: usize> Solver<D> {
    fn accounts(&self) -> Option<(&Budget, &CoupledFlow<D>, Energies<'_, D>)> {
        let (Some(budget), Motion::Solved(flow)) = (&self.budget, &self.motion) else {
            return None;
        };
        let free_energy = budget.free_energy.as_ref();
        Some((budget, flow, Energies { solver: self, fluids: &flow.fluids, free_energy }))
    }

    /// Begins the budget with the present state, if the flow is solved for. Its references are those
    /// of the first call, at t = 0.
    pub(crate) fn open_budget(&mut self) {
        let (Motion::Solved(_), Some(law)) = (&self.motion, &self.tension) else { return };
        let contour = Contour::new(&self.grid, &self.interface);
        let mean = |value: &dyn Fn([f64; D]) -> f64| {
            contour.surface_integrals(value).iter().sum::<f64>()
                / contour.area().max(f64::MIN_POSITIVE)
        };
        let (free_energy, tension) = match self.budget.take() {
            Some(budget) => (budget.free_energy, budget.tension),
            None => {
                let reference = mean(&|point| self.coverage_at(point)).max(LEAST_REFERENCE);
                let state = setup::equation_of_state(&self.case);
                let tension = match contour.area() > 0.0 {
                    true => mean(&|point| law.at(point, 0.0, self.coverage_at(point))),
                    false => law.at(self.grid.lower(), 0.0, 0.0),
                };
                (state.map(|state| FreeEnergy::new(state, reference)), tension)
            }
        };
        let (totals, rates) = Default::default();
        self.budget = Some(Budget {
            free_energy,
            tension,
            initial_energy: 0.0,
            sampled: self.clock.time,
            totals,
            rates,
            change: 0.0,
            footprint: Footprint::new(&self.grid, &self.interface),
        });
        let opening = self.balance(&contour).zip(self.rates());
        if let (Some(budget), Some((balance, rates))) = (&mut self.budget, opening) {
            (budget.initial_energy, budget.rates) = (balance.residual, rates);
        }
    }

    fn rates(&self) -> Option<Transfers> {
        let (_, CoupledFlow { solver, fluids, .. }, energies) = self.accounts()?;
        let (grid, gravity, step) = (&self.grid, fluids.gravity, self.clock.last_step);
        // Diffusion along the interface dissipates; with a bulk, the two cannot be told apart.
        let chemical = step.map_or(0.0, |step| energies.chemical_work() / step);
        let [adsorbed, diffused] =
            if self.bulk().is_some() { [chemical, 0.0] } else { [0.0, -chemical] };
        let supplies = [
            solver.side_power(grid, gravity),
            solver.forcing_power(grid, gravity),
            energies.side_power(),
            step.map_or(0.0, |step| energies.tension_power(step)),
            adsorbed,
        ];
        let periodic =
            std::array::from_fn(|axis| f64::from(grid.is_periodic(axis)) * gravity[axis]);
        let released = solver.weight_power(grid, periodic);
        Some(Transfers {
            dissipated: solver.dissipation(grid) + diffused,
            supplied: supplies.iter().sum(),
            released,
            exchanged: released.abs() + supplies.map(f64::abs).iter().sum::<f64>(),
        })
    }

    /// Takes note of where the interface meets the sides, after the state has been replaced.
    pub(crate) fn find_footprint(&mut self) {
        if let Some(budget) = &mut self.budget {
            budget.footprint = Footprint::new(&self.grid, &self.interface);
        }
    }

    fn book_footprint(&mut self) {
        let Some(budget) = &mut self.budget else { return };
        let mut footprint = std::mem::take(&mut budget.footprint);
        let entered =
            self.accounts().map_or(0.0, |(.., energies)| energies.entered(&mut footprint));
        if let Some(budget) = &mut self.budget {
            budget.totals.supplied += entered;
            budget.totals.exchanged += entered.abs();
            budget.footprint = footprint;
        }
    }

    /// Samples the rates if that is due, and integrates them by the trapezoidal rule.
    pub(crate) fn book_step(&mut self) {
        let (steps, time) = (self.clock.steps, self.clock.time);
        self.book_footprint();
        let is_steady = self.budget.as_ref().is_some_and(|budget| budget.change < ABRUPT);
        if is_steady && steps > EARLY_STEPS && !steps.is_multiple_of(STEPS_BETWEEN_SAMPLES) {
            return;
        }
        let Some((new, Budget { sampled, totals, rates, change, .. })) =
            self.rates().zip(self.budget.as_mut())
        else {
            return;
        };
        let (old, half) =
            (if steps <= JOLTING_STEPS { new } else { *rates }, 0.5 * (time - *sampled));
        let [before, after] = [old, new].map(|rates| rates.dissipated.abs() + rates.exchanged);
        *change = (after - before).abs() / before.max(after).max(f64::MIN_POSITIVE);
        (*sampled, *totals, *rates) = (time, totals.after(half, old).after(half, new), new);
    }

    /// The present balance, if the flow is solved for.
    pub(crate) fn balance(&self, contour: &Contour<D>) -> Option<Balance<D>> {
        let (budget, flow, energies) = self.accounts()?;
        let Transfers { dissipated, supplied, released, exchanged } =
            budget.totals.after(self.clock.time - budget.sampled, budget.rates);
        let kinetic = flow.solver.kinetic_energy(&self.grid);
        let surface = energies.surface(contour, budget.tension);
        let potential = energies.potential() - released;
        Some(Balance {
            time: self.clock.time,
            momentum: flow.solver.momentum(&self.grid),
            kinetic,
            surface,
            potential,
            dissipated,
            supplied,
            residual: kinetic + surface + potential - budget.initial_energy + dissipated - supplied,
            exchanged,
            area: contour.area(),
        })
    }
}
