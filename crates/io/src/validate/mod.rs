//! Every check of a case that needs no grid.

mod domain;
mod physics;
mod schedule;
mod values;

use crate::{Case, CaseError, Scheme};
use values::{Checked, positive, refuse, within};

impl Case {
    /// Checks all that can be decided without building the grid, and reports the first fault.
    pub fn validate(&self) -> Result<(), CaseError> {
        check(self).map_err(|error| self.source.locate(error))
    }
}

fn check(case: &Case) -> Checked {
    if case.version != Case::VERSION {
        let problem = format!("format {} is not supported by this version of Tensio", case.version);
        return refuse("version", problem, format!("write `version: {}`", Case::VERSION));
    }
    // The later checks rely on the vectors of the domain having the right length.
    domain::grid(&case.domain)?;
    domain::boundaries(case)?;
    physics::fluids(case)?;
    physics::flow(case)?;
    physics::surfactant(case)?;
    physics::initial(case)?;
    schedule::times(case)?;
    schedule::probes(case)?;
    numerics(case)
}

fn numerics(case: &Case) -> Checked {
    let numerics = &case.numerics;
    within("numerics.cahn", numerics.cahn(), 0.3..=20.0)?;
    positive("numerics.phase_peclet", numerics.phase_peclet())?;
    let (field, owner) = match numerics.scheme {
        Scheme::Enhanced if numerics.phase_peclet.is_some() => {
            ("numerics.phase_peclet", "Published")
        }
        Scheme::Published if numerics.slip_correction == Some(true) => {
            ("numerics.slip_correction", "Enhanced")
        }
        _ => return Ok(()),
    };
    refuse(
        field,
        format!("applies only to the `{owner}` scheme"),
        format!("remove it or set it to `None`, or choose `scheme: {owner}`"),
    )
}
