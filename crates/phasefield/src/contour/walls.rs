//! What solids leave of the boxes in which a contour is traced.
//!
//! psi goes on through a wall, so a box that the wall cuts is traced as any other, and then clipped where
//! the distance to the wall is zero. Such boxes are rectangular, since walls lie on the finest level.

use tensio_mesh::{Cell, CellField, Grid, Real, Stencil};

/// Nodes this many cells or more under a wall belong to no drop. Inner fluid above a wall has a node less than
/// a cell under it, and no edge joins two such nodes through a plate of three cells.
const BURIED: f64 = 0.99;
/// No wall cuts a box that has a corner this many cells above it: more than a cube's diagonal.
const CLEAR: f64 = 2.0;

/// Whether a node at this `distance` from a wall, in cells, is too deep in the solid to belong to a drop.
pub(super) fn is_buried(distance: f32) -> bool {
    f64::from(distance) <= -BURIED
}

/// Whether the boxes around a node at this `distance` from a wall lie wholly in the fluid.
pub(super) fn is_clear(distance: f32) -> bool {
    f64::from(distance) > CLEAR
}

/// The value of a field at a node: that of a cell, or on a side the mean with its ghost. The weights are
/// rounded, so that all blocks find the same sign.
pub(super) fn at_node<const D: usize>(
    grid: &Grid<D>,
    field: &CellField<D, impl Real>,
    position: [f64; D],
) -> f64 {
    let Stencil { corner, fraction, .. } = grid.stencil(position, 2, None);
    let cell = |bits: usize| {
        (0..D).fold(corner, |c: Cell<D>, axis| c.shift(axis, (bits >> axis & 1) as isize))
    };
    multilinear(fraction.map(|share| (2.0 * share).round() / 2.0), |bits| field.at(cell(bits)))
}

/// The distance from a node to the nearest wall, in cells; negative in a solid.
pub(super) fn wall_distance<const D: usize>(grid: &Grid<D>, position: [f64; D]) -> f64 {
    grid.solids().map_or(f64::INFINITY, |solids| at_node(grid, solids.distance(), position))
}

/// The interpolant between the corners of a box. Bit a of a corner's number is set at the upper end of axis a.
fn multilinear<const D: usize>(shares: [f64; D], at_corner: impl Fn(usize) -> f64) -> f64 {
    let weight = |bits: usize| -> f64 {
        (0..D).map(|a| if bits >> a & 1 == 1 { shares[a] } else { 1.0 - shares[a] }).product()
    };
    (0..1 << D).filter(|&bits| weight(bits) != 0.0).map(|bits| weight(bits) * at_corner(bits)).sum()
}

/// A box that a wall cuts.
#[derive(Clone, Copy, Debug)]
pub(super) struct CutBox<const D: usize> {
    /// Its lowest and its highest corner.
    pub ends: [[f64; D]; 2],
    /// From each corner to the wall.
    pub distances: [f64; 8],
}

impl<const D: usize> CutBox<D> {
    /// Visits simplices that make up the part of `simplex` that lies in the fluid. They have its orientation.
    pub(super) fn clip<const N: usize>(
        &self,
        simplex: [[f64; D]; N],
        visit: &mut dyn FnMut([[f64; D]; N]),
    ) {
        let [lower, upper] = self.ends;
        let distance = |point: [f64; D]| {
            let shares = std::array::from_fn(|a| (point[a] - lower[a]) / (upper[a] - lower[a]));
            multilinear::<D>(shares, |bits| self.distances[bits])
        };
        split(simplex, simplex.map(distance), visit);
    }
}

/// Halves a simplex on an edge that crosses the wall, until none does.
fn split<const D: usize, const N: usize>(
    simplex: [[f64; D]; N],
    distances: [f64; N],
    visit: &mut dyn FnMut([[f64; D]; N]),
) {
    let Some(wet) = distances.iter().position(|&distance| distance > 0.0) else { return };
    let Some(dry) = distances.iter().position(|&distance| distance < 0.0) else {
        return visit(simplex);
    };
    let point = on_wall([simplex[wet], simplex[dry]], [distances[wet], distances[dry]]);
    for replaced in [wet, dry] {
        let (mut half, mut distances) = (simplex, distances);
        (half[replaced], distances[replaced]) = (point, 0.0);
        split(half, distances, visit);
    }
}

/// Where the line between two points meets the wall, from their `distances` to it.
pub(super) fn on_wall<const D: usize>([from, to]: [[f64; D]; 2], distances: [f64; 2]) -> [f64; D] {
    let share = distances[0] / (distances[0] - distances[1]);
    std::array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// Gives all inner corners that the edges of a box join the first part that any of them has. Those that
/// are joined to no part lie wholly in the solid, and get none.
pub(super) fn spread_parts<const D: usize>(
    parts: [Option<usize>; 8],
    is_inner: [bool; 8],
) -> [Option<usize>; 8] {
    let mut spread = [None; 8];
    for seed in (0..1 << D).filter(|&seed| parts[seed].is_some()) {
        let mut front: Vec<usize> = vec![seed];
        while let Some(corner) = front.pop() {
            if is_inner[corner] && spread[corner].is_none() {
                spread[corner] = parts[seed];
                front.extend((0..D).map(|axis| corner ^ 1 << axis));
            }
        }
    }
    spread
}
