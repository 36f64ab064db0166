//! The state of a run, and its time step.

use tensio_discretization::interpolate;
use tensio_flow::{Drive, FollowingFrame};
use tensio_io::{Case, Checkpoint, Flow, Properties, Refinement};
use tensio_mesh::{Archive, AtCell, CellField, Grid, Regridding, Scratch, Team};
use tensio_phasefield::{Contour, Interface, PhaseTransport, Thickness};
use tensio_surfactant::{Bulk, Surfactant};

use super::adaptation::{Adaptation, Verdict};
use super::clock::{Clock, Tick};
use super::coupled_flow::CoupledFlow;
use super::health::{Fields, Health, diagnose, diagnose_start};
use super::motion::Motion;
use super::symptom::Symptom;
use super::timing::{Laps, Stage, Work};
use crate::error::{Error, Failure};
use crate::setup::dissolved::{Feeds, dissolve};
use crate::setup::inlets::Inlets;
use crate::setup::input::{BadValue, vector};
use crate::setup::prescribed::Prescribed;
use crate::setup::refinement::{Demand, State, first_levels};
use crate::setup::scales::Scales;
use crate::setup::scheme::Choices;
use crate::setup::seed::{self, Seed};
use crate::setup::tension::TensionLaw;
use crate::setup::{domain, fluids, initial, memory, solids};

/// For the step on a refined grid, where viscosity rules the finest cells, a larger ratio counts as this one. The
/// step is then a third below the longest that was tried. A uniform grid keeps its steps, and so its results.
const REFINED_VISCOSITY_RATIO: f64 = 1500.0;

/// A [`Simulation`](crate::Simulation) with `D` axes.
#[derive(Clone, Debug)]
pub(crate) struct Solver<const D: usize> {
    pub(crate) case: Case,
    pub(crate) grid: Grid<D>,
    pub(crate) scales: Scales,
    pub(crate) choices: Choices,
    pub(crate) interface: Interface<D>,
    pub(crate) phase: PhaseTransport<D>,
    pub(crate) surfactant: Option<Surfactant<D>>,
    feeds: Feeds,
    pub(crate) inlets: Inlets<D>,
    pub(crate) frame: FollowingFrame<D>,
    pub(crate) tension: Option<TensionLaw>,
    pub(crate) motion: Motion<D>,
    pub(crate) clock: Clock,
    pub(crate) health: Health,
    pub(crate) seed: Option<Seed<D>>,
    /// On a refined grid.
    pub(crate) adaptation: Option<Adaptation<D>>,
    pub(crate) laps: Laps,
    pub(crate) work: Work,
}

impl<const D: usize> Solver<D> {
    /// This rank's block of a valid case at its start. A run that is `resumed` has the state of
    /// `initial.from` in its own checkpoint.
    pub(crate) fn new(
        case: &Case,
        team: &Team,
        resumed: Option<&mut Checkpoint>,
    ) -> Result<Self, Error> {
        let laps = Laps::start();
        memory::check(case, team)?;
        let mut grid = domain::grid(case, team)?;
        if case.refinement().is_none() {
            grid = solids::cut(case, grid).map_err(|bad| bad.in_case(case))?;
        }
        let seed = match (&case.initial.from, resumed) {
            (None, _) => None,
            (Some(_), Some(checkpoint)) => Some(Seed::stored(case, &mut grid, checkpoint)?),
            (Some(directory), None) => Some(seed::transfer(case, &mut grid, directory)?),
        };
        let solver = match case.refinement() {
            Some(refinement) => Self::assemble_refined(case, refinement, &grid, laps),
            None => Self::assemble(case, grid, seed, laps),
        };
        solver.map_err(|symptom| refusal(case, symptom))
    }

    /// Starts again on finer and finer grids, until one has all that its own first state needs.
    fn assemble_refined(
        case: &Case,
        refinement: &Refinement,
        base: &Grid<D>,
        mut laps: Laps,
    ) -> Result<Self, Symptom> {
        let mut adaptation = Adaptation::new(case, refinement, base);
        let refined = |levels| adaptation.grid_for(base, levels, &Demand::default());
        let levels = first_levels(case, base, refinement, adaptation.fixed_tiles(), &refined)?;
        let mut grid = solids::cut(case, refined(levels)?)?;
        loop {
            let mut solver = Self::assemble(case, grid, None, laps)?;
            match adaptation.finer_start(base, solver.refinement_state())? {
                Some(finer) => (grid, laps) = (finer, solver.laps),
                None => {
                    adaptation.count(&solver.grid);
                    solver.adaptation = Some(adaptation);
                    return Ok(solver);
                }
            }
        }
    }

