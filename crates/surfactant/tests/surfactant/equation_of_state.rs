//! The tension as a function of the coverage.

use tensio_surfactant::EquationOfState;

use crate::assert_near;

const LANGMUIR: EquationOfState = EquationOfState::Langmuir { elasticity: 0.2, floor: 0.05 };
const LINEAR: EquationOfState = EquationOfState::Linear { elasticity: 0.5, floor: 0.1 };

#[test]
fn the_laws_follow_their_formulas() {
    for gamma in [0.0, 0.3, 0.6, 0.99] {
        assert_near(LANGMUIR.relative_tension(gamma), 1.0 + 0.2 * (1.0 - gamma).ln(), 1e-13);
        assert_near(LINEAR.relative_tension(gamma), 1.0 - 0.5 * gamma, 1e-15);
    }
}

#[test]
fn any_coverage_gives_a_tension_between_the_floor_and_the_clean_one() {
    for gamma in [0.995, 1.0, 1.5, f64::INFINITY] {
        assert_eq!(LANGMUIR.relative_tension(gamma), 0.05);
    }
    assert_eq!(LINEAR.relative_tension(1.9), 0.1);
    assert_eq!([LANGMUIR, LINEAR].map(|state| state.relative_tension(-0.1)), [1.0; 2]);
}

#[test]
fn the_gibbs_elasticity_is_the_logarithmic_slope_and_never_falls() {
    for state in [LANGMUIR, LINEAR] {
        for gamma in [0.1, 0.5, 0.9] {
            let fall = state.relative_tension(gamma - 1e-5) - state.relative_tension(gamma + 1e-5);
            assert_near(state.gibbs_elasticity(gamma), gamma * fall / 2e-5, 1e-7);
        }
        let values: Vec<f64> =
            (-10..200).map(|i| state.gibbs_elasticity(0.01 * f64::from(i))).collect();
        assert!(values.is_sorted() && values.iter().all(|value| value.is_finite()));
    }
}
