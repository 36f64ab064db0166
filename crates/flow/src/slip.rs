//! placeholder
use tensio_phasefield::Thickness;

use crate::fluids::Fluids;

/// x
pub fn slip_mobility<const D: usize>(fluids: &Fluids<D>, thickness: Thickness, _spacing: f64) -> f64 {
    tensio_mesh::knob("SLIP", 0.85) * thickness.epsilon() / (fluids.inner.viscosity + fluids.outer.viscosity)
}
