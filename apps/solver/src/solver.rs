//! The state of a run, and its time step.

use tensio_io::{Case, Flow, Properties};
use tensio_mesh::{Grid, Team};
use tensio_phasefield::{Contour, Interface, PhaseTransport};
use tensio_surfactant::Surfactant;

use crate::budget::Budget;
use crate::clock::{Clock, Tick};
use crate::coupled_flow::CoupledFlow;
use crate::dissolved::{Feeds, dissolve};
use crate::error::{Error, Failure, Symptom};
use crate::frame::Frame;
use crate::health::Health;
use crate::inlets::Inlets;
use crate::input::Input;
use crate::motion::Motion;
use crate::prescribed::Prescribed;
use crate::scales::Scales;
use crate::scheme::Choices;
use crate::tension::TensionLaw;
use crate::timing::{Laps, Stage};
use crate::traffic::Work;
use crate::watch::Watch;
use crate::{memory, setup};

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
    pub(crate) frame: Frame<D>,
    /// For a flow that is solved for.
    pub(crate) budget: Option<Budget>,
    pub(crate) watch: Watch<D>,
    pub(crate) tension: Option<TensionLaw>,
    pub(crate) motion: Motion<D>,
    pub(crate) clock: Clock,
    pub(crate) health: Health,
    pub(crate) laps: Laps,
    pub(crate) work: Work,
}

impl<const D: usize> Solver<D> {
    /// This rank's block of a valid case at t = 0.
    pub(crate) fn new(case: &Case, team: &Team) -> Result<Self, Error> {
        let laps = Laps::start();
        memory::check(case, team)?;
        Self::assemble(case, setup::grid(case, team)?, laps).map_err(|symptom| match symptom {
            Symptom::Formula(bad) => bad.in_case(case).into(),
            symptom => Failure::at_start(symptom).into(),
        })
    }

    fn assemble(case: &Case, grid: Grid<D>, laps: Laps) -> Result<Self, Symptom> {
        let mut interface = setup::interface(case, &grid)?;
        let contour = Contour::new(&grid, &interface);
        let scales = Scales::new(case, (&grid, &interface), &contour);
        let choices = Choices::new(&case.numerics, grid.spacing(), interface.thickness(), &scales);
        let mut phase = PhaseTransport::new(&grid, &mut interface, choices.phase);
        if let Some(Properties { inner, outer, .. }) = setup::solved_fluids(case) {
            phase.set_density_ratio(inner.density / outer.density);
        }
        let mut surfactant = setup::surfactant(case, (&grid, &interface), (&contour, &choices))?;
        let centroid = contour.centroid();
        drop(contour);
        let mut inlets = Inlets::new(case, &grid, &interface, &mut phase);
        inlets.set(&grid, &mut interface, &mut phase, 0.0)?;
        let feeds = Feeds::new(case);
        if let Some(surfactant) = &mut surfactant {
            dissolve(case, (&grid, &interface), &mut phase, surfactant)?;
            surfactant.bulk_mut().map_or(Ok(()), |bulk| feeds.set(&grid, bulk, 0.0))?;
        }
        let properties = case.fluids.as_ref().map(|fluids| fluids.properties(D));
        let tension = properties.as_ref().map(|properties| TensionLaw {
            clean: Input::new("fluids.surface_tension", &properties.surface_tension),
            equation_of_state: setup::equation_of_state(case),
        });
        let motion = match (&case.flow, properties.as_ref().zip(tension.clone())) {
            (Flow::Prescribed { velocity }, _) => {
                Motion::Prescribed(Box::new(Prescribed::new(&grid, velocity)?))
            }
            (_, Some((properties, law))) => Motion::Solved(Box::new(CoupledFlow::new(
                (case, properties),
                (&grid, &interface),
                surfactant.as_ref(),
                &choices,
                law,
            )?)),
            (_, None) => unreachable!("a valid case that solves for its flow has fluids"),
        };
        let frame = Frame::new(case, &grid, &interface, motion.velocity(), centroid);
        let health = Health::new(&grid, motion.speed(&grid, frame.velocity), surfactant.as_ref());
        let mut solver = Self {
            case: case.clone(),
            clock: Clock::new(case, choices.longest_step, scales.frequency),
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
            budget: None,
            watch: Watch::default(),
            tension,
            motion,
            health,
            laps,
        };
        solver.open_budget();
        solver.laps.lap(Stage::Setup);
        Ok(solver)
    }

    /// The longest step that is stable now.
    pub(crate) fn stable_step(&self) -> f64 {
        // A push on fluid at rest counts with the speed that it is expected to give.
        let expected = if self.clock.steps == 0 { self.scales.forced_speed } else { 0.0 };
        let (speed, scheme) = (self.health.speed.max(expected), self.choices.flow.time);
        let flow = self.motion.stable_step(&self.grid, scheme, speed, self.scales.acceleration);
        let diffusivity = self.case.surfactant.as_ref().map_or(0.0, |given| given.diffusivity());
        flow.min(self.choices.diffusive_step(self.interface.thickness(), diffusivity))
    }

    pub(crate) fn step(&mut self, until: f64) -> Result<(), Failure> {
        if self.clock.time < until {
            self.laps.lap(Stage::Output);
            let stable = self.stable_step();
            let tick = self.clock.next(stable, until);
            let outcome = self.advance(tick).and_then(|()| self.examine(tick));
            outcome.map_err(|symptom| self.diagnose(symptom, tick))?;
            self.clock.advance(tick);
            self.book_step();
            self.inspect_step();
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
            flow.solver.set_frame_velocity(frame.velocity);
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
        flow.update_surface_force((grid, interface), surfactant.as_ref(), tick)?;
        laps.lap(Stage::SurfaceForce);

        // 5. Solve the momentum equation for an intermediate velocity.
        work.viscous += flow.predict((grid, interface), step)?;
        laps.lap(Stage::Momentum);

        // 6 and 7. Solve for the pressure, and correct the velocity with it.
        work.pressure += flow.solver.project(grid, step).map_err(failed(Stage::Projection))?;
        laps.lap(Stage::Projection);
        Ok(())
    }
}
