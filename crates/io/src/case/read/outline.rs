//! From an outline as it is traced to a polygon.
//!
//! An outline often ends on the sides of the domain: half of a drop runs from the axis to the wall. A
//! straight edge between its ends would cut most of the body off, so it is closed along the sides.

use crate::case::error::CaseError;

pub(super) type Point = [f64; 2];

/// An end lies on a side if it is within so many of the points' usual spacing from it,
const NEAR: f64 = 1.5;
/// and within this share of the outline's size, which tells it from a polygon of a few corners.
const NEAR_SHARE: f64 = 0.05;
/// Where a run's points are so many times further apart than usual, another curve begins.
const JUMP: f64 = 5.0;

/// What is known of the side on which an outline has its fluid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fluid {
    /// As in a run's `interface.csv`.
    OnTheLeft,
    Within,
}

/// The corners of the polygon that the outline bounds, in the domain with these two `corners`.
pub(super) fn closed(
    mut points: Vec<Point>,
    fluid: Fluid,
    corners: [Point; 2],
) -> Result<Vec<Point>, CaseError> {
    let &[first, .., last] = &points[..] else { return Ok(points) };
    let distance = |a: Point, b: Point| f64::hypot(a[0] - b[0], a[1] - b[1]);
    let mut gaps: Vec<f64> = points.windows(2).map(|pair| distance(pair[0], pair[1])).collect();
    gaps.sort_by(f64::total_cmp);
    let (usual, widest) = (gaps[gaps.len() / 2], gaps[gaps.len() - 1]);
    let area: f64 =
        points.windows(2).map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]).sum();
    if fluid == Fluid::OnTheLeft && (widest > JUMP * usual || (first == last && area < 0.0)) {
        return Err(CaseError::new(
            "this interface is not one outline around its drop; a periodic side may cut it",
            "start from that run with `initial.from`",
        ));
    }

    let size = points.iter().map(|&point| distance(first, point)).fold(0.0, f64::max);
    let (sides, near) = (Sides(corners), (NEAR * usual).min(NEAR_SHARE * size));
    let (Some((from, leaves)), Some((to, returns))) =
        (sides.foot(last, near), sides.foot(first, near))
    else {
        return Ok(points);
    };
    let [anticlockwise, mut clockwise] =
        [sides.corners_between(from, to), sides.corners_between(to, from)];
    clockwise.reverse();
    let way = match (fluid, anticlockwise.len().cmp(&clockwise.len())) {
        _ if first == last => return Ok(points),
        (Fluid::OnTheLeft, _) | (_, std::cmp::Ordering::Less) => anticlockwise,
        (_, std::cmp::Ordering::Greater) => clockwise,
        (_, std::cmp::Ordering::Equal) => {
            return Err(CaseError::new(
                "the outline runs from one side to the opposite one, so the inner fluid may lie on either hand",
                "add the two corners of the domain that lie in the inner fluid, as its last points",
            ));
        }
    };
    // The points may already pass through those corners, as a polygon's do.
    if way.iter().all(|&corner| points.iter().all(|&point| distance(point, corner) > near)) {
        points.extend([leaves].into_iter().chain(way).chain([returns]));
        points.dedup();
    }
    Ok(points)
}

/// The sides of the domain. A place on them is counted anticlockwise from the lower corner, with 1 for each side.
struct Sides([Point; 2]);

impl Sides {
    fn corner(&self, number: usize) -> Point {
        let [[left, bottom], [right, top]] = self.0;
        [[left, bottom], [right, bottom], [right, top], [left, top]][number % 4]
    }

    /// The place and the position of the point on the sides that is nearest, if it is `near` to `point`.
    fn foot(&self, point: Point, near: f64) -> Option<(f64, Point)> {
        let on = |side: usize| {
            let (from, to, along) = (self.corner(side), self.corner(side + 1), side % 2);
            let share = (point[along] - from[along]) / (to[along] - from[along]);
            let mut foot = from;
            foot[along] = point[along];
            let distance = (point[1 - along] - from[1 - along]).abs();
            (distance <= near && (0.0..=1.0).contains(&share)).then_some((
                distance,
                side as f64 + share,
                foot,
            ))
        };
        (0..4)
            .filter_map(on)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, place, foot)| (place, foot))
    }

    /// Those that are passed on the way anticlockwise from one place to another.
    fn corners_between(&self, from: f64, to: f64) -> Vec<Point> {
        let to = if to < from { to + 4.0 } else { to };
        (from as usize + 1..to.ceil() as usize).map(|number| self.corner(number)).collect()
    }
}
