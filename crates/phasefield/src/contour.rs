//! The phi = 0.5 contour of a two-dimensional grid, and the drops that it encloses.
//!
//! Marching squares on psi, with the crossings placed by cubic interpolation. Volumes, areas and
//! means are second order, and are of the revolved body when the grid is axisymmetric.

use std::f64::consts::TAU;

use tensio_discretization::interpolate_cubic;
use tensio_mesh::{Geometry, Grid};

use crate::curves::{Crossing, Curve, Segment, chain, extreme_distances};
use crate::geometry::bracketed_root;
use crate::interface::Interface;
use crate::lattice::{Lattice, Member, Node, Reach};

/// One connected body of the inner fluid; its measures are of the part inside the domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Droplet {
    /// The enclosed volume (area, when planar).
    pub volume: f64,
    /// The area (length) of its interface.
    pub area: f64,
    /// Its centroid, which lies on any mirror that the drop touches.
    pub centroid: [f64; 2],
    /// Per axis, whether a mirror holds the centroid.
    pinned: [bool; 2],
}

/// The inner fluid within one square of the lattice.
#[derive(Clone, Copy, Debug)]
struct Piece {
    member: Member,
    volume: f64,
    centre: [f64; 2],
}

/// The interface as curves, with everything they enclose.
#[derive(Clone, Debug)]
pub struct Contour<'a> {
    grid: &'a Grid<2>,
    pieces: Vec<Piece>,
    segments: Vec<Segment>,
    curves: Vec<Curve>,
    drops: Vec<Droplet>,
}

impl<'a> Contour<'a> {
    /// Traces the contour of `interface`.
    pub fn new(grid: &'a Grid<2>, interface: &Interface<2>) -> Self {
        let lattice = Lattice::new(grid, &interface.psi);
        let mut contour = Self {
            grid,
            pieces: Vec::new(),
            segments: Vec::new(),
            curves: Vec::new(),
            drops: Vec::new(),
        };
        for corners in lattice.squares() {
            contour.trace(interface, &lattice, corners);
        }
        contour.curves = chain(grid, &contour.segments);
        contour.drops = contour.census(&lattice.drops);
        contour
    }

    /// Each run of inner corners, taken anticlockwise, makes one piece and one segment.
    fn trace(&mut self, interface: &Interface<2>, lattice: &Lattice, corners: [Node; 4]) {
        let members = corners.map(|node| lattice.member(node));
        if let [Some(member), Some(_), Some(_), Some(_)] = members {
            return self.add_piece(member, &corners.map(|node| lattice.position(node)));
        }
        for first in (0..4).filter(|first| members[(first + 3) % 4].is_none()) {
            let Some(member) = members[first] else { continue };
            let count = (0..4).take_while(|k| members[(first + k) % 4].is_some()).count();
            let corner = |k: usize| corners[(first + k) % 4];
            let to = self.crossing(interface, lattice, corner(3), corner(0));
            let from = self.crossing(interface, lattice, corner(count - 1), corner(count));
            let inner = (0..count).map(|k| lattice.position(corner(k)));
            self.add_piece(member, &inner.chain([from.point, to.point]).collect::<Vec<_>>());
            self.segments.push(Segment { drop: member.drop, from, to });
        }
    }

    fn crossing(
        &self,
        interface: &Interface<2>,
        lattice: &Lattice,
        one: Node,
        other: Node,
    ) -> Crossing {
        let (lower, upper) = (one.min(other), one.max(other));
        let (start, end) = (lattice.position(lower), lattice.position(upper));
        let point = |share: f64| [0, 1].map(|axis| start[axis] + share * (end[axis] - start[axis]));
        let level = |share: f64| interpolate_cubic(self.grid, &interface.psi, point(share));
        // Rounding can turn the sign of a zero that lies on a node.
        let share = match (level(0.0), level(1.0)) {
            (a, b) if (a > 0.0) != (b > 0.0) => bracketed_root(0.0, 1.0, level),
            (a, b) => f64::from(a.abs() > b.abs()),
        };
        let axis = usize::from(lower[0] == upper[0]);
        Crossing { edge: (lattice.canonical(lower), axis), point: point(share) }
    }

    /// What turns a length or an area of the plane, at `point`, into an area or a volume.
    fn revolution(&self, point: [f64; 2]) -> f64 {
        if self.grid.geometry() == Geometry::Axisymmetric { TAU * point[0] } else { 1.0 }
    }

