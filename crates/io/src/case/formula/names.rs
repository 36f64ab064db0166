//! What the names in a formula stand for.

use super::program::{Operator, Step};
use crate::case::spelling::suggest;

/// The variables of a formula in space and time, in the order in which it is given them.
pub(super) const COORDINATES: [&str; 4] = ["x", "y", "z", "t"];

/// A name before `(` is looked up here and nowhere else, so a function that is added takes no name
/// away from a parameter or a probe.
const FUNCTIONS: [(&str, Step); 26] = [
    ("sin", Step::Unary(f64::sin)),
    ("cos", Step::Unary(f64::cos)),
    ("tan", Step::Unary(f64::tan)),
    ("asin", Step::Unary(f64::asin)),
    ("acos", Step::Unary(f64::acos)),
    ("atan", Step::Unary(f64::atan)),
    ("sinh", Step::Unary(f64::sinh)),
    ("cosh", Step::Unary(f64::cosh)),
    ("tanh", Step::Unary(f64::tanh)),
    ("exp", Step::Unary(f64::exp)),
    ("ln", Step::Unary(f64::ln)),
    ("log10", Step::Unary(f64::log10)),
    ("sqrt", Step::Unary(f64::sqrt)),
    ("abs", Step::Unary(f64::abs)),
    ("sign", Step::Unary(|value| if value == 0.0 { 0.0 } else { value.signum() })),
    ("erf", Step::Unary(libm::erf)),
    ("floor", Step::Unary(f64::floor)),
    ("ceil", Step::Unary(f64::ceil)),
    ("round", Step::Unary(f64::round)),
    ("min", Step::Binary(Operator::Min)),
    ("max", Step::Binary(Operator::Max)),
    ("hypot", Step::Binary(Operator::Hypot)),
    ("atan2", Step::Binary(Operator::Atan2)),
    ("if", Step::If),
    ("noise", Step::WhiteNoise),
    ("noise", Step::SmoothNoise),
];

/// Whether no parameter may have this name.
pub(crate) fn is_reserved(name: &str) -> bool {
    COORDINATES.contains(&name) || ["pi", "and", "or"].contains(&name)
}

/// The forms of a function, which differ in their number of arguments.
pub(super) fn function(name: &str) -> Vec<Step> {
    FUNCTIONS.iter().filter(|(known, _)| *known == name).map(|&(_, step)| step).collect()
}

/// What a formula may depend on, beside the parameters.
#[derive(Clone, Copy)]
pub(crate) enum Variables<'a> {
    /// Nothing: it stands for a number.
    None,
    /// The position and the time.
    Coordinates,
    /// The columns of `series.csv`.
    Columns(&'a [String]),
}

/// The names that a formula may use.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub variables: Variables<'a>,
    pub parameters: &'a [(String, f64)],
}

impl<'a> Scope<'a> {
    /// The position of a variable among those that the formula is given.
    pub(super) fn variable(self, name: &str) -> Option<usize> {
        self.variable_names().iter().position(|known| *known == name)
    }

    pub(super) fn parameter(self, name: &str) -> Option<f64> {
        self.parameters.iter().find(|(known, _)| known == name).map(|&(_, value)| value)
    }

    pub(super) fn has_position(self) -> bool {
        matches!(self.variables, Variables::Coordinates)
    }

    fn variable_names(self) -> Vec<&'a str> {
        match self.variables {
            Variables::None => Vec::new(),
            Variables::Coordinates => COORDINATES.into(),
            Variables::Columns(columns) => columns.iter().map(String::as_str).collect(),
        }
    }

    /// The remedy for a name that stands for no value.
    pub(super) fn advice(self, name: &str) -> String {
        let mut known = self.variable_names();
        known.extend(self.parameters.iter().map(|(name, _)| name.as_str()).chain(["pi"]));
        match (name, self.variables) {
            ("x" | "y" | "z" | "t", Variables::None) => {
                "this field is one number; it may use `pi` and `parameters`, but not the position or the time".into()
            }
            ("r", Variables::Coordinates) if self.parameter("R").is_none() => {
                "write `x` for an axisymmetric radius, or `hypot(x, y)`".into()
            }
            ("e", _) => "write `exp(...)`".into(),
            ("π", _) => "write `pi`".into(),
            (_, Variables::Columns(_)) => suggest(name, &known),
            _ => format!("{}; or define it under `parameters`, before it is used", suggest(name, &known)),
        }
    }
}

/// The remedy for a name that stands for no function.
pub(super) fn function_advice(name: &str) -> String {
    let mut known = FUNCTIONS.map(|(known, _)| known).to_vec();
    known.dedup();
    match name {
        "log" => "write `ln` for the natural logarithm, or `log10`".into(),
        "pow" => "write a power as `a^b`".into(),
        "rand" | "random" => "write `noise(1)`, where 1 is the seed".into(),
        _ => suggest(name, &known),
    }
}