    fn assemble(
        case: &Case,
        mut grid: Grid<D>,
        seed: Option<Seed<D>>,
        laps: Laps,
    ) -> Result<Self, Symptom> {
        let (given, start) = (seed.as_ref(), seed.as_ref().map_or(0.0, |seed| seed.time));
        let mut interface = initial::interface(case, &grid, given)?;
        let contour = Contour::new(&grid, &interface);
        let scales = Scales::new(case, &grid, &interface, &contour, given);
        interface.set_ripple_reynolds(scales.ripple_reynolds_on(grid.finest_spacing()));
        let choices = Choices::new(
            &case.numerics,
            case.interface_cell_size(),
            interface.thickness(),
            &scales,
        );
        let mut phase = PhaseTransport::new(&grid, &mut interface, choices.phase);
        if let Some(Properties { inner, outer, .. }) = fluids::solved_fluids(case) {
            phase.set_density_ratio(inner.density / outer.density);
        }
        let mut surfactant =
            initial::surfactant(case, &grid, &interface, &contour, &choices, given)?;
        let centroid = contour.centroid();
        drop(contour);
        let mut inlets = Inlets::new(case, &grid, &interface, &mut phase);
        inlets.set(&grid, &mut interface, &mut phase, start)?;
        let feeds = Feeds::new(case);
        if let Some(surfactant) = &mut surfactant {
            let taken_over = given.and_then(|seed| seed.concentration.as_ref());
            dissolve(case, &grid, &interface, &mut phase, surfactant, taken_over)?;
            surfactant.bulk_mut().map_or(Ok(()), |bulk| feeds.set(&grid, bulk, start))?;
        }
        let properties = case.fluids.as_ref().map(|fluids| fluids.properties(D));
        let tension = properties.as_ref().map(|properties| TensionLaw::new(case, properties));
        let motion = match (&case.flow, &properties) {
            (Flow::Prescribed { velocity }, _) => {
                Motion::Prescribed(Box::new(Prescribed::new(&grid, velocity, start)?))
            }
            (_, Some(properties)) => Motion::Solved(Box::new(CoupledFlow::new(
                case,
                &grid,
                &interface,
                surfactant.as_ref(),
                &choices,
                properties,
                given,
            )?)),
            (_, None) => unreachable!("a valid case that solves for its flow has fluids"),
        };
        let followed: Vec<usize> = (0..D).filter(|&axis| case.frame.follows(axis)).collect();
        let mut frame =
            FollowingFrame::new(&grid, &followed, &interface, motion.velocity(), centroid);
        frame.count_from(&mut grid, vector(&case.domain.lower));
        let fields = Fields {
            grid: &grid,
            interface: &interface,
            surfactant: surfactant.as_ref(),
            motion: &motion,
            frame_velocity: frame.velocity(),
        };
        let health = Health::new(fields, scales.fastest);
        let mut solver = Self {
            case: case.clone(),
            clock: Clock::new(case, start, choices.longest_step, scales.frequency),
            work: Work::default(),
            grid,
            scales,
            choices,
            interface,
            phase,
            surfactant,
            feeds,
            inlets,
            frame,
            tension,
            motion,
            health,
            seed,
            adaptation: None,
            laps,
        };
        solver.laps.lap(Stage::Setup);
        Ok(solver)
    }

    /// The longest step that is stable now.
    fn stable_step(&self) -> f64 {
        self.stable_step_on(self.grid.finest_spacing(), self.interface.thickness())
    }

    /// The same for this flow on cells of size `h`.
    pub(crate) fn stable_step_on(&self, h: f64, thickness: Thickness) -> f64 {
        // A push on fluid at rest counts with the speed that it is expected to give.
        let expected = if self.clock.steps == 0 { self.scales.forced_speed } else { 0.0 };
        let mut drive = Drive::new(self.health.crossing_speed.max(expected), 0.0);
        (drive.unscaled_speed, drive.acceleration) = (self.health.speed, self.scales.acceleration);
        drive.largest_viscosity_ratio = self.grid.is_refined().then_some(REFINED_VISCOSITY_RATIO);
        let flow = self.motion.stable_step(h, self.choices.flow.time, drive);
        let diffusivity = self.case.surfactant.as_ref().map_or(0.0, |given| given.diffusivity());
        flow.min(self.choices.diffusive_step(thickness, diffusivity))
    }

