//! Finding the cells that the solids' surface passes, on the finest lattice that can be afforded.
//!
//! Cells are halved wherever the depth comes near zero, so a body that is small beside the box is found too.

use std::collections::BTreeMap;

use super::lattice::{Edge, Lattice, Node};

/// The most cells that the surface may pass, and the most that are searched for it. They bound the time.
const MAX_SURFACE_CELLS: usize = 150_000;
const MAX_SEARCHED_CELLS: usize = 400_000;
/// A cell may hide a surface if its least depth, in magnitude, is below this share of its depths' spread.
/// For a distance a half would do. A ratio needs no scale, so it serves other functions too.
const NEAR: f64 = 0.6;

/// The cells that a surface passes, each with its crossed edges.
pub(super) type Passed = BTreeMap<Node, Vec<Edge>>;

/// Halves the cells of `lattice` up to so many times.
pub(super) fn search(mut lattice: Lattice, halvings: u32) -> (Lattice, Passed) {
    let [columns, rows, layers] = lattice.counts;
    let cell = |number: i32| [number % columns, number / columns % rows, number / columns / rows];
    let mut suspects: Vec<Node> = (0..columns * rows * layers).map(cell).collect();
    let mut passed = follow(&mut lattice, &suspects).unwrap_or_default();
    for _ in 0..halvings {
        if suspects.len() > MAX_SEARCHED_CELLS {
            break;
        }
        let (mut finer, mut children) = (lattice.finer(), Vec::new());
        for first in suspects.iter().map(|cell| cell.map(|index| 2 * index)) {
            if may_hide_surface(&mut finer, first) {
                children.extend(finer.block(first, 2));
            }
        }
        let Some(found) = follow(&mut finer, &children) else { break };
        (lattice, passed, suspects) = (finer, found, children);
    }
    (lattice, passed)
}

/// Judges the two cells along each axis that start at `first`.
fn may_hide_surface(lattice: &mut Lattice, first: Node) -> bool {
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for depth in lattice.block(first, 3).map(|node| lattice.depth(node)) {
        (least, most) = (least.min(depth), most.max(depth));
    }
    (least > 0.0) != (most > 0.0) || least.abs().min(most.abs()) < NEAR * (most - least)
}

/// All of each surface that passes one of the `seeds`; `None` if that is too much.
fn follow(lattice: &mut Lattice, seeds: &[Node]) -> Option<Passed> {
    let mut passed = Passed::new();
    // A solid that covers all sides has a surface along them that meets no other.
    let mut front: Vec<Node> = [&[[-1, 0, 0]], seeds].concat();
    while let Some(cell) = front.pop() {
        if passed.contains_key(&cell) {
            continue;
        }
        let edges = lattice.crossings(cell);
        if !edges.is_empty() {
            front.extend(edges.iter().flat_map(|&edge| lattice.cells_around(edge)));
            passed.insert(cell, edges);
        }
        if passed.len() > MAX_SURFACE_CELLS {
            return None;
        }
    }
    Some(passed)
}
