//! The box and its grid.

use serde::{Deserialize, Serialize};

/// A box divided into square or cubic cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Domain {
    /// What the coordinates mean.
    pub geometry: Geometry,
    /// The corner with the smallest coordinates.
    pub lower: Vec<f64>,
    /// The corner with the largest coordinates.
    pub upper: Vec<f64>,
    /// The number of cells along each axis.
    pub cells: Vec<usize>,
}

impl Domain {
    /// The side of a cell, before any refinement; NaN if the vectors are empty.
    pub fn cell_size(&self) -> f64 {
        match (self.lower.first(), self.upper.first(), self.cells.first()) {
            (Some(lower), Some(upper), Some(&cells)) => (upper - lower) / cells as f64,
            _ => f64::NAN,
        }
    }

    /// The total number of cells, saturating at `usize::MAX`.
    pub fn cell_count(&self) -> usize {
        self.cells.iter().fold(1, |count, &cells| count.saturating_mul(cells))
    }
}

/// The coordinate system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Geometry {
    /// Cartesian x and y.
    Planar,
    /// x is the radius r, and y is the axial coordinate z.
    Axisymmetric,
    /// Cartesian x, y and z.
    Cartesian3d,
}

impl Geometry {
    /// The number of entries in a vector.
    pub fn dimensions(self) -> usize {
        match self {
            Self::Planar | Self::Axisymmetric => 2,
            Self::Cartesian3d => 3,
        }
    }

    /// The name of each coordinate.
    pub(crate) fn axes(self) -> &'static [&'static str] {
        &["x", "y", "z"][..self.dimensions()]
    }
}
