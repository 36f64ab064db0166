//! How little the viscosity damps a contact line.

/// Up to this Reynolds number of a ripple, viscosity rules at a line. Chosen: with the whole balance, a drop
/// settles at 30 degrees if it is 5, and stirs itself if it is 18.
const DAMPED_REYNOLDS: f64 = 8.0;

/// From 0, where viscosity rules on the scale of a cell, to 1 without viscosity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inertia(f64);

impl Inertia {
    pub(super) fn of_ripples(reynolds: f64) -> Self {
        Self(1.0 - (DAMPED_REYNOLDS / reynolds.max(DAMPED_REYNOLDS)).powi(2))
    }

    pub(super) fn share(self) -> f64 {
        self.0
    }
}
