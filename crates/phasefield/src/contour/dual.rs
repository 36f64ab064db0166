//! The nodes on which a contour is traced across the levels of a refined grid.
//!
//! They are the centres of the leaves, and their projections onto the sides. Around each vertex of the grid
//! they form one box. Where levels meet, some corners of a box are the same coarse node, so the boxes fill
//! the domain without a crack (Wald 2020). The finest level that touches a vertex makes its box.

use rustc_hash::FxHashMap;
use tensio_discretization::interpolate_cubic;
use tensio_mesh::{Cell, CellField, End, Grid, Interpolation, Role, Side, Tile};

use super::lattice::{Node, root};
use super::parts::{Key, Link, Part};
use super::walls::{is_buried, is_clear, wall_distance};
use crate::vector::neighbourhood;

/// A distance beyond any in a domain.
const FAR: f64 = 1e100;

/// A node counts halves of the finest cells, from one period before the domain's corner.
#[derive(Clone, Debug)]
pub(super) struct Dual<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    finest: usize,
    period: [usize; D],
    /// The part of each inner node.
    labels: FxHashMap<Node<D>, u32>,
    part_count: usize,
    /// The corners of the boxes that hold inner fluid, other than the `filled` ones.
    pub boxes: Vec<[Node<D>; 8]>,
    /// The lowest and the highest corner of the rectangular boxes that are full of it.
    pub filled: Vec<[Node<D>; 2]>,
    /// The inner nodes that another rank, or a periodic image, may have too.
    shared: Vec<Node<D>>,
}

impl<'a, const D: usize> Dual<'a, D> {
    pub(super) fn new(grid: &'a Grid<D>, psi: &CellField<D>) -> Self {
        let finest = grid.levels().map_or(0, |levels| levels.finest());
        let period = grid.domain_counts().map(|count| count << (finest + 1));
        let (labels, boxes, filled, shared) = Default::default();
        let mut dual = Self { grid, finest, period, labels, part_count: 0, boxes, filled, shared };
        let mut at_nodes = psi.clone();
        if let Some(solids) = grid.solids() {
            let buried = grid.cells().sites().filter(|&c| is_buried(solids.distance()[c]));
            buried.for_each(|c| at_nodes[c] = -FAR);
        }
        // The ghosts within a coarse leaf have its own value.
        grid.mirror_across(&mut at_nodes, 1, Interpolation::Constant);
        let mut parents: Vec<u32> = Vec::new();
        // One more than the label of each leaf cell that is known to have one. It saves most searches.
        let mut known = CellField::new(grid);
        for (_, cells) in grid.leaves() {
            let mut cells = cells.peekable();
            let is_surrounded = cells.peek().is_some_and(|&c| starts_surrounded_tile(grid, c));
            for c in cells {
                if is_surrounded
                    && corners(c).all(|corner| at_nodes[corner] > 0.0)
                    && dual.is_clear(c)
                {
                    dual.add_filled_box(c, &mut known, &mut parents);
                } else if !(is_surrounded && corners(c).all(|corner| at_nodes[corner] < 0.0)) {
                    dual.add_boxes_around(psi, &at_nodes, c, &mut parents);
                }
            }
        }
        // A node's parent comes before it, so by its turn the parent holds its part's number.
        for node in 0..parents.len() {
            parents[node] = if parents[node] as usize == node {
                dual.part_count += 1;
                dual.part_count as u32 - 1
            } else {
                parents[parents[node] as usize]
            };
        }
        dual.labels.values_mut().for_each(|label| *label = parents[*label as usize]);
        dual
    }

    fn has_links(&self) -> bool {
        self.grid.team().size() > 1 || (0..D).any(|axis| self.grid.is_periodic(axis))
    }

    /// Whether the boxes around a leaf are far from any solid.
    #[inline]
    fn is_clear(&self, c: Cell<D>) -> bool {
        self.grid.solids().is_none_or(|solids| is_clear(solids.distance()[c]))
    }

    /// The centre of the leaf that a cell is, or lies in.
    fn centre(&self, c: Cell<D>) -> Node<D> {
        let coarser = usize::from(self.grid.role(c) == Role::Coarser);
        let half = 1 << (self.finest + coarser - self.grid.level(c));
        std::array::from_fn(|axis| {
            let index = self.grid.domain_index(c, axis) >> coarser;
            self.period[axis].wrapping_add_signed((2 * index + 1) * half)
        })
    }

