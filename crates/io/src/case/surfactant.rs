//! The surfactant and its effect on surface tension.

use serde::{Deserialize, Serialize};

use crate::Formula;

/// An insoluble surfactant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Surfactant {
    /// The coverage Gamma at t = 0, as a fraction of saturation.
    pub initial: Formula,
    /// The surface diffusivity. Exactly one of this and `peclet` is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diffusivity: Option<f64>,
    /// The inverse of the surface diffusivity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peclet: Option<f64>,
    /// How coverage lowers the tension; `None` for a passive surfactant.
    pub equation_of_state: Option<EquationOfState>,
    /// Whether gradients of tension pull along the interface.
    #[serde(default = "enabled")]
    pub marangoni: bool,
}

fn enabled() -> bool {
    true
}

impl Surfactant {
    /// The surface diffusivity, whichever way it was given.
    pub fn diffusivity(&self) -> f64 {
        self.diffusivity.or(self.peclet.map(f64::recip)).unwrap_or(0.0)
    }
}

/// The surface tension over the clean tension, as a function of the coverage Gamma.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum EquationOfState {
    /// max(floor, 1 + E ln(1 - Gamma)).
    Langmuir {
        /// E.
        elasticity: f64,
        /// The smallest value.
        #[serde(default = "default_floor")]
        floor: f64,
    },
    /// max(floor, 1 - E Gamma).
    Linear {
        /// E.
        elasticity: f64,
        /// The smallest value.
        #[serde(default = "default_floor")]
        floor: f64,
    },
}

fn default_floor() -> f64 {
    0.05
}
