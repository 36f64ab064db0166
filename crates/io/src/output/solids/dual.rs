//! Dual contouring: one point in each cell that a surface passes, joined around each crossed edge.
//!
//! The point is the one nearest to the tangent planes at its cell's crossings, so it falls on a corner or a
//! sharp edge if there is one.

use std::collections::{BTreeMap, HashMap};

use super::lattice::{Edge, Lattice, Node};
use super::search::Passed;
use super::vector::{Vector, between, difference, dot, unit};

/// A crossing is bracketed by this many bisections, and then interpolated.
const BISECTIONS: usize = 8;
/// The step of the differences that give a normal, in cells.
const STEP: f64 = 1e-3;
/// The pull towards the mean of the crossings, beside a weight of 1 for each plane. It fixes the point along
/// a flat surface, and moves a corner by a few thousandths of a cell.
const PULL: f64 = 3e-3;
const SWEEPS: usize = 30;
/// A point may leave its cell by this many cells, since a corner can reach into a cell without crossing its edges.
const LEEWAY: f64 = 0.75;

/// Where a surface crosses an edge, in cells.
#[derive(Clone, Copy)]
struct Crossing {
    place: Vector,
    /// Zero where the depth has no gradient.
    normal: Vector,
}

/// The points in cells, and the numbers of those around each crossed edge: the two ends of a segment with the
/// solid on its left, or four corners that run anticlockwise as seen from the fluid.
pub(super) fn contour(lattice: &mut Lattice, passed: &Passed) -> (Vec<Vector>, Vec<Vec<usize>>) {
    let numbers: HashMap<Node, usize> = passed.keys().copied().zip(0..).collect();
    let mut crossings: BTreeMap<Edge, Option<Crossing>> = BTreeMap::new();
    for &edge in passed.values().flatten() {
        crossings.entry(edge).or_insert_with(|| crossing(lattice, edge));
    }
    let point = |(&cell, edges): (&Node, &Vec<Edge>)| {
        fit(lattice, cell, &Vec::from_iter(edges.iter().filter_map(|edge| crossings[edge])))
    };
    let points: Vec<Vector> = passed.iter().map(point).collect();
    let facet = |&edge: &Edge| {
        let mut corners: Vec<usize> =
            lattice.cells_around(edge).iter().map(|cell| numbers[cell]).collect();
        if lattice.depth(edge.from) <= 0.0 {
            corners.reverse();
        }
        corners
    };
    (points, crossings.keys().map(facet).collect())
}

/// `None` for an edge that leaves the box.
fn crossing(lattice: &mut Lattice, edge: Edge) -> Option<Crossing> {
    if !edge.ends().iter().all(|&node| lattice.holds(node)) {
        return None;
    }
    let mut depths = edge.ends().map(|node| lattice.depth(node));
    let mut ends = edge.ends().map(|node| lattice.off_sides(node.map(f64::from)));
    for _ in 0..BISECTIONS {
        let middle = between(ends[0], ends[1], 0.5);
        let depth = lattice.depth_at(middle);
        let end = usize::from((depth > 0.0) == (depths[1] > 0.0));
        (ends[end], depths[end]) = (middle, depth);
    }
    let share = depths[0] / (depths[0] - depths[1]);
    let place = between(ends[0], ends[1], if share.is_nan() { 0.5 } else { share });
    let rise = |axis: usize| {
        let beside = |way: f64| [0, 1, 2].map(|a| place[a] + way * f64::from(a == axis));
        lattice.depth_at(beside(STEP)) - lattice.depth_at(beside(-STEP))
    };
    let slope = [0, 1, 2].map(|axis| if axis < lattice.dimensions { rise(axis) } else { 0.0 });
    Some(Crossing { place, normal: unit(slope).unwrap_or_default() })
}

/// Minimises `sum (n . (x - p))^2 + PULL |x - mean p|^2` near the cell, one axis at a time.
fn fit(lattice: &Lattice, cell: Node, crossings: &[Crossing]) -> Vector {
    let limits =
        [0, 1, 2].map(|axis| match (f64::from(cell[axis]), f64::from(lattice.counts[axis])) {
            (..0.0, _) => [0.0; 2],
            (first, count) if first >= count => [count; 2],
            (first, count) => [(first - LEEWAY).max(0.0), (first + 1.0 + LEEWAY).min(count)],
        });
    let mean = [0, 1, 2].map(|axis| match crossings.len() {
        0 => f64::from(cell[axis]) + 0.5,
        count => crossings.iter().map(|crossing| crossing.place[axis]).sum::<f64>() / count as f64,
    });
    let mut point = [0, 1, 2].map(|axis| mean[axis].clamp(limits[axis][0], limits[axis][1]));
    for axis in (0..lattice.dimensions).cycle().take(SWEEPS * lattice.dimensions) {
        let (mut slope, mut bend) = (PULL * (point[axis] - mean[axis]), PULL);
        for &Crossing { place, normal } in crossings {
            slope += normal[axis] * dot(normal, difference(point, place));
            bend += normal[axis] * normal[axis];
        }
        point[axis] = (point[axis] - slope / bend).clamp(limits[axis][0], limits[axis][1]);
    }
    point
}
