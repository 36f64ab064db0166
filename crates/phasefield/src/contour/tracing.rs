//! Marching squares, and marching cubes built from it.
//!
//! On a square, each run of inner corners makes one polygon and one segment. On a cube, the
//! segments of its six squares join into loops, and the loops and polygons bound the inner fluid.
//! Where a wall cuts a box, its pieces and facets are clipped.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::ops::Range;

use tensio_discretization::interpolate_cubic;
use tensio_mesh::{CellField, Geometry};

use super::lattice::{Lattice, Node, corner};
use super::nodes::Nodes;
use super::walls::{CutBox, at_node, on_wall, spread_parts, wall_distance};
use crate::root::bracketed_root;
use crate::vector::{difference, length, padded};

/// Where the contour crosses an edge of the lattice, or goes on from there to end on a wall: a *contact*.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex<const D: usize> {
    /// The two nodes of that edge, the lower one first.
    pub edge: [Node<D>; 2],
    /// Zero on the edge itself. It tells apart the contacts that are reached from one edge.
    pub heading: u16,
    pub point: [f64; D],
    pub part: usize,
    /// Its share of the area of the facets around it.
    pub area: f64,
}

impl<const D: usize> Vertex<D> {
    pub(super) fn is_contact(&self) -> bool {
        self.heading > 0
    }
}

/// The inner fluid of one part within one box of the lattice.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<const D: usize> {
    pub part: usize,
    pub volume: f64,
    pub moment: [f64; D],
}

/// The contour within one block.
#[derive(Clone, Debug, Default)]
pub(super) struct Tracing<const D: usize> {
    pub vertices: Vec<Vertex<D>>,
    /// Segments with the inner fluid on their left, or polygons that are anticlockwise as seen
    /// from outside. Each is a range of `corners`, which are numbers of vertices.
    facets: Vec<Range<usize>>,
    corners: Vec<usize>,
    /// The inner fluid in the boxes that the contour cuts.
    pieces: Vec<Piece<D>>,
    filled: Vec<FilledRun<D>>,
    /// Pairs of parts that meet within a cut box, as at the tip of a thin wedge on a wall.
    pub bridges: Vec<[usize; 2]>,
}

/// A run of boxes along the first axis that lie wholly in the inner fluid.
#[derive(Clone, Copy, Debug)]
struct FilledRun<const D: usize> {
    part: usize,
    /// The lowest corner of the first box.
    first: Node<D>,
    count: usize,
}

impl<const D: usize> Tracing<D> {
    pub(super) fn new(nodes: &Nodes<D>, psi: &CellField<D>) -> Self {
        let mut tracer = Tracer::new(nodes, psi);
        match nodes {
            Nodes::Uniform(lattice) => tracer.trace_lattice(lattice),
            Nodes::Refined(dual) => dual.boxes.iter().for_each(|&corners| tracer.trace(corners)),
        }
        if nodes.grid().solids().is_some() {
            tracer.found.remove_unused_vertices();
        }
        tracer.found
    }

    /// Removes the vertices that clipping has left without a facet.
    fn remove_unused_vertices(&mut self) {
        let all: Vec<Vertex<D>> = std::mem::take(&mut self.vertices);
        let mut numbers: Vec<Option<usize>> = vec![None; all.len()];
        for corner in &mut self.corners {
            *corner = *numbers[*corner].get_or_insert_with(|| {
                self.vertices.push(all[*corner]);
                self.vertices.len() - 1
            });
        }
    }

    fn fill(&mut self, part: usize, lowest: Node<D>) {
        match self.filled.last_mut() {
            Some(FilledRun { first, count, .. })
                if first[0] + *count == lowest[0] && first[1..] == lowest[1..] =>
            {
                *count += 1;
            }
            _ => self.filled.push(FilledRun { part, first: lowest, count: 1 }),
        }
    }

    pub(super) fn facets(&self) -> impl Iterator<Item = &[usize]> {
        self.facets.iter().map(|facet| &self.corners[facet.clone()])
    }

