//! How long a run lasts, and what it records.

use serde::{Deserialize, Serialize};

use super::stop::Condition;

/// The length of the run and of its steps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Time {
    /// When the run ends.
    pub end: f64,
    /// A fixed time step; `None` lets the solver choose as it goes.
    pub step: Option<f64>,
    /// The run completes at the first row of `series.csv` at which this holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_when: Option<Condition>,
}

/// What to record, and how often in simulated time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Output {
    /// The time between rows of `series.csv`. If a file leaves it out, reading the file sets it
    /// to a hundredth of the run.
    pub series_every: f64,
    /// A further row follows after every so many steps, so that rows keep pace with a flow that speeds up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub series_steps: Option<usize>,
    /// The time between ParaView snapshots; 0 for none.
    pub fields_every: f64,
    /// The time between checkpoints. With 0 there are only those at the end, on a signal and every
    /// ten minutes of wall time.
    pub checkpoint_every: f64,
    /// Measurements that add columns to `series.csv`.
    pub probes: Vec<Probe>,
}

/// A measurement that adds columns to `series.csv`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Probe {
    /// The distance to the last crossing of the interface along a ray, and the coverage there.
    Crossing {
        /// The stem of the column names.
        name: String,
        /// The start of the ray.
        from: Vec<f64>,
        /// Its direction, of any length.
        toward: Vec<f64>,
    },
    /// Pressure, phase, velocity and any bulk concentration at a point.
    Point {
        /// The stem of the column names.
        name: String,
        /// The point.
        at: Vec<f64>,
    },
    /// The least local minimum of the interface's radius, its place, and the coverage there.
    #[non_exhaustive]
    Neck {
        /// The stem of the column names.
        name: String,
    },
    /// The box that just holds the interface.
    #[non_exhaustive]
    Extent {
        /// The stem of the column names.
        name: String,
    },
    /// The angle and the semi-axes of the ellipsoid that has the inner fluid's second moments.
    #[non_exhaustive]
    Inclination {
        /// The stem of the column names.
        name: String,
    },
    /// The force of the fluids on a solid.
    #[non_exhaustive]
    Force {
        /// The stem of the column names.
        name: String,
        /// Its position in `solids`.
        #[serde(default)]
        solid: usize,
    },
}

impl Probe {
    /// The stem of its columns' names.
    pub fn name(&self) -> &str {
        match self {
            Self::Crossing { name, .. }
            | Self::Point { name, .. }
            | Self::Neck { name }
            | Self::Extent { name }
            | Self::Inclination { name }
            | Self::Force { name, .. } => name,
        }
    }
}
