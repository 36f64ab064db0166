//! The profiles across a flat interface.

use tensio_phasefield::{StressProfile, Thickness, sharpened};

use crate::assert_near;

/// Across the interface, in units of eps.
fn integral(integrand: impl Fn(f64) -> f64) -> f64 {
    (-1300..1300).map(|i| 0.01 * integrand(0.01 * (f64::from(i) + 0.5))).sum()
}

fn unit_thickness() -> Thickness {
    Thickness::from_cahn(std::f64::consts::FRAC_1_SQRT_2)
}

#[test]
fn phase_and_distance_are_inverse() {
    let thickness = Thickness::from_cahn(0.02);
    for psi in (-30..=30).map(|i| 0.01 * f64::from(i)) {
        let phi = thickness.phase(psi);
        assert_near(phi, 0.5 + 0.5 * (psi / (0.02 * 8f64.sqrt())).tanh(), 1e-12);
        assert_near(thickness.distance(phi), psi, 1e-11);
        assert_near(sharpened(phi), thickness.phase(2.0 * psi), 1e-12);
    }
    assert!([-0.1, 0.0, 1.0, 1.1].iter().all(|&phi| thickness.distance(phi).is_finite()));
}

#[test]
fn delta_has_unit_integral_and_the_stated_variance() {
    let thickness = unit_thickness();
    let delta = |psi: f64| thickness.delta(thickness.phase(psi));
    assert_near(integral(delta), 1.0, 1e-5);
    assert_near(integral(|psi| psi * psi * delta(psi)), thickness.variance(), 2e-3);
}

const RATIOS: [f64; 7] = [1e-3, 0.02, 0.5, 1.0, 3.0, 100.0, 1e3];

#[test]
fn the_stress_profile_has_no_first_order_error() {
    for ratio in RATIOS {
        let profile = StressProfile::new(unit_thickness(), ratio);
        let f = |psi: f64| profile.step(psi);
        let k = |psi: f64| ratio * f(psi) / (1.0 + f(psi) * (ratio - 1.0));
        let sharp = |psi: f64| f64::from(psi > 0.0);
        assert_near(integral(|psi| k(psi) - sharp(psi)), 0.0, 1e-6);
        assert_near(integral(|psi| f(psi) - sharp(psi)), 0.0, 1e-6);
        assert_near(integral(|psi| f(psi) * (1.0 - k(psi))), 0.0, 1e-6);
    }
}

#[test]
fn the_stress_profile_keeps_the_viscosity_positive_and_treats_the_fluids_alike() {
    for ratio in RATIOS {
        let [profile, swapped] =
            [ratio, 1.0 / ratio].map(|r| StressProfile::new(unit_thickness(), r));
        for psi in (-1300..1300).map(|i| 0.01 * f64::from(i)) {
            assert!(1.0 + profile.step(psi) * (ratio - 1.0) > 0.0, "ratio {ratio} at {psi}");
            assert_near(profile.step(psi) + swapped.step(-psi), 1.0, 1e-8);
        }
        assert_near(profile.step(-13.0), 0.0, 1e-12);
    }
}
