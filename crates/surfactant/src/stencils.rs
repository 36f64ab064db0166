//! Small formulas that the methods for the interface and the bulk have in common.

use tensio_discretization::{Multistep, dot};
use tensio_mesh::{AtCell, Cell, Share};

/// Where `|grad psi|` is below this, as in the bulk, the normal fades instead of being 0 / 0.
pub(crate) const MIN_NORMAL_SLOPE: f64 = 1e-6;
/// In delta, `|grad psi|` counts as within this factor of 1. Chosen: it must admit a profile that the
/// flow has strained, but keep delta from vanishing on a ridge of psi or in the far tails.
const MAX_STRAIN: f64 = 2.0;
/// How much more steeply than at equilibrium a profile may fall before [`max_face_ratio`] acts.
/// Chosen: a larger margin alters fewer faces, and lets the worst of them cost more stages.
const FACE_MARGIN: f64 = 1.25;

/// `|grad psi|`, the factor by which the flow has steepened the profile, from `grad psi`.
#[inline(always)]
pub(crate) fn steepness<const D: usize>(slope: [f64; D]) -> f64 {
    dot(slope, slope).clamp(1.0 / (MAX_STRAIN * MAX_STRAIN), MAX_STRAIN * MAX_STRAIN).sqrt()
}

/// What a cell's amount is divided by, to give that per volume of its fluid: its `capacity`. A dry cell holds
/// nothing, and has 1.
#[inline(always)]
pub(crate) fn room<const D: usize>(capacity: Share<AtCell, D>, c: Cell<D>) -> f64 {
    if capacity.at(c) > 0.0 { capacity.at(c) } else { 1.0 }
}

/// The cap on a face's weight in a diffusive flux, over the smaller weight of its two cells.
///
/// In the tails an equilibrium profile changes by the factor `exp(h / (2 eps))` from a cell to its
/// face; `half_cell` is that exponent. The cap thus acts only where the flow has torn a tail. There a
/// nearly empty cell beside a full one would make the diffusion very stiff.
pub(crate) fn max_face_ratio(half_cell: f64) -> f64 {
    FACE_MARGIN * half_cell.exp()
}

/// The factor by which the last step's diffusive change predicts half of this step's:
/// `min(1, dt / (2 dt_previous))`, or 0 in the first step.
///
/// Advection is computed before diffusion, but the flow also carries what diffusion adds during the
/// step: on average, half of it.
pub(crate) fn half_step_factor(step: Multistep) -> f64 {
    (-step.midpoint().previous).min(1.0)
}
