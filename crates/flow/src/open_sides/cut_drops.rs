//! The capillary pressure inside a drop, a bubble or a jet that an open side cuts.
//!
//! Without that pressure the drop would squirt out. The curvature at the cut gives its Laplace value,
//! but the curvature also responds to the pressure, and that feedback is unstable. So each connected
//! patch of the side takes mostly the pressure just inside it, as if the drop went on beyond the side:
//!
//! `p = inside + RELAXATION (Laplace - inside)`, between 0 and `LARGEST_RATIO` times the Laplace value.
//!
//! The bounds keep the side from supplying energy, and from damming a flow that tension could not hold.

use tensio_mesh::{Face, Grid, Side};

use crate::open_sides::patches::Patches;

/// A share of the drop's fluid below this counts as none.
const TRACE: f64 = 1e-6;
/// In each step the pressure moves by this share towards the Laplace value. Chosen: a larger share
/// follows the curvature sooner, and strengthens the unstable feedback.
const RELAXATION: f64 = 0.05;
/// The pressure is at most this many times the Laplace value. Chosen: a larger bound lets the side
/// dam more of a flow.
const LARGEST_RATIO: f64 = 2.0;
/// While the patch flows back in, the pressure does work on the flow, so it is multiplied by this in
/// each step. Chosen: a smaller factor supplies less energy, and holds a resting drop less well.
const BACKFLOW_DECAY: f64 = 0.8;

/// The state beside one face of the side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CutFace<const D: usize> {
    pub face: Face<D>,
    /// The inner fluid's fraction H.
    pub inner: f64,
    /// H of the fluid around the drop.
    pub ambient: f64,
    /// Whether the drop's fluid is also the one that enters, as at the end of a thread.
    pub is_fed: bool,
    /// What the pressure inside exceeds the far field's by.
    pub overpressure: f64,
    /// The interface's jump in pressure, inner less outer.
    pub jump: f64,
    /// The outward velocity.
    pub outflow: f64,
}

impl<const D: usize> CutFace<D> {
    /// The share of the face that the drop's fluid fills.
    fn drop_share(self) -> f64 {
        Some((self.inner - self.ambient).abs()).filter(|&share| share > TRACE).unwrap_or(0.0)
    }
}

/// Sums over the faces of a patch, in which s is the drop's share of a face.
#[derive(Clone, Copy)]
struct PatchSums {
    /// Of `s^2`. The pressure is imposed in proportion to s, so this normalises its fit.
    area: f64,
    /// Of s times the overpressure.
    overpressure: f64,
    /// Of `H (1 - H)`, which marks the line where the interface meets the side.
    rim: f64,
    /// Of that times the Laplace pressure in the drop.
    rim_jump: f64,
    /// Positive if the far field has an interface of its own in the patch.
    far_surface: f64,
    /// Of s times the outward velocity.
    outflow: f64,
}

impl PatchSums {
    fn to_array(self) -> [f64; 6] {
        [self.area, self.overpressure, self.rim, self.rim_jump, self.far_surface, self.outflow]
    }

    fn from_array(sums: [f64; 6]) -> Self {
        let [area, overpressure, rim, rim_jump, far_surface, outflow] = sums;
        Self { area, overpressure, rim, rim_jump, far_surface, outflow }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct CutDrops<const D: usize>(Patches<D, 6>);

impl<const D: usize> CutDrops<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side) -> Self {
        Self(Patches::new(grid, side))
    }

    /// Finds the patches of drops among the block's `faces`. Returns whether any block has one.
    pub(crate) fn find<I: Iterator<Item = CutFace<D>>>(
        &mut self,
        grid: &Grid<D>,
        faces: impl Fn() -> I,
    ) -> bool {
        let in_drops = || faces().filter(|cut| cut.drop_share() > 0.0);
        let sample = |cut: CutFace<D>| {
            let (weight, share) = (grid.area_weight(cut.face), cut.drop_share());
            let rim = weight * cut.inner * (1.0 - cut.inner);
            let outflow = if cut.is_fed { cut.outflow.abs() } else { cut.outflow };
            let sums = PatchSums {
                area: weight * share * share,
                overpressure: weight * share * cut.overpressure,
                rim,
                rim_jump: rim * cut.jump * (cut.inner - cut.ambient).signum(),
                far_surface: cut.ambient * (1.0 - cut.ambient),
                outflow: weight * share * outflow,
            };
            (cut.face, sums.to_array())
        };
        let is_cut = grid.team().any(in_drops().next().is_some());
        if is_cut {
            self.0.add_up(grid, in_drops().map(sample));
        }
        is_cut
    }

    /// The capillary pressure on one of the faces that were last searched.
    pub(crate) fn pressure(&self, grid: &Grid<D>, cut: CutFace<D>) -> f64 {
        let patch = PatchSums::from_array(self.0.sums(grid, cut.face));
        // A patch that borders on the far field's own surface is a wave on that surface, not a drop.
        if cut.drop_share() == 0.0 || patch.far_surface > 0.0 || patch.rim == 0.0 {
            return 0.0;
        }
        let (inside, laplace) = (patch.overpressure / patch.area, patch.rim_jump / patch.rim);
        let pressure =
            (inside + RELAXATION * (laplace - inside)).min(LARGEST_RATIO * laplace).max(0.0);
        cut.drop_share() * pressure * if patch.outflow < 0.0 { BACKFLOW_DECAY } else { 1.0 }
    }
}
