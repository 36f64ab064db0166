//! A small capillary wave released from rest between two deep fluids of equal kinematic viscosity
//! (Prosperetti, Phys. Fluids 24 (1981) 1217).

use num_complex::Complex64;

use super::laplace;

pub struct Wave {
    pub wavenumber: f64,
    pub densities: [f64; 2],
    pub kinematic_viscosity: f64,
    pub tension: f64,
}

impl Wave {
    /// The amplitude at time `t` over the first amplitude.
    ///
    /// Its Laplace transform is (1 - omega^2 / P) / s, with omega the inviscid frequency. P = 0 is
    /// the dispersion relation, a quartic in q = sqrt(1 + s / (nu k^2)).
    pub fn amplitude(&self, t: f64) -> f64 {
        if t == 0.0 {
            return 1.0;
        }
        let [lower, upper] = self.densities;
        let beta = lower * upper / (lower + upper).powi(2);
        let omega_squared = self.tension * self.wavenumber.powi(3) / (lower + upper);
        let damping = self.kinematic_viscosity * self.wavenumber.powi(2);
        let fall = |s: Complex64| {
            let q = (1.0 + s / damping).sqrt();
            let quartic = q.powi(4) + 4.0 * beta * q.powi(3) + (2.0 - 12.0 * beta) * q * q
                - (4.0 - 12.0 * beta) * q
                + (1.0 - 4.0 * beta);
            omega_squared / (s * (damping * damping * quartic + omega_squared))
        };
        1.0 - laplace::invert(fall, t)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave(kinematic_viscosity: f64, densities: [f64; 2]) -> Wave {
        let tension = densities[0] + densities[1];
        Wave { wavenumber: 1.0, densities, kinematic_viscosity, tension }
    }

    #[test]
    fn rings_on_without_viscosity() {
        assert!((wave(1e-12, [1.0, 1.0]).amplitude(20.0) - f64::cos(20.0)).abs() < 1e-4);
    }

    #[test]
    fn a_free_surface_decays_at_twice_nu_k_squared() {
        let t = 20.0 * std::f64::consts::PI;
        let rate = -wave(1e-4, [1.0, 0.0]).amplitude(t).ln() / t;
        assert!((rate / 2e-4 - 1.0).abs() < 0.02);
    }

    #[test]
    fn creeps_at_the_stokes_rate_when_very_viscous() {
        // sigma k / (2 (mu1 + mu2)) = 1 / 200.
        assert!((wave(100.0, [1.0, 3.0]).amplitude(200.0) - f64::exp(-1.0)).abs() < 1e-4);
    }
}
