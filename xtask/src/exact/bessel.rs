//! Ratios of modified Bessel functions, from their integrals.
//!
//! The integrands are smooth and either periodic or quick to vanish, so the midpoint rule
//! converges exponentially. Both are scaled to keep clear of overflow.

use std::f64::consts::PI;

fn integral(end: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    const POINTS: u32 = 400;
    let step = end / f64::from(POINTS);
    (0..POINTS).map(|i| step * integrand((f64::from(i) + 0.5) * step)).sum()
}

/// I0(x) / I1(x).
pub fn i0_over_i1(x: f64) -> f64 {
    let i = |n: f64| integral(PI, |t| (x * (t.cos() - 1.0)).exp() * (n * t).cos());
    i(0.0) / i(1.0)
}

/// K0(x) / K1(x).
pub fn k0_over_k1(x: f64) -> f64 {
    let end = (1.0 + 50.0 / x).acosh();
    let k = |n: f64| integral(end, |t| (x * (1.0 - t.cosh())).exp() * (n * t).cosh());
    k(0.0) / k(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn match_tabulated_values() {
        assert!((i0_over_i1(1.0) - 1.266_065_878 / 0.565_159_104).abs() < 1e-8);
        assert!((k0_over_k1(1.0) - 0.421_024_438 / 0.601_907_230).abs() < 1e-8);
    }
}
