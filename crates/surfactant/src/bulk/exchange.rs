//! One step of the dissolved surfactant, whose diffusion and adsorption advance in the same
//! Runge-Kutta-Legendre stages as the interface's own.

use tensio_discretization::{
    LegendreStage, LegendreTerms, cell_gradient, divergence, gradient, legendre_stages,
};
use tensio_mesh::{
    AtCell, AtFace, BoundaryKind, Cell, CellField, Face, FaceField, Grid, Largest, Scratch, kernel,
    sum_axes,
};
use tensio_phasefield::{Interface, at_mean_distance};

use super::kinetics::MAX_UPTAKE;
use super::state::{Bulk, MIN_FRACTION, Solubility};
use crate::positivity::repair_undershoots;
use crate::stencils::{max_face_ratio, room, steepness};
use crate::step::InterfaceStep;

/// The coverage's rate of relaxation is capped at this over the step, or at the rate of diffusion if
/// that is larger. Faster kinetics would only cost stages, since the coverage then already follows the
/// concentration. The value is chosen.
const MAX_RELAXATIONS: f64 = 10.0;
/// The stages allow for kinetics that become this many times as fast within the step. Chosen: a larger
/// margin costs stages, and with a smaller one the cap slows the kinetics more often.
const RATE_MARGIN: f64 = 4.0;
/// The speed of the kinetics is judged where `phi (1 - phi)` exceeds this, so that the far tails do not
/// set the number of stages. Chosen.
const PROFILE_CORE: f64 = 1e-3;
/// Stands for the infinite resistance of a bulk without diffusion. Its square is still finite.
const MAX_RESISTANCE: f64 = 1e100;

type Cells<'a, const D: usize> = Scratch<'a, AtCell, D>;

/// What has diffused out of the domain so far, advanced by the same stages as b.
#[derive(Clone, Copy, Default)]
struct DiffusiveOutflow {
    initial_rate: f64,
    before_last: f64,
    last: f64,
}

impl DiffusiveOutflow {
    fn advance(&mut self, stage: LegendreStage, rate: f64) {
        let initial_rate = if stage.is_first() { rate } else { self.initial_rate };
        let next = stage.next_value(LegendreTerms {
            initial: 0.0,
            before_last: self.before_last,
            last: self.last,
            initial_rate,
            rate,
        });
        *self = Self { initial_rate, before_last: self.last, last: next };
    }
}

/// A step of the bulk in progress: [`begin`](Exchange::begin), a [`stage`](Exchange::stage) for each
/// of the interface's or else [`run_alone`](Exchange::run_alone), and [`finish`](Exchange::finish).
pub(crate) struct Exchange<'a, const D: usize> {
    bulk: &'a mut Bulk<D>,
    grid: &'a Grid<D>,
    interface: &'a Interface<D>,
    velocity: &'a FaceField<D>,
    step: f64,
    /// chi at the start of the step.
    initial_fraction: Cells<'a, D>,
    /// What advection alone makes of b.
    advected: Cells<'a, D>,
    /// chi at the faces, in the middle of the step.
    aperture: Scratch<'a, AtFace, D, f32>,
    /// What RKL2 keeps of b: its value and its rate at the start, and its value before the last stage.
    history: [Cells<'a, D>; 3],
    diffusive_outflow: DiffusiveOutflow,
    advected_outflow: f64,
    /// A bound on the rate at which diffusion damps any mode.
    diffusive_rate: f64,
    /// The cap on the coverage's rate of relaxation.
    kinetic_rate: f64,
    /// The diffusivity along the normal that the surface needs to keep its coverage even across the
    /// profile, since adsorption acts mostly on the fluid's side of it.
    pub normal_diffusivity: f64,
}