    /// See [`Simulation::step`](crate::Simulation::step).
    pub(crate) fn step(&mut self, until: f64) -> Result<(), Failure> {
        if self.clock.time < until {
            self.laps.lap(Stage::Output);
            self.adapt(until)?;
            let tick = self.clock.next(self.stable_step(), until);
            let outcome = self.advance(tick).and_then(|()| self.examine(tick));
            outcome.map_err(|symptom| diagnose(self.fields(), &symptom, &self.clock, tick))?;
            self.clock.advance(tick);
            if let Some(adaptation) = &mut self.adaptation {
                adaptation.add_step(
                    self.health.crossing_speed * tick.step.step() / self.grid.finest_spacing(),
                );
            }
            self.work.steps += 1;
            self.work.cells += self.grid.cells().count();
            self.work.band_cells += self.interface.band().cells().count();
            self.laps.lap(Stage::Control);
        }
        Ok(())
    }

    /// The seven steps of Hao et al.
    fn advance(&mut self, tick: Tick) -> Result<(), Symptom> {
        let Tick { step, end, allowed } = tick;
        let Self {
            grid,
            interface,
            phase,
            surfactant,
            feeds,
            inlets,
            frame,
            motion,
            laps,
            work,
            ..
        } = self;
        let failed = |stage: Stage| move |error| Symptom::Solver(stage, error);
        if let (Motion::Solved(flow), true) = (&mut *motion, frame.moves()) {
            frame.advance(grid, interface, flow.solver.velocity(), step.step(), allowed);
            flow.solver.set_frame_velocity(frame.velocity());
        }
        let grid = &*grid;
        if inlets.vary {
            inlets.set(grid, interface, phase, end - 0.5 * step.step())?;
        }
        if let (Motion::Solved(flow), Some(surfactant)) = (&*motion, &mut *surfactant) {
            surfactant.set_levelling_speed(flow.levelling_speed(grid));
        }
        let least_speed = self.scales.ripple_speed_on(grid.finest_spacing());
        if let Motion::Solved(flow) = &*motion {
            interface.set_ripple_reynolds(self.scales.ripple_reynolds_on(grid.finest_spacing()));
            let u = flow.solver.velocity();
            phase.set_line_speed(interface.needed_relaxation(grid, u, step.step(), least_speed));
        }
        phase.set_least_speed(least_speed);
        let carrier = motion.carrier(grid, self.choices.flow.time, step, end)?;

        // 1 and 2. Advance the phase field, and restore its profile.
        phase.advance(grid, interface, carrier).map_err(failed(Stage::PhaseField))?;
        laps.lap(Stage::PhaseField);

        // 3. Carry the surfactant, on the interface and in the bulk.
        if let Some(surfactant) = surfactant {
            if let Some(bulk) = surfactant.bulk_mut().filter(|_| feeds.vary) {
                feeds.set(grid, bulk, end - 0.5 * step.step())?;
            }
            surfactant
                .advance(grid, interface, phase, carrier)
                .map_err(failed(Stage::Surfactant))?;
            laps.lap(Stage::Surfactant);
        }
        let Motion::Solved(flow) = motion else { return Ok(()) };

        // 4. Compute the capillary and Marangoni forces.
        flow.drive(grid, end)?;
        flow.update_surface_force(grid, interface, surfactant.as_ref(), frame.velocity(), tick)?;
        laps.lap(Stage::SurfaceForce);

        // 5. Solve the momentum equation for an intermediate velocity.
        work.viscous += flow.predict(grid, interface, step)?;
        laps.lap(Stage::Momentum);

        // 6 and 7. Solve for the pressure, and correct the velocity with it.
        work.pressure += flow.solver.project(grid, step).map_err(failed(Stage::Projection))?;
        laps.lap(Stage::Projection);
        Ok(())
    }

    fn examine(&mut self, tick: Tick) -> Result<(), Symptom> {
        if tick.end <= self.clock.time {
            return Err(Symptom::Standstill(tick.step.step()));
        }
        let mut health = self.health;
        let outcome = health.examine(self.fields(), tick.step.step());
        self.health = health;
        outcome
    }

