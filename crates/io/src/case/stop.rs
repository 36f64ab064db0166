//! The condition that ends a run early.

use std::fmt;

use arrayvec::ArrayString;
use serde::{Deserialize, Serialize};

/// The most bytes in a condition.
const CAPACITY: usize = 512;

/// A formula of the columns of `series.csv` and the case's parameters, such as `drops > 1`.
///
/// [`Case::stops_at`](crate::Case::stops_at) tests it.
// The text is held in place because `Time` is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Condition(ArrayString<CAPACITY>);

impl TryFrom<String> for Condition {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let too_long = |_| format!("the condition is longer than the limit of {CAPACITY} bytes");
        ArrayString::from(&text).map(Self).map_err(too_long)
    }
}

impl From<Condition> for String {
    fn from(condition: Condition) -> Self {
        condition.to_string()
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
