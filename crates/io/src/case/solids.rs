//! Solid bodies at rest in the box.

use serde::{Deserialize, Serialize};

use super::formula::Formula;
use super::initial::Shape;
use super::wetting::{ContactAngles, ContactLine};

/// A body at rest that neither fluid enters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Solid {
    /// Its surface. [`Case::solid_bodies`](crate::Case::solid_bodies) makes a `Random` into its spheres.
    pub shape: Shape,
    /// The static contact angle in degrees through the inner fluid, by position.
    #[serde(default = "neutral_angle")]
    pub contact_angle: Formula,
    /// Navier's slip length; 0 for no slip.
    #[serde(default)]
    pub slip_length: f64,
    /// How the angle departs from the static one.
    #[serde(default, skip_serializing_if = "ContactLine::is_empty")]
    pub contact_line: ContactLine,
    /// The side of the shape that is solid.
    #[serde(default)]
    pub fills: Fill,
}

fn neutral_angle() -> Formula {
    ContactAngles::NEUTRAL.into()
}

/// The side of its shape that a solid takes up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fill {
    /// The shape is the solid.
    #[default]
    Inside,
    /// The shape is the room for the fluids, as a channel is.
    Outside,
}