    /// All the inner fluid, box by box.
    pub(super) fn pieces(&self, nodes: &Nodes<D>) -> impl Iterator<Item = Piece<D>> {
        let whole = move |part: usize, ends: [Node<D>; 2]| {
            let [from, to] = ends.map(|node| nodes.position(node));
            let (size, mut centre) = (difference(to, from), mean(&[from, to]));
            let volume = size.iter().product::<f64>() * revolution(nodes, centre);
            if nodes.grid().geometry() == Geometry::Axisymmetric {
                // The centroid of a ring lies further out than the middle of its section.
                centre[0] += size[0] * size[0] / (12.0 * centre[0]);
            }
            Piece { part, volume, moment: centre.map(|x| volume * x) }
        };
        let filled = self.filled.iter().flat_map(move |&FilledRun { part, first, count }| {
            (0..count).map(move |i| {
                let lowest = std::array::from_fn(|a| first[a] + i * usize::from(a == 0));
                whole(part, [lowest, corner(lowest, (1 << D) - 1)])
            })
        });
        let listed = if let Nodes::Refined(dual) = nodes { &dual.filled[..] } else { &[] };
        let listed = listed.iter().filter_map(move |&ends| Some(whole(nodes.part(ends[0])?, ends)));
        self.pieces.iter().copied().chain(filled).chain(listed)
    }
}

struct Tracer<'a, const D: usize> {
    nodes: &'a Nodes<'a, D>,
    psi: &'a CellField<D>,
    found: Tracing<D>,
    /// The vertex on each crossed edge.
    known: HashMap<[Node<D>; 2], usize>,
    /// The contact between a vertex in the fluid and one in a solid.
    contacts: HashMap<[usize; 2], usize>,
    /// From each vertex to the nearest wall, if there are solids.
    distances: Vec<f64>,
}

/// One box of the lattice. Bit a of a corner's number says whether it is the upper one along axis a.
struct Corners<const D: usize> {
    nodes: [Node<D>; 8],
    /// The part of each corner that lies in the inner fluid.
    parts: [Option<usize>; 8],
    cut: Option<CutBox<D>>,
}

impl<const D: usize> Corners<D> {
    /// Visits what lies in the fluid of a simplex within the box.
    #[inline]
    fn clip<const N: usize>(&self, simplex: [[f64; D]; N], mut visit: impl FnMut([[f64; D]; N])) {
        match &self.cut {
            Some(cut) => cut.clip(simplex, &mut visit),
            None => visit(simplex),
        }
    }
}

/// The inner fluid at a run of a square's corners.
struct Patch<const D: usize> {
    part: usize,
    polygon: Vec<[f64; D]>,
    /// The vertices that close the polygon, unless it is the whole square.
    segment: Option<[usize; 2]>,
}

impl<'a, const D: usize> Tracer<'a, D> {
    fn new(nodes: &'a Nodes<'a, D>, psi: &'a CellField<D>) -> Self {
        let (found, known, contacts, distances) = Default::default();
        Self { nodes, psi, found, known, contacts, distances }
    }

    fn trace_lattice(&mut self, lattice: &Lattice<D>) {
        for lowest in lattice.boxes() {
            let parts = (0..1 << D).map(|bits| lattice.part(corner(lowest, bits)));
            match (parts.flatten().count(), lattice.part(lowest)) {
                (0, _) => {}
                (count, Some(part)) if count == 1 << D && lattice.is_clear(lowest) => {
                    self.found.fill(part, lowest)
                }
                _ => self.trace(std::array::from_fn(|bits| corner(lowest, bits))),
            }
        }
    }

