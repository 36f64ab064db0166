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
    assert!(parse("max(0, sqrt(x))").eval([-1.0; 3], 0.0).is_nan());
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
