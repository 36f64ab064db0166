//! The profile at one place of an interface whose thickness varies.

use crate::profile::{FaceValues, Thickness};

/// A [`Thickness`] that is `stretch` times a reference one. Its methods are those of [`Thickness`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocalThickness {
    pub(crate) reference: Thickness,
    pub(crate) stretch: f64,
    /// One over the stretch.
    pub(crate) sharpness: f64,
}

impl LocalThickness {
    /// eps here, over the reference one.
    #[inline(always)]
    pub fn stretch(self) -> f64 {
        self.stretch
    }

    /// The distance at which the reference profile has the value that this one has at `psi`.
    #[inline(always)]
    pub fn reduced(self, psi: f64) -> f64 {
        psi * self.sharpness
    }

    /// Cn.
    #[inline(always)]
    pub fn cahn(self) -> f64 {
        self.reference.cahn() * self.stretch
    }

    /// eps.
    #[inline(always)]
    pub fn epsilon(self) -> f64 {
        self.reference.epsilon() * self.stretch
    }

    /// See [`Thickness::phase`].
    #[inline(always)]
    pub fn phase(self, psi: f64) -> f64 {
        self.reference.phase(self.reduced(psi))
    }

    /// See [`Thickness::distance`].
    #[inline(always)]
    pub fn distance(self, phi: f64) -> f64 {
        self.reference.distance(phi) * self.stretch
    }

    /// See [`Thickness::delta`].
    #[inline(always)]
    pub fn delta(self, phi: f64) -> f64 {
        self.reference.delta(phi) * self.sharpness
    }

    /// See [`Thickness::face_values`].
    #[inline(always)]
    pub fn face_values(self, psi: f64, rise: f64, h: f64) -> FaceValues {
        let values =
            self.reference.face_values(self.reduced(psi), self.reduced(rise), self.reduced(h));
        FaceValues { delta: values.delta * self.sharpness, ..values }
    }

    /// See [`Thickness::density_step`].
    #[inline(always)]
    pub fn density_step(self, psi: f64) -> f64 {
        self.reference.density_step(self.reduced(psi))
    }

    /// See [`Thickness::ramp`].
    #[inline(always)]
    pub fn ramp(self, psi: f64, interval: [f64; 2]) -> f64 {
        self.reference.ramp(self.reduced(psi), interval)
    }
}