impl<'a, const D: usize> Exchange<'a, D> {
    /// Advects the bulk over `step`, and prepares the stages. There is no exchange if the phase
    /// transport has not recorded the volumes that carry the bulk.
    pub(crate) fn begin(
        bulk: &'a mut Bulk<D>,
        step: InterfaceStep<'a, D>,
        coverage: &CellField<D>,
    ) -> Option<Self> {
        let InterfaceStep { grid, interface, phase, carrier } = step;
        let swept = phase.swept()?;
        let (mut initial_fraction, mut advected) = (grid.scratch_cells(), grid.scratch_cells());
        bulk.update_fraction(grid, interface, &mut initial_fraction);
        let advected_outflow = bulk.advect(grid, carrier, swept, &initial_fraction, &mut advected);
        let mut exchange = Self {
            bulk,
            grid,
            interface,
            velocity: carrier.velocity,
            step: carrier.step.step(),
            initial_fraction,
            advected,
            aperture: grid.scratch_faces(),
            history: [(); 3].map(|()| grid.scratch_cells()),
            diffusive_outflow: DiffusiveOutflow::default(),
            advected_outflow,
            diffusive_rate: 0.0,
            kinetic_rate: 0.0,
            normal_diffusivity: 0.0,
        };
        exchange.prepare_diffusion();
        exchange.prepare_kinetics(coverage);
        Some(exchange)
    }

