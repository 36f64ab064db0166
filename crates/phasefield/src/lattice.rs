//! The nodes on which a contour is traced, and the drop to which each belongs.

use ndarray::{Array2, ShapeBuilder};
use tensio_discretization::interpolate_cubic;
use tensio_mesh::{CellField, Grid, Side};

/// A node's number along each axis.
pub(crate) type Node = [usize; 2];

/// The label of a node of the outer fluid, and of an inner one that belongs to no drop yet.
const OUTER: usize = 0;
const UNCLAIMED: usize = usize::MAX;

/// A node of the inner fluid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub drop: usize,
    /// By how many periods the node must move to join the rest of its drop.
    pub winding: [i32; 2],
}

/// How a drop meets the sides, per axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    /// It joins its own periodic image.
    pub endless: [bool; 2],
    /// It touches a mirror at the lower, and at the upper end.
    pub mirrored: [[bool; 2]; 2],
}

/// The cell centres, and the sides that are not periodic. On a periodic axis the last node is
/// the first one again.
pub(crate) struct Lattice {
    pub coordinates: [Vec<f64>; 2],
    periodic: [bool; 2],
    /// [`OUTER`], or one more than a place in `members`.
    labels: Array2<usize>,
    members: Vec<Member>,
    inner_nodes: Vec<Node>,
    pub drops: Vec<Reach>,
}

impl Lattice {
    pub(crate) fn new(grid: &Grid<2>, psi: &CellField<2>) -> Self {
        let periodic = [0, 1].map(|axis| grid.is_periodic(axis));
        let counts = grid.counts();
        let coordinates = [0, 1].map(|axis| {
            let centres = (0..counts[axis]).map(|i| i as f64 + 0.5);
            let first = (!periodic[axis]).then_some(0.0);
            let last = counts[axis] as f64 + if periodic[axis] { 0.5 } else { 0.0 };
            let cells = first.into_iter().chain(centres).chain([last]);
            cells.map(|cells| grid.lower()[axis] + cells * grid.spacing()).collect::<Vec<f64>>()
        });
        let shape = [0, 1].map(|axis| coordinates[axis].len() - usize::from(periodic[axis]));
        let mut lattice = Self {
            coordinates,
            periodic,
            labels: Array2::zeros(shape.f()),
            members: Vec::new(),
            inner_nodes: Vec::new(),
            drops: Vec::new(),
        };
        let first = [0, 1].map(|axis| usize::from(!periodic[axis]));
        for j in 0..shape[1] {
            let centres = (j.checked_sub(first[1]).filter(|&row| row < counts[1]))
                .map_or(&[][..], |row| &psi.row(0, [0, row])[..counts[0]]);
            for i in 0..shape[0] {
                let on_side = || interpolate_cubic(grid, psi, lattice.position([i, j]));
                if centres.get(i.wrapping_sub(first[0])).copied().unwrap_or_else(on_side) > 0.0 {
                    lattice.labels[[i, j]] = UNCLAIMED;
                    lattice.inner_nodes.push([i, j]);
                }
            }
        }
        for number in 0..lattice.inner_nodes.len() {
            let node = lattice.inner_nodes[number];
            if lattice.labels[node] == UNCLAIMED {
                lattice.flood(grid, node);
            }
        }
        lattice
    }

    /// Makes a new drop of all nodes that are joined to `seed`.
    fn flood(&mut self, grid: &Grid<2>, seed: Node) {
        let drop = self.drops.len();
        let mut reach = Reach::default();
        let mut front = vec![(seed, [0, 0])];
        while let Some((node, winding)) = front.pop() {
            if self.labels[node] != UNCLAIMED {
                let known = self.members[self.labels[node] - 1];
                (0..2).for_each(|axis| reach.endless[axis] |= known.winding[axis] != winding[axis]);
                continue;
            }
            self.members.push(Member { drop, winding });
            self.labels[node] = self.members.len();
            for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let count = self.labels.shape()[axis];
                let (mut next, mut winding) = (node, winding);
                next[axis] = (node[axis] + if end == 0 { count - 1 } else { 1 }) % count;
                if node[axis] == [0, count - 1][end] {
                    if !self.periodic[axis] {
                        reach.mirrored[axis][end] |=
                            grid.boundary(Side::pair(axis)[end]).is_mirror();
                        continue;
                    }
                    winding[axis] += [-1, 1][end];
                }
                if self.labels[next] != OUTER {
                    front.push((next, winding));
                }
            }
        }
        self.drops.push(reach);
    }

    /// The squares that have an inner node, each once, as its corners anticlockwise.
    pub(crate) fn squares(&self) -> impl Iterator<Item = [Node; 4]> {
        let below = |axis: usize, index: usize, back: usize| match index.checked_sub(back) {
            None if self.periodic[axis] => Some(self.coordinates[axis].len() - 2),
            lower => lower.filter(|lower| lower + 1 < self.coordinates[axis].len()),
        };
        self.inner_nodes.iter().flat_map(move |&node| {
            [[0, 0], [1, 0], [1, 1], [0, 1]].into_iter().enumerate().filter_map(
                move |(corner, back)| {
                    let (i, j) = (below(0, node[0], back[0])?, below(1, node[1], back[1])?);
                    let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
                    // The square's first inner corner reports it.
                    corners[..corner]
                        .iter()
                        .all(|&other| self.labels[self.canonical(other)] == OUTER)
                        .then_some(corners)
                },
            )
        })
    }

    pub(crate) fn position(&self, node: Node) -> [f64; 2] {
        [0, 1].map(|axis| self.coordinates[axis][node[axis]])
    }

    /// The number under which a node is stored: the last one of a periodic axis is the first.
    pub(crate) fn canonical(&self, node: Node) -> Node {
        [0, 1].map(|axis| if node[axis] == self.labels.shape()[axis] { 0 } else { node[axis] })
    }

    pub(crate) fn member(&self, node: Node) -> Option<Member> {
        let stored = self.canonical(node);
        self.labels[stored].checked_sub(1).map(|place| self.members[place]).map(
            |Member { drop, winding }| Member {
                drop,
                winding: [0, 1].map(|axis| winding[axis] - i32::from(stored[axis] != node[axis])),
            },
        )
    }
}
