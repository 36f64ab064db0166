//! The bending of an interface near a moving contact line (Cox 1986).

use std::f64::consts::PI;

const INTERVALS: u32 = 2000;

/// `g(theta)`, which grows by `Ca ln r` with the distance r from the line. `q` is the displaced fluid's viscosity
/// over the advancing one's.
pub fn cox_function(theta: f64, q: f64) -> f64 {
    let slope = |b: f64| {
        let ((s, c), p) = (b.sin_cos(), PI - b);
        let (near, far) = (b * b - s * s, p * p - s * s);
        (q * near * (p + s * c) + far * (b - s * c))
            / (2.0 * s * (q * q * near + 2.0 * q * (b * p + s * s) + far))
    };
    let width = theta / f64::from(INTERVALS);
    (0..INTERVALS).map(|i| width * slope((f64::from(i) + 0.5) * width)).sum()
}

#[cfg(test)]
mod tests {
    use super::cox_function;

    #[test]
    fn a_flat_wedge_in_a_gas_follows_voinov() {
        assert!((cox_function(0.1, 0.0) / (0.1f64.powi(3) / 9.0) - 1.0).abs() < 1e-3);
    }
}
