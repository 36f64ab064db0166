//! The state of a run, and its time step.

use tensio_discretization::interpolate;
use tensio_flow::FollowingFrame;
use tensio_io::{Case, Checkpoint, Flow, Properties};
use tensio_mesh::{Archive, AtCell, CellField, Grid, Scratch, Team};
use tensio_phasefield::{Contour, Interface, PhaseTransport, Thickness};
use tensio_surfactant::{Bulk, Surfactant};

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
use crate::setup::scales::Scales;
use crate::setup::scheme::Choices;
use crate::setup::seed::{self, Seed};
use crate::setup::tension::TensionLaw;
use crate::setup::{domain, fluids, initial, memory};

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
        let seed = match (&case.initial.from, resumed) {
            (None, _) => None,
            (Some(_), Some(checkpoint)) => Some(Seed::stored(case, &mut grid, checkpoint)?),
            (Some(directory), None) => Some(seed::transfer(case, &mut grid, directory)?),
        };
        Self::assemble(case, grid, seed, laps).map_err(|symptom| match symptom {
            Symptom::Formula(bad) => bad.in_case(case).into(),
            symptom => diagnose_start(&symptom).into(),
        })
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
        let choices = Choices::new(&case.numerics, grid.spacing(), interface.thickness(), &scales);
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
            laps,
        };
        solver.laps.lap(Stage::Setup);
        Ok(solver)
    }

    /// The longest step that is stable now.
    fn stable_step(&self) -> f64 {
        self.stable_step_on(self.grid.spacing(), self.interface.thickness())
    }

    /// The same for this flow on cells of size `h`.
    pub(crate) fn stable_step_on(&self, h: f64, thickness: Thickness) -> f64 {
        // A push on fluid at rest counts with the speed that it is expected to give.
        let expected = if self.clock.steps == 0 { self.scales.forced_speed } else { 0.0 };
        let (speed, scheme) = (self.health.speed.max(expected), self.choices.flow.time);
        let flow = self.motion.stable_step(h, scheme, speed, self.scales.acceleration);
        let diffusivity = self.case.surfactant.as_ref().map_or(0.0, |given| given.diffusivity());
        flow.min(self.choices.diffusive_step(thickness, diffusivity))
    }

    /// See [`Simulation::step`](crate::Simulation::step).
    pub(crate) fn step(&mut self, until: f64) -> Result<(), Failure> {
        if self.clock.time < until {
            self.laps.lap(Stage::Output);
            let tick = self.clock.next(self.stable_step(), until);
            let outcome = self.advance(tick).and_then(|()| self.examine(tick));
            outcome.map_err(|symptom| diagnose(self.fields(), &symptom, &self.clock, tick))?;
            self.clock.advance(tick);
            self.work.steps += 1;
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
        flow.update_surface_force(grid, interface, surfactant.as_ref(), tick)?;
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
        self.health.archive(archive);
        self.interface.archive(&self.grid, archive);
        self.phase.archive(archive);
        if let Some(surfactant) = &mut self.surfactant {
            surfactant.archive(archive);
        }
        self.motion.archive(archive);
        self.frame.archive(&mut self.grid, archive);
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
