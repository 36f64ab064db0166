//! Checks of contact angles, slip and contact lines, on the sides and on solids.

use super::forcing::needs_solved_flow;
use super::shapes::shape;
use super::sides::no_such_side;
use super::values::{Checked, formula, not_negative, positive, refuse, within};
use crate::case::definition::Case;
use crate::case::domain::Geometry;
use crate::case::fluids::Flow;
use crate::case::formula::Formula;
use crate::case::initial::Shape;
use crate::case::numerics::{Capillary, Scheme};
use crate::case::per_side::{SIDE_NAMES, every_side};
use crate::case::sides::{Boundary, Side};
use crate::case::solids::Fill;
use crate::case::wetting::{ContactAngles, ContactLine};

pub(super) fn sides(case: &Case) -> Checked {
    let (sides, geometry) = (case.boundaries.by_axis(), case.domain.geometry);
    for (axis, end) in every_side() {
        let side: Option<Side> = sides.get(axis).map(|ends| ends[end]);
        let field = |section: &str| format!("{section}.{}", SIDE_NAMES[axis][end]);
        let static_angle = case.contact_angles.given(axis, end);
        if let Some(given) = &static_angle {
            side_angle(&field("contact_angles"), given, side, geometry)?;
            if given.as_constant().is_some_and(|angle| angle == 0.0 || angle == 180.0) {
                needs_default_methods(&field("contact_angles"), "fully wetted walls", case)?;
            }
        }
        if let Some(&length) = case.slip_lengths.get(axis, end) {
            side_slip(&field("slip_lengths"), length, side, case)?;
        }
        if let Some(line) = case.contact_lines.get(axis, end) {
            let field = field("contact_lines");
            side_line(&field, line, side, case)?;
            let static_angle = static_angle.unwrap_or_else(|| ContactAngles::NEUTRAL.into());
            contact_line(&field, line, &static_angle, geometry)?;
        }
    }
    Ok(())
}

pub(super) fn solids(case: &Case) -> Checked {
    if !case.solids.is_empty() {
        needs_default_methods("solids", "solids", case)?;
        if !case.frame.is_fixed() {
            let problem = "solids cannot be used with a box that follows the inner fluid";
            return refuse("solids", problem, "set `frame` to `Fixed`, or remove them");
        }
    }
    let geometry = case.domain.geometry;
    for (index, solid) in case.solids.iter().enumerate() {
        let field = |name: &str| format!("solids.{index}.{name}");
        shape(&field("shape"), &solid.shape, &case.domain)?;
        match &solid.shape {
            Shape::Implicit(level) if level.depends_on_time() => refuse(
                &field("shape.0"),
                "the formula uses `t`, but solids are at rest",
                "give a formula of position alone",
            ),
            Shape::Random { .. } if solid.fills == Fill::Outside => refuse(
                &field("fills"),
                "would leave the fluids only in spheres that do not touch",
                "remove it, so that the spheres are the grains",
            ),
            _ => Ok(()),
        }?;
        angle(&field("contact_angle"), &solid.contact_angle, geometry)?;
        not_negative(&field("slip_length"), solid.slip_length)?;
        contact_line(&field("contact_line"), &solid.contact_line, &solid.contact_angle, geometry)?;
    }
    case.solid_bodies().map(drop)
}

fn side_angle(field: &str, given: &Formula, side: Option<Side>, geometry: Geometry) -> Checked {
    let Some(side) = side else { return no_such_side(field) };
    angle(field, given, geometry)?;
    let is_neutral = given.as_constant() == Some(ContactAngles::NEUTRAL);
    if !is_neutral && !is_wall(side) && !side.boundary.is_inflow() {
        return refuse(
            field,
            lacks(side, "contact angle"),
            "remove the angle, or make the side `NoSlip`, `MovingWall`, `Slip` or `Inflow`",
        );
    }
    Ok(())
}

