//! A value that each side of the box may have.

use serde::{Deserialize, Serialize};

/// The names of the lower and the upper side of each axis.
pub(super) const SIDE_NAMES: [[&str; 2]; 3] =
    [["left", "right"], ["bottom", "top"], ["back", "front"]];

/// An optional value on each side of the box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PerSide<T> {
    /// At the lowest x.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<T>,
    /// At the highest x.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right: Option<T>,
    /// At the lowest y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bottom: Option<T>,
    /// At the highest y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top: Option<T>,
    /// At the lowest z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub back: Option<T>,
    /// At the highest z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub front: Option<T>,
}

impl<T> Default for PerSide<T> {
    fn default() -> Self {
        Self { left: None, right: None, bottom: None, top: None, back: None, front: None }
    }
}

impl<T> PerSide<T> {
    /// The value on the lower (`end` 0) or upper (`end` 1) side of `axis`.
    pub fn get(&self, axis: usize, end: usize) -> Option<&T> {
        let Self { left, right, bottom, top, back, front } = self;
        [[left, right], [bottom, top], [back, front]].get(axis)?.get(end)?.as_ref()
    }

    /// Whether no side has a value.
    pub fn is_empty(&self) -> bool {
        every_side().all(|(axis, end)| self.get(axis, end).is_none())
    }
}

/// The axis and the end of each of the six sides, in the order of the file.
pub(super) fn every_side() -> impl Iterator<Item = (usize, usize)> {
    (0..3).flat_map(|axis| [(axis, 0), (axis, 1)])
}
