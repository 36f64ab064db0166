//! How surfactant lowers the surface tension.

use tensio_mesh::ln;

/// The Langmuir law takes a coverage at or above saturation for this.
const SATURATED: f64 = 1.0 - 1e-12;
/// Its elasticity, which has a pole at saturation, is taken no higher than at this coverage.
const STIFFEST: f64 = 0.97;

/// The tension, over the clean tension, as a function of the coverage Gamma.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EquationOfState {
    /// `max(floor, 1 + E ln(1 - Gamma))`.
    Langmuir {
        /// E.
        elasticity: f64,
        /// The least value.
        floor: f64,
    },
    /// `max(floor, 1 - E Gamma)`.
    Linear {
        /// E.
        elasticity: f64,
        /// The least value.
        floor: f64,
    },
}

impl EquationOfState {
    /// The tension over the clean tension. It is finite for any coverage.
    #[inline(always)]
    pub fn relative_tension(self, gamma: f64) -> f64 {
        let (Self::Langmuir { elasticity, floor } | Self::Linear { elasticity, floor }) = self;
        // Computing both and weighting them lets a loop over cells vectorise.
        let langmuir = f64::from(matches!(self, Self::Langmuir { .. }));
        let (crowded, dilute) =
            (-ln(1.0 - gamma.clamp(0.0, SATURATED)), gamma.clamp(0.0, f64::MAX));
        (1.0 - elasticity * (langmuir * crowded + (1.0 - langmuir) * dilute)).max(floor)
    }

    /// The Gibbs elasticity `-Gamma d sigma / d Gamma` over the clean tension, as it would be
    /// without the floor. It never falls as the coverage rises.
    #[inline(always)]
    pub fn gibbs_elasticity(self, gamma: f64) -> f64 {
        let (elasticity, crowding) = match self {
            Self::Langmuir { elasticity, .. } => (elasticity, 1.0),
            Self::Linear { elasticity, .. } => (elasticity, 0.0),
        };
        let gamma = if gamma > 0.0 { gamma } else { 0.0 };
        let room = 1.0 - crowding * gamma;
        elasticity * gamma / if room > 1.0 - STIFFEST { room } else { 1.0 - STIFFEST }
    }
}
