//! The nodes on which a contour is traced, on either kind of grid.

use tensio_mesh::{CellField, Grid};

use super::dual::{Dual, key};
use super::lattice::{Lattice, Node};
use super::parts::{Key, Part};

/// Names the edge between two nodes in the whole domain.
pub(super) type Edge = [Key; 2];

#[derive(Clone, Debug)]
pub(super) enum Nodes<'a, const D: usize> {
    Uniform(Lattice<'a, D>),
    Refined(Dual<'a, D>),
}

impl<'a, const D: usize> Nodes<'a, D> {
    pub(super) fn new(grid: &'a Grid<D>, psi: &CellField<D>) -> Self {
        match grid.is_refined() {
            true => Self::Refined(Dual::new(grid, psi)),
            false => Self::Uniform(Lattice::new(grid, psi)),
        }
    }

    pub(super) fn grid(&self) -> &'a Grid<D> {
        match self {
            Self::Uniform(lattice) => lattice.grid,
            Self::Refined(dual) => dual.grid,
        }
    }

    #[inline]
    pub(super) fn position(&self, node: Node<D>) -> [f64; D] {
        match self {
            Self::Uniform(lattice) => lattice.position(node),
            Self::Refined(dual) => dual.position(node),
        }
    }

    /// The part that holds a node of the inner fluid.
    #[inline]
    pub(super) fn part(&self, node: Node<D>) -> Option<usize> {
        match self {
            Self::Uniform(lattice) => lattice.part(node),
            Self::Refined(dual) => dual.part(node),
        }
    }

    /// This rank's parts, not yet measured.
    pub(super) fn parts(&self) -> Vec<Part> {
        match self {
            Self::Uniform(lattice) => lattice.parts(),
            Self::Refined(dual) => dual.parts(),
        }
    }

    /// The name of the edge between two nodes. In two dimensions its periodic images have the same one.
    pub(super) fn edge(&self, ends: [Node<D>; 2]) -> Edge {
        match self {
            Self::Uniform(lattice) => {
                let axis = (0..D).find(|&axis| ends[0][axis] != ends[1][axis]).unwrap_or(0);
                let node = lattice.in_domain(ends[0]);
                let wrapped =
                    |a: usize| if D == 2 && lattice.wraps(a, node[a]) { 1 } else { node[a] };
                [[lattice.key(std::array::from_fn(wrapped)), 0, 0], [axis as u64, 0, 0]]
            }
            Self::Refined(dual) => {
                let [one, other] =
                    ends.map(|node| key(if D == 2 { dual.wrapped(node).0 } else { node }));
                [one.min(other), one.max(other)]
            }
        }
    }
}
