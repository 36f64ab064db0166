//! What one picture of the report's animation shows.

use crate::output::Contour;

/// One picture of the report's animation.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The simulated time.
    pub time: f64,
    /// The interface. A large one is thinned as it is written.
    pub contour: Contour,
    /// The flow.
    pub slice: Slice,
}

/// The flow at the centres of a coarse grid of squares in the x-y plane, x fastest.
///
/// A sample is NaN where it has no meaning, such as a concentration in the other fluid. In a solid
/// all its values are.
#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    /// The grid's corner with the smallest coordinates.
    pub lower: [f64; 2],
    /// The z of the plane; unused in two dimensions.
    pub depth: f64,
    /// The side of a square.
    pub spacing: f64,
    /// The number of squares along x and y.
    pub counts: [usize; 2],
    /// The velocity along x and y.
    pub velocity: Vec<[f64; 2]>,
    /// The pressure.
    pub pressure: Vec<f64>,
    /// The dissolved surfactant, if there is one.
    pub concentration: Option<Vec<f64>>,
}

/// A rectangle of the slice's plane in which a refined grid has `level` or a finer one. So a
/// covered tile of level l is a rectangle of level l + 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelRect {
    /// Level 0 is everywhere, and has no outline.
    pub level: usize,
    /// The corner with the smallest x and y.
    pub lower: [f64; 2],
    /// The corner with the largest.
    pub upper: [f64; 2],
}

/// Why a frame cannot be stored.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("a frame's time or the place of its slice is not finite")]
    NotFinite,
    #[error("a frame has {found} samples for {counts:?} squares")]
    Samples { found: usize, counts: [usize; 2] },
    #[error("a frame's interface joins points beyond the {0} that it has")]
    Connectivity(usize),
    #[error("a frame's {0:?} is empty, not finite or of no possible level")]
    Rect(LevelRect),
}
