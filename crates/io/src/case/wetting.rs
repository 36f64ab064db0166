//! The angles at which the interface meets walls, at rest and in motion.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::formula::Formula;
use super::per_side::every_side;

/// The static contact angle on each side, in degrees through the inner fluid.
///
/// Reading a file sets those that it leaves out to 90, on the sides that the domain has. An angle that
/// varies along its side is `None` here, and
/// [`Case::contact_angle_formula`](crate::Case::contact_angle_formula) gives it. A number that a
/// program puts in its place overrules it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
#[non_exhaustive]
pub struct ContactAngles {
    /// At the lowest x.
    pub left: Option<f64>,
    /// At the highest x.
    pub right: Option<f64>,
    /// At the lowest y.
    pub bottom: Option<f64>,
    /// At the highest y.
    pub top: Option<f64>,
    /// At the lowest z.
    pub back: Option<f64>,
    /// At the highest z.
    pub front: Option<f64>,
    /// The angles that vary, by axis and end.
    formulas: [[Option<&'static Formula>; 2]; 3],
}

impl ContactAngles {
    /// The angle on a side that prefers neither fluid.
    pub(crate) const NEUTRAL: f64 = 90.0;

    /// The angle on a side, if it is the same all over.
    pub(crate) fn constant(&self, axis: usize, end: usize) -> Option<f64> {
        let sides = [[self.left, self.right], [self.bottom, self.top], [self.back, self.front]];
        *sides.get(axis)?.get(end)?
    }

    /// The angle on a side, if it varies.
    pub(crate) fn varying(&self, axis: usize, end: usize) -> Option<&Formula> {
        self.formulas.get(axis)?.get(end)?.filter(|_| self.constant(axis, end).is_none())
    }

    /// The angle on a side, of either kind.
    pub(crate) fn given(&self, axis: usize, end: usize) -> Option<Formula> {
        self.constant(axis, end).map(Formula::from).or_else(|| self.varying(axis, end).cloned())
    }

    pub(crate) fn fill_in(&mut self, dimensions: usize) {
        let Self { left, right, bottom, top, back, front, formulas } = self;
        let sides = [left, right, bottom, top, back, front].into_iter().take(2 * dimensions);
        for (angle, formula) in sides.zip(formulas.as_flattened()) {
            if formula.is_none() {
                angle.get_or_insert(Self::NEUTRAL);
            }
        }
    }
}

impl PartialEq for ContactAngles {
    fn eq(&self, other: &Self) -> bool {
        every_side().all(|(axis, end)| self.given(axis, end) == other.given(axis, end))
    }
}

/// [`ContactAngles`] as a file has them.
#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "ContactAngles", default, deny_unknown_fields)]
struct Written {
    left: Option<Formula>,
    right: Option<Formula>,
    bottom: Option<Formula>,
    top: Option<Formula>,
    #[serde(skip_serializing_if = "Option::is_none")]
    back: Option<Formula>,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<Formula>,
}

impl From<Written> for ContactAngles {
    fn from(Written { left, right, bottom, top, back, front }: Written) -> Self {
        let sides = [[left, right], [bottom, top], [back, front]];
        let [[left, right], [bottom, top], [back, front]] =
            sides.each_ref().map(|ends| ends.each_ref().map(|angle| angle.as_ref()?.as_constant()));
        let varies = |angle: &Formula| angle.as_constant().is_none();
        let formulas = sides.map(|ends| ends.map(|angle| angle.filter(varies).map(intern)));
        Self { left, right, bottom, top, back, front, formulas }
    }
}

impl From<ContactAngles> for Written {
    fn from(angles: ContactAngles) -> Self {
        let [[left, right], [bottom, top], [back, front]] =
            [0, 1, 2].map(|axis| [0, 1].map(|end| angles.given(axis, end)));
        Self { left, right, bottom, top, back, front }
    }
}

/// The one lasting copy of a formula. [`ContactAngles`] was released as `Copy`, so it cannot own one.
/// Each distinct text is kept once, until the process ends.
fn intern(formula: Formula) -> &'static Formula {
    static KEPT: Mutex<BTreeMap<String, &'static Formula>> = Mutex::new(BTreeMap::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.entry(formula.to_string()).or_insert_with(|| Box::leak(Box::new(formula)))
}

/// How the angle at a contact line departs from the static one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ContactLine {
    /// The angle in degrees above which the inner fluid advances, by position; `None` for the
    /// contact angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advancing: Option<Formula>,
    /// The angle below which it recedes; `None` for the contact angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub receding: Option<Formula>,
    /// The length at which those angles hold. The Cox-Voinov law carries them from there to the cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub microscopic_length: Option<f64>,
}

impl ContactLine {
    /// Whether it leaves the static angle as it is.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
