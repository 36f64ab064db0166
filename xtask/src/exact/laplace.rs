//! Numerical inversion of a Laplace transform.

use std::f64::consts::PI;

use num_complex::Complex64;

/// f(t) for t > 0, from a transform that has no singularity in the right half plane and falls off
/// as s^-3.
///
/// The trapezoidal rule on the line Re s = SHIFT / t with spacing pi / t gives an alternating
/// series whose aliasing error is exp(-2 SHIFT). Halving the last term cancels most of its tail.
pub fn invert(transform: impl Fn(Complex64) -> Complex64, t: f64) -> f64 {
    const SHIFT: f64 = 9.0;
    const TERMS: i32 = 2000;
    let term = |k: i32| {
        let weight = if k == 0 || k == TERMS { 0.5 } else { 1.0 };
        weight * (-1.0_f64).powi(k) * transform(Complex64::new(SHIFT, PI * f64::from(k)) / t).re
    };
    SHIFT.exp() / t * (0..=TERMS).map(term).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_an_oscillation() {
        for t in [0.01, 1.0, 30.0] {
            let inverse = invert(|s| 1.0 / (s * (s * s + 1.0)), t);
            assert!((inverse - (1.0 - f64::cos(t))).abs() < 1e-6);
        }
    }
}
