//! Formulas against values worked out by hand.

use std::f64::consts::PI;

use tensio_io::Formula;

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn operators_and_functions_follow_mathematics() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("y^x^y", 512.0),
        ("2^-x", 0.125),
        ("2^-y * 8", 2.0),
        ("x - y - z", 0.5),
        ("12 / x / y", 2.0),
        ("1 + x * -y", -5.0),
        ("(1 + x) * +t", 16.0),
        ("1.5e+1 + .5 - 2E-1", 15.3),
        ("(-y)^x", -8.0),
        ("atan2(y, -y)", 0.75 * PI),
        ("hypot(x, t) + min(x, y) * max(x, y)", 11.0),
        ("sin(pi * z) + cos(0) + tan(pi / t)", 3.0),
        ("asin(z) + acos(z) + atan(1)", 0.75 * PI),
        ("cosh(z) - sinh(z) - exp(-z) + tanh(ln(x))", 0.8),
        ("sqrt(abs(-t))", 2.0),
        (
            "(x < 3) + 2 * (x <= 3) + 4 * (x > y) + 8 * (y >= x) + 16 * (x == 3) + 32 * (x != 3)",
            22.0,
        ),
        ("x > y or x < y and y > t", 1.0),
        ("1 + x < y * t and -x < 0", 1.0),
        ("if(x < y, ln(-x), if(z, t, 0))", 4.0),
        ("x < 0 and ln(-x) < 1", 0.0),
        ("sign(-x) + 2 * sign(0 * x) + 4 * sign(z)", 3.0),
        ("floor(-z) + ceil(z) + round(x + 0.4) + log10(50 * y)", 5.0),
        // Abramowitz and Stegun, table 7.1.
        ("erf(z)", 0.520_499_877_813_046_5),
    ] {
        let value = parse(text).eval([3.0, 2.0, 0.5], 4.0);
        assert!((value - expected).abs() < 1e-14, "{text} = {value}");
    }
}

#[test]
fn constants_and_time_are_recognised() {
    assert_eq!(parse("-2 * max(1, pi)").as_constant(), Some(-2.0 * PI));
    assert_eq!(parse("x + 1").as_constant(), None);
    assert!(parse("sin(t)").depends_on_time());
    assert!(!parse("tan(x)").depends_on_time());
}

#[test]
fn an_undefined_argument_is_not_hidden() {
    for text in
        ["max(0, sqrt(x))", "sqrt(x) < 1", "if(sqrt(x), 1, 2)", "sign(sqrt(x))", "1 and sqrt(x)"]
    {
        assert!(parse(text).eval([-1.0; 3], 0.0).is_nan(), "{text}");
    }
}

#[test]
fn a_condition_becomes_a_level_without_a_jump() {
    for (condition, level) in [
        ("x^2 + y^2 < 1", "1 - (x^2 + y^2)"),
        ("x > 1 and y <= 2 or t >= 5", "max(min(x - 1, 2 - y), t - 5)"),
        ("x < 1 or (y < 1 and 1 > 2)", "max(1 - x, min(1 - y, -1))"),
        ("(x > 1) * (y < 2) + (x < 0)", "max(min(x - 1, 2 - y), -x)"),
        ("if(x < 1, 1, 0)", "1 - x"),
        ("(x < 1) * y", "(x < 1) * y"),
        ("1 - x", "1 - x"),
    ] {
        for point in [[0.5, 0.25, 0.0], [3.0, 1.5, 0.0], [2.0, -7.0, 0.0]] {
            assert_eq!(parse(condition).level().eval(point, 4.0), parse(level).eval(point, 4.0));
        }
    }
}

#[test]
fn noise_is_uniform_and_depends_on_seed_and_position_alone() {
    let samples = |text: &str, time: f64| -> Vec<f64> {
        let (formula, at) =
            (parse(text), |k: usize| [(k % 200) as f64 * 1e-6, (k / 200) as f64 * 1e-6, 0.0]);
        (0..40_000).map(|k| formula.eval(at(k), time)).collect()
    };
    let mean_product =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64;
    let (one, two) = (samples("noise(1)", 0.0), samples("noise(2)", 0.0));
    assert_eq!(one, samples("noise(1)", 7.0));
    assert!(parse("noise(1)").depends_on_position() && one.iter().all(|value| value.abs() <= 1.0));
    // The variance of a uniform number is 1/3, and each of these means has an error of 0.003 at most.
    assert!((mean_product(&one, &one) - 1.0 / 3.0).abs() < 0.01);
    for other in [&two[..], &one[1..], &one[200..], &[1.0; 40_000]] {
        assert!(mean_product(&one, other).abs() < 0.01);
    }
    // The weights' steepest slope is 15/8, between values that differ by up to 2.
    let smooth = samples("noise(1, 20e-6)", 0.0);
    assert!(smooth[..200].windows(2).all(|pair| (pair[1] - pair[0]).abs() <= 3.75 / 20.0));
    assert!(mean_product(&smooth, &smooth) > 0.1);
}

#[test]
fn errors_give_the_place_and_the_cause() {
    for (text, column, cause) in [
        ("1 + sqr(x)", 5, "did you mean `sqrt`"),
        ("Sin(x)", 1, "letter case"),
        ("0,5 * x", 2, "decimal comma"),
        ("sin(0,5)", 6, "decimal comma"),
        ("1 − x", 3, "typographic minus"),
        ("2x", 2, "`*`"),
        ("x**2", 3, "`a^b`"),
        ("(x + 1", 7, "add `)`"),
        ("min(x)", 6, "two arguments"),
        ("1e999", 1, "finite"),
        ("", 1, "ends too early"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert_eq!(error.column(), column, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn length_and_nesting_are_limited() {
    let crowded = format!("{}x{}", "x+x*(".repeat(40), ")".repeat(40));
    for text in ["(".repeat(10_000), "-".repeat(10_000), "x+".repeat(10_000), crowded] {
        assert!(text.parse::<Formula>().unwrap_err().to_string().contains("limit"));
    }
    assert_eq!(parse(&format!("{}x", "x+".repeat(7999))).eval([1.0; 3], 0.0), 8000.0);
}

#[test]
fn threads_can_share_a_formula() {
    let formula = parse("x");
    let value = std::thread::scope(|scope| scope.spawn(|| formula.eval([1.0; 3], 0.0)).join());
    assert_eq!(value.unwrap(), 1.0);
}
