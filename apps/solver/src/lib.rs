//! A solver for two-phase flow with surfactant on the interface and Marangoni forces.
//!
//! [`run`] takes a [`Case`] to its end and writes the output directory, as `tensio run` does. A
//! [`Simulation`] does the same one step at a time, and writes nothing.

mod check;
mod clock;
mod coupled_flow;
mod error;
mod health;
mod input;
mod measure;
mod memory;
mod motion;
mod prescribed;
mod recorder;
mod run;
mod scales;
mod scheme;
mod setup;
mod simulation;
mod snapshot;
mod tension;
mod timing;
mod traffic;

pub use check::Review;
pub use error::{Error, Failure};
pub use measure::Measurements;
pub use run::run;
pub use simulation::Simulation;
pub use tensio_io::{Case, CaseError, Existing, Override};

/// The number of axes of every geometry that a case can have.
const D: usize = 2;

type Grid = tensio_mesh::Grid<D>;
type Interface = tensio_phasefield::Interface<D>;
type Surfactant = tensio_surfactant::Surfactant<D>;
type CellField = tensio_mesh::CellField<D>;
type FaceField = tensio_mesh::FaceField<D>;
type Point = [f64; D];
