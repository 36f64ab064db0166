//! What is measured on a state: series, budgets, warnings, snapshots. Nothing here changes the state.

mod audit;
pub(crate) mod budget;
mod energy;
pub(crate) mod fields;
mod footprint;
pub(crate) mod levels;
pub(crate) mod monitor;
mod probes;
mod remedy;
pub(crate) mod review;
pub(crate) mod series;
pub(crate) mod snapshot;
mod thin_parts;
pub(crate) mod traffic;
mod watch;

use tensio_io::Contour;

use crate::model::simulation::{Simulation, with_solver};
use series::Measurements;

impl Simulation {
    /// A row of `series.csv` for the present state.
    pub fn measure(&self) -> Measurements {
        with_solver!(&self.0, solver => series::rows(solver, &solver.contour()).series)
    }

    /// The phi = 0.5 contour, with its coverage and tension. Among several ranks only the leader
    /// gets it.
    pub fn interface(&self) -> Contour {
        with_solver!(&self.0, solver => snapshot::outline(solver, &solver.contour()))
    }
}
