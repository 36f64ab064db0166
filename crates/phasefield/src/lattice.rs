//! The nodes on which a contour is traced, and the drop to which each belongs.

use ndarray::Array2;
use tensio_discretization::interpolate_cubic;
use tensio_mesh::{CellField, Grid, Side};

/// A node's number along each axis.
pub(crate) type Node = [usize; 2];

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
    members: Array2<Option<Member>>,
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
            members: Array2::from_elem(shape, None),
            drops: Vec::new(),
        };
        let inside = Array2::from_shape_fn(shape, |(i, j)| {
            let index = [0, 1].map(|axis| [i, j][axis].wrapping_sub(usize::from(!periodic[axis])));
            if index[0] < counts[0] && index[1] < counts[1] {
                psi[grid.cell(index)] > 0.0
            } else {
                interpolate_cubic(grid, psi, lattice.position([i, j])) > 0.0
            }
        });
        for ((i, j), _) in inside.indexed_iter().filter(|(_, inside)| **inside) {
            if lattice.members[[i, j]].is_none() {
                lattice.flood(grid, &inside, [i, j]);
            }
        }
        lattice
    }

    /// Makes a new drop of all nodes that are joined to `seed`.
    fn flood(&mut self, grid: &Grid<2>, inside: &Array2<bool>, seed: Node) {
        let drop = self.drops.len();
        let mut reach = Reach::default();
        let mut front = vec![(seed, [0, 0])];
        while let Some((node, winding)) = front.pop() {
            if let Some(known) = self.members[node] {
                (0..2).for_each(|axis| reach.endless[axis] |= known.winding[axis] != winding[axis]);
                continue;
            }
            self.members[node] = Some(Member { drop, winding });
            for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let count = inside.shape()[axis];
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
                if inside[next] {
                    front.push((next, winding));
                }
            }
        }
        self.drops.push(reach);
    }

    pub(crate) fn position(&self, node: Node) -> [f64; 2] {
        [0, 1].map(|axis| self.coordinates[axis][node[axis]])
    }

    /// The number under which a node is stored: the last one of a periodic axis is the first.
    pub(crate) fn canonical(&self, node: Node) -> Node {
        [0, 1].map(|axis| if node[axis] == self.members.shape()[axis] { 0 } else { node[axis] })
    }

    pub(crate) fn member(&self, node: Node) -> Option<Member> {
        let stored = self.canonical(node);
        self.members[stored].map(|Member { drop, winding }| Member {
            drop,
            winding: [0, 1].map(|axis| winding[axis] - i32::from(stored[axis] != node[axis])),
        })
    }
}
