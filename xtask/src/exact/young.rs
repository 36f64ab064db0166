//! A drop that swims through a uniform gradient of surface tension (Young, Goldstein and Block).
//!
//! The flow is a potential dipole outside and Hill's vortex inside. Both solve the full
//! Navier-Stokes equations, and at equal densities their inertial pressures match on the sphere,
//! so the solution then holds at any Reynolds number.

/// A drop of unit radius in a fluid of unit viscosity.
pub struct Migration {
    /// Inner over outer.
    pub viscosity_ratio: f64,
    /// d sigma / dy.
    pub tension_gradient: f64,
}

impl Migration {
    /// The steady velocity along y.
    pub fn velocity(&self) -> f64 {
        -2.0 * self.tension_gradient / (3.0 * (2.0 + 3.0 * self.viscosity_ratio))
    }

    /// Case-file formulas for the flow outside a drop that passes the origin at t = 0.
    pub fn outer_flow(&self) -> [String; 2] {
        let velocity = format!("({})", self.velocity());
        let z = format!("(y - {velocity} * t)");
        let dipole = format!("{velocity} / (2 * hypot(x, {z})^5)");
        [format!("3 * x * {z} * {dipole}"), format!("(2 * {z}^2 - x^2) * {dipole}")]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn viscous_stresses_balance_the_marangoni_stress_at_the_equator() {
        let drop = Migration { viscosity_ratio: 7.0, tension_gradient: -0.3 };
        // Tangential speeds in the drop's frame; the stress is mu s d(u / s)/ds.
        let outer = |s: f64| drop.velocity() * (1.0 + 0.5 / s.powi(3));
        let inner = |s: f64| drop.velocity() * (3.0 * s * s - 1.5);
        let shear = |u: &dyn Fn(f64) -> f64| (u(1.0001) / 1.0001 - u(0.9999) / 0.9999) / 2e-4;
        let jump = shear(&outer) - drop.viscosity_ratio * shear(&inner);
        assert!((jump - drop.tension_gradient).abs() < 1e-6);
    }
}
