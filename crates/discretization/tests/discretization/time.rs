//! The time integrators, on ordinary differential equations.

use tensio_discretization::{
    LegendreTerms, Multistep, SspMethod, SspNumber, SspStage, Tally, legendre_stages, ssp_stages,
};

use crate::assert_order;

/// `count` steps that add up to 1, by turns short and twice as long.
fn uneven_steps(count: u32) -> impl Iterator<Item = Multistep> {
    let length = move |number: u32| f64::from(1 + number % 2) / (1.5 * f64::from(count));
    (0..count).map(move |number| Multistep::new(length(number), number.checked_sub(1).map(length)))
}

#[test]
fn bdf2_with_extrapolation_is_second_order_on_uneven_steps() {
    // y' = -2 y + y^2, the first term implicit; y = 2 / (1 + exp(2 t)).
    let error = |count| {
        let [y, _] = uneven_steps(count).fold([1.0; 2], |[y, previous], step| {
            let explicit = step.endpoint().of(y, previous).powi(2);
            let beta = step.implicit_step();
            [(step.history().of(y, previous) + beta * explicit) / (1.0 + 2.0 * beta), y]
        });
        (y - 2.0 / (1.0 + 2f64.exp())).abs()
    };
    assert_order("BDF2", [100, 200].map(error), 2.0);
}

#[test]
fn the_weights_are_exact_for_polynomials() {
    // The levels are at t = -0.4, 0 and 0.7.
    let step = Multistep::new(0.7, Some(0.4));
    let parabola = |t: f64| 1.0 + 2.0 * t + 3.0 * t * t;
    let next = step.history().of(parabola(0.0), parabola(-0.4)) + step.implicit_step() * 6.2;
    assert!((next - parabola(0.7)).abs() < 1e-14);
    assert!((step.midpoint().of(1.0, 0.6) - 1.35).abs() < 1e-14);
    assert!((step.endpoint().of(1.0, 0.6) - 1.7).abs() < 1e-14);
}

#[test]
fn a_first_or_much_longer_step_is_backward_euler() {
    for previous in [None, Some(1e-3)] {
        let step = Multistep::new(0.5, previous);
        assert_eq!((step.implicit_step(), step.history().of(2.0, 9.0)), (0.5, 2.0));
    }
}

#[test]
fn a_tally_matches_what_the_stepped_value_loses() {
    let (mut tally, mut total) = (Tally::default(), 0.0);
    let (mut y, mut previous, mut previous_rate) = (1.0, 1.0, 0.0);
    for step in uneven_steps(20) {
        let rate: f64 = y * y;
        let loss = step.implicit_step() * step.midpoint().of(rate, previous_rate);
        (y, previous, previous_rate) = (step.history().of(y, previous) - loss, y, rate);
        total += tally.advance(step, rate);
        assert!((y + total - 1.0).abs() < 1e-14);
    }
}

type Integrator = fn(f64, f64, f64, &dyn Fn(f64) -> f64) -> f64;

fn by_stages(y: f64, stages: impl Iterator<Item = SspStage>, rate: &dyn Fn(f64) -> f64) -> f64 {
    let mut y = SspNumber::new(y);
    stages.for_each(|stage| y.advance(stage, rate(y.value())));
    y.value()
}

fn ssp(y: f64, step: f64, euler_step: f64, rate: &dyn Fn(f64) -> f64) -> f64 {
    by_stages(y, ssp_stages(step, euler_step), rate)
}

fn second_order_ssp(y: f64, step: f64, euler_step: f64, rate: &dyn Fn(f64) -> f64) -> f64 {
    by_stages(y, SspMethod::second_order(step / euler_step).stages(step), rate)
}

fn legendre(y: f64, step: f64, euler_step: f64, rate: &dyn Fn(f64) -> f64) -> f64 {
    legendre_stages(step, euler_step).fold([y; 2], |[before_last, last], stage| {
        let (initial_rate, rate) = (rate(y), rate(last));
        [
            last,
            stage.next_value(LegendreTerms { initial: y, before_last, last, initial_rate, rate }),
        ]
    })[1]
}

#[test]
fn each_method_has_its_order_with_any_number_of_stages() {
    for (name, method, order) in
        [("SSP", ssp as Integrator, 3.0), ("SSP2", second_order_ssp, 2.0), ("RKL2", legendre, 2.0)]
    {
        for stiffness in [0.1, 3.0, 11.0, 50.0] {
            // y' = -y^2; y = 1 / (1 + t).
            let error = |count: u32| {
                let step = 1.0 / f64::from(count);
                let y = (0..count).fold(1.0, |y, _| method(y, step, step / stiffness, &|y| -y * y));
                (y - 0.5).abs()
            };
            assert_order(name, [20, 40].map(error), order);
        }
    }
}

#[test]
fn all_are_stable_at_any_step_on_every_mode_that_euler_can_bear() {
    for method in [ssp as Integrator, second_order_ssp, legendre] {
        for step in [0.3, 1.0, 2.0, 2.5, 6.0, 7.0, 99.0, 1000.0] {
            for decay in (1..=200).map(|i| 0.01 * f64::from(i)) {
                let gain = method(1.0, step, 1.0, &|y| -decay * y);
                assert!(gain.abs() <= 1.0 + 1e-12, "{gain} at step {step}, decay {decay}");
            }
        }
    }
}

#[test]
fn ssp_keeps_the_sign_that_an_euler_step_keeps() {
    for step in [0.3, 2.0, 2.1, 6.0, 30.0] {
        assert!(ssp_stages(step, 1.0).all(|stage| stage.step() <= 1.0));
        assert!((0.0..1.0).contains(&ssp(1.0, step, 1.0, &|y| -y)));
    }
}

#[test]
fn second_order_ssp_damps_the_mode_that_euler_only_just_holds() {
    for step in [2.0, 3.0, 4.0, 5.0, 6.0] {
        let method = SspMethod::second_order(step);
        assert!(method.reaches(step) && method.stages(step).all(|stage| stage.step() <= 1.0));
        let weights: f64 = method.stages(step).map(|stage| stage.weight()).sum();
        assert!((weights - step).abs() < 1e-12, "{weights}");
        assert!(second_order_ssp(1.0, step, 1.0, &|y| -2.0 * y).abs() < 0.75);
    }
}

#[test]
fn rkl2_needs_only_the_square_root_of_the_euler_steps() {
    assert_eq!(legendre_stages(1e4, 1.0).count(), 200);
}

#[test]
#[allow(deprecated)]
fn the_released_calls_integrate_a_decay() {
    // y' = -y, over a time of 0.1.
    let by_ssp = ssp_stages(0.1, 0.02).fold([1.0; 2], |y, stage| stage.advance_number(y, -y[1]));
    let by_legendre = legendre_stages(0.1, 0.02).fold([1.0; 2], |[before_last, last], stage| {
        [last, stage.advance([1.0, before_last, last], [-1.0, -last])]
    });
    for y in [by_ssp[1], by_legendre[1]] {
        assert!((y - f64::exp(-0.1)).abs() < 2e-4, "{y}");
    }
}
