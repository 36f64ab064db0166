//! Tables of the metric along the first axis, which is the radius of an axisymmetric grid.

use crate::geometry::Geometry;
use crate::layout::{Layout, Storage};
use crate::profile::Profile;

/// The metric at one kind of site.
#[derive(Clone, Debug)]
pub(crate) struct Radial {
    /// The volume of a cell over the unit volume. On a uniform grid that is `|r| / h` if it is
    /// axisymmetric, and otherwise 1.
    pub weight: Profile,
    /// One over the weight, and zero on the axis.
    pub inverse_weight: Profile,
    /// `h / r`, and zero on the axis; on a grid that is not axisymmetric, zero.
    pub hoop: Profile,
}

impl Radial {
    /// Site `i` of a block lies `radius(block, i)` of its cells from the axis.
    pub(crate) fn new<const D: usize>(
        geometry: Geometry,
        storage: &Storage<D>,
        radius: impl Fn(&Layout<D>, isize) -> f64,
    ) -> Self {
        let revolved = geometry == Geometry::Axisymmetric;
        let inverse = |r: f64| if r == 0.0 { 0.0 } else { 1.0 / r };
        let weight = |block: &Layout<D>, i: isize| {
            let scale = block.addressing().scale;
            scale.powi(D as i32) * if revolved { scale * radius(block, i).abs() } else { 1.0 }
        };
        let hoop = |block: &Layout<D>, i| if revolved { inverse(radius(block, i)) } else { 0.0 };
        Self {
            weight: Profile::over(storage, 0, &weight),
            inverse_weight: Profile::over(storage, 0, &|block, i| inverse(weight(block, i))),
            hoop: Profile::over(storage, 0, &hoop),
        }
    }
}
