//! Checks of the fluids, the flow and the initial state.

use super::forcing::needs_solved_flow;
use super::values::{Checked, amount, formulas, positive, refuse, vector};
use crate::case::definition::Case;
use crate::case::domain::Geometry;
use crate::case::fluids::{Flow, Fluids};

pub(super) fn fluids(case: &Case) -> Checked {
    let geometry = case.domain.geometry;
    match &case.fluids {
        None => Ok(()),
        Some(Fluids::Dimensionless { reynolds, weber, density_ratio, viscosity_ratio, froude }) => {
            positive("fluids.reynolds", *reynolds)?;
            positive("fluids.weber", *weber)?;
            positive("fluids.density_ratio", *density_ratio)?;
            positive("fluids.viscosity_ratio", *viscosity_ratio)?;
            if !(viscosity_ratio / reynolds).is_normal() {
                let problem =
                    "the outer viscosity, `viscosity_ratio / reynolds`, is beyond double precision";
                return refuse("fluids.viscosity_ratio", problem, "give less extreme numbers");
            }
            froude.map_or(Ok(()), |froude| positive("fluids.froude", froude))
        }
        Some(Fluids::Physical { inner, outer, surface_tension, gravity }) => {
            for (name, fluid) in [("inner", inner), ("outer", outer)] {
                positive(&format!("fluids.{name}.density"), fluid.density)?;
                positive(&format!("fluids.{name}.viscosity"), fluid.viscosity)?;
            }
            amount("fluids.surface_tension", surface_tension, geometry)?;
            vector("fluids.gravity", gravity, geometry)?;
            if geometry == Geometry::Axisymmetric && gravity[0] != 0.0 {
                return refuse(
                    "fluids.gravity.0",
                    "gravity cannot be radial in an axisymmetric domain",
                    "direct it along the axis, which is y: [0, -g]",
                );
            }
            Ok(())
        }
    }
}

pub(super) fn flow(case: &Case) -> Checked {
    match &case.flow {
        Flow::NavierStokes if case.fluids.is_none() => refuse(
            "fluids",
            "is missing, and `NavierStokes` flow needs it",
            "add `fluids: Dimensionless(reynolds: 10, weber: 1)` or `Physical(...)`, or use `flow: Prescribed(velocity: [...])`",
        ),
        Flow::NavierStokes => Ok(()),
        Flow::Prescribed { velocity } => formulas("flow.velocity", velocity, case.domain.geometry),
    }
}

pub(super) fn initial(case: &Case) -> Checked {
    let geometry = case.domain.geometry;
    if let Some(velocity) = &case.initial.inner_velocity {
        needs_solved_flow("initial.inner_velocity", case)?;
        formulas("initial.inner_velocity", velocity, geometry)?;
        if case.initial.shapes.is_empty() && case.initial.from.is_none() {
            return refuse(
                "initial.inner_velocity",
                "there is no inner fluid at the start to have this velocity",
                "add initial.shapes, or remove this field",
            );
        }
    }
    formulas("initial.velocity", &case.initial.velocity, geometry)
}
