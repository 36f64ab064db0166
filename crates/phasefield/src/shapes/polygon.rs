//! The signed distance to boxes and polygons.
//!
//! A face or an edge that lies on a side of the domain, or beyond it, is no interface. So a box that is
//! drawn from the floor and from wall to wall is a pool, and a half outline that closes along the axis is
//! a whole body.

use tensio_mesh::{CellField, Grid, Side, per_axis};

use crate::vector::{difference, distance_to_segment, length};

/// A coordinate within so many cells of a side lies on it: a file's numbers have few digits.
const ON_SIDE: f64 = 1e-3;

/// Which of the two sides of `axis` a shape that spans `[lower, upper]` goes on through. On a periodic
/// axis it must span the whole period.
fn passes<const D: usize>(grid: &Grid<D>, axis: usize, [lower, upper]: [f64; 2]) -> [bool; 2] {
    let ([first, last], margin) =
        (Side::pair(axis).map(|side| grid.side_position(side)), ON_SIDE * grid.spacing());
    let reaches = [lower <= first + margin, upper >= last - margin];
    if grid.is_periodic(axis) { [reaches == [true; 2]; 2] } else { reaches }
}

/// How deep a point lies in the box from `lower` to `upper`.
pub(super) fn depth_in_box<const D: usize>(
    grid: &Grid<D>,
    mut lower: [f64; D],
    mut upper: [f64; D],
) -> impl Fn([f64; D]) -> f64 {
    let middle = std::array::from_fn(|axis| 0.5 * (lower[axis] + upper[axis]));
    for axis in 0..D {
        let [below, above] = passes(grid, axis, [lower[axis], upper[axis]]);
        lower[axis] = if below { f64::NEG_INFINITY } else { lower[axis] };
        upper[axis] = if above { f64::INFINITY } else { upper[axis] };
    }
    move |point| {
        let point = grid.nearest_image(point, middle);
        let depths: [f64; D] = per_axis(|a| (point[a] - lower[a]).min(upper[a] - point[a]));
        let least = depths.into_iter().fold(f64::INFINITY, f64::min);
        if least > 0.0 { least } else { -length::<D>(per_axis(|a| depths[a].min(0.0))) }
    }
}

type Edge = [[f64; 2]; 2];

/// A polygon in the plane of the first two axes.
pub(super) struct Polygon<'a, const D: usize> {
    grid: &'a Grid<D>,
    edges: Vec<Edge>,
    middle: [f64; D],
    /// See [`passes`].
    passes: [[bool; 2]; 2],
}

impl<'a, const D: usize> Polygon<'a, D> {
    pub(super) fn new(grid: &'a Grid<D>, corners: &[[f64; 2]]) -> Self {
        let span = |axis: usize| {
            let all = corners.iter().map(|corner| corner[axis]);
            all.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], x| {
                [least.min(x), most.max(x)]
            })
        };
        let passes = [0, 1].map(|axis| passes(grid, axis, span(axis)));
        // One that spans a period is taken as it lies in the box.
        let middle = std::array::from_fn(|axis| match passes.get(axis) {
            Some([false, _]) => 0.5 * span(axis).iter().sum::<f64>(),
            _ => grid.lower()[axis] + 0.5 * grid.length(axis),
        });
        let edges =
            corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]);
        Self { grid, edges: edges.collect(), middle, passes }
    }

    /// Unites `union` with the polygon, out to `reach` from its edges.
    pub(super) fn add_to(&self, union: &mut CellField<D>, reach: f64) {
        // The edges near the row of cells in hand, and those of them that are interface.
        let (mut row, mut near, mut free) = (f64::NAN, Vec::new(), Vec::new());
        for c in self.grid.cells().sites() {
            let point = self.in_plane(self.grid.position(c));
            if point[1] != row {
                row = point[1];
                let is_near = |[from, to]: &Edge| {
                    from[1].min(to[1]) - reach <= row && row <= from[1].max(to[1]) + reach
                };
                near = self.edges.iter().copied().filter(is_near).collect();
                free = near.iter().copied().filter(|edge| !self.is_on_side(edge)).collect();
            }
            let distances = free.iter().map(|&[from, to]| {
                distance_to_segment(difference(point, from), difference(to, from))
            });
            let distance = distances.fold(f64::INFINITY, f64::min);
            union[c] = union[c].max(if is_inside(&near, point) { distance } else { -distance });
        }
    }

    /// How deep `point` lies in it.
    pub(super) fn depth(&self, point: [f64; D]) -> f64 {
        let point = self.in_plane(point);
        let free = self.edges.iter().filter(|edge| !self.is_on_side(edge));
        let distances = free
            .map(|&[from, to]| distance_to_segment(difference(point, from), difference(to, from)));
        let distance = distances.fold(f64::INFINITY, f64::min);
        if is_inside(&self.edges, point) { distance } else { -distance }
    }

    fn in_plane(&self, point: [f64; D]) -> [f64; 2] {
        let image = self.grid.nearest_image(point, self.middle);
        [image[0], image[1]]
    }

    fn is_on_side(&self, edge: &Edge) -> bool {
        let is_beyond = |side: Side| {
            let depth =
                |end: &[f64; 2]| side.outward() * (self.grid.side_position(side) - end[side.axis]);
            edge.iter().all(|end| depth(end) <= ON_SIDE * self.grid.spacing())
        };
        Side::all(2)
            .zip(self.passes.as_flattened())
            .any(|(side, &passes)| passes && is_beyond(side))
    }
}

/// A ray along x from a point inside crosses the edges an odd number of times.
fn is_inside(edges: &[Edge], [x, y]: [f64; 2]) -> bool {
    let is_crossed = |[from, to]: &&Edge| {
        (from[1] > y) != (to[1] > y)
            && x < from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0])
    };
    edges.iter().filter(is_crossed).count() % 2 == 1
}
