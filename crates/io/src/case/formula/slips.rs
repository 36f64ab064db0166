//! What was meant where a formula cannot go on.

use crate::case::spelling::{excerpt, printable, typographic};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// Units that are written after a number. Those with a slash or a power begin with one of these.
const UNITS: [&str; 24] = [
    "m", "cm", "mm", "um", "µm", "μm", "nm", "s", "ms", "us", "µs", "μs", "kg", "g", "N", "mN",
    "Pa", "mPa", "kPa", "cP", "Hz", "deg", "rad", "mol",
];

pub(crate) fn is_name_letter(letter: char) -> bool {
    letter.is_alphabetic() || letter.is_ascii_digit() || letter == '_'
}

/// The problem and its remedy, where the text `before` is followed by `rest` and not by `expected`.
pub(super) fn diagnose(before: &str, rest: &str, expected: &str) -> (String, String) {
    let Some(found) = rest.chars().next() else {
        return ("the text ends too early".into(), format!("add {expected}"));
    };
    if let Some(advice) = typographic(found) {
        return advice;
    }
    let word = rest.split(|letter| !is_name_letter(letter)).next().unwrap_or_default();
    let touches_digit = before.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let begins_exponent = |after: &str| {
        after.strip_prefix(['+', '-']).unwrap_or(after).starts_with(|c: char| c.is_ascii_digit())
    };
    let unexpected = || format!("unexpected `{}`", printable(found));
    let (problem, remedy) = match found {
        ',' if touches_digit => ("a decimal comma".into(), "write a decimal point, as in 0.5"),
        'd' | 'D' if touches_digit && begins_exponent(&rest[1..]) => (
            format!("`{found}` as in Fortran's exponents"),
            "write the exponent with `e`, as in 5e-1",
        ),
        _ if SUPERSCRIPTS.contains(found) => {
            (format!("`{found}` is a superscript"), "write a power with `^`, as in `x^2`")
        }
        _ if follows_number && (UNITS.contains(&word) || "°%".contains(found)) => (
            format!("a number takes no unit, but `{}` follows this one", excerpt(rest)),
            "remove the unit, and give all numbers in one consistent system, such as SI",
        ),
        '*' if before.ends_with('*') => (unexpected(), "write a power as `a^b`"),
        '&' | '|' => (unexpected(), "write `and` or `or`"),
        '=' => (unexpected(), "compare with `<`, `<=`, `>`, `>=`, `==` or `!=`"),
        '≤' | '≥' => (unexpected(), "write `<=` or `>=`"),
        '?' => (unexpected(), "write a choice as `if(condition, a, b)`"),
        _ if follows_number && found.is_ascii_digit() => (
            "two numbers with nothing between them".into(),
            "separate values with commas, and write a number without spaces",
        ),
        _ if found.is_alphanumeric() || found == '(' => {
            (unexpected(), "write a product with `*`, as in `2 * x`")
        }
        _ => return (unexpected(), format!("{expected} belongs here")),
    };
    (problem, remedy.into())
}
