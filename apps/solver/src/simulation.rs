//! The state of a run, and its time step.

use tensio_io::{Case, Flow};
use tensio_phasefield::PhaseTransport;

use crate::clock::{Clock, Tick};
use crate::coupled_flow::CoupledFlow;
use crate::error::{Error, Failure, Symptom};
use crate::health::Health;
use crate::input::Input;
use crate::motion::Motion;
use crate::prescribed::Prescribed;
use crate::scales::Scales;
use crate::scheme::Choices;
use crate::tension::TensionLaw;
use crate::timing::{Laps, Stage};
use crate::traffic::Work;
use crate::{D, Grid, Interface, Surfactant, memory, setup};

/// A case in progress.
///
/// Large grids use the threads of the rayon pool in which [`Simulation::step`] is called. The
/// results do not depend on their number.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(crate) case: Case,
    pub(crate) grid: Grid,
    pub(crate) scales: Scales,
    pub(crate) choices: Choices,
    pub(crate) interface: Interface,
    pub(crate) phase: PhaseTransport<D>,
    pub(crate) surfactant: Option<Surfactant>,
    pub(crate) tension: Option<TensionLaw>,
    pub(crate) motion: Motion,
    pub(crate) clock: Clock,
    pub(crate) health: Health,
    pub(crate) laps: Laps,
    pub(crate) work: Work,
}

impl Simulation {
    /// The state of `case` at t = 0.
    pub fn new(case: &Case) -> Result<Self, Error> {
        let laps = Laps::start();
        case.validate()?;
        memory::check(case)?;
        Self::assemble(case, setup::grid(case)?, laps).map_err(|symptom| match symptom {
            Symptom::Formula(bad) => bad.in_case(case).into(),
            symptom => Failure::at_start(symptom).into(),
        })
    }

    fn assemble(case: &Case, grid: Grid, mut laps: Laps) -> Result<Self, Symptom> {
        let mut interface = setup::interface(case, &grid)?;
        let scales = Scales::new(case, &grid, &interface);
        let choices = Choices::new(&case.numerics, grid.spacing(), interface.thickness(), &scales);
        let phase = PhaseTransport::new(&grid, &mut interface, choices.phase);
        let surfactant = setup::surfactant(case, (&grid, &interface), &choices)?;
        let properties = case.fluids.as_ref().map(|fluids| fluids.properties());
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
        let health = Health::new(&grid, &motion, surfactant.as_ref());
        laps.lap(Stage::Setup);
        Ok(Self {
            case: case.clone(),
            clock: Clock::new(&case.time, choices.longest_step, scales.frequency),
            work: Work::default(),
            grid,
            scales,
            choices,
            interface,
            phase,
            surfactant,
            tension,
            motion,
            health,
            laps,
        })
    }

    /// The simulated time.
    pub fn time(&self) -> f64 {
        self.clock.time
    }

    /// The number of steps taken.
    pub fn steps(&self) -> u64 {
        self.clock.steps
    }

    /// The longest step that is stable now.
    pub(crate) fn stable_step(&self) -> f64 {
        let flow = self.motion.stable_step(&self.grid, self.choices.flow.time, self.health.speed);
        let diffusivity = self.case.surfactant.as_ref().map_or(0.0, |given| given.diffusivity());
        flow.min(self.choices.diffusive_step(self.interface.thickness(), diffusivity))
    }

    /// Takes one step towards the time `until`, of such a length that some step will end exactly
    /// there. Does nothing once that time is reached. It allocates no memory.
    ///
    /// After a failure the state is of no further use.
    pub fn step(&mut self, until: f64) -> Result<(), Failure> {
        if self.clock.time < until {
            self.laps.lap(Stage::Output);
            let stable = self.stable_step();
            let tick = self.clock.next(stable, until);
            let outcome = self.advance(tick).and_then(|()| self.examine(tick));
            outcome.map_err(|symptom| self.diagnose(symptom, tick))?;
            self.clock.advance(tick);
            self.work.band_cells += self.interface.band().cells().count();
            self.laps.lap(Stage::Control);
        }
        Ok(())
    }

    /// The seven steps of Hao et al.
    fn advance(&mut self, Tick { step, end, .. }: Tick) -> Result<(), Symptom> {
        let Self { grid, interface, phase, surfactant, motion, laps, work, .. } = self;
        let failed = |stage: Stage| move |error| Symptom::Solver(stage, error);
        let carrier = motion.carrier(grid, self.choices.flow.time, step, end)?;
        let relaxation_speed = phase.relaxation_speed(interface, carrier.velocity);

        // 1 and 2. Advance the phase field, and restore its profile.
        phase.advance(grid, interface, carrier).map_err(failed(Stage::PhaseField))?;
        laps.lap(Stage::PhaseField);

        // 3. Carry the surfactant.
        if let Some(surfactant) = surfactant {
            surfactant
                .advance(grid, interface, carrier, relaxation_speed)
                .map_err(failed(Stage::Surfactant))?;
            laps.lap(Stage::Surfactant);
        }
        let Motion::Solved(flow) = motion else { return Ok(()) };

        // 4. Compute the capillary and Marangoni forces.
        flow.update_surface_force((grid, interface), surfactant.as_ref(), end)?;
        laps.lap(Stage::SurfaceForce);

        // 5. Solve the momentum equation for an intermediate velocity.
        work.viscous += flow.predict((grid, interface), step, end)?;
        laps.lap(Stage::Momentum);

        // 6 and 7. Solve for the pressure, and correct the velocity with it.
        work.pressure += flow.solver.project(grid, step).map_err(failed(Stage::Projection))?;
        laps.lap(Stage::Projection);
        Ok(())
    }
}