    /// Sets the apertures, and the bound on the diffusion's rate.
    fn prepare_diffusion(&mut self) {
        let (grid, initial_fraction, aperture) =
            (self.grid, &*self.initial_fraction, &mut *self.aperture);
        let (fraction, h) = (&self.bulk.fraction, grid.spacing());
        let width = self.interface.thickness().epsilon() / self.interface.grading().spacing(grid);
        let max_ratio = max_face_ratio(0.5 / width);
        let (capacity, conductance) = (grid.capacities(), grid.conductances());
        let middle = kernel!(|c| 0.5 * (fraction[c] + initial_fraction[c]));
        let least = kernel!(|c| fraction[c].min(initial_fraction[c]));
        grid.faces().fill(
            aperture,
            kernel!(|f: Face<D>| {
                let (below, above) = (middle(f.below()), middle(f.above()));
                let share = at_mean_distance(below, above).min(max_ratio * below.min(above));
                let is_open = least(f.below()).min(least(f.above())) > MIN_FRACTION;
                (f64::from(is_open) * conductance.at(f) * share) as f32
            }),
        );
        // Gershgorin's bound for the symmetrised operator. Adsorption adds a sink of at most
        // MAX_UPTAKE D delta / eps, and delta is at most 2 chi / eps.
        let uptake = 2.0 * MAX_UPTAKE / (width * width);
        let bound = grid.cells().largest(kernel!(|c: Cell<D>| {
            let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * aperture.at(f));
            let faces = sum_axes::<D, f64>(kernel!(|a| through(c.lower(a)) + through(c.upper(a))));
            let faces = faces * grid.inverse_weight::<f64, _>(c) / room(capacity, c);
            (faces + f64::from(faces > 0.0) * (2.0 * D as f64 + uptake) * middle(c)) / least(c)
                * (c.scale() * c.scale()).recip()
        }));
        self.diffusive_rate = self.bulk.solubility.diffusivity * bound / (h * h);
    }

    /// The reference eps over the diffusivity.
    fn resistance(&self) -> f64 {
        (self.interface.thickness().epsilon() / self.bulk.solubility.diffusivity)
            .min(MAX_RESISTANCE)
    }

    /// Sets the cap on the kinetics, and the normal diffusivity, from the rates at the start.
    fn prepare_kinetics(&mut self, coverage: &CellField<D>) {
        let (kinetics, resistance) = (self.bulk.solubility.kinetics, self.resistance());
        let (advected, fraction, phi) =
            (&*self.advected, &self.bulk.fraction, self.interface.phi());
        let capacity = self.grid.capacities();
        let (Largest(relaxation), Largest(uptake)) =
            self.interface.band().cells().reduce(kernel!(|c| {
                let resistance = resistance * self.interface.grading().at(c).stretch();
                let concentration = advected[c] / (room(capacity, c) * fraction[c]);
                let rate = kinetics.rate(concentration, coverage[c], resistance, f64::MAX);
                let counts = f64::from(phi[c] * (1.0 - phi[c]) > PROFILE_CORE);
                (Largest(counts * rate.relaxation), Largest(counts * rate.uptake))
            }));
        let max_rate = (MAX_RELAXATIONS / self.step).max(self.diffusive_rate);
        // A rate of 1 / step costs hardly any stages, so the cap is never lower.
        self.kinetic_rate = if self.is_idle() {
            0.0
        } else {
            (RATE_MARGIN * relaxation).max(self.step.recip()).min(max_rate)
        };
        self.normal_diffusivity = uptake * self.interface.thickness().epsilon() / MAX_UPTAKE;
    }

    /// Whether nothing passes between the bulk and the interface.
    pub(crate) fn is_idle(&self) -> bool {
        let kinetics = self.bulk.solubility.kinetics;
        kinetics.adsorption == 0.0 && kinetics.desorption == 0.0
    }

    /// A bound on the rate at which any mode decays, given the bound for the `surface` alone.
    pub(crate) fn max_decay_rate(&self, surface: f64) -> f64 {
        surface.max(self.diffusive_rate) + self.kinetic_rate
    }

    /// Takes the bulk through one stage, which starts with this `coverage`. Sets `gain` to the
    /// rate at which c grows.
    pub(crate) fn stage(
        &mut self,
        stage: LegendreStage,
        coverage: &CellField<D>,
        gain: &mut CellField<D>,
    ) {
        let (resistance, max_relaxation) = (self.resistance(), self.kinetic_rate);
        let Self { grid, interface, velocity, step, .. } = *self;
        let Bulk { solubility, amount, fraction, far_field, .. } = &mut *self.bulk;
        let Solubility { diffusivity, kinetics, .. } = *solubility;
        let (initial_fraction, advected, aperture) =
            (&*self.initial_fraction, &*self.advected, &*self.aperture);
        let [initial, initial_rate, before_last] =
            self.history.each_mut().map(|field| &mut **field);
        // chi moves linearly through the step.
        let chi =
            kernel!(|c| initial_fraction[c] + stage.start() * (fraction[c] - initial_fraction[c]));

        let (concentration, capacity) = (&mut *grid.scratch_cells(), grid.capacities());
        grid.cells().fill(concentration, kernel!(|c| amount[c] / (room(capacity, c) * chi(c))));
        grid.mirror(concentration, 1);
        // Where an inflow brings fluid in, C has the gate's value on the side itself.
        for (_, gate) in far_field.entering(grid, velocity) {
            if grid.boundary(gate.side) == BoundaryKind::Inflow {
                let [cell, ghost] = gate.cells(grid);
                concentration[ghost] = 2.0 * gate.value - concentration[cell];
            }
        }
        if stage.is_first() {
            grid.cells().sweep_pair(initial, gain, kernel!(|c, _, _| (amount[c], 0.0, ())));
        }
        interface.band().cells().fill(
            gain,
            kernel!(|c| {
                let resistance = resistance * interface.grading().at(c).stretch();
                let rate = kinetics.rate(concentration[c], coverage[c], resistance, max_relaxation);
                let delta = capacity.at(c) * area_density(grid, interface, c, chi(c));
                f64::from(fraction[c].min(initial_fraction[c]) > MIN_FRACTION) * delta * rate.gain
            }),
        );

        let flux = kernel!(|f| -diffusivity * aperture.at(f) * gradient(grid, concentration, f));
        let rate = kernel!(|c| (advected[c] - initial[c]) * step.recip()
            - divergence(grid, c, flux)
            - kinetics.saturation * gain[c]);
        self.diffusive_outflow.advance(stage, grid.outflow(grid.faces(), flux));
        if stage.is_first() {
            grid.cells().fill(initial_rate, rate);
        }
        let next = kernel!(|c, last, before_last| {
            let terms = LegendreTerms {
                initial: initial[c],
                before_last,
                last,
                initial_rate: initial_rate[c],
                rate: rate(c),
            };
            (stage.next_value(terms), last, ())
        });
        grid.cells().sweep_pair(amount, before_last, next);
        grid.seams().reflux(&flux, &mut |c, rate| {
            amount[c] += stage.gain_from(rate);
            initial_rate[c] += if stage.is_first() { rate } else { 0.0 };
        });
    }

    /// Takes all stages beside an interface that does nothing else, and sets `added` to what its
    /// amount gains. `coverage` is its Gamma at the start.
    pub(crate) fn run_alone(&mut self, coverage: &CellField<D>, added: &mut CellField<D>) {
        let Self { grid, interface, step, .. } = *self;
        let mut work = [(); 4].map(|()| grid.scratch_cells());
        let [gain, initial_gain, before_last, current] = work.each_mut().map(|field| &mut **field);
        let cells = interface.band().cells();
        cells.fill(added, kernel!(|_| 0.0));
        for stage in legendre_stages(step, 2.0 / self.max_decay_rate(0.0)) {
            let delta = kernel!(|c| interface.grading().at(c).delta(interface.phi()[c]));
            cells.fill(current, kernel!(|c| coverage[c] + added[c] / delta(c)));
            self.stage(stage, current, gain);
            if stage.is_first() {
                cells.fill(initial_gain, kernel!(|c| gain[c]));
            }
            let next = kernel!(|c, last, before_last| {
                let terms = LegendreTerms {
                    initial: 0.0,
                    before_last,
                    last,
                    initial_rate: initial_gain[c],
                    rate: gain[c],
                };
                (stage.next_value(terms), last, ())
            });
            cells.sweep_pair(added, before_last, next);
        }
    }

    /// Far from equilibrium, fast kinetics can overshoot, so that one of c and b is negative and the
    /// other holds too much. This moves the excess back within each cell. c is `base(cell)` plus
    /// `amount`.
    pub(crate) fn repay_overshoot(
        &mut self,
        base: impl Fn(Cell<D>) -> f64 + Sync,
        amount: &mut CellField<D>,
    ) {
        let saturation = self.bulk.solubility.kinetics.saturation;
        let step = kernel!(|c, adsorbed: f64, dissolved: f64| {
            // If the two together are negative, the bulk keeps the deficit: it can borrow from
            // further away.
            let taken = (dissolved * saturation.recip()).min(0.0).max(-(base(c) + adsorbed));
            (adsorbed + taken, dissolved - saturation * taken, ())
        });
        self.interface.band().cells().sweep_pair(amount, &mut self.bulk.amount, step);
    }

    /// Ends the step. Returns the integral of b that left the domain, divided by the saturation.
    pub(crate) fn finish(self) -> f64 {
        let Self { bulk, grid, advected, history, .. } = self;
        drop(history);
        let Bulk { amount, fraction, diffused, solubility, .. } = bulk;
        // Loans weighted by chi lead a deficit in the other fluid quickly back into the solvent.
        let aperture = grid.apertures();
        repair_undershoots(
            grid,
            grid.cells(),
            kernel!(|f: Face<D>| aperture.at(f) * fraction[f.below()] * fraction[f.above()]),
            amount,
        );
        grid.cells().fill(diffused, kernel!(|c| (amount[c] - advected[c]) as f32));
        (self.advected_outflow + self.diffusive_outflow.last) / solubility.kinetics.saturation
    }
}

/// `|grad chi|` at a cell whose share of the fluid is `share`.
#[inline(always)]
fn area_density<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    c: Cell<D>,
    share: f64,
) -> f64 {
    let slope = cell_gradient(grid, interface.psi(), c);
    let inverse_epsilon =
        interface.grading().at(c).reduced(interface.thickness().epsilon().recip());
    (share * (1.0 - share)).max(0.0) * inverse_epsilon * steepness(slope)
}
