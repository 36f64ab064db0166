//! The state at t = 0.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::formula::Formula;
use super::surface::Surface;

/// The state at t = 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Initial {
    /// Their union is the inner fluid. Without any, the outer fluid flows alone.
    pub shapes: Vec<Shape>,
    /// The velocity. If a file leaves it out, reading the file sets it to zero.
    pub velocity: Vec<Formula>,
    /// The inner fluid's own velocity; `velocity` is then the outer one's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inner_velocity: Option<Vec<Formula>>,
    /// The output directory of a run whose last state and time this one starts from. It overrules the
    /// other initial fields, the surfactant's too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<PathBuf>,
}

/// A region of inner fluid, or of a solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Shape {
    /// A sphere, or a circle when planar.
    Sphere {
        /// Its centre.
        center: Vec<f64>,
        /// Its radius.
        radius: f64,
    },
    /// An ellipsoid aligned with the axes.
    Ellipsoid {
        /// Its centre.
        center: Vec<f64>,
        /// Its semi-axes.
        radii: Vec<f64>,
    },
    /// All points near a line segment.
    Capsule {
        /// One end of the segment.
        from: Vec<f64>,
        /// The other end.
        to: Vec<f64>,
        /// The largest distance from the segment.
        radius: f64,
    },
    /// All points where the formula is positive. It need not be a distance.
    Implicit(Formula),
    /// A box aligned with the axes.
    #[non_exhaustive]
    Box {
        /// The corner with the smallest coordinates.
        lower: Vec<f64>,
        /// The corner with the largest.
        upper: Vec<f64>,
    },
    /// A polygon in the plane of x and y: revolved when axisymmetric, and a prism in three dimensions.
    #[non_exhaustive]
    Polygon {
        /// Its corners in order, either way round. The last is joined to the first.
        points: Vec<Vec<f64>>,
    },
    /// A polygon whose corners are in a CSV file. Reading a case replaces it by that polygon.
    #[non_exhaustive]
    Points {
        /// The file.
        file: PathBuf,
    },
    /// Equal spheres at random places, apart from each other and from the sides.
    /// [`Case::bodies`](crate::Case::bodies) gives them.
    #[non_exhaustive]
    Random {
        /// How many.
        count: usize,
        /// Their radius.
        radius: f64,
        /// Another seed gives other places.
        #[serde(default)]
        seed: u64,
        /// The lower corner of the box that holds them; by default the domain's.
        #[serde(skip_serializing_if = "Option::is_none")]
        lower: Option<Vec<f64>>,
        /// Its upper corner.
        #[serde(skip_serializing_if = "Option::is_none")]
        upper: Option<Vec<f64>>,
    },
    /// The inside of a closed surface in an STL file. Reading a case replaces it by a `Mesh`.
    #[non_exhaustive]
    Stl {
        /// The file, in text or binary.
        file: PathBuf,
        /// The factor on its coordinates.
        #[serde(default = "unit_scale")]
        scale: f64,
        /// What is added to them after that; `None` for zeros.
        #[serde(skip_serializing_if = "Option::is_none")]
        offset: Option<Vec<f64>>,
    },
    /// The inside of a closed surface of triangles. A two-dimensional case takes its section at
    /// [`Surface::section_depth`].
    #[non_exhaustive]
    Mesh {
        /// The factor that its file's coordinates were given.
        #[serde(default = "unit_scale")]
        scale: f64,
        /// What was added to them after that; `None` for zeros.
        #[serde(skip_serializing_if = "Option::is_none")]
        offset: Option<Vec<f64>>,
        /// The surface, already scaled and moved.
        surface: Surface,
    },
}

fn unit_scale() -> f64 {
    1.0
}
