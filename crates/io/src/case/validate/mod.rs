//! Every check of a case that needs no grid.

mod domain;
mod forcing;
mod physics;
mod refinement;
mod schedule;
mod shapes;
mod sides;
mod surfactant;
mod values;
mod walls;

use super::definition::Case;
use super::error::CaseError;
use super::initial::Shape;
use super::numerics::Scheme;
use super::write::{MAX_CASE_BYTES, MAX_MEBIBYTES};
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
    refinement::refinement(case)?;
    sides::boundaries(case)?;
    walls::sides(case)?;
    physics::fluids(case)?;
    physics::flow(case)?;
    forcing::forcing(case)?;
    walls::solids(case)?;
    forcing::frame(case)?;
    surfactant::surfactant(case)?;
    shapes::shapes(case)?;
    physics::initial(case)?;
    schedule::times(case)?;
    schedule::probes(case)?;
    schedule::stop_condition(case)?;
    numerics(case)?;
    size(case)
}

/// Written out, with its defaults and a line for each shape, a case is longer than as it was given.
fn size(case: &Case) -> Checked {
    if case.to_ron().len() > MAX_CASE_BYTES {
        let mut shapes = case.initial.shapes.iter().chain(case.solids.iter().map(|it| &it.shape));
        let remedy = match shapes.any(|shape| matches!(shape, Shape::Mesh { .. })) {
            true => "give STL files with fewer triangles; a binary one takes less room than text",
            false => {
                "give fewer shapes or probes; one `Implicit` formula can describe a lattice of drops"
            }
        };
        return refuse(
            "",
            format!("written out as case.ron, the case passes the limit of {MAX_MEBIBYTES} MiB"),
            remedy,
        );
    }
    Ok(())
}

fn numerics(case: &Case) -> Checked {
    let numerics = &case.numerics;
    within("numerics.cahn", numerics.cahn(), 0.3..=20.0)?;
    within("numerics.time_resolution", numerics.time_resolution(), 1.0..=1e6)?;
    positive("numerics.phase_peclet", numerics.phase_peclet())?;
    if numerics.scheme == Scheme::Enhanced && numerics.phase_peclet.is_some() {
        return refuse(
            "numerics.phase_peclet",
            "applies only to the `Published` scheme",
            "remove it or set it to `None`, or choose `scheme: Published`",
        );
    }
    Ok(())
}
