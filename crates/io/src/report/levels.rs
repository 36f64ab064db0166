//! The outlines of a refined grid's levels in a frame's plane.
//!
//! The sides of all rectangles lie on a few lines across each axis. Those lines are numbered, so that
//! the rectangles merge exactly, and an outline is stored as the numbers of its edges' lines.

use serde::{Deserialize, Serialize};

use super::frame::LevelRect;
use super::packed::{Packed, pack_integers, unpack_integers};

/// Sides that differ by less than this share of the smallest rectangle differ only by rounding.
const SAME_LINE: f64 = 0.01;

/// A straight piece of the outline of the region that has `level` or a finer one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct LevelEdge {
    pub level: usize,
    /// The axis that it lies across, and its place along that.
    pub axis: usize,
    pub place: f64,
    /// Its least and its greatest coordinate along the other axis.
    pub ends: [f64; 2],
}

/// `assets/levels.js` reads it too.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct PackedLevels {
    /// The places of the lines across x and across y, in order.
    lines: [Packed; 2],
    /// For each level from 1, its edges across x and across y. They are packed integers: the number
    /// of each edge's line, and then those of the two lines at which each ends.
    edges: Vec<[String; 2]>,
}

/// A rectangle as the numbers of its two lines across each axis.
type Numbered = [[usize; 2]; 2];

impl PackedLevels {
    /// The rectangles must be finite and not empty. They may overlap.
    pub fn new(rects: &[LevelRect], steps: u32) -> Self {
        let sides = rects.iter().flat_map(|rect| [0, 1].map(|a| rect.upper[a] - rect.lower[a]));
        let tolerance = SAME_LINE * sides.fold(f64::INFINITY, f64::min);
        let lines = [0, 1].map(|axis| {
            let mut places: Vec<f64> =
                rects.iter().flat_map(|rect| [rect.lower[axis], rect.upper[axis]]).collect();
            places.sort_unstable_by(f64::total_cmp);
            places.dedup_by(|next, kept| *next - *kept <= tolerance);
            places
        });
        let numbered = |rect: &LevelRect| {
            let line = |axis: usize, place: f64| lines[axis].partition_point(|&it| it <= place) - 1;
            (rect.level, [0, 1].map(|a| [line(a, rect.lower[a]), line(a, rect.upper[a])]))
        };
        let rects: Vec<(usize, Numbered)> = rects.iter().map(numbered).collect();
        let outline = |level: usize| {
            let region: Vec<Numbered> =
                rects.iter().filter(|rect| rect.0 >= level).map(|rect| rect.1).collect();
            [0, 1].map(|axis| {
                let edges = edges_across(axis, &region, lines[1 - axis].len());
                let ends = edges.iter().flat_map(|&(_, ends)| ends);
                pack_integers(edges.iter().map(|&(line, _)| line).chain(ends))
            })
        };
        let finest = rects.iter().map(|rect| rect.0).max().unwrap_or(0);
        let edges = (1..=finest).map(outline).collect();
        Self { lines: lines.map(|places| Packed::new(places.into_iter(), steps)), edges }
    }

    /// The edges, coarse to fine; `None` if the arrays do not fit together.
    pub fn unpack(&self) -> Option<Vec<LevelEdge>> {
        let lines = [self.lines[0].unpack()?, self.lines[1].unpack()?];
        let mut edges = Vec::new();
        for (level, outline) in (1..).zip(&self.edges) {
            for (axis, digits) in outline.iter().enumerate() {
                let numbers = unpack_integers(digits)?;
                let (own, ends) = numbers.split_at(numbers.len() / 3);
                for (&line, &[from, to]) in own.iter().zip(ends.as_chunks().0) {
                    let (place, others) = (*lines[axis].get(line)?, &lines[1 - axis]);
                    let ends = [*others.get(from)?, *others.get(to)?];
                    edges.push(LevelEdge { level, axis, place, ends });
                }
            }
        }
        Some(edges)
    }
}

/// The edges across `axis` of the rectangles' union, each as its line and its two ends.
///
/// A line sweeps along the axis, and counts the rectangles over each of the `strips` between the
/// lines of the other. Where a strip's count leaves or reaches zero, the union has an edge.
fn edges_across(axis: usize, region: &[Numbered], strips: usize) -> Vec<(usize, [usize; 2])> {
    let mut sides: Vec<(usize, i32, [usize; 2])> = (region.iter())
        .flat_map(|rect| [(rect[axis][0], 1, rect[1 - axis]), (rect[axis][1], -1, rect[1 - axis])])
        .collect();
    sides.sort_unstable();
    let (mut counts, mut is_inside) = (vec![0; strips], vec![false; strips]);
    let mut edges = Vec::new();
    for on_line in sides.chunk_by(|a, b| a.0 == b.0) {
        for &(_, change, [from, to]) in on_line {
            counts[from..to].iter_mut().for_each(|count| *count += change);
        }
        let mut crossed = Vec::new();
        for strip in on_line.iter().flat_map(|&(_, _, [from, to])| from..to) {
            if is_inside[strip] != (counts[strip] > 0) {
                is_inside[strip] = !is_inside[strip];
                crossed.push(strip);
            }
        }
        crossed.sort_unstable();
        let runs = crossed.chunk_by(|a, b| a + 1 == *b);
        edges.extend(runs.map(|run| (on_line[0].0, [run[0], run[0] + run.len()])));
    }
    edges
}
