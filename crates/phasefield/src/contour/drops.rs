//! Joining the parts of the inner fluid into drops, across blocks and periodic sides.

use std::collections::BTreeMap;

use tensio_mesh::{Audience, Geometry, Grid};

use super::nodes::Nodes;
use super::parts::{Key, Link, Part};
use super::tracing::Tracing;

/// One connected body of the inner fluid; its measures are of the part inside the domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Droplet<const D: usize> {
    /// The enclosed volume (area, when planar).
    pub volume: f64,
    /// The area (length) of its interface.
    pub area: f64,
    /// Its centroid, which lies on any mirror that the drop touches.
    pub centroid: [f64; D],
    /// Per axis, whether the centroid lies on a mirror, so that the drop cannot move along it.
    pub(super) is_on_mirror: [bool; D],
}

/// The drops of the whole domain in the order of their first node, and the drop of each of this
/// block's parts. What lies wholly in a solid is no drop; it has no piece or vertex that asks for its number.
pub(super) fn find_drops<const D: usize>(
    nodes: &Nodes<D>,
    tracing: &Tracing<D>,
) -> (Vec<Droplet<D>>, Vec<usize>) {
    let team = nodes.grid().team();
    let blocks = team.gather(local_parts(nodes, tracing), Audience::All);
    let own_first: usize = blocks[..team.rank()].iter().map(Vec::len).sum();
    let own_count = blocks[team.rank()].len();
    let parts: Vec<Part> = blocks.into_iter().flatten().collect();
    let mut parts_at_node: BTreeMap<Key, Vec<(usize, [i32; 3])>> = BTreeMap::new();
    for (number, part) in parts.iter().enumerate() {
        for link in &part.links {
            parts_at_node.entry(link.node).or_default().push((number, link.winding));
        }
    }

    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_key(|&part| parts[part].seed);
    // A flood fill over the links. It gives each part its drop, and its winding: by how many periods
    // it must be shifted to adjoin the rest of that drop.
    let mut placed: Vec<Option<(usize, [i32; D])>> = vec![None; parts.len()];
    let mut drops = Vec::new();
    for seed in order {
        let (mut members, mut is_unbounded, mut front) =
            (Vec::new(), [false; D], vec![(seed, [0; D])]);
        if placed[seed].is_some() {
            continue;
        }
        while let Some((part, winding)) = front.pop() {
            if let Some((_, known)) = placed[part] {
                (0..D).for_each(|axis| is_unbounded[axis] |= known[axis] != winding[axis]);
                continue;
            }
            placed[part] = Some((drops.len(), winding));
            members.push((&parts[part], winding));
            for link in &parts[part].links {
                front.extend(parts_at_node[&link.node].iter().map(|&(other, seen)| {
                    (other, std::array::from_fn(|a| winding[a] + link.winding[a] - seen[a]))
                }));
            }
        }
        if nodes.grid().solids().is_none() || members.iter().any(|(part, _)| part.is_in_fluid) {
            drops.push(join(nodes.grid(), &members, is_unbounded));
        }
    }
    let own = placed[own_first..][..own_count].iter().flatten();
    (drops, own.map(|&(drop, _)| drop).collect())
}

/// Measures this rank's parts.
fn local_parts<const D: usize>(nodes: &Nodes<D>, tracing: &Tracing<D>) -> Vec<Part> {
    let mut parts = nodes.parts();
    for piece in tracing.pieces(nodes) {
        parts[piece.part].is_in_fluid = true;
        parts[piece.part].volume += piece.volume;
        (0..D).for_each(|axis| parts[piece.part].moment[axis] += piece.moment[axis]);
    }
    for vertex in &tracing.vertices {
        parts[vertex.part].is_in_fluid = true;
        parts[vertex.part].area += vertex.area;
    }
    for (number, bridge) in tracing.bridges.iter().enumerate() {
        // No node has such a key.
        let node: Key = [u64::MAX, nodes.grid().team().rank() as u64, number as u64];
        bridge.iter().for_each(|&part| parts[part].links.push(Link { node, winding: [0; 3] }));
    }
    parts
}

/// Sums the `members`, each shifted by its winding, into one drop.
/// `is_unbounded` says along which axes the drop joins its own periodic image.
fn join<const D: usize>(
    grid: &Grid<D>,
    members: &[(&Part, [i32; D])],
    is_unbounded: [bool; D],
) -> Droplet<D> {
    let volume: f64 = members.iter().map(|(part, _)| part.volume).sum();
    let area = members.iter().map(|(part, _)| part.area).sum();
    let mut centroid = grid.wrap(std::array::from_fn(|axis| {
        let period = if is_unbounded[axis] { 0.0 } else { grid.length(axis) };
        let moments = members.iter().map(|(part, winding)| {
            part.moment[axis] + part.volume * f64::from(winding[axis]) * period
        });
        moments.sum::<f64>() / volume.max(f64::MIN_POSITIVE)
    }));
    let is_on_mirror = std::array::from_fn(|axis| {
        let touches = [0, 1].map(|end| members.iter().any(|(part, _)| part.mirrored[axis][end]));
        centroid[axis] = match touches {
            _ if axis == 0 && grid.geometry() == Geometry::Axisymmetric => 0.0,
            [true, false] => grid.lower()[axis],
            [false, true] => grid.lower()[axis] + grid.length(axis),
            _ => return false,
        };
        true
    });
    Droplet { volume, area, centroid, is_on_mirror }
}
