//! Evaluating a case's formulas, and naming the one that gives a useless value.

use std::cell::OnceCell;

use tensio_io::{Case, CaseError, Formula};

use crate::error::{Place, Short};
use crate::{D, Point};

/// A formula, with the path of its field in the case.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    field: String,
    pub formula: Formula,
}

impl Input {
    pub(crate) fn new(field: impl Into<String>, formula: &Formula) -> Self {
        Self { field: field.into(), formula: formula.clone() }
    }

    pub(crate) fn vector(field: &str, formulas: &[Formula]) -> [Self; D] {
        std::array::from_fn(|axis| Self::new(format!("{field}.{axis}"), &formulas[axis]))
    }

    pub(crate) fn at(&self, [x, y]: Point, time: f64) -> f64 {
        self.formula.eval([x, y, 0.0], time)
    }

    /// The complaint that the value at `point` is not `wanted`.
    pub(crate) fn refuse(&self, point: Point, time: f64, wanted: &'static str) -> BadValue {
        let value = Short(self.at(point, time));
        BadValue {
            field: self.field.clone(),
            problem: format!("is {value} at {}, t = {}", Place(point), Short(time)),
            remedy: format!("change it so that it is {wanted} there"),
        }
    }
}

/// A formula's value that cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{field} {problem}")]
pub(crate) struct BadValue {
    pub field: String,
    pub problem: String,
    pub remedy: String,
}

impl BadValue {
    pub(crate) fn in_case(self, case: &Case) -> CaseError {
        case.error(&self.field, self.problem, self.remedy)
    }
}

/// Evaluates formulas at one time, and remembers the first value that is not finite.
pub(crate) struct Sampler {
    time: f64,
    first_bad: OnceCell<BadValue>,
}

impl Sampler {
    /// The result of `work`, unless a formula that it sampled was not finite.
    pub(crate) fn during<R>(time: f64, work: impl FnOnce(&Self) -> R) -> Result<R, BadValue> {
        let sampler = Self { time, first_bad: OnceCell::new() };
        let result = work(&sampler);
        sampler.first_bad.into_inner().map_or(Ok(result), Err)
    }

    pub(crate) fn at(&self, input: &Input, point: Point) -> f64 {
        let value = input.at(point, self.time);
        if value.is_finite() {
            return value;
        }
        self.first_bad.get_or_init(|| input.refuse(point, self.time, "a finite number"));
        0.0
    }
}