fn side_slip(field: &str, length: f64, side: Option<Side>, case: &Case) -> Checked {
    let Some(side) = side else { return no_such_side(field) };
    not_negative(field, length)?;
    match side.boundary {
        _ if length == 0.0 => Ok(()),
        Boundary::NoSlip | Boundary::MovingWall { .. } => needs_solved_flow(field, case),
        _ => refuse(
            field,
            lacks(side, "friction for a slip length to lessen"),
            "remove the length, or make the side `NoSlip` or `MovingWall`",
        ),
    }
}

fn side_line(field: &str, line: &ContactLine, side: Option<Side>, case: &Case) -> Checked {
    match side {
        None => no_such_side(field),
        Some(_) if line.is_empty() => Ok(()),
        Some(side) if is_wall(side) => needs_default_methods(field, "contact lines", case),
        Some(side) => refuse(
            field,
            lacks(side, "moving contact line"),
            "remove it, or make the side `NoSlip`, `MovingWall` or `Slip`",
        ),
    }
}

fn is_wall(side: Side) -> bool {
    matches!(side.boundary, Boundary::NoSlip | Boundary::MovingWall { .. } | Boundary::Slip)
}

fn lacks(side: Side, what: &str) -> String {
    format!("`{}` is `{}`, which has no {what}", side.field, side.boundary.name())
}

/// Refuses the methods that know nothing of these `things`.
fn needs_default_methods(field: &str, things: &str, case: &Case) -> Checked {
    let capillary = case.numerics.capillary();
    let (obstacle, setting) = if case.numerics.scheme == Scheme::Published {
        ("the `Published` scheme".into(), "`numerics.scheme` to `Enhanced`")
    } else if capillary != Capillary::Curvature {
        (format!("the capillary force `{capillary:?}`"), "`numerics.capillary` to `Curvature`")
    } else if case.flow != Flow::NavierStokes {
        ("a `Prescribed` flow".into(), "`flow` to `NavierStokes`")
    } else {
        return Ok(());
    };
    refuse(
        field,
        format!("{things} cannot be used with {obstacle}"),
        format!("set {setting}, or remove them"),
    )
}

fn angle(field: &str, angle: &Formula, geometry: Geometry) -> Checked {
    if angle.depends_on_time() {
        return refuse(
            field,
            "the formula uses `t`, but an angle cannot change in time",
            "give a number, or a formula of position alone",
        );
    }
    if let Some(Err(error)) = angle.as_constant().map(|value| within(field, value, 0.0..=180.0)) {
        return refuse(field, error.problem(), format!("{} degrees", error.remedy()));
    }
    formula(field, angle, geometry)
}

fn contact_line(
    path: &str,
    line: &ContactLine,
    static_angle: &Formula,
    geometry: Geometry,
) -> Checked {
    let field = |name: &str| format!("{path}.{name}");
    for (name, given) in [("advancing", &line.advancing), ("receding", &line.receding)] {
        given.as_ref().map_or(Ok(()), |given| angle(&field(name), given, geometry))?;
    }
    if let Some(length) = line.microscopic_length {
        positive(&field("microscopic_length"), length)?;
    }
    let constant = |given: &Option<Formula>| given.as_ref().unwrap_or(static_angle).as_constant();
    let (Some(advancing), Some(receding)) = (constant(&line.advancing), constant(&line.receding))
    else {
        return Ok(());
    };
    match (&line.advancing, &line.receding) {
        _ if receding <= advancing => Ok(()),
        (_, None) => refuse(
            &field("advancing"),
            format!(
                "{advancing} is below the contact angle, {receding}, which stands in for `receding`"
            ),
            format!("give `receding` too, or a contact angle of at most {advancing}"),
        ),
        (None, _) => refuse(
            &field("receding"),
            format!(
                "{receding} is above the contact angle, {advancing}, which stands in for `advancing`"
            ),
            format!("give `advancing` too, or a contact angle of at least {receding}"),
        ),
        _ => refuse(
            &field("receding"),
            format!("{receding} is above the advancing angle, {advancing}"),
            "exchange the two; both are measured through the inner fluid",
        ),
    }
}
