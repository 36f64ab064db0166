//! How to spread a jump in viscosity and shear stress without a first-order error.
//!
//! Let the viscosity pass from outer to inner as `mu_out + F (mu_in - mu_out)`, and let the
//! Marangoni force be the slope of the same step F(psi). Then the shear rate passes from its
//! outer to its inner value by the step `K = mu_in F / mu`, whatever the two stresses are.
//!
//! - If K is not centred, the fluids slip past each other.
//! - If F is not centred, the interface has a viscosity of its own.
//! - If `F (1 - K)` has an integral, surfactant carried at the F-weighted velocity lags.
//!
//! All three errors are first order in the thickness, and no monotonic step removes them. Here
//! `K = G - b G (1 - G) (p - G)`, with a logistic G and `p = mu_in / (mu_in + mu_out)`, dips past
//! its limit on the less viscous side. A shift of G centres K, and b removes the third error and
//! with it the second, since `K - F` is a multiple of `F (1 - K)`.

use tensio_mesh::exp;

use crate::geometry::bracketed_root;
use crate::profile::Thickness;

/// The width of G over eps. A narrower step is sampled unevenly by the grid; a wider one has a
/// larger second-order error.
const WIDTH: f64 = 2.0 / 3.0;
/// G is shifted by at most this many eps, so that the step ends within the band.
const LARGEST_SHIFT: f64 = 6.0;

/// The step F(psi) for one pair of viscosities.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StressProfile {
    /// Inner over outer viscosity.
    ratio: f64,
    p: f64,
    b: f64,
    width: f64,
}

impl StressProfile {
    /// The step for an inner viscosity of `ratio` times the outer one.
    pub fn new(thickness: Thickness, ratio: f64) -> Self {
        let shape = |b: f64| Self { ratio, p: ratio / (1.0 + ratio), b, width: 1.0 };
        let lag = |b: f64| -> f64 {
            let product = |[inner, outer]: [f64; 2]| inner * outer / (inner + ratio * outer);
            (-800..=800).map(|i| product(shape(b).rate_steps(0.125 * f64::from(i)))).sum()
        };
        // From about 4.8 at equal viscosities, b grows as twice the logarithm of the ratio.
        let guess = 4.8f64.hypot(1.8 * ratio.ln());
        let profile = shape(bracketed_root(0.85 * guess, 1.2 * guess, lag));
        let width = tensio_mesh::knob("WIDTH", WIDTH).min(LARGEST_SHIFT / profile.shift().abs());
        Self { width: width * thickness.epsilon(), ..profile }
    }

    /// In widths.
    #[inline(always)]
    fn shift(self) -> f64 {
        self.b * (self.p - 0.5)
    }

    /// K and 1 - K.
    #[inline(always)]
    fn rate_steps(self, psi: f64) -> [f64; 2] {
        let odds = exp((psi * self.width.recip() + self.shift()).clamp(-100.0, 100.0));
        let outer = 1.0 / (1.0 + odds);
        let inner = odds * outer;
        let dip = self.b * (self.p - inner);
        [inner * (1.0 - outer * dip), outer * (1.0 + inner * dip)]
    }

    /// F, from 0 in the outer fluid to 1 in the inner one.
    #[inline(always)]
    pub fn step(self, psi: f64) -> f64 {
        let [inner, outer] = self.rate_steps(psi);
        inner / (inner + self.ratio * outer)
    }
}
