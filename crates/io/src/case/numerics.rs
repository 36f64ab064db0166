//! The choice of numerical methods.

use serde::{Deserialize, Serialize};

/// A scheme, and single departures from it.
///
/// A field that is `None` follows the scheme; the method of the same name gives the value in use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Numerics {
    /// The set of methods.
    pub scheme: Scheme,
    /// The Cahn number over the cell size.
    pub cahn: Option<f64>,
    /// The form of the capillary force.
    pub capillary: Option<Capillary>,
    /// The phase field's Peclet number times the Cahn number; `Published` only.
    pub phase_peclet: Option<f64>,
    /// How many times shorter the automatic step is where accuracy limits it, and not the grid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_resolution: Option<f64>,
}

impl Numerics {
    /// The Cahn number over the cell size: by default 0.5, or 0.75 with `Published`.
    pub fn cahn(&self) -> f64 {
        self.cahn.unwrap_or(match self.scheme {
            Scheme::Enhanced => 0.5,
            Scheme::Published => 0.75,
        })
    }

    /// The capillary force: by default `Curvature`, or `Fecsf` with `Published`.
    pub fn capillary(&self) -> Capillary {
        self.capillary.unwrap_or(match self.scheme {
            Scheme::Enhanced => Capillary::Curvature,
            Scheme::Published => Capillary::Fecsf,
        })
    }

    /// The phase field's Peclet number times the Cahn number: by default 0.9.
    pub fn phase_peclet(&self) -> f64 {
        self.phase_peclet.unwrap_or(0.9)
    }

    /// The factor by which the automatic step's limits of accuracy are shortened: by default 1.
    pub fn time_resolution(&self) -> f64 {
        self.time_resolution.unwrap_or(1.0)
    }
}

/// A set of numerical methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Scheme {
    /// The more accurate methods.
    #[default]
    Enhanced,
    /// The methods of the paper.
    Published,
}

/// The form of the capillary force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Capillary {
    /// From the curvature of the interface itself.
    Curvature,
    /// The free-energy-based continuum surface force, from the chemical potential.
    Fecsf,
    /// The classical continuum surface force.
    Csf,
}
