//! The equilibrium profile across the interface.

use std::f64::consts::{PI, SQRT_2};

use tensio_mesh::{exp, ln};

/// Where phi is closer to 0 or 1 than this, it counts as bulk fluid, and psi stops growing.
pub const PHASE_FLOOR: f64 = 1e-6;
/// Arguments of `exp` are kept within plus and minus this, so that the result stays finite.
pub(crate) const MAX_EXPONENT: f64 = 100.0;

/// The result of [`Thickness::face_values`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceValues {
    /// The value for the flux of phi.
    pub phi: f64,
    /// The value for the flux of delta.
    pub delta: f64,
}

/// The width eps = sqrt(2) Cn of the profile `phi = 1 / (1 + exp(-psi / eps))`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thickness(f64);

impl Thickness {
    /// From the Cahn number, which here is a length.
    pub fn from_cahn(cahn: f64) -> Self {
        Self(SQRT_2 * cahn)
    }

    /// A thickness that is `factor` times this one.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }

    /// Cn.
    #[inline(always)]
    pub fn cahn(self) -> f64 {
        self.0 / SQRT_2
    }

    /// eps.
    #[inline(always)]
    pub fn epsilon(self) -> f64 {
        self.0
    }

    /// phi at the signed distance `psi`.
    #[inline(always)]
    pub fn phase(self, psi: f64) -> f64 {
        1.0 / (1.0 + exp((psi * -self.0.recip()).clamp(-MAX_EXPONENT, MAX_EXPONENT)))
    }

    /// psi = eps ln(phi / (1 - phi)).
    #[inline(always)]
    pub fn distance(self, phi: f64) -> f64 {
        let phi = bounded(phi);
        self.0 * ln(phi / (1.0 - phi))
    }

    /// delta = phi (1 - phi) / eps, whose integral across an equilibrium profile is 1.
    #[inline(always)]
    pub fn delta(self, phi: f64) -> f64 {
        let phi = bounded(phi);
        phi * (1.0 - phi) * self.0.recip()
    }

    /// The face values with which a finite-volume flux moves the equilibrium profile accurately.
    /// The face lies at the distance `psi`, which grows by `rise` over a cell of size `h`.
    ///
    /// The difference of a function q between a cell's two faces is h q' only to second order.
    /// The difference of
    ///
    /// `q - h^2 q(2) / 24 + 7 h^4 q(4) / 5760 - 31 h^6 q(6) / 967680`
    ///
    /// is h q' to eighth order, where q(k) is the k-th derivative. For the logistic profile these
    /// derivatives are polynomials in `w = phi (1 - phi)`.
    #[inline(always)]
    pub fn face_values(self, psi: f64, rise: f64, h: f64) -> FaceValues {
        let phi = self.phase(psi);
        let w = phi * (1.0 - phi);
        // (rise / eps)^2. A distance rises by at most h a cell; the cap is for a strained profile.
        let squared = (rise * rise).min(2.0 * h * h) * (self.0 * self.0).recip();
        let (second, fourth) = (squared * (1.0 / 24.0), squared * squared * (7.0 / 5760.0));
        let sixth = squared * squared * squared * (31.0 / 967_680.0);
        let of_phi = fourth * (1.0 - 12.0 * w) - second - sixth * (1.0 - w * (60.0 - 360.0 * w));
        let of_delta = 1.0 - second * (1.0 - 6.0 * w) + fourth * (1.0 - w * (30.0 - 120.0 * w))
            - sixth * (1.0 - w * (126.0 - w * (1680.0 - 5040.0 * w)));
        FaceValues {
            phi: phi + w * (1.0 - 2.0 * phi) * of_phi,
            delta: w * self.0.recip() * of_delta,
        }
    }

    /// H, the step by which the density changes at the signed distance `psi`.
    ///
    /// Its slope is a triangle that ends at `psi = 2 Cn`, which by default is one cell. The cells
    /// then hold the same mass wherever the interface lies among them. A step with a tail, such as
    /// phi, would outweigh air for several cells beyond a drop of water.
    #[inline(always)]
    pub fn density_step(self, psi: f64) -> f64 {
        let x = (psi * (2.0 * self.cahn()).recip()).clamp(-1.0, 1.0);
        0.5 + x - 0.5 * x * x.abs()
    }

    /// The variance of the slope of [`Thickness::density_step`].
    pub fn density_variance(self) -> f64 {
        (2.0 * self.cahn()).powi(2) / 6.0
    }

    /// Rises linearly from 0 to 1 as `|psi| / eps` passes through `interval`.
    #[inline(always)]
    pub fn ramp(self, psi: f64, interval: [f64; 2]) -> f64 {
        let [near, far] = interval;
        ((psi.abs() * self.0.recip() - near) * (far - near).recip()).clamp(0.0, 1.0)
    }

    /// The variance of delta across the interface.
    pub fn variance(self) -> f64 {
        (PI * self.0).powi(2) / 3.0
    }
}

/// phi, kept [`PHASE_FLOOR`] away from 0 and 1.
#[inline(always)]
pub fn bounded(phi: f64) -> f64 {
    phi.clamp(PHASE_FLOOR, 1.0 - PHASE_FLOOR)
}

/// phi at the mean of the distances psi that belong to two values of phi. Unlike their plain mean,
/// this is exact on an equilibrium profile.
#[inline(always)]
pub fn at_mean_distance(one: f64, other: f64) -> f64 {
    let (one, other) = (bounded(one), bounded(other));
    let (inner, outer) = ((one * other).sqrt(), ((1.0 - one) * (1.0 - other)).sqrt());
    inner / (inner + outer)
}

/// The profile of half the width, `phi^2 / (phi^2 + (1 - phi)^2)`.
#[inline(always)]
pub fn sharpened(phi: f64) -> f64 {
    let phi = phi.clamp(0.0, 1.0);
    let (inner, outer) = (phi * phi, (1.0 - phi) * (1.0 - phi));
    inner / (inner + outer)
}

/// A `phi` that comes from psi stays [`PHASE_FLOOR`] away from 0 and 1, but the bulk carries exactly 0 or 1. This takes the
/// floor out of what a flow carries, or the difference would pile up at the band's edge.
#[inline(always)]
pub(crate) fn without_floor(phi: f64) -> f64 {
    phi - PHASE_FLOOR * (1.0 - 2.0 * phi)
}
