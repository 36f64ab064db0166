//! Checks of shapes.

use super::values::{Checked, each, formula, positive, refuse, vector};
use crate::case::definition::Case;
use crate::case::domain::{Domain, Geometry};
use crate::case::initial::Shape;
use crate::case::surface::Placement;

/// Each pair of a polygon's edges is tested for a crossing.
const MAX_CORNERS: usize = 20_000;
const MAX_RANDOM: usize = 100_000;

pub(super) fn shapes(case: &Case) -> Checked {
    for (index, given) in case.initial.shapes.iter().enumerate() {
        shape(&format!("initial.shapes.{index}"), given, &case.domain)?;
    }
    case.bodies().map(drop)
}

pub(super) fn shape(path: &str, shape: &Shape, domain: &Domain) -> Checked {
    let geometry = domain.geometry;
    let field = |name: &str| format!("{path}.{name}");
    let corners = |lower: &[f64], upper: &[f64]| {
        vector(&field("lower"), lower, geometry)?;
        vector(&field("upper"), upper, geometry)?;
        let Some(axis) = (0..lower.len()).find(|&axis| upper[axis] <= lower[axis]) else {
            return Ok(());
        };
        let problem = format!("must be above the lower corner's {:?}", lower[axis]);
        refuse(&field(&format!("upper.{axis}")), problem, "give the smaller coordinates as `lower`")
    };
    match shape {
        Shape::Sphere { center, radius } => {
            vector(&field("center"), center, geometry)?;
            positive(&field("radius"), *radius)?;
        }
        Shape::Ellipsoid { center, radii } => {
            vector(&field("center"), center, geometry)?;
            each(&field("radii"), radii, geometry, |field, &radius| positive(field, radius))?;
        }
        Shape::Capsule { from, to, radius } => {
            vector(&field("from"), from, geometry)?;
            vector(&field("to"), to, geometry)?;
            positive(&field("radius"), *radius)?;
        }
        Shape::Implicit(level) => formula(&field("0"), level, geometry)?,
        Shape::Box { lower, upper } => corners(lower, upper)?,
        Shape::Polygon { points } => polygon(&field("points"), points)?,
        Shape::Mesh { scale, offset, surface } => {
            let offset = std::array::from_fn(|axis| {
                offset.as_ref().and_then(|offset| offset.get(axis).copied()).unwrap_or(0.0)
            });
            if surface.placement() != (Placement { scale: *scale, offset }) {
                let problem = "its `scale` or `offset` was changed after the case was read";
                return refuse(path, problem, "read the case again with an `Override` of it");
            }
        }
        Shape::Points { .. } | Shape::Stl { .. } => {
            let remedy = "read the case with `Case::load` or `Case::parse`";
            return refuse(&field("file"), "has not been read", remedy);
        }
        Shape::Random { count, radius, lower, upper, .. } => {
            positive(&field("radius"), *radius)?;
            corners(
                lower.as_ref().unwrap_or(&domain.lower),
                upper.as_ref().unwrap_or(&domain.upper),
            )?;
            if *count > MAX_RANDOM {
                let problem = format!("is over the limit of {MAX_RANDOM}");
                return refuse(&field("count"), problem, "give fewer spheres");
            }
        }
    }
    Ok(())
}

fn polygon(field: &str, points: &[Vec<f64>]) -> Checked {
    if !(3..=MAX_CORNERS).contains(&points.len()) {
        let problem = format!("a polygon has from 3 to {MAX_CORNERS} points, not {}", points.len());
        return refuse(field, problem, "list its corners as [[x, y], ...]");
    }
    for (index, point) in points.iter().enumerate() {
        vector(&format!("{field}.{index}"), point, Geometry::Planar)?;
    }
    let edge = |index: usize| [&points[index], &points[(index + 1) % points.len()]];
    // Twice the signed area of a triangle.
    let turn = |[a, b]: [&Vec<f64>; 2], c: &[f64]| {
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    };
    let separates = |one: [&Vec<f64>; 2], [a, b]: [&Vec<f64>; 2]| turn(one, a) * turn(one, b) < 0.0;
    // Rounding alone can make edges that are in line seem to cross.
    let overlap = |[a, b]: [&Vec<f64>; 2], [c, d]: [&Vec<f64>; 2]| {
        (0..2).all(|k| a[k].max(b[k]) >= c[k].min(d[k]) && c[k].max(d[k]) >= a[k].min(b[k]))
    };
    for (first, second) in
        (0..points.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
    {
        let (one, other) = (edge(first), edge(second));
        if overlap(one, other) && separates(one, other) && separates(other, one) {
            let problem =
                format!("the outline crosses itself, after {:?} and after {:?}", one[0], other[0]);
            return refuse(field, problem, "list the points in their order along the outline");
        }
    }
    if (0..points.len()).all(|index| turn(edge(index), &points[0]) == 0.0) {
        return refuse(
            field,
            "the points enclose no area",
            "add the corners that close the outline",
        );
    }
    Ok(())
}
