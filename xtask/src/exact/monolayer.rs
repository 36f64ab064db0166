//! Linear modes `exp(s t)` of an interface between two viscous fluids, under an insoluble monolayer
//! that does not diffuse. Lengths are in units of 1 / k or of the radius.
//!
//! In each fluid the flow is a potential plus a vortical layer with `q^2 = s rho / mu`. Matching both
//! to the normal and the tangential velocity of the interface gives the stresses on it, and a mode is
//! a root of the determinant of the two balances of stress.

use num_complex::Complex64 as Complex;

#[derive(Clone, Copy)]
pub struct Fluid {
    pub density: f64,
    pub viscosity: f64,
}

#[derive(Clone, Copy)]
pub struct Monolayer {
    pub inner: Fluid,
    pub outer: Fluid,
    pub tension: f64,
    /// `-Gamma d sigma / d Gamma`.
    pub elasticity: f64,
}

/// l (l + 1), for the mode l = 2.
const L: f64 = 6.0;

impl Fluid {
    fn q(self, s: Complex) -> Complex {
        (s * self.density / self.viscosity).sqrt()
    }

    /// The normal and the shear stress on the unit sphere, when it moves at `f P2` along the radius and
    /// `g dP2/dtheta` along itself. The radial velocity is `w(r) / r`, and `[potential, vortical]` are
    /// the two values of `w' / w` there.
    fn stresses(
        self,
        s: Complex,
        [potential, vortical]: [Complex; 2],
        [f, g]: [f64; 2],
    ) -> [Complex; 2] {
        let layer = (L * g - (1.0 + potential) * f) / (vortical - potential);
        let slope = (f - layer) * potential + layer * vortical;
        let normal =
            2.0 * self.viscosity * (slope - f) + (f - layer) * s * self.density / potential;
        let shear = 2.0 * self.viscosity * ((L - 1.0) * f - slope) + layer * s * self.density;
        [normal, shear / L]
    }
}

impl Monolayer {
    /// The capillary wave on a plane between deep fluids (Lucassen-Reynders & Lucassen 1969).
    pub fn wave(&self) -> Complex {
        let Self { inner, outer, tension, elasticity } = *self;
        let inertia = inner.density + outer.density;
        root(Complex::i() * (tension / inertia).sqrt(), |s| {
            let [below, above] = [inner, outer].map(|fluid| (1.0 + fluid.q(s).powi(2)).sqrt());
            let drag = s * (inner.viscosity * (1.0 + below) + outer.viscosity * (1.0 + above));
            let coupling = s * (inner.viscosity * (1.0 - below) - outer.viscosity * (1.0 - above));
            (s * s * inertia + drag + tension) * (drag + elasticity) - coupling * coupling
        })
    }

    /// The slowest oscillation of a drop (Miller & Scriven 1968).
    pub fn drop(&self) -> Complex {
        let Self { inner, outer, tension, elasticity } = *self;
        let inviscid = (24.0 * tension / (3.0 * inner.density + 2.0 * outer.density)).sqrt();
        root(Complex::i() * inviscid, |s| {
            // `x w' / w` of the modified spherical Bessel functions i2 and k2.
            let (x, y) = (inner.q(s), outer.q(s));
            let tanh = (1.0 - (-2.0 * x).exp()) / (1.0 + (-2.0 * x).exp());
            let growing = x * x * (x - tanh) / ((x * x + 3.0) * tanh - 3.0 * x) - 3.0;
            let fading = y * (2.0 * y + 3.0) / (y * y + 3.0 * y + 3.0) - y - 3.0;
            let imbalance = |[f, g]: [f64; 2]| {
                let inside = inner.stresses(s, [2.0.into(), growing], [f, g]);
                let outside = outer.stresses(s, [(-3.0).into(), fading], [f, g]);
                let tension_change = elasticity * (2.0 * f - L * g) / s;
                let laplace = tension * (L - 2.0) * f / s + 2.0 * tension_change;
                [outside[0] - inside[0] - laplace, outside[1] - inside[1] + tension_change]
            };
            let ([a, b], [c, d]) = (imbalance([1.0, 0.0]), imbalance([0.0, 1.0]));
            a * d - b * c
        })
    }
}

/// By Newton's method.
fn root(guess: Complex, function: impl Fn(Complex) -> Complex) -> Complex {
    (0..50).fold(guess, |s, _| {
        let nudge = 1e-7 * s;
        s - function(s) * nudge / (function(s + nudge) - function(s))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn free_surface(viscosity: f64, elasticity: f64) -> Monolayer {
        let outer = Fluid { density: 1e-9, viscosity: 1e-9 * viscosity };
        Monolayer { inner: Fluid { density: 1.0, viscosity }, outer, tension: 1.0, elasticity }
    }

    fn assert_near(value: f64, expected: f64) {
        assert!((value / expected - 1.0).abs() < 0.01, "{value} for {expected}");
    }

    #[test]
    fn a_wave_has_lambs_clean_and_inextensible_limits() {
        assert_near(-free_surface(1e-6, 0.0).wave().re, 2e-6);
        assert_near(-free_surface(1e-6, 1e3).wave().re, (1e-6_f64 / 8.0).sqrt());
    }

    #[test]
    fn a_drop_has_lambs_clean_limit_and_the_loss_of_a_stokes_layer() {
        let clean = free_surface(1e-6, 0.0).drop();
        assert_near(-clean.re, 5e-6);
        assert_near(clean.im, 8_f64.sqrt());
        // The potential flow slips by f / 6 past a surface that cannot stretch.
        assert_near(-free_surface(1e-7, 1e3).drop().re, (1e-7 * 8_f64.sqrt() / 2.0).sqrt() / 6.0);
    }

    #[test]
    fn a_bubble_has_lambs_clean_limit() {
        let Monolayer { inner, outer, .. } = free_surface(1e-6, 0.0);
        let bubble = Monolayer { inner: outer, outer: inner, tension: 1.0, elasticity: 0.0 }.drop();
        assert_near(-bubble.re, 20e-6);
    }
}