    fn trace(&mut self, nodes: [Node<D>; 8]) {
        let parts = std::array::from_fn(|k| (k < 1 << D).then(|| self.nodes.part(nodes[k]))?);
        let (grid, mut corners) = (self.nodes.grid(), Corners { nodes, parts, cut: None });
        if grid.solids().is_some() {
            let places: [[f64; D]; 8] =
                std::array::from_fn(|k| self.nodes.position(nodes[k % (1 << D)]));
            let distances = places.map(|place| wall_distance(grid, place));
            if distances.iter().all(|&distance| distance <= 0.0) {
                return;
            }
            if distances.iter().any(|&distance| distance <= 0.0) {
                // Buried corners have no part, but they place the contour as the others do.
                let is_inner = std::array::from_fn(|k| {
                    parts[k].is_some()
                        || (distances[k] <= 0.0 && at_node(grid, self.psi, places[k]) > 0.0)
                });
                corners.parts = spread_parts::<D>(parts, is_inner);
                let pairs =
                    parts.iter().zip(corners.parts).filter_map(|(&own, spread)| own.zip(spread));
                self.found.bridges.extend(pairs.filter(|(a, b)| a != b).map(<[usize; 2]>::from));
                corners.cut = Some(CutBox { ends: [places[0], places[7]], distances });
            }
        }
        if D == 2 { self.square(&corners) } else { self.cube(&corners) }
    }

    /// The patches of one square. Their polygons run the same way round as the `numbers` of its corners.
    fn patches(&mut self, of_box: &Corners<D>, numbers: [usize; 4]) -> Vec<Patch<D>> {
        let nodes = self.nodes;
        let (corners, parts) = (numbers.map(|k| of_box.nodes[k]), numbers.map(|k| of_box.parts[k]));
        if let [Some(part), Some(_), Some(_), Some(_)] = parts {
            let polygon = corners.map(|node| nodes.position(node)).into();
            return vec![Patch { part, polygon, segment: None }];
        }
        let patch = |first: usize| {
            let part = parts[first].filter(|_| parts[(first + 3) % 4].is_none())?;
            let count = (0..4).take_while(|k| parts[(first + k) % 4].is_some()).count();
            let corner = |k: usize| corners[(first + k) % 4];
            let segment = [
                self.vertex(part, corner(count - 1), corner(count)),
                self.vertex(part, corner(0), corner(3)),
            ];
            let inner = (0..count).map(|k| nodes.position(corner(k)));
            let polygon = inner.chain(segment.map(|v| self.found.vertices[v].point)).collect();
            // Where corners are the same node, a segment can have no length.
            Some(Patch { part, polygon, segment: Some(segment).filter(|[from, to]| from != to) })
        };
        (0..4).filter_map(patch).collect()
    }

    /// The number of the vertex on the edge between two nodes, which is located when first asked for.
    fn vertex(&mut self, part: usize, one: Node<D>, other: Node<D>) -> usize {
        let Self { nodes, psi, found, known, distances, .. } = self;
        let (lower, upper) = (one.min(other), one.max(other));
        let edge = [lower, upper];
        *known.entry(edge).or_insert_with(|| {
            let (start, end) = (nodes.position(lower), nodes.position(upper));
            let point =
                |share: f64| std::array::from_fn(|a| start[a] + share * (end[a] - start[a]));
            let grid = nodes.grid();
            let [from, to] = [start, end].map(|place| wall_distance(grid, place));
            // From a node in a solid, a cubic could reach what is continued from the other side of a plate.
            let ends = (from.min(to) <= 0.0).then(|| [start, end].map(|x| at_node(grid, psi, x)));
            let level = |share: f64| match ends {
                Some([a, b]) => a + share * (b - a),
                None => interpolate_cubic(grid, psi, point(share)),
            };
            // Rounding can turn the sign of a zero that lies on a node.
            let share = match (level(0.0), level(1.0)) {
                (a, b) if (a > 0.0) != (b > 0.0) => bracketed_root(0.0, 1.0, level),
                (a, b) => f64::from(a.abs() > b.abs()),
            };
            found.vertices.push(Vertex { edge, heading: 0, point: point(share), part, area: 0.0 });
            distances.extend(grid.solids().map(|_| from + share * (to - from)));
            found.vertices.len() - 1
        })
    }

