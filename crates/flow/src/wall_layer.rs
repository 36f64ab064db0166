//! The velocity that advection sees beyond a wall.
//!
//! No slip makes the ghosts odd about the wall's velocity. Where the boundary layer is thinner than a
//! cell, that is a step, and a high-order difference across it rings: a flow towards the wall would
//! outrun the stream outside by a fifth, on any such grid. Advection carries nothing through a wall, so
//! its ghosts are odd about the value that the inside leads to instead:
//!
//! `u_0 - minmod(u_0 - u_wall, (u_1 - u_0) / 2)`.
//!
//! In a resolved layer that is the wall's velocity, to second order. Where fluid enters, it is the
//! given one.

use tensio_mesh::{BoundaryKind, Face, FaceField, Grid, REACH, Side};

/// The sides that give the velocity along them.
pub(crate) fn walls<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = Side> {
    Side::all(D)
        .filter(|&side| matches!(grid.boundary(side), BoundaryKind::Wall | BoundaryKind::Inflow))
}

/// Changes the ghosts of `u`, which hold no slip, into those for advection. The grid moves at `frame`.
pub(crate) fn continue_smoothly<const D: usize>(
    grid: &Grid<D>,
    frame: [f64; D],
    u: &mut FaceField<D>,
) {
    for side in walls(grid) {
        let inward = -side.outward() as isize;
        for face in grid.faces_on(side) {
            let cell = side.cell(face, 0);
            for axis in (0..D).filter(|&axis| axis != side.axis) {
                let is_last = cell.index(axis) + 1 == grid.counts()[axis] as isize;
                for end in 0..=isize::from(is_last) {
                    let speed_in = |layer: isize| {
                        let across: Face<D> =
                            face.shift(axis, end).shift(side.axis, layer * inward);
                        let mean = 0.5 * (u[across] + u[across.shift(axis, -1)]);
                        -side.outward() * (mean - frame[side.axis])
                    };
                    let entering = share_from_beyond(speed_in(0), speed_in(1));
                    let along = cell.lower(axis).shift(axis, end);
                    let layer = |depth: isize| along.shift(side.axis, depth * inward);
                    let [ghost, first, second] = [-1, 0, 1].map(|depth| u[layer(depth)]);
                    let step = 0.5 * (first - ghost);
                    let slip = (1.0 - entering) * (step - minmod(step, 0.5 * (second - first)));
                    for depth in 1..=REACH as isize {
                        u[layer(-depth)] += 2.0 * slip;
                    }
                }
            }
        }
    }
}

/// The share of the flow across the first cell that enters through the side, from the inward speeds on
/// the side and a cell inside it.
fn share_from_beyond(on_side: f64, inside: f64) -> f64 {
    if on_side > 0.0 { on_side / on_side.max(inside.abs()) } else { 0.0 }
}

/// The smaller of two numbers of one sign, and otherwise zero.
fn minmod(a: f64, b: f64) -> f64 {
    b.clamp(a.min(0.0), a.max(0.0))
}
