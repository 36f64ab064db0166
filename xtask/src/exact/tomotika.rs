//! The growth of a ripple on a viscous thread in another viscous fluid, with inertia (Tomotika).
//! The thread's radius, density and tension are 1.

use super::bessel::{i0_over_i1, k0_over_k1};

pub struct Thread {
    pub wavenumber: f64,
    /// The inner viscosity in these units.
    pub ohnesorge: f64,
    /// Outer over inner.
    pub density_ratio: f64,
    /// Outer over inner.
    pub viscosity_ratio: f64,
}

impl Thread {
    /// The root of the dispersion relation, by bisection below Rayleigh's inviscid rate.
    pub fn growth_rate(&self) -> f64 {
        let inviscid = self.inviscid_rate();
        let (mut low, mut high) = (1e-4 * inviscid, inviscid);
        let sign_below = self.dispersion(low).signum();
        for _ in 0..50 {
            let middle = 0.5 * (low + high);
            if self.dispersion(middle).signum() == sign_below {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    fn inviscid_rate(&self) -> f64 {
        let k = self.wavenumber;
        (k * (1.0 - k * k) / i0_over_i1(k)).sqrt()
    }

    /// Zero at a growth rate for which the four modes can meet the conditions at the interface.
    ///
    /// Each fluid has a potential mode, with radial wavenumber m = k, and a vortical one, with
    /// m^2 = k^2 + rate / nu. The radial velocity goes as I1(m r) inside and K1(m r) outside.
    fn dispersion(&self, rate: f64) -> f64 {
        let k = self.wavenumber;
        // Per unit radial velocity: both velocities, then the shear and normal stresses.
        let modes = |density: f64, viscosity: f64, divergence: fn(f64) -> f64| {
            let vortical = (k * k + rate * density / viscosity).sqrt();
            let potential_pressure = -density * rate * divergence(k) / (k * k);
            [(k, potential_pressure), (vortical, 0.0)].map(|(m, pressure)| {
                let normal = 2.0 * viscosity * (divergence(m) - 1.0) - pressure;
                [1.0, divergence(m), viscosity * (k * k + m * m), normal]
            })
        };
        let outer_viscosity = self.ohnesorge * self.viscosity_ratio;
        let [mut a, mut b] = modes(1.0, self.ohnesorge, |m| m * i0_over_i1(m));
        let [c, d] = modes(self.density_ratio, outer_viscosity, |m| -m * k0_over_k1(m));
        let capillary = (1.0 - k * k) / rate;
        a[3] -= capillary;
        b[3] -= capillary;
        // The first entries are all 1, which reduces the determinant to three by three.
        let [u, v, w] = [b, c, d].map(|mode| [1, 2, 3].map(|i| mode[i] - a[i]));
        let cross = |i: usize| v[(i + 1) % 3] * w[(i + 2) % 3] - v[(i + 2) % 3] * w[(i + 1) % 3];
        (0..3).map(|i| u[i] * cross(i)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thread(ohnesorge: f64, density_ratio: f64, viscosity_ratio: f64) -> Thread {
        Thread { wavenumber: 0.7, ohnesorge, density_ratio, viscosity_ratio }
    }

    #[test]
    fn gives_the_quoted_rate_for_a_liquid_in_air() {
        let rate = thread(0.02, 1.225e-3, 0.013).growth_rate();
        assert!((rate - 0.3287).abs() < 1e-4, "{rate}");
    }

    #[test]
    fn tends_to_rayleighs_rate_for_a_very_viscous_thread() {
        let (k, ohnesorge) = (0.7_f64, 100.0);
        let shape = (k * i0_over_i1(k)).powi(2) - 1.0 - k * k;
        let rayleigh = (1.0 - k * k) / (2.0 * ohnesorge * shape);
        assert!((thread(ohnesorge, 1e-6, 1e-6).growth_rate() / rayleigh - 1.0).abs() < 1e-3);
    }
}