    /// The number of the contact between two vertices, if just one of them lies in the fluid.
    fn contact(&mut self, pair: [usize; 2]) -> Option<usize> {
        let Self { found: Tracing { vertices, .. }, contacts, distances, .. } = self;
        let pair @ [wet, dry] = match pair.map(|vertex| distances[vertex] > 0.0) {
            [true, false] => pair,
            [false, true] => [pair[1], pair[0]],
            _ => return None,
        };
        Some(*contacts.entry(pair).or_insert_with(|| {
            let point = on_wall(pair.map(|v| vertices[v].point), pair.map(|v| distances[v]));
            let heading = heading(vertices[wet].edge[0], vertices[dry].edge);
            vertices.push(Vertex { heading, point, area: 0.0, ..vertices[wet] });
            distances.push(0.0);
            vertices.len() - 1
        }))
    }

    /// What lies in the fluid of a chain of vertices. A ring is given with its first vertex again at its end,
    /// and comes back so.
    fn clipped(&mut self, chain: &[usize]) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::new();
        for (place, &vertex) in chain.iter().enumerate() {
            kept.extend(place.checked_sub(1).and_then(|last| self.contact([chain[last], vertex])));
            kept.extend((self.distances[vertex] > 0.0).then_some(vertex));
        }
        if chain.first() == chain.last() && kept.first() != kept.last() {
            kept.push(kept[0]);
        }
        kept
    }

    fn add_facet(&mut self, vertices: &[usize]) {
        let Tracing { facets, corners, .. } = &mut self.found;
        facets.push(corners.len()..corners.len() + vertices.len());
        corners.extend(vertices);
    }

    fn square(&mut self, corners: &Corners<D>) {
        for Patch { part, polygon, segment } in self.patches(corners, [0, 1, 3, 2]) {
            // A fan of triangles, each by its edge midpoints, which is exact for quadratics.
            let mut piece = Piece { part, volume: 0.0, moment: [0.0; D] };
            for pair in polygon[1..].windows(2) {
                corners.clip([polygon[0], pair[0], pair[1]], |[a, b, c]| {
                    let area = 0.5 * cross(difference(b, a), difference(c, a))[2];
                    for point in [[a, b], [b, c], [c, a]].map(|edge| mean(&edge)) {
                        piece.add(area / 3.0 * revolution(self.nodes, point), point);
                    }
                });
            }
            self.found
                .pieces
                .extend((corners.cut.is_none() || piece.volume > 0.0).then_some(piece));
            let segment: Option<[usize; 2]> = match corners.cut {
                Some(_) => segment.and_then(|segment| self.clipped(&segment).try_into().ok()),
                None => segment,
            };
            let Some(segment) = segment else { continue };
            let [from, to] = segment.map(|vertex| self.found.vertices[vertex].point);
            let area = length(difference(to, from)) * revolution(self.nodes, mean(&[from, to]));
            segment.iter().for_each(|&vertex| self.found.vertices[vertex].area += 0.5 * area);
            self.add_facet(&segment);
        }
    }

    /// The volume is a sum of signed tetrahedra, from the lowest corner to each bounding triangle.
    fn cube(&mut self, corners: &Corners<D>) {
        let (apex, first_piece) = (self.nodes.position(corners.nodes[0]), self.found.pieces.len());
        let add_cone = |pieces: &mut Vec<Piece<D>>, part: usize, [a, b, c]: [[f64; D]; 3]| {
            corners.clip([apex, a, b, c], |[apex, a, b, c]| {
                let known = (first_piece..pieces.len()).find(|&piece| pieces[piece].part == part);
                let piece = match known {
                    Some(piece) => &mut pieces[piece],
                    None => pieces.push_mut(Piece { part, volume: 0.0, moment: [0.0; D] }),
                };
                let normal = cross(difference(b, a), difference(c, a));
                let height: f64 = difference(a, apex).iter().zip(normal).map(|(x, n)| x * n).sum();
                piece.add(height / 6.0, mean(&[apex, a, b, c]));
            });
        };
        let mut segments: Vec<(usize, [usize; 2])> = Vec::new();
        for (axis, end) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            // Anticlockwise as seen from outside the cube.
            let [u, v] = [2 - end, 1 + end].map(|turn| 1 << ((axis + turn) % 3));
            let square = [0, u, u | v, v].map(|bits| bits | end << axis);
            for Patch { part, polygon, segment } in self.patches(corners, square) {
                for pair in polygon[1..].windows(2) {
                    add_cone(&mut self.found.pieces, part, [polygon[0], pair[0], pair[1]]);
                }
                segments.extend(segment.map(|segment| (part, segment)));
            }
        }
        // The surface runs along each segment the other way.
        while let Some((part, [last, first])) = segments.pop() {
            let mut ring = vec![first, last];
            while let Some(next) = segments.iter().position(|(_, s)| Some(&s[1]) == ring.last()) {
                ring.push(segments.swap_remove(next).1[0]);
            }
            let mut centre = self.centre(&ring);
            let Tracing { vertices, pieces, .. } = &mut self.found;
            for pair in ring.windows(2) {
                add_cone(pieces, part, [centre, vertices[pair[0]].point, vertices[pair[1]].point]);
            }
            if corners.cut.is_some() {
                ring = self.clipped(&ring);
                centre = if ring.is_empty() { continue } else { self.centre(&ring) };
            }
            self.add_ring(&ring, centre);
        }
        if corners.cut.is_some() {
            // The cones of a piece that lies in the solid cancel.
            let pieces = &mut self.found.pieces;
            pieces.extract_if(first_piece.., |piece| piece.volume <= 0.0).for_each(drop);
        }
    }

    /// The mean of the vertices of a ring, whose last one is the first again.
    fn centre(&self, ring: &[usize]) -> [f64; D] {
        let points = ring[..ring.len() - 1].iter().map(|&vertex| self.found.vertices[vertex].point);
        mean(&points.collect::<Vec<[f64; D]>>())
    }

    /// Adds a ring as a facet, whose area is that of the triangles around its `centre`.
    fn add_ring(&mut self, ring: &[usize], centre: [f64; D]) {
        let (vertices, count) = (&mut self.found.vertices, ring.len() - 1);
        let mut area = 0.0;
        for pair in ring.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|vertex| vertices[vertex].point);
            let third = length(cross(difference(a, centre), difference(b, centre))) / 6.0;
            pair.iter().for_each(|&vertex| vertices[vertex].area += third);
            area += third;
        }
        // A third of each triangle belongs to the centre, which is no vertex, and is shared evenly.
        ring[..count].iter().for_each(|&vertex| vertices[vertex].area += area / count as f64);
        self.add_facet(&ring[..count]);
    }
}

