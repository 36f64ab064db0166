//! Places that stand out on a contour: its bounds, and its narrowest neck.

use std::collections::HashMap;

use tensio_discretization::dot;
use tensio_mesh::{Geometry, Grid, Side};

use crate::vector::{difference, length, neighbourhood};

/// A point is a local minimum if none within so many cells is lower. It exceeds the distance between
/// neighbouring points, and on a surface it is wider, since there the points lie in no order.
const NEAR_ON_CURVE: f64 = 1.5;
const NEAR_ON_SURFACE: f64 = 3.0;
/// Where an axis passes through the interface, as at a tip, a point lies within so many cells of it.
const PIERCED: f64 = 0.75;
/// A parabola is drawn through points that are at least so many cells apart.
const LEAST_SPACING: f64 = 0.25;
/// A point lies on a side if it is within so many cells of it.
const ON_SIDE: f64 = 1e-6;

/// The narrowest place of a thread.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neck<const D: usize> {
    /// Its distance from the thread's axis.
    pub radius: f64,
    /// The point of the interface.
    pub point: [f64; D],
}

/// The lower and the upper corner of the box around `points`, which are those of the whole contour.
pub(super) fn bounds<const D: usize>(grid: &Grid<D>, points: &[[f64; D]]) -> Option<[[f64; D]; 2]> {
    let mut corners = [[0.0; D]; 2];
    for (corner, sign) in corners.iter_mut().zip([1.0, -1.0]) {
        for (axis, bound) in corner.iter_mut().enumerate() {
            let height = |point: [f64; D]| sign * point[axis];
            let lowest = *points.iter().min_by(|a, b| height(**a).total_cmp(&height(**b)))?;
            let along = std::array::from_fn(|a| f64::from(a != axis));
            *bound = sign * refined(grid, points, lowest, along, &height).0;
        }
    }
    Some(corners)
}

/// The least local minimum of the distance from the line through `centre` along the unit vector `axis`.
/// `contacts` are those of the `points` at which the contour ends on a solid.
pub(super) fn neck<const D: usize>(
    grid: &Grid<D>,
    points: &[[f64; D]],
    contacts: &[[f64; D]],
    centre: [f64; D],
    axis: [f64; D],
) -> Option<Neck<D>> {
    let h = |point: [f64; D]| grid.cell_size_at(point);
    let radius = |point: [f64; D]| {
        let offset = difference(grid.nearest_image(point, centre), centre);
        length(difference(offset, axis.map(|x| x * dot(offset, axis))))
    };
    // An axis of revolution passes through a point itself.
    let least = if grid.geometry() == Geometry::Axisymmetric { ON_SIDE } else { PIERCED };
    // Where the interface ends, its radius is least only because it is cut there.
    let ends = |point: [f64; D]| {
        let is_on =
            |side: Side| (point[side.axis] - grid.side_position(side)).abs() < ON_SIDE * h(point);
        Side::all(D).any(|side| {
            !grid.is_periodic(side.axis) && !grid.boundary(side).is_mirror() && is_on(side)
        })
    };
    let reach = if D == 2 { NEAR_ON_CURVE } else { NEAR_ON_SURFACE };
    let bins = Bins::new(grid, points, reach * points.iter().copied().map(h).reduce(f64::max)?);
    let mut candidates: Vec<(f64, [f64; D])> =
        points.iter().map(|&point| (radius(point), point)).collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Across a level's edge the next point is as far away as on the coarser level.
    let is_near = |one: [f64; D], other: [f64; D]| {
        length(difference(grid.nearest_image(other, one), one)) < reach * h(one).max(h(other))
    };
    let &(_, lowest) = candidates.iter().find(|&&(own, point)| {
        own > least * h(point)
            && !ends(point)
            && bins.around(point).all(|other| radius(other) >= own || !is_near(point, other))
            && !contacts.contains(&point)
    })?;
    let (radius, point) = refined(grid, points, lowest, axis, &radius);
    Some(Neck { radius, point: grid.wrap(point) })
}

/// The least `height` of a curve, and its place: the vertex of the parabola through the `lowest` point
/// and its neighbours, over the distance `along` the curve. On a surface the lowest point will do.
fn refined<const D: usize>(
    grid: &Grid<D>,
    points: &[[f64; D]],
    lowest: [f64; D],
    along: [f64; D],
    height: &dyn Fn([f64; D]) -> f64,
) -> (f64, [f64; D]) {
    let h = grid.cell_size_at(lowest);
    let neighbour = |sign: f64| {
        let offsets = points
            .iter()
            .map(|&point| (difference(grid.nearest_image(point, lowest), lowest), point));
        offsets
            .filter(|&(offset, _)| {
                sign * dot(offset, along) > LEAST_SPACING * h && length(offset) < 2.0 * h
            })
            .min_by(|a, b| length(a.0).total_cmp(&length(b.0)))
            .map(|(offset, point)| (dot(offset, along), height(point) - height(lowest)))
    };
    let Some(((s0, rise0), (s1, rise1))) =
        (D == 2).then(|| neighbour(-1.0).zip(neighbour(1.0))).flatten()
    else {
        return (height(lowest), lowest);
    };
    // rise = slope s + bend s^2.
    let bend = (rise1 / s1 - rise0 / s0) / (s1 - s0);
    let slope = rise1 / s1 - bend * s1;
    let s = if bend > 0.0 { (-0.5 * slope / bend).clamp(s0, s1) } else { 0.0 };
    let fall = slope * s + bend * s * s;
    let across = [along[1], -along[0]];
    let shifted =
        |sign: f64| std::array::from_fn(|a| lowest[a] + s * along[a] + sign * fall * across[a % 2]);
    let place =
        [1.0, -1.0].map(shifted).into_iter().min_by(|a, b| height(*a).total_cmp(&height(*b)));
    (height(lowest) + fall, place.unwrap_or(lowest))
}

/// Points sorted into boxes at least `reach` wide, so that those near one are found among a few.
struct Bins<'a, const D: usize> {
    grid: &'a Grid<D>,
    reach: f64,
    contents: HashMap<[isize; D], Vec<[f64; D]>>,
}

impl<'a, const D: usize> Bins<'a, D> {
    fn new(grid: &'a Grid<D>, points: &[[f64; D]], reach: f64) -> Self {
        let mut bins = Self { grid, reach, contents: HashMap::new() };
        for &point in points {
            bins.contents.entry(bins.index(point, [0; D])).or_default().push(point);
        }
        bins
    }

    fn index(&self, point: [f64; D], shift: [isize; D]) -> [isize; D] {
        std::array::from_fn(|axis| {
            let span = self.grid.length(axis);
            let count = (span / self.reach).floor().max(1.0);
            let index = ((point[axis] - self.grid.lower()[axis]) / span * count).floor() as isize
                + shift[axis];
            if self.grid.is_periodic(axis) { index.rem_euclid(count as isize) } else { index }
        })
    }

    /// The points within the bins' reach, and some more.
    fn around(&self, point: [f64; D]) -> impl Iterator<Item = [f64; D]> {
        let bins =
            neighbourhood().filter_map(move |shift| self.contents.get(&self.index(point, shift)));
        bins.flatten().copied()
    }
}
