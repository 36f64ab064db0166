//! The equilibrium profile across the interface.

use std::f64::consts::{PI, SQRT_2};

use tensio_mesh::{exp, ln};

/// Closer to 0 or 1 than this, phi counts as bulk fluid and tells no distance.
pub const PHASE_FLOOR: f64 = 1e-6;

/// The width eps = sqrt(2) Cn of the profile `phi = 1 / (1 + exp(-psi / eps))`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thickness(f64);

impl Thickness {
    /// From the Cahn number, which here is a length.
    pub fn from_cahn(cahn: f64) -> Self {
        Self(SQRT_2 * cahn)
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
        1.0 / (1.0 + exp((psi * -self.0.recip()).clamp(-100.0, 100.0)))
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

    /// The face values of phi and of delta whose differences across a cell of size `h` are h
    /// times their slopes at its centre: `q - h^2 q(2) / 24 + 7 h^4 q(4) / 5760 - 31 h^6 q(6) / 967680`,
    /// with the derivatives of this profile. At the face the distance is `psi`, and rises by `rise`
    /// a cell.
    #[inline(always)]
    pub fn carried(self, psi: f64, rise: f64, h: f64) -> [f64; 2] {
        let phi = self.phase(psi);
        let w = phi * (1.0 - phi);
        let squared = (rise * rise).min(2.0 * h * h) * (self.0 * self.0).recip();
        let (second, fourth) = (squared * (1.0 / 24.0), squared * squared * (7.0 / 5760.0));
        let sixth = squared * squared * squared * (31.0 / 967_680.0);
        let of_phi = fourth * (1.0 - 12.0 * w) - second - sixth * (1.0 - w * (60.0 - 360.0 * w));
        let of_delta = 1.0 - second * (1.0 - 6.0 * w) + fourth * (1.0 - w * (30.0 - 120.0 * w))
            - sixth * (1.0 - w * (126.0 - w * (1680.0 - 5040.0 * w)));
        [phi + w * (1.0 - 2.0 * phi) * of_phi, w * self.0.recip() * of_delta]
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

    /// 0 nearer to the interface than `near` times eps, 1 beyond `far` times eps, and linear between.
    #[inline(always)]
    pub fn ramp(self, psi: f64, [near, far]: [f64; 2]) -> f64 {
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

/// phi at the mean of two cells' psi.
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
