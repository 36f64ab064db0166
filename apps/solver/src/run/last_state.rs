//! The state that a run left behind.

use std::path::Path;

use tensio_io::{Case, OutputError};
use tensio_mesh::Team;

use super::restart;
use crate::error::Error;
use crate::measure::monitor::Monitor;
use crate::model::simulation::{Simulation, with_solver};

impl Simulation {
    /// The state at the last whole checkpoint of the run in `directory`, which for a completed run
    /// is its end. Nothing there is changed, and the run may still be going on.
    pub fn from_checkpoint(directory: &Path) -> Result<Self, Error> {
        if !directory.is_dir() {
            return Err(Error::Directory(OutputError::Missing { path: directory.into() }));
        }
        let team = Team::default();
        let mut checkpoint = restart::latest(&team, directory, None)?
            .ok_or_else(|| Error::NothingToResume(directory.into()))?;
        let case = Case::parse("the checkpoint's case", &checkpoint.inventory().case, &[])?;
        let mut simulation = Self::at_start(&case, &team, Some(&mut checkpoint))?;
        with_solver!(&mut simulation.0, solver => {
            let mut monitor = Monitor::new(solver);
            restart::restore(solver, &mut monitor, checkpoint)
        })?;
        Ok(simulation)
    }
}
