//! The depth of the solids at the nodes of a lattice.

use std::collections::HashMap;

use super::vector::Vector;

/// A node's number along each axis. It also names the cell of which it is the lowest corner.
pub(super) type Node = [i32; 3];

/// Depths are sampled at least this many cells inside a side, since a solid may end on it.
const INSIDE_SIDES: f64 = 2e-3;

/// The edge from a node to the next one along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub from: Node,
    pub axis: usize,
}

impl Edge {
    pub fn ends(self) -> [Node; 2] {
        [self.from, moved(self.from, self.axis, 1)]
    }
}

pub(super) fn moved(mut node: Node, axis: usize, steps: i32) -> Node {
    node[axis] += steps;
    node
}

/// The nodes 0 to `counts` span the box. One more layer of nodes, all fluid, lies on each side itself. So
/// the surface is closed along the box, by cells that have no thickness.
pub(super) struct Lattice<'a> {
    pub dimensions: usize,
    /// The cells along each axis; 1 along z in two dimensions.
    pub counts: [i32; 3],
    /// The lower and the upper corner of the box.
    pub bounds: [Vector; 2],
    /// Positive in a solid.
    depth: &'a dyn Fn(Vector) -> f64,
    known: HashMap<Node, f64>,
}

impl<'a> Lattice<'a> {
    pub fn new(
        dimensions: usize,
        counts: [i32; 3],
        bounds: [Vector; 2],
        depth: &'a dyn Fn(Vector) -> f64,
    ) -> Self {
        Self { dimensions, counts, bounds, depth, known: HashMap::new() }
    }

    /// The lattice with cells half as large.
    pub fn finer(&self) -> Self {
        let counts = [0, 1, 2].map(|a| self.counts[a] << usize::from(a < self.dimensions));
        Self::new(self.dimensions, counts, self.bounds, self.depth)
    }

    /// The `width` nodes along each axis that start at `first`.
    pub fn block(&self, first: Node, width: i32) -> impl Iterator<Item = Node> + use<> {
        (0..width.pow(self.dimensions as u32)).map(move |number| {
            [0, 1, 2].map(|axis| first[axis] + number / width.pow(axis as u32) % width)
        })
    }

    /// The position of a place that is given in cells. One on a side has that side's very coordinate.
    pub fn position(&self, place: Vector) -> Vector {
        let [lower, upper] = self.bounds;
        [0, 1, 2].map(|axis| match place[axis] / f64::from(self.counts[axis]) {
            1.0.. => upper[axis],
            share => lower[axis] + share * (upper[axis] - lower[axis]),
        })
    }

    /// The nearest place, in cells, at which the depth is sampled.
    pub fn off_sides(&self, place: Vector) -> Vector {
        [0, 1, 2].map(|a| place[a].clamp(INSIDE_SIDES, f64::from(self.counts[a]) - INSIDE_SIDES))
    }

    /// The depth at a place that is given in cells.
    pub fn depth_at(&self, place: Vector) -> f64 {
        (self.depth)(self.position(place))
    }

    pub fn holds(&self, node: Node) -> bool {
        (0..3).all(|axis| (0..=self.counts[axis]).contains(&node[axis]))
    }

    pub fn depth(&mut self, node: Node) -> f64 {
        if !self.holds(node) {
            return f64::NEG_INFINITY;
        }
        if let Some(&depth) = self.known.get(&node) {
            return depth;
        }
        let depth = self.depth_at(self.off_sides(node.map(f64::from)));
        self.known.insert(node, depth);
        depth
    }

    /// The edges of a cell that have one end in a solid.
    pub fn crossings(&mut self, cell: Node) -> Vec<Edge> {
        let corners: Vec<(Node, bool)> =
            self.block(cell, 2).map(|node| (node, self.depth(node) > 0.0)).collect();
        let mut edges = Vec::new();
        for (bits, &(from, is_solid)) in corners.iter().enumerate() {
            let is_crossed = |&axis: &usize| corners[bits | 1 << axis].1 != is_solid;
            edges.extend((0..self.dimensions).filter(is_crossed).map(|axis| Edge { from, axis }));
        }
        edges
    }

    /// The two cells at an edge from right to left, or the four anticlockwise, as seen from its upper end.
    pub fn cells_around(&self, Edge { from, axis }: Edge) -> Vec<Node> {
        if self.dimensions == 2 {
            let other = moved(from, 1 - axis, -1);
            return if axis == 0 { vec![other, from] } else { vec![from, other] };
        }
        let cell = |[u, v]: [i32; 2]| moved(moved(from, (axis + 1) % 3, u), (axis + 2) % 3, v);
        [[-1, -1], [0, -1], [0, 0], [-1, 0]].map(cell).into()
    }
}
