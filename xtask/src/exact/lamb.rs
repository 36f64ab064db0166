//! Small oscillations of an inviscid drop (Lamb).

use std::f64::consts::TAU;

/// The period of the slowest mode, n = 2, of
/// omega^2 = n (n - 1) (n + 1) (n + 2) sigma / (((n + 1) rho_in + n rho_out) a^3).
pub fn period(radius: f64, tension: f64, inner_density: f64, outer_density: f64) -> f64 {
    let inertia = (3.0 * inner_density + 2.0 * outer_density) * radius.powi(3);
    TAU * (inertia / (24.0 * tension)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_rayleighs_formula_in_a_vacuum() {
        let (radius, tension, density) = (1e-3_f64, 0.072, 1000.0);
        let mass = density * 2.0 / 3.0 * TAU * radius.powi(3);
        let rayleigh = (3.0 * TAU * mass / (16.0 * tension)).sqrt();
        assert!((period(radius, tension, density, 0.0) / rayleigh - 1.0).abs() < 1e-12);
    }
}
