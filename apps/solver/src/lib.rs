//! A solver for two-phase flow with surfactant on the interface and Marangoni forces.
//!
//! [`run`] takes a [`Case`] to its end and writes the output directory, as `tensio run` does, and
//! [`resume`] continues from there. A [`Simulation`] goes one step at a time, and writes nothing.

mod audit;
mod budget;
mod cadence;
mod check;
pub mod cli;
mod clock;
mod coupled_flow;
mod dissolved;
mod doubts;
mod energy;
mod error;
mod examples;
mod footprint;
mod forcing;
mod frame;
mod health;
mod inlets;
mod input;
mod machine;
mod measure;
mod memory;
mod motion;
mod nozzle;
mod prescribed;
mod quadrature;
mod recorder;
mod restart;
mod run;
mod scales;
mod scheme;
mod setup;
mod side_doubts;
mod sides;
mod simulation;
mod snapshot;
mod solver;
mod summary;
mod sweep;
mod tension;
mod timing;
mod traffic;
mod watch;

pub use check::Review;
pub use error::{Error, Failure};
pub use measure::Measurements;
pub use run::{Control, resume, run};
pub use simulation::Simulation;
pub use tensio_io::{Case, CaseError, Connectivity, Contour, ContourPoint, Existing, Override};
pub use tensio_mesh::Team;