    /// The label of an inner node, which is new if it has none yet.
    fn label(&mut self, node: Node<D>, parents: &mut Vec<u32>) -> u32 {
        let next = parents.len() as u32;
        let label = *self.labels.entry(node).or_insert(next);
        parents.extend((label == next).then_some(next));
        label
    }

    /// [`Dual::add_box`] for most boxes: `c` is the lowest corner, and all are inner leaves of its block.
    fn add_filled_box(&mut self, c: Cell<D>, known: &mut CellField<D>, parents: &mut Vec<u32>) {
        let mut first = None;
        for corner in corners(c) {
            if known[corner] == 0.0 {
                known[corner] = f64::from(self.label(self.centre(corner), parents)) + 1.0;
            }
            let label = known[corner] as u32 - 1;
            join(parents, [*first.get_or_insert(label), label]);
        }
        let (lowest, width) = (self.centre(c), 2 << (self.finest - self.grid.level(c)));
        self.filled.push([lowest, lowest.map(|place| place + width)]);
    }

    /// Adds the boxes at those vertices of `c` that no lower cell of its tile has.
    fn add_boxes_around(
        &mut self,
        psi: &CellField<D>,
        at_nodes: &CellField<D>,
        c: Cell<D>,
        parents: &mut Vec<u32>,
    ) {
        let is_first = |axis: usize| (c.index(axis) as usize).is_multiple_of(Tile::<D>::CELLS);
        for own in (0..1 << D).filter(|own| (0..D).all(|a| own >> a & 1 == 0 || is_first(a))) {
            self.add_box(psi, at_nodes, c, own, parents);
        }
        if self.has_links() && at_nodes[c] > 0.0 && borders_on_others(self.grid, c) {
            self.shared.push(self.centre(c));
        }
    }

    /// Adds the box whose corner number `own` is the leaf `c`, if that is the first of its level there,
    /// and no finer one touches it.
    fn add_box(
        &mut self,
        psi: &CellField<D>,
        at_nodes: &CellField<D>,
        c: Cell<D>,
        own: usize,
        parents: &mut Vec<u32>,
    ) {
        let grid = self.grid;
        let step =
            |corner: usize, axis: usize| (corner >> axis & 1) as isize - (own >> axis & 1) as isize;
        let cell = |corner: usize| (0..D).fold(c, |c, axis| c.shift(axis, step(corner, axis)));
        // A node on a side has a value of its own, which may be positive beside a cell that is not.
        let is_on_side =
            |a: usize| [0, grid.domain_count(c, a) - 1].contains(&grid.domain_index(c, a));
        let near = if (0..D).any(is_on_side) { 2.0 * grid.cell_size(c) } else { 0.0 };
        if (0..1 << D).all(|corner| at_nodes[cell(corner)] < -near) {
            return;
        }
        let is_taken = |corner: usize| match grid.role(cell(corner)) {
            Role::Finer => true,
            Role::Own | Role::Shared => corner < own,
            _ => false,
        };
        if (0..1 << D).any(is_taken) {
            return;
        }
        let (mut nodes, mut labels) = ([[0; D]; 8], [None; 8]);
        for corner in 0..1 << D {
            let is_beyond = |axis: usize| {
                let index = grid.domain_index(cell(corner), axis);
                !grid.is_periodic(axis) && !(0..grid.domain_count(c, axis)).contains(&index)
            };
            let inside =
                (0..D).filter(|&a| !is_beyond(a)).fold(c, |c, a| c.shift(a, step(corner, a)));
            let (mut node, mut level) = (self.centre(inside), at_nodes[inside]);
            for axis in (0..D).filter(|&axis| is_beyond(axis)) {
                node[axis] = self.period[axis] * if step(corner, axis) < 0 { 1 } else { 2 };
            }
            // A node on a side has no cell of its own. Near the interface, psi is interpolated there.
            if (0..D).any(is_beyond) && level.abs() < grid.cell_size_at(self.position(node)) * 2.0 {
                level = interpolate_cubic(grid, psi, self.position(node));
            }
            nodes[corner] = node;
            if level > 0.0 {
                labels[corner] = Some(self.label(node, parents));
                if self.has_links() && (grid.role(inside) != Role::Own || (0..D).any(is_beyond)) {
                    self.shared.push(node);
                }
            }
        }
        for (corner, axis) in (0..1 << D).flat_map(|corner| (0..D).map(move |axis| (corner, axis)))
        {
            if let (0, Some(one), Some(other)) =
                (corner >> axis & 1, labels[corner], labels[corner | 1 << axis])
            {
                join(parents, [one, other]);
            }
        }
        let ends = [nodes[0], nodes[(1 << D) - 1]];
        let is_plain = |corner: usize| (0..D).all(|a| nodes[corner][a] == ends[corner >> a & 1][a]);
        match labels.iter().flatten().count() {
            0 => {}
            count if count == 1 << D && (0..1 << D).all(is_plain) && self.is_clear(c) => {
                self.filled.push(ends)
            }
            _ => self.boxes.push(nodes),
        }
    }

