//! The slope of psi at an open side.
//!
//! The interface crosses the side at the angle that the flow brings there: the outward slope q
//! obeys `dq/dt + u . grad q = 0`. A drop then leaves undisturbed, and where nothing flows the side
//! acts as a wall with the present angle. If psi were simply extrapolated, tension would have no
//! hold on the edge of the interface, and it would curl up.

use tensio_discretization::transverse_mean;
use tensio_mesh::{CellField, Face, FaceField, Grid, Recall, Regridding, Side, SideRecord};

use super::beyond::Outside;
use super::line_means::InterfaceView;
use crate::phase::Phase;

/// Between these distances from the interface, in eps, q passes from its advected value to the one
/// extrapolated from inside. It is thus already right when an interface arrives. Chosen.
const EXTRAPOLATED: [f64; 2] = [4.0, 6.0];
/// A surface that meets the side at t = 0 is mirrored, so q is zero around it. Between these
/// distances from that surface, in eps, q is set free. Chosen.
const MIRRORED: [f64; 2] = [7.0, 11.0];
/// A distance has no steeper slope.
const MAX_SLOPE: f64 = 1.0;

/// The state of one face.
#[derive(Clone, Copy, Debug)]
struct FaceSlope {
    /// The factor of q: 0 near a mirrored surface, and 1 elsewhere.
    weight: f64,
    q: f64,
}

/// The slope at each of the block's faces on a side.
#[derive(Clone, Debug)]
pub(crate) struct OpenContact<const D: usize> {
    faces: Vec<FaceSlope>,
    weights: SideRecord<D, 1>,
}

impl<const D: usize> OpenContact<D> {
    pub(crate) fn new(grid: &Grid<D>, outside: &Outside<D>, view: InterfaceView<D>) -> Self {
        let (side, InterfaceView { psi, grading, .. }) = (outside.side, view);
        let initial = |(face, fluid): (Face<D>, &Option<Phase>)| {
            let weight = if fluid.is_none() {
                grading.at(side.cell(face, 0)).ramp(psi[side.cell(face, 0)], MIRRORED)
            } else {
                1.0
            };
            let [_, near, far] = slopes(grid, side, psi, face);
            FaceSlope { weight, q: weight * (2.0 * near - far).clamp(-MAX_SLOPE, MAX_SLOPE) }
        };
        let faces: Vec<FaceSlope> =
            grid.faces_on(side).zip(&outside.pure_fluid).map(initial).collect();
        Self { weights: SideRecord::new(grid, side, faces.iter().map(|face| [face.weight])), faces }
    }

    /// Takes the slope that the ghosts of `psi` have on the old grid to the new one.
    pub(super) fn regrid(&mut self, regridding: &Regridding<D>, side: Side, psi: &CellField<D>) {
        let (old, new) = (regridding.from(), regridding.to());
        let slopes = old.faces_on(side).map(|face| [slopes(old, side, psi, face)[0]]);
        let slopes = SideRecord::new(old, side, slopes).recall(new, Recall::Linear);
        let state = |([weight], [q]): ([f64; 1], [f64; 1])| FaceSlope {
            weight,
            q: q.clamp(-MAX_SLOPE, MAX_SLOPE),
        };
        self.faces =
            self.weights.recall(new, Recall::Linear).into_iter().zip(slopes).map(state).collect();
    }

    /// Advects q over `step`, starting from the slope that the ghosts of `psi` have. The scheme is
    /// Beam-Warming across the side, where only the inside is known, and Lax-Wendroff along it.
    pub(crate) fn advect(
        &mut self,
        grid: &Grid<D>,
        side: Side,
        InterfaceView { psi, grading, .. }: InterfaceView<D>,
        u: &FaceField<D>,
        step: f64,
    ) {
        for (face, state) in grid.faces_on(side).zip(&mut self.faces) {
            let courant = |axis: usize| {
                (transverse_mean(u, face, axis) * step / grid.cell_size(face)).clamp(-1.0, 1.0)
            };
            let across = (side.outward() * courant(side.axis)).max(0.0);
            let upstream = |face: Face<D>| {
                let [q, near, far] = slopes(grid, side, psi, face);
                q - 0.5 * across * (3.0 * q - 4.0 * near + far - across * (q - 2.0 * near + far))
            };
            let (here, [_, near, far]) = (upstream(face), slopes(grid, side, psi, face));
            let along = |axis: usize| {
                let (c, [before, after]) =
                    (courant(axis), [-1, 1].map(|way| upstream(face.shift(axis, way))));
                0.5 * c * (c * (after - 2.0 * here + before) - (after - before))
            };
            let advected = here + (0..D).filter(|&axis| axis != side.axis).map(along).sum::<f64>();
            let distant =
                grading.at(side.cell(face, 0)).ramp(psi[side.cell(face, 0)], EXTRAPOLATED);
            let q = advected + distant * (2.0 * near - far - advected);
            state.q = state.weight * q.clamp(-MAX_SLOPE, MAX_SLOPE);
        }
    }

    /// q at the block's face `number`.
    pub(super) fn slope(&self, number: usize) -> f64 {
        self.faces[number].q
    }
}

/// The outward slopes of psi on the side, and one and two cells inside it.
fn slopes<const D: usize>(
    grid: &Grid<D>,
    side: Side,
    psi: &CellField<D>,
    face: Face<D>,
) -> [f64; 3] {
    [0, 1, 2].map(|layer| {
        (psi[side.cell(face, layer - 1)] - psi[side.cell(face, layer)]) / grid.cell_size(face)
    })
}