/// A positive number for each edge of the boxes around `node`: its digits in base 3 say whether an end of the
/// edge lies below the node, level with it or above it.
fn heading<const D: usize>(node: Node<D>, edge: [Node<D>; 2]) -> u16 {
    let digits =
        edge.iter().flat_map(|end| (0..D).map(|a| (end[a].cmp(&node[a]) as i8 + 1) as u16));
    1 + digits.fold(0, |number, digit| 3 * number + digit)
}

impl<const D: usize> Piece<D> {
    fn add(&mut self, volume: f64, centre: [f64; D]) {
        self.volume += volume;
        self.moment.iter_mut().zip(centre).for_each(|(moment, x)| *moment += volume * x);
    }
}

/// What turns a length or an area of the plane, at `point`, into an area or a volume.
fn revolution<const D: usize>(nodes: &Nodes<D>, point: [f64; D]) -> f64 {
    if nodes.grid().geometry() == Geometry::Axisymmetric { TAU * point[0] } else { 1.0 }
}

fn mean<const D: usize>(points: &[[f64; D]]) -> [f64; D] {
    std::array::from_fn(|a| points.iter().map(|point| point[a]).sum::<f64>() / points.len() as f64)
}

fn cross<const D: usize>(u: [f64; D], v: [f64; D]) -> [f64; 3] {
    let [u, v]: [[f64; 3]; 2] = [u, v].map(padded);
    [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]
}