    pub(super) fn position(&self, node: Node<D>) -> [f64; D] {
        let half = 0.5 * self.grid.finest_spacing();
        std::array::from_fn(|a| {
            self.grid.lower()[a] + (node[a] as f64 - self.period[a] as f64) * half
        })
    }

    /// The part that holds a node of the inner fluid.
    pub(super) fn part(&self, node: Node<D>) -> Option<usize> {
        self.labels.get(&node).map(|&label| label as usize)
    }

    /// The node's image within the domain, and by how many periods it lies beyond that.
    pub(super) fn wrapped(&self, mut node: Node<D>) -> (Node<D>, [i32; 3]) {
        let mut winding = [0; 3];
        for axis in (0..D).filter(|&axis| self.grid.is_periodic(axis)) {
            winding[axis] = (node[axis] / self.period[axis]) as i32 - 1;
            node[axis] = self.period[axis] + node[axis] % self.period[axis];
        }
        (node, winding)
    }

    /// This rank's parts, not yet measured.
    pub(super) fn parts(&self) -> Vec<Part> {
        let mut parts = vec![Part { seed: [u64::MAX; 3], ..Part::default() }; self.part_count];
        for (&node, &label) in &self.labels {
            let part = &mut parts[label as usize];
            part.seed = part.seed.min(key(self.wrapped(node).0));
            for side in Side::all(D).filter(|&side| self.grid.boundary(side).is_mirror()) {
                let end = usize::from(side.end == End::Upper);
                part.mirrored[side.axis][end] |= node[side.axis]
                    == (1 + end) * self.period[side.axis]
                    && wall_distance(self.grid, self.position(node)) > 0.0;
            }
        }
        let mut shared = self.shared.clone();
        shared.sort_unstable();
        shared.dedup();
        for (node, part) in shared.into_iter().filter_map(|node| Some((node, self.part(node)?))) {
            let (image, winding) = self.wrapped(node);
            parts[part].links.push(Link { node: key(image), winding });
        }
        parts
    }
}

/// Keys grow with the first axis fastest.
pub(super) fn key<const D: usize>(node: Node<D>) -> Key {
    std::array::from_fn(|k| if k < D { node[D - 1 - k] as u64 } else { 0 })
}

/// Whether a leaf cell touches one that is not in its own block.
fn borders_on_others<const D: usize>(grid: &Grid<D>, c: Cell<D>) -> bool {
    let beside = |steps: [isize; D]| (0..D).fold(c, |c, axis| c.shift(axis, steps[axis]));
    neighbourhood().any(|steps| !matches!(grid.role(beside(steps)), Role::Own | Role::Outside))
}

/// Whether `c` is the first cell of a whole tile that only leaves of its own block touch.
fn starts_surrounded_tile<const D: usize>(grid: &Grid<D>, c: Cell<D>) -> bool {
    let width = Tile::<D>::CELLS as isize;
    let beside = |steps: [isize; D]| {
        (0..D).fold(c, |c, axis| c.shift(axis, if steps[axis] > 0 { width } else { steps[axis] }))
    };
    neighbourhood().all(|steps| grid.role(beside(steps)) == Role::Own)
}

/// The corners of the box that has `c` for its lowest.
fn corners<const D: usize>(c: Cell<D>) -> impl Iterator<Item = Cell<D>> {
    (0..1 << D)
        .map(move |corner: isize| (0..D).fold(c, |c, axis| c.shift(axis, corner >> axis & 1)))
}

/// Puts two labels into one part.
fn join(parents: &mut [u32], labels: [u32; 2]) {
    let roots = labels.map(|label| root(parents, label));
    parents[roots[0].max(roots[1]) as usize] = roots[0].min(roots[1]);
}
