//! The velocity that advection sees beyond a wall.
//!
//! No slip makes the ghosts odd about the wall's velocity. If the boundary layer is thinner than a
//! cell, the velocity then jumps at the wall, and a high-order difference across the jump oscillates.
//! A flow towards the wall would outrun the stream outside by a fifth, on any such grid. Advection
//! carries nothing through a wall, so its ghosts may instead be odd about a value that is extrapolated
//! from the first two cells inside, u_0 and u_1:
//!
//! `u_0 - minmod(u_0 - u_wall, (u_1 - u_0) / 2)`.
//!
//! In a resolved layer that is the wall's velocity, to second order. Where fluid enters through the
//! side, the given velocity is kept.

use tensio_mesh::{BoundaryKind, Face, FaceField, Grid, REACH, Side, kernel};

/// The sides on which the tangential velocity is given: walls and inflows.
pub(crate) fn walls<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = Side> {
    Side::all(D)
        .filter(|&side| matches!(grid.boundary(side), BoundaryKind::Wall | BoundaryKind::Inflow))
}

/// Changes the ghosts of `u`, which hold no slip, into those for advection. The grid moves at `frame`.
pub(crate) fn set_advection_ghosts<const D: usize>(
    grid: &Grid<D>,
    frame: [f64; D],
    u: &mut FaceField<D>,
) {
    for side in walls(grid) {
        side.unrolled::<D>(kernel!(|side: Side| {
            for face in grid.faces_on(side) {
                for axis in (0..D).filter(|&axis| axis != side.axis) {
                    set_ghosts_at(side, face, axis, frame, u);
                    if grid.is_last(side.cell(face, 0), axis) {
                        set_ghosts_at(side, face.shift(axis, 1), axis, frame, u);
                    }
                }
            }
        }));
    }
}

/// Changes the ghosts of the component along `axis`, at the lower edge of a `face` on the wall.
#[inline(always)]
fn set_ghosts_at<const D: usize>(
    side: Side,
    face: Face<D>,
    axis: usize,
    frame: [f64; D],
    u: &mut FaceField<D>,
) {
    let inward = -side.outward() as isize;
    let speed_in = kernel!(|layer: isize| {
        let across = face.shift(side.axis, layer * inward);
        -side.outward() * (0.5 * (u[across] + u[across.shift(axis, -1)]) - frame[side.axis])
    });
    let entering = entering_share(speed_in(0), speed_in(1));
    let layer = kernel!(|depth: isize| side.cell(face, depth).lower(axis));
    let (ghost, first, second) = (u[layer(-1)], u[layer(0)], u[layer(1)]);
    let step = 0.5 * (first - ghost);
    let slip = (1.0 - entering) * (step - minmod(step, 0.5 * (second - first)));
    for depth in 1..=REACH as isize {
        u[layer(-depth)] += 2.0 * slip;
    }
}

/// The share of the flow across the first cell that enters through the side, from the inward speeds on
/// the side and a cell inside it.
#[inline(always)]
fn entering_share(on_side: f64, inside: f64) -> f64 {
    if on_side > 0.0 { on_side / on_side.max(inside.abs()) } else { 0.0 }
}

/// The smaller of two numbers of one sign, and otherwise zero.
#[inline(always)]
fn minmod(a: f64, b: f64) -> f64 {
    b.clamp(a.min(0.0), a.max(0.0))
}
