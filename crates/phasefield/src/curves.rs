//! Joining a contour's segments into curves, and finding a curve's extreme points.

use std::collections::{BTreeMap, BTreeSet};

use ndarray::{Array1, Array2};
use tensio_linsolve::least_squares;
use tensio_mesh::Grid;

use crate::lattice::Node;

/// Where the contour crosses the lattice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    /// The lower node of the crossed edge, and its axis.
    pub edge: (Node, usize),
    pub point: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub drop: usize,
    pub from: Crossing,
    pub to: Crossing,
}

/// A connected part of a contour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The number of the drop that it bounds.
    pub drop: usize,
    /// Its points in order. A closed curve ends on its first point.
    pub points: Vec<[f64; 2]>,
}

pub(crate) fn chain(grid: &Grid<2>, segments: &[Segment]) -> Vec<Curve> {
    let mut unused: BTreeMap<_, _> = segments.iter().map(|s| (s.from.edge, s)).collect();
    let ends: BTreeSet<_> = segments.iter().map(|s| s.to.edge).collect();
    let is_cut = |one: [f64; 2], other: [f64; 2]| grid.nearest_image(one, other) != one;
    // Open curves are begun first, at their loose ends and at periodic sides.
    let loose = segments.iter().filter(|s| !ends.contains(&s.from.edge));
    let at_cut = segments.iter().filter(|s| is_cut(grid.wrap(s.from.point), grid.wrap(s.to.point)));
    let starts =
        loose.map(|s| s.from).chain(at_cut.map(|s| s.to)).chain(segments.iter().map(|s| s.from));
    let mut curves: Vec<Curve> = Vec::new();
    for start in starts {
        let Some(&first) = unused.get(&start.edge) else { continue };
        let mut curve = Curve { drop: first.drop, points: vec![grid.wrap(first.from.point)] };
        let mut edge = start.edge;
        while let Some(segment) = unused.remove(&edge) {
            let point = grid.wrap(segment.to.point);
            if curve.points.last().is_some_and(|&last| is_cut(point, last)) {
                break;
            }
            curve.points.push(point);
            edge = segment.to.edge;
        }
        curves.push(curve);
    }
    curves.sort_by_key(|curve| curve.drop);
    curves
}

/// The smallest and the largest distance from `centre` to the curves.
pub(crate) fn extreme_distances(
    grid: &Grid<2>,
    curves: &[Curve],
    centre: [f64; 2],
) -> Option<[f64; 2]> {
    let offsets: Vec<[f64; 2]> = (curves.iter().flat_map(|curve| &curve.points))
        .map(|&point| grid.nearest_image(point, centre))
        .map(|point| [point[0] - centre[0], point[1] - centre[1]])
        .collect();
    let by_length = |a: &&[f64; 2], b: &&[f64; 2]| length(**a).total_cmp(&length(**b));
    let extremes = [offsets.iter().min_by(by_length)?, offsets.iter().max_by(by_length)?];
    Some(
        extremes
            .map(|&extreme| summit(&offsets, extreme, grid.spacing()).unwrap_or(length(extreme))),
    )
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

/// The extreme distance lies between two points of a curve. This is the summit of a parabola
/// fitted to the distances around `extreme`, if it lies among the fitted points.
fn summit(offsets: &[[f64; 2]], extreme: [f64; 2], h: f64) -> Option<f64> {
    let radius = length(extreme);
    // Across the radius, and beyond the extreme's distance, both in cells.
    let mut near: Vec<(f64, f64)> = (offsets.iter())
        .filter(|[x, y]| length([x - extreme[0], y - extreme[1]]) < 2.0 * h)
        .map(|&[x, y]| {
            ((x * extreme[1] - y * extreme[0]) / (radius * h), (length([x, y]) - radius) / h)
        })
        .collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    near.dedup();
    let powers =
        Array2::from_shape_fn((near.len(), 3), |(row, power)| near[row].0.powi(power as i32));
    let fit =
        least_squares(powers.view(), Array1::from_iter(near.iter().map(|point| point.1)).view())?;
    let at = -0.5 * fit[1] / fit[2];
    (near.first()?.0..=near.last()?.0)
        .contains(&at)
        .then(|| radius + h * (fit[0] + 0.5 * fit[1] * at))
}
