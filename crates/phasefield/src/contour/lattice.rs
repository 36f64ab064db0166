//! The nodes of one block on which a contour is traced, and which of them are joined.

use std::ops::Range;

use tensio_discretization::interpolate_cubic;
use tensio_mesh::{CellField, End, Grid, Side, indices};

use super::parts::{Link, Part};
use super::walls::{is_buried, is_clear, wall_distance};

/// A node's number along each axis.
pub(super) type Node<const D: usize> = [usize; D];

/// The label of a node of the outer fluid.
const OUTER: u32 = u32::MAX;

/// The cell centres, and the sides where the domain ends. Towards another block or a periodic
/// image, the last node is the first one there.
#[derive(Clone, Debug)]
pub(super) struct Lattice<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    coordinates: [Vec<f64>; D],
    /// Per axis, the node at the first cell centre.
    first: [usize; D],
    /// [`OUTER`], or the number of a part: a set of inner nodes that are joined within the block.
    labels: Vec<u32>,
    /// Per row along the first axis, the nodes from its first inner one to its last.
    occupied: Vec<Range<usize>>,
    /// The first node of each part.
    seeds: Vec<Node<D>>,
}

impl<'a, const D: usize> Lattice<'a, D> {
    pub(super) fn new(grid: &'a Grid<D>, psi: &CellField<D>) -> Self {
        let ends: [[bool; 2]; D] = std::array::from_fn(|a| Side::pair(a).map(|s| grid.ends_at(s)));
        let coordinates = std::array::from_fn(|axis| {
            let (start, count) = (grid.offset()[axis], grid.counts()[axis]);
            let centres = (start..start + count).map(|i| i as f64 + 0.5);
            let last = (start + count) as f64 + if ends[axis][1] { 0.0 } else { 0.5 };
            let cells = ends[axis][0].then_some(0.0).into_iter().chain(centres).chain([last]);
            cells.map(|cells| grid.lower()[axis] + cells * grid.spacing()).collect()
        });
        let first = ends.map(|[lower, _]| usize::from(lower));
        let (labels, occupied, seeds) = Default::default();
        let mut lattice = Self { grid, coordinates, first, labels, occupied, seeds };
        lattice.label(psi, ends);
        lattice
    }

    /// Labels each run of inner nodes, joins those that touch, and numbers the parts in order.
    fn label(&mut self, psi: &CellField<D>, ends: [[bool; 2]; D]) {
        let (shape, counts, first) = (self.shape(), self.grid.counts(), self.first);
        let mut labels = vec![OUTER; shape.iter().product()];
        let (mut parents, mut starts): (Vec<u32>, Vec<Node<D>>) = Default::default();
        let mut inside = vec![false; shape[0]];
        for row in self.rows(0) {
            let is_side = |a: usize, i: usize| i < first[a] || (ends[a][1] && i + 1 == shape[a]);
            let cell = |a: usize, i: usize| i.saturating_sub(first[a]).min(counts[a]);
            let values = psi.row(0, std::array::from_fn(|a| cell(a, row[a])));
            inside[first[0]..].iter_mut().zip(values).for_each(|(is, psi)| *is = *psi > 0.0);
            // A node on a side has no cell of its own. Near the interface, psi is interpolated there.
            let is_side_row = (1..D).any(|a| is_side(a, row[a]));
            for i in (0..shape[0]).step_by(if is_side_row { 1 } else { shape[0] - 1 }) {
                let mut level = values[cell(0, i)];
                if (is_side_row || is_side(0, i)) && level.abs() < 2.0 * self.grid.spacing() {
                    level = interpolate_cubic(self.grid, psi, self.position(along(row, i)));
                }
                inside[i] = level > 0.0;
            }
            if let Some(solids) = self.grid.solids() {
                let distances = solids.distance().row(0, std::array::from_fn(|a| cell(a, row[a])));
                (0..shape[0]).for_each(|i| inside[i] &= !is_buried(distances[cell(0, i)]));
            }

            let (start, mut occupied) = (self.place(row), 0..0);
            while let Some(from) = (occupied.end..shape[0]).find(|&i| inside[i]) {
                let to = (from..shape[0]).find(|&i| !inside[i]).unwrap_or(shape[0]);
                occupied = if occupied.is_empty() { from } else { occupied.start }..to;
                let run = parents.len() as u32;
                parents.push(run);
                starts.push(along(row, from));
                labels[start + from..start + to].fill(run);
                for axis in (1..D).filter(|&axis| row[axis] > 0) {
                    let beside = start - shape[..axis].iter().product::<usize>();
                    for touched in labels[beside + from..beside + to].chunk_by(u32::eq) {
                        if touched[0] != OUTER {
                            let roots = [run, touched[0]].map(|run| root(&mut parents, run));
                            parents[roots[0].max(roots[1]) as usize] = roots[0].min(roots[1]);
                        }
                    }
                }
            }
            self.occupied.push(occupied);
        }

        // A run's parent comes before it, so by its turn the parent holds its part's number.
        for run in 0..parents.len() {
            parents[run] = if parents[run] as usize == run {
                self.seeds.push(starts[run]);
                self.seeds.len() as u32 - 1
            } else {
                parents[parents[run] as usize]
            };
        }
        for (row, occupied) in labels.chunks_mut(shape[0]).zip(&self.occupied) {
            let inner = row[occupied.clone()].iter_mut().filter(|label| **label != OUTER);
            inner.for_each(|label| *label = parents[*label as usize]);
        }
        self.labels = labels;
    }

