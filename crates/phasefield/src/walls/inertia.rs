//! How little the viscosity damps a contact line.

/// Up to this Reynolds number of a ripple, viscosity rules at a line. Chosen. In water it is about 50 on cells of 0.04 mm.
const DAMPED_REYNOLDS: f64 = 8.0;

/// From 0, where viscosity rules on the scale of a cell, to 1 without viscosity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inertia(f64);

impl Inertia {
    pub(super) fn of_ripples(reynolds: f64) -> Self {
        Self(1.0 - (DAMPED_REYNOLDS / reynolds.max(DAMPED_REYNOLDS)).powi(2))
    }

    pub(super) fn matters(self) -> bool {
        self.0 > 0.0
    }

    /// A number that has the first value where viscosity rules, and the second without any.
    pub(super) fn between(self, [damped, undamped]: [f64; 2]) -> f64 {
        damped + self.0 * (undamped - damped)
    }
}
