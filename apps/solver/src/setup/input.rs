//! Evaluating a case's formulas, and naming the one that gives a useless value.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};
use tensio_io::{Case, CaseError, Formula, ReferenceFrame};
use tensio_mesh::Team;
use tensio_phasefield::padded;

use crate::notation::{Place, Short};

/// A validated case's vectors have one entry per axis.
pub(crate) fn vector<T: Copy, const D: usize>(entries: &[T]) -> [T; D] {
    std::array::from_fn(|axis| entries[axis])
}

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

    pub(crate) fn vector<const D: usize>(field: &str, formulas: &[Formula]) -> [Self; D] {
        std::array::from_fn(|axis| Self::new(format!("{field}.{axis}"), &formulas[axis]))
    }

    pub(crate) fn field(&self) -> &str {
        &self.field
    }

    pub(crate) fn at<const D: usize>(&self, point: [f64; D], time: f64) -> f64 {
        self.formula.eval(padded(point), time)
    }

    /// Whether its value at a point of the grid changes in a run, in a box that moves if `frame`
    /// says so.
    pub(crate) fn varies(&self, frame: &ReferenceFrame) -> bool {
        self.formula.depends_on_time() || (!frame.is_fixed() && self.formula.depends_on_position())
    }

    /// The complaint that the value at `point` is not `wanted`.
    pub(crate) fn refuse<const D: usize>(
        &self,
        point: [f64; D],
        time: f64,
        wanted: &'static str,
    ) -> BadValue {
        let value = Short(self.at(point, time));
        BadValue {
            field: self.field.clone(),
            problem: format!("is {value} at {}, t = {}", Place(&point), Short(time)),
            remedy: format!("change it so that it is {wanted} there"),
        }
    }
}

/// A formula's value that cannot be used.
#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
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
    /// The result of `work`, unless a formula that it sampled was not finite on any rank.
    pub(crate) fn during<R>(
        team: &Team,
        time: f64,
        work: impl FnOnce(&Self) -> R,
    ) -> Result<R, BadValue> {
        let sampler = Self { time, first_bad: OnceCell::new() };
        let result = work(&sampler);
        team.agree(sampler.first_bad.into_inner().map_or(Ok(result), Err))
    }

    pub(crate) fn at<const D: usize>(&self, input: &Input, point: [f64; D]) -> f64 {
        let value = input.at(point, self.time);
        if value.is_finite() {
            return value;
        }
        self.first_bad.get_or_init(|| input.refuse(point, self.time, "a finite number"));
        0.0
    }

    /// [`Sampler::at`] for a value that must not be negative either.
    pub(crate) fn amount_at<const D: usize>(&self, input: &Input, point: [f64; D]) -> f64 {
        let value = self.at(input, point);
        if value < 0.0 {
            self.first_bad.get_or_init(|| input.refuse(point, self.time, "at least 0"));
        }
        value.max(0.0)
    }
}
