//! The two fluids.

use tensio_phasefield::{StressProfile, Thickness};

/// A Newtonian fluid. Both properties are positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fluid {
    /// Mass per volume.
    pub density: f64,
    /// Dynamic viscosity.
    pub viscosity: f64,
}

/// The fluids on the two sides of the interface, and the gravity that acts on them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fluids<const D: usize> {
    /// Where phi is 1.
    pub inner: Fluid,
    /// Where phi is 0.
    pub outer: Fluid,
    /// The acceleration of free fall.
    pub gravity: [f64; D],
}

impl<const D: usize> Fluids<D> {
    /// The step that suits the two viscosities.
    pub fn stress_profile(&self, thickness: Thickness) -> StressProfile {
        StressProfile::new(thickness, self.inner.viscosity / self.outer.viscosity)
    }

    /// The smaller of the two viscosities over their densities.
    pub fn least_kinematic_viscosity(&self) -> f64 {
        (self.inner.viscosity / self.inner.density).min(self.outer.viscosity / self.outer.density)
    }

    /// The larger density and the larger viscosity.
    pub fn largest(&self) -> Fluid {
        Fluid {
            density: self.inner.density.max(self.outer.density),
            viscosity: self.inner.viscosity.max(self.outer.viscosity),
        }
    }
}