    /// A fan of triangles, each by its edge midpoints, which is exact for quadratics.
    fn add_piece(&mut self, member: Member, polygon: &[[f64; 2]]) {
        let (mut volume, mut moment) = (0.0, [0.0; 2]);
        let a = polygon[0];
        for pair in polygon[1..].windows(2) {
            let (b, c) = (pair[0], pair[1]);
            let area = 0.5 * ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
            for point in [midpoint(a, b), midpoint(b, c), midpoint(c, a)] {
                let part = area / 3.0 * self.revolution(point);
                volume += part;
                moment = [0, 1].map(|axis| moment[axis] + part * point[axis]);
            }
        }
        if volume > 0.0 {
            self.pieces.push(Piece {
                member,
                volume,
                centre: moment.map(|moment| moment / volume),
            });
        }
    }

    fn segment_area(&self, Segment { from, to, .. }: &Segment) -> f64 {
        let length = (to.point[0] - from.point[0]).hypot(to.point[1] - from.point[1]);
        length * self.revolution(midpoint(from.point, to.point))
    }

    fn census(&self, reaches: &[Reach]) -> Vec<Droplet> {
        let grid = self.grid;
        let empty = Droplet { volume: 0.0, area: 0.0, centroid: [0.0; 2], pinned: [false; 2] };
        let mut drops = vec![empty; reaches.len()];
        for &Piece { member: Member { drop, winding }, volume, centre } in &self.pieces {
            drops[drop].volume += volume;
            for axis in 0..2 {
                let periods = if reaches[drop].endless[axis] { 0 } else { winding[axis] };
                drops[drop].centroid[axis] +=
                    volume * (centre[axis] + f64::from(periods) * grid.length(axis));
            }
        }
        for segment in &self.segments {
            drops[segment.drop].area += self.segment_area(segment);
        }
        for (drop, reach) in drops.iter_mut().zip(reaches) {
            drop.centroid =
                grid.wrap(drop.centroid.map(|moment| moment / drop.volume.max(f64::MIN_POSITIVE)));
            for axis in 0..2 {
                let mirror = match reach.mirrored[axis] {
                    _ if axis == 0 && grid.geometry() == Geometry::Axisymmetric => 0.0,
                    [true, false] => grid.lower()[axis],
                    [false, true] => grid.lower()[axis] + grid.length(axis),
                    _ => continue,
                };
                (drop.centroid[axis], drop.pinned[axis]) = (mirror, true);
            }
        }
        drops
    }

    /// The drops, in the order of their first node.
    pub fn drops(&self) -> &[Droplet] {
        &self.drops
    }

    /// The curves, with the inner fluid on their left. They are cut at periodic sides.
    pub fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// The volume of all drops.
    pub fn volume(&self) -> f64 {
        self.drops.iter().fold(0.0, |sum, drop| sum + drop.volume)
    }

    /// The integral of `value(position)` over the contour.
    pub fn surface_integral(&self, value: impl Fn([f64; 2]) -> f64) -> f64 {
        let part =
            |s: &Segment| 0.5 * self.segment_area(s) * (value(s.from.point) + value(s.to.point));
        self.segments.iter().fold(0.0, |sum, segment| sum + part(segment))
    }

    /// The mean of the drops' centroids, by volume; zero without drops.
    pub fn centroid(&self) -> [f64; 2] {
        let share = |drop: &Droplet| drop.volume / self.volume().max(f64::MIN_POSITIVE);
        [0, 1].map(|axis| {
            self.drops.iter().fold(0.0, |sum, drop| sum + share(drop) * drop.centroid[axis])
        })
    }

    /// The mean of `velocity(axis, position)` over the drops, each with its mirror images.
    pub fn mean_velocity(&self, velocity: impl Fn(usize, [f64; 2]) -> f64) -> [f64; 2] {
        [0, 1].map(|axis| {
            let free =
                self.pieces.iter().filter(|piece| !self.drops[piece.member.drop].pinned[axis]);
            let momentum =
                free.fold(0.0, |sum, piece| sum + piece.volume * velocity(axis, piece.centre));
            momentum / self.volume().max(f64::MIN_POSITIVE)
        })
    }

    /// Taylor's `(L - B) / (L + B)`, from the largest and smallest distance to the centroid.
    pub fn deformation(&self) -> f64 {
        match extreme_distances(self.grid, &self.curves, self.centroid()) {
            Some([breadth, length]) if length > 0.0 => (length - breadth) / (length + breadth),
            _ => 0.0,
        }
    }
}

fn midpoint(one: [f64; 2], other: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|axis| 0.5 * (one[axis] + other[axis]))
}