    pub(super) fn shape(&self) -> [usize; D] {
        self.coordinates.each_ref().map(Vec::len)
    }

    /// The first node of each row, without the last `skipped` rows along each axis.
    fn rows(&self, skipped: usize) -> impl Iterator<Item = Node<D>> + use<D> {
        indices([0; D], along(self.shape().map(|count| count - skipped), 1))
    }

    fn place(&self, node: Node<D>) -> usize {
        (0..D).rev().fold(0, |place, axis| place * self.coordinates[axis].len() + node[axis])
    }

    /// The lowest corners of the boxes between the nodes, row by row, leaving out most of those
    /// that have no inner corner.
    pub(super) fn boxes(&self) -> impl Iterator<Item = Node<D>> {
        let length = self.shape()[0];
        self.rows(1).flat_map(move |row| {
            let beside = (0..1 << D).step_by(2).map(|bits| corner(row, bits));
            let ranges = beside.map(|row| self.occupied[self.place(row) / length].clone());
            let hull = ranges
                .filter(|range| !range.is_empty())
                .reduce(|one, other| one.start.min(other.start)..one.end.max(other.end));
            let hull =
                hull.map_or(0..0, |hull| hull.start.saturating_sub(1)..hull.end.min(length - 1));
            hull.map(move |i| along(row, i))
        })
    }

    /// Whether the box above `lowest` is far from any solid.
    #[inline]
    pub(super) fn is_clear(&self, lowest: Node<D>) -> bool {
        let cell = || std::array::from_fn(|axis| lowest[axis].saturating_sub(self.first[axis]));
        self.grid.solids().is_none_or(|solids| is_clear(solids.distance().row(0, cell())[0]))
    }

    pub(super) fn position(&self, node: Node<D>) -> [f64; D] {
        std::array::from_fn(|axis| self.coordinates[axis][node[axis]])
    }

    /// The part that holds a node of the inner fluid.
    pub(super) fn part(&self, node: Node<D>) -> Option<usize> {
        Some(self.labels[self.place(node)])
            .filter(|&label| label != OUTER)
            .map(|part| part as usize)
    }

    /// This block's parts, not yet measured, with where they touch mirrors and other blocks.
    pub(super) fn parts(&self) -> Vec<Part> {
        let (grid, shape) = (self.grid, self.shape());
        let seeded =
            |&seed| Part { seed: [self.key(self.in_domain(seed)), 0, 0], ..Part::default() };
        let mut parts: Vec<Part> = self.seeds.iter().map(seeded).collect();
        for side @ Side { axis, end } in Side::all(D) {
            let (mut lower, mut upper) = ([0; D], shape);
            lower[axis] = if end == End::Lower { 0 } else { shape[axis] - 1 };
            upper[axis] = lower[axis] + 1;
            // Both blocks see the same nodes on a seam, so one of each patch there is enough.
            let follows_another = |node: Node<D>| {
                let before = |a: usize| std::array::from_fn(|b| node[b] - usize::from(a == b));
                (0..D).any(|a| a != axis && node[a] > 0 && self.part(before(a)).is_some())
            };
            for node in indices(lower, upper) {
                let Some(part) = self.part(node) else { continue };
                if grid.ends_at(side) {
                    parts[part].mirrored[axis][usize::from(end == End::Upper)] |=
                        grid.boundary(side).is_mirror()
                            && wall_distance(grid, self.position(node)) > 0.0;
                } else if !follows_another(node) {
                    let mut node = self.in_domain(node);
                    let is_wrapped = self.wraps(axis, node[axis]);
                    node[axis] = if is_wrapped { 1 } else { node[axis] };
                    let winding = std::array::from_fn(|a| i32::from(a == axis && is_wrapped));
                    parts[part]
                        .links
                        .push(Link { node: [axis as u64, self.key(node), 0], winding });
                }
            }
        }
        parts
    }

    /// The node's numbers in the whole domain, where a lower side is 0 and the first cell is 1.
    pub(super) fn in_domain(&self, node: Node<D>) -> Node<D> {
        std::array::from_fn(|a| self.grid.offset()[a] + node[a] + 1 - self.first[a])
    }

    /// Whether the number `index` in the domain is the first cell's again, one period on.
    pub(super) fn wraps(&self, axis: usize, index: usize) -> bool {
        self.grid.is_periodic(axis) && index > self.grid.domain_counts()[axis]
    }

    /// One number for a node given [in the domain](Lattice::in_domain), the first axis fastest.
    pub(super) fn key(&self, node: Node<D>) -> u64 {
        let domain = self.grid.domain_counts();
        (0..D).rev().fold(0, |key, axis| key * (domain[axis] as u64 + 2) + node[axis] as u64)
    }
}

/// The node of `row` that has this `index` along the first axis.
fn along<const D: usize>(mut row: Node<D>, index: usize) -> Node<D> {
    row[0] = index;
    row
}

/// A corner of the box above `lowest`. Bit a says whether it is the upper one along axis a.
pub(super) fn corner<const D: usize>(lowest: Node<D>, bits: usize) -> Node<D> {
    std::array::from_fn(|axis| lowest[axis] + (bits >> axis & 1))
}

/// The root of a run in the union-find forest `parents`, whose paths it halves on the way.
pub(super) fn root(parents: &mut [u32], mut run: u32) -> u32 {
    while parents[run as usize] != run {
        parents[run as usize] = parents[parents[run as usize] as usize];
        run = parents[run as usize];
    }
    run
}
