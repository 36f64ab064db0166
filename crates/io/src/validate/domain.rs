//! Checks of the grid and its sides.

use super::values::{Checked, each, formulas, refuse, vector};
use crate::{Boundary, Case, Domain, Geometry, Side};

const MIN_CELLS: usize = 4;
/// VTK counts the cells of an axis in 32 bits.
const MAX_CELLS: usize = i32::MAX as usize;
/// Beyond any memory, yet small enough that sizes in bytes do not overflow.
const MAX_TOTAL_CELLS: usize = usize::MAX >> 12;

pub(super) fn grid(domain: &Domain) -> Checked {
    let Domain { geometry, lower, upper, cells } = domain;
    vector("domain.lower", lower, *geometry)?;
    vector("domain.upper", upper, *geometry)?;
    each("domain.cells", cells, *geometry, |field, &count| {
        if count < MIN_CELLS {
            return refuse(
                field,
                format!("{count} cells are too few"),
                format!("use at least {MIN_CELLS} along each axis"),
            );
        }
        Ok(())
    })?;
    if cells.iter().any(|&count| count > MAX_CELLS) || domain.cell_count() > MAX_TOTAL_CELLS {
        return refuse(
            "domain.cells",
            format!("{cells:?} cells are more than any memory holds"),
            "use fewer cells",
        );
    }
    for (axis, (&low, &high)) in lower.iter().zip(upper).enumerate() {
        if high <= low {
            return refuse(
                &format!("domain.upper.{axis}"),
                format!("{high:?} is not above the lower bound {low:?}"),
                "make each entry of `upper` larger than that of `lower`",
            );
        }
        let size = (high - low) / cells[axis] as f64;
        if !size.powi(3).is_normal() || size < 1e-12 * low.abs().max(high.abs()) {
            return refuse(
                "domain",
                format!(
                    "cells of size {size:?} between {low:?} and {high:?} are beyond double precision"
                ),
                "change the unit of length, or move the domain nearer to the origin",
            );
        }
    }
    if *geometry == Geometry::Axisymmetric && lower[0] < 0.0 {
        return refuse(
            "domain.lower.0",
            format!("x is the radius in an axisymmetric domain, and cannot be {:?}", lower[0]),
            "start at 0, with `left: Axis`",
        );
    }
    square_cells(domain)
}

fn square_cells(domain: &Domain) -> Checked {
    let Domain { lower, upper, cells, .. } = domain;
    let (width, height) = (upper[0] - lower[0], upper[1] - lower[1]);
    let (dx, dy) = (width / cells[0] as f64, height / cells[1] as f64);
    // Far from the origin, the lengths carry the rounding of the corners.
    let farthest = lower.iter().chain(upper).fold(0.0, |far, x| x.abs().max(far));
    let tolerance = 1e-9 + 4.0 * f64::EPSILON * farthest / width.min(height);
    if (dx / dy - 1.0).abs() <= tolerance {
        return Ok(());
    }
    let fitting = |nx: usize| {
        let ny = nx as f64 * height / width;
        let fits = (ny.round() / ny - 1.0).abs() <= tolerance;
        (fits && nx.min(ny.round() as usize) >= MIN_CELLS).then(|| [nx, ny.round() as usize])
    };
    let nearest = (0..=cells[0].min(1000))
        .flat_map(|distance| [cells[0] + distance, cells[0] - distance])
        .find_map(fitting);
    let resize = format!("move the upper y to {:?}", lower[1] + dx * cells[1] as f64);
    let remedy = match nearest {
        Some(counts) => format!("use `cells: {counts:?}`, or {resize}"),
        None => resize,
    };
    refuse("domain.cells", format!("cells must be square, but are {dx:?} by {dy:?}"), remedy)
}

pub(super) fn boundaries(case: &Case) -> Checked {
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
                _ => velocity(side, axis, geometry),
            }?;
        }
    }
    Ok(())
}

fn velocity(side: Side, normal: usize, geometry: Geometry) -> Checked {
    let (Boundary::MovingWall { velocity } | Boundary::Inflow { velocity }) = side.boundary else {
        return Ok(());
    };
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
