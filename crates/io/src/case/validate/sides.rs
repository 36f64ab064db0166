//! Checks of the boundary conditions.

use super::values::{Checked, amount, formula, formulas, refuse};
use crate::case::definition::Case;
use crate::case::domain::Geometry;
use crate::case::numerics::Scheme;
use crate::case::sides::{Boundary, Side};

pub(super) fn boundaries(case: &Case) -> Checked {
    third_axis(case)?;
    let geometry = case.domain.geometry;
    let touches_axis = geometry == Geometry::Axisymmetric && case.domain.lower[0] == 0.0;
    for (axis, sides) in case.boundaries.by_axis().into_iter().enumerate() {
        for (end, side) in sides.into_iter().enumerate() {
            let is_on_axis = touches_axis && (axis, end) == (0, 0);
            match side.boundary {
                Boundary::Axis if is_on_axis => Ok(()),
                Boundary::Axis => refuse(
                    side.field,
                    "`Axis` belongs only on the left of an `Axisymmetric` domain that starts at x = 0",
                    "use `Symmetry` for a mirror plane, or correct the domain",
                ),
                _ if is_on_axis => {
                    refuse(side.field, "this side is the axis r = 0", "write `left: Axis`")
                }
                Boundary::Periodic if geometry == Geometry::Axisymmetric && axis == 0 => {
                    refuse(side.field, "the radius cannot be `Periodic`", "use a wall or `Open`")
                }
                Boundary::Periodic if *sides[1 - end].boundary != Boundary::Periodic => refuse(
                    side.field,
                    format!(
                        "is `Periodic`, but the opposite side, `{}`, is not",
                        sides[1 - end].field
                    ),
                    "make both sides `Periodic`, or neither",
                ),
                _ => velocity(side, axis, geometry)
                    .and_then(|()| concentration(side, case))
                    .and_then(|()| entering_fluid(side, case)),
            }?;
        }
    }
    Ok(())
}

fn third_axis(case: &Case) -> Checked {
    let is_needed = case.domain.geometry.dimensions() == 3;
    for (name, side) in [("back", &case.boundaries.back), ("front", &case.boundaries.front)] {
        let field = format!("boundaries.{name}");
        match side {
            None if is_needed => refuse(
                &field,
                "is missing, and a `Cartesian3d` domain needs it",
                format!("add `{name}: Slip` or another condition; `back` and `front` bound z"),
            ),
            Some(_) if !is_needed => no_such_side(&field),
            _ => Ok(()),
        }?;
    }
    Ok(())
}

pub(super) fn no_such_side(field: &str) -> Checked {
    refuse(
        field,
        "a two-dimensional domain has no such side",
        "remove it, or choose `geometry: Cartesian3d`",
    )
}

fn velocity(side: Side, normal: usize, geometry: Geometry) -> Checked {
    let Some(velocity) = side.boundary.velocity() else { return Ok(()) };
    let field = format!("{}.velocity", side.field);
    formulas(&field, velocity, geometry)?;
    if matches!(side.boundary, Boundary::MovingWall { .. })
        && velocity[normal].as_constant() != Some(0.0)
    {
        return refuse(
            &format!("{field}.{normal}"),
            "a `MovingWall` can only slide in its own plane",
            "make the normal component 0, or use `Inflow` for flow through the side",
        );
    }
    Ok(())
}

fn concentration(side: Side, case: &Case) -> Checked {
    let Some(concentration) = side.boundary.concentration() else { return Ok(()) };
    let field = format!("{}.concentration", side.field);
    if case.soluble().is_none() {
        return refuse(
            &field,
            "is a bulk concentration, but the case has no soluble surfactant",
            "remove it, or add `soluble: (...)` to `surfactant`",
        );
    }
    amount(&field, concentration, case.domain.geometry)
}

fn entering_fluid(side: Side, case: &Case) -> Checked {
    let (name, value) = match side.boundary {
        Boundary::TwoFluidInflow { inner, .. } => ("inner", inner),
        Boundary::Reservoir { pressure, .. } => ("pressure", pressure),
        _ => return Ok(()),
    };
    let field = format!("{}.{name}", side.field);
    if case.numerics.scheme == Scheme::Published && side.boundary.is_inflow() {
        return refuse(
            &field,
            "the `Published` scheme lets in only the fluid that stands beside the side",
            "remove it and let a shape meet the side, or use the `Enhanced` scheme",
        );
    }
    formula(&field, value, case.domain.geometry)
}