    /// What the criteria of refinement look at.
    pub(super) fn refinement_state(&self) -> State<'_, D> {
        State {
            grid: &self.grid,
            interface: &self.interface,
            gates: self.phase.gates(),
            velocity: self.motion.velocity(),
            bulk: self.bulk(),
            fastest: self.scales.fastest,
            time: self.clock.time,
        }
    }

    /// Reviews a refined grid if that is due, and replaces it if that is worthwhile. Returns whether it did.
    pub(crate) fn adapt(&mut self, until: f64) -> Result<bool, Failure> {
        let Some(mut adaptation) = self.adaptation.take_if(|adaptation| adaptation.is_due()) else {
            return Ok(false);
        };
        self.laps.lap(Stage::Output);
        let verdict = adaptation.review(self.refinement_state());
        self.adaptation = Some(adaptation);
        let outcome = verdict.and_then(|Verdict { wanted, next }| {
            let is_new = next.is_some();
            next.map_or(Ok(()), |next| self.regrid(next, |old, new| Regridding::new(old, new)))?;
            self.interface.aim_for(&self.grid, &wanted);
            Ok(is_new)
        });
        self.laps.lap(Stage::Refinement);
        let tick = || self.clock.next(self.stable_step(), until);
        outcome.map_err(|symptom| diagnose(self.fields(), &symptom, &self.clock, tick()))
    }

    /// Takes the whole state to another refined grid, by the regridding that `plan` makes.
    pub(crate) fn regrid(
        &mut self,
        next: Grid<D>,
        plan: for<'a> fn(&'a Grid<D>, &'a Grid<D>) -> Regridding<'a, D>,
    ) -> Result<(), Symptom> {
        self.grid.release_scratch();
        let old = std::mem::replace(&mut self.grid, next);
        let Self { case, grid, interface, phase, surfactant, inlets, feeds, motion, clock, .. } =
            self;
        let (regridding, time) = (plan(&old, grid), clock.time);
        phase.regrid(&regridding, interface);
        inlets.regrid(case, grid, phase);
        surfactant.iter_mut().for_each(|surfactant| surfactant.regrid(&regridding, interface));
        // A bad value is reported only once every field is on the new grid.
        match motion {
            Motion::Solved(flow) => flow.regrid(&regridding, interface, time)?,
            Motion::Prescribed(flow) => flow.regrid(grid, time)?,
        }
        inlets.set(grid, interface, phase, time)?;
        if let Some(bulk) = surfactant.as_mut().and_then(Surfactant::bulk_mut) {
            feeds.set(grid, bulk, time)?;
        }
        self.adaptation.iter_mut().for_each(|adaptation| adaptation.count(grid));
        let mut health = self.health;
        health.measure(self.fields());
        self.health = health;
        self.work.grids += 1;
        Ok(())
    }

    fn fields(&self) -> Fields<'_, D> {
        let Self { grid, interface, surfactant, motion, frame, .. } = self;
        Fields {
            grid,
            interface,
            surfactant: surfactant.as_ref(),
            motion,
            frame_velocity: frame.velocity(),
        }
    }

    /// Everything that changes in a run. The rest follows from the case.
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.clock.archive(archive);
        self.health.archive(&self.grid, archive);
        self.interface.archive(&self.grid, archive);
        self.phase.archive(archive);
        if let Some(surfactant) = &mut self.surfactant {
            surfactant.archive(archive);
        }
        self.motion.archive(archive);
        self.frame.archive(&mut self.grid, archive);
        self.adaptation
            .iter_mut()
            .for_each(|adaptation| adaptation.archive(self.clock.steps, archive));
        if let Some(seed) = &mut self.seed {
            seed.archive(archive);
        }
    }

    /// Gives the sides and the forcing their values at the present time, which a checkpoint omits.
    pub(crate) fn drive(&mut self) -> Result<(), BadValue> {
        match &mut self.motion {
            Motion::Solved(flow) => flow.drive(&self.grid, self.clock.time),
            Motion::Prescribed(_) => Ok(()),
        }
    }

    /// The time at which the run began.
    pub(crate) fn start(&self) -> f64 {
        self.seed.as_ref().map_or(0.0, |seed| seed.time)
    }

    pub(crate) fn contour(&self) -> Contour<'_, D> {
        Contour::new(&self.grid, &self.interface)
    }

    /// Gamma at a point of the interface; zero without surfactant.
    pub(crate) fn coverage_at(&self, point: [f64; D]) -> f64 {
        self.surfactant
            .as_ref()
            .map_or(0.0, |surfactant| interpolate(&self.grid, surfactant.coverage(), point))
    }

    pub(crate) fn bulk(&self) -> Option<&Bulk<D>> {
        self.surfactant.as_ref()?.bulk()
    }

    pub(crate) fn concentration(&self) -> Option<CellField<D>> {
        Some(self.bulk()?.concentration(&self.grid))
    }

    /// Zero in a prescribed flow.
    pub(crate) fn pressure(&self) -> Scratch<'_, AtCell, D> {
        match &self.motion {
            Motion::Solved(flow) => flow.solver.pressure(&self.grid),
            Motion::Prescribed(_) => {
                let mut zero = self.grid.scratch();
                zero.set_all(0.0);
                zero
            }
        }
    }
}

/// The error for a symptom that appears before the first step.
pub(crate) fn refusal(case: &Case, symptom: Symptom) -> Error {
    match symptom {
        Symptom::Memory(lack) => {
            let remedy = "use fewer levels, a larger tolerance, more memory, or more machines";
            case.error("refinement.levels", format!("the refined grid {lack}"), remedy).into()
        }
        Symptom::Formula(bad) => bad.in_case(case).into(),
        symptom => diagnose_start(&symptom).into(),
    }
}
