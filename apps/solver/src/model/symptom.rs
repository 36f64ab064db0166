//! The ways in which a step goes wrong.

use tensio_linsolve::SolveError;

use super::timing::Stage;
use crate::setup::input::BadValue;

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
    #[error("the refined grid {0}")]
    Memory(String),
}
