//! A case in progress, whatever its number of dimensions.

use tensio_io::{Case, Checkpoint};
use tensio_mesh::Team;

use super::solver::Solver;
use crate::error::{Error, Failure};

/// A case in progress.
///
/// Large grids use the threads of the rayon pool in which [`Simulation::step`] is called. The
/// results do not depend on their number.
#[derive(Clone, Debug)]
pub struct Simulation(pub(crate) Dimensions);

#[derive(Clone, Debug)]
pub(crate) enum Dimensions {
    Two(Box<Solver<2>>),
    Three(Box<Solver<3>>),
}

/// Whether this build has a solver with so many axes. One made with `TENSIO_AXES` set to 2 or 3 has
/// only that, and compiles in half the time.
pub(crate) const fn is_compiled(axes: u8) -> bool {
    match option_env!("TENSIO_AXES") {
        Some(only) => matches!(only.as_bytes(), [digit] if *digit == b'0' + axes),
        None => true,
    }
}

const _: () = assert!(is_compiled(2) || is_compiled(3), "TENSIO_AXES must be 2 or 3, or not set");

/// Evaluates an expression with the [`Solver`] inside some [`Dimensions`].
macro_rules! with_solver {
    ($dimensions:expr, $solver:ident => $body:expr) => {
        match $dimensions {
            $crate::model::simulation::Dimensions::Two($solver) => {
                if const { $crate::model::simulation::is_compiled(2) } {
                    $body
                } else {
                    unreachable!()
                }
            }
            $crate::model::simulation::Dimensions::Three($solver) => {
                if const { $crate::model::simulation::is_compiled(3) } {
                    $body
                } else {
                    unreachable!()
                }
            }
        }
    };
}
pub(crate) use with_solver;

impl Simulation {
    /// The state of `case` at its start: t = 0, or the end of the run that `initial.from` names.
    pub fn new(case: &Case) -> Result<Self, Error> {
        Self::shared(case, &Team::default())
    }

    /// This rank's block of that state. Every rank must then step and measure alike.
    pub fn shared(case: &Case, team: &Team) -> Result<Self, Error> {
        Self::at_start(case, team, None)
    }

    /// See [`Solver::new`].
    pub(crate) fn at_start(
        case: &Case,
        team: &Team,
        resumed: Option<&mut Checkpoint>,
    ) -> Result<Self, Error> {
        case.validate()?;
        let axes = case.domain.geometry.dimensions();
        if const { is_compiled(2) } && axes == 2 {
            return Ok(Self(Dimensions::Two(Box::new(Solver::new(case, team, resumed)?))));
        }
        if const { is_compiled(3) } && axes == 3 {
            return Ok(Self(Dimensions::Three(Box::new(Solver::new(case, team, resumed)?))));
        }
        Err(Error::Usage(format!(
            "this build of Tensio has no solver for {axes} dimensions; build it without TENSIO_AXES"
        )))
    }

    /// The case.
    pub fn case(&self) -> &Case {
        with_solver!(&self.0, solver => &solver.case)
    }

    pub(crate) fn team(&self) -> &Team {
        with_solver!(&self.0, solver => solver.grid.team())
    }

    /// The simulated time.
    pub fn time(&self) -> f64 {
        with_solver!(&self.0, solver => solver.clock.time)
    }

    /// The time at which it began: 0, or the last time of the run that `initial.from` names.
    pub fn start(&self) -> f64 {
        with_solver!(&self.0, solver => solver.start())
    }

    /// The number of steps taken.
    pub fn steps(&self) -> u64 {
        with_solver!(&self.0, solver => solver.clock.steps)
    }

    /// Takes one step towards the time `until`, of such a length that some step will end exactly
    /// there. Does nothing once that time is reached. Only the first allocates memory.
    ///
    /// After a failure the state is of no further use.
    pub fn step(&mut self, until: f64) -> Result<(), Failure> {
        with_solver!(&mut self.0, solver => solver.step(until))
    }
}
