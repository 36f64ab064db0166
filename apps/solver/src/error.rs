//! What can go wrong, and whose fault it is.

use std::fmt;

use tensio_io::{CaseError, OutputError};
use tensio_linsolve::SolveError;

use crate::Point;
use crate::input::BadValue;
use crate::timing::Stage;

/// Why a case did not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case is at fault; nothing ran.
    #[error(transparent)]
    Case(#[from] CaseError),
    /// The output directory cannot be used; nothing ran.
    #[error(transparent)]
    Directory(OutputError),
    /// A result could not be written.
    #[error(transparent)]
    Output(#[from] OutputError),
    /// The simulation broke down.
    #[error(transparent)]
    Failed(#[from] Failure),
}

impl Error {
    /// 2 for bad input, 1 for a run that failed.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Case(_) | Self::Directory(_) => 2,
            Self::Output(_) | Self::Failed(_) => 1,
        }
    }
}

/// What was seen when a step went wrong.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Symptom {
    #[error("the {0} solver {1}")]
    Solver(Stage, SolveError),
    #[error("{0}")]
    Formula(#[from] BadValue),
    #[error("the flow diverged, to a speed of {0:.3e}")]
    Speed(f64),
    #[error("the flow diverged: the interface crosses {0:.1} cells in a step")]
    Leap(f64),
    #[error("the phase field diverged")]
    Phase,
    #[error("the surfactant diverged")]
    Surfactant,
    #[error("the time step shrank to {0:.3e}, too short to advance the time")]
    Standstill(f64),
}

/// A simulation's breakdown: when, where, and its likely cause.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) time: f64,
    pub(crate) step: u64,
    pub(crate) place: Option<Point>,
    pub(crate) symptom: Box<Symptom>,
    pub(crate) cause: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "the run failed at t = {} (step {})", Short(self.time), self.step)?;
        if let Some(place) = self.place {
            write!(out, ", near {}", Place(place))?;
        }
        write!(out, ": {}\n  likely cause: {}", self.symptom, self.cause)
    }
}

impl std::error::Error for Failure {}

/// A number to four digits, for messages.
pub(crate) struct Short(pub f64);

impl fmt::Display for Short {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let rounded: f64 = format!("{:.3e}", self.0).parse().unwrap_or(self.0);
        if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
            write!(out, "{rounded}")
        } else {
            write!(out, "{rounded:e}")
        }
    }
}

/// A point, for messages.
pub(crate) struct Place(pub Point);

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "x = {}, y = {}", Short(self.0[0]), Short(self.0[1]))
    }
}
