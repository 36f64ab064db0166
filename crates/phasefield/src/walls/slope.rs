//! The slope of psi into a wall, around a contact line.
//!
//! The interface meets the wall at the angle theta, through the inner fluid, so on the line the slope is cos theta.
//! Around it, it is
//!
//! `cos theta (1 + k psi + (|grad psi| - 1))`,
//!
//! with the curvature k and `|grad psi|` both taken at the line.
//!
//! - The term in k keeps the other levels of psi parallel to the interface. Giving them all the same
//!   angle would make the curvature beside the wall wrong by its own size, and drive a steady flow.
//! - The last term allows for a moving line, which strains the profile. Without it the angle would
//!   change with the line's speed: in water and air at 55 to 85 degrees, by enough to drive the line on.
//!
//! On the line the interface has the normal `n = sin theta t - cos theta m`, where m is the wall's normal and t
//! points along the wall into the inner fluid. At a place where the wall has turned to m', `-n . m'` takes the place of cos theta.
//! So an interface goes on smoothly past a curved wall. At a sharp edge m turns within a cell or two, and the line
//! stays there over the whole range of Gibbs's inequality.

use serde::{Deserialize, Serialize};
use tensio_discretization::dot;
use tensio_mesh::Grid;

use super::cloud::{Cloud, Place, Terms, Vector, add_to};
use crate::local_thickness::LocalThickness;
use crate::sides::line_means::MIN_SLOPE_ALONG;
use crate::vector::length;

/// The slope differs from cos theta by at most this much. A moving contact line bends the interface
/// sharply, and the levels beside it are then not parallel. The value is chosen.
pub(crate) const MAX_CORRECTION: f64 = 0.2;
/// The slope fades between these distances from the interface, in eps. Further out psi levels off,
/// and a slope would lay a film along the wall. The distances are chosen.
pub(crate) const FADING: [f64; 2] = [7.0, 11.0];
/// The tail begins between these distances from the interface, in eps. Chosen.
const TAIL: [f64; 2] = [0.5, 2.0];
/// Within this many eps of the interface a place is given a slope for the step: it may come within [`FADING`].
pub(crate) const PREPARED: f64 = FADING[1] + 1.0;
/// Far from any line, the wall's own angle has this weight.
const LEAST_WEIGHT: f64 = 1e-8;
/// The floor of the length of the mean of the walls' normals.
pub(super) const LEAST_AGREEMENT: f64 = 0.5;

/// The line as one cell sees it, or a sum over cells. Each term is multiplied by the weight before it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct LineSample {
    pub weight: f64,
    /// n and m.
    pub normal: Vector,
    pub wall_normal: Vector,
    /// `(|grad psi| - 1) cos theta`.
    pub strain: f64,
    pub bend_weight: f64,
    /// `k cos theta` for an interface of curvature k. It is measured further from the wall.
    pub bend: f64,
}

impl Terms for LineSample {
    fn size(&self) -> f64 {
        self.weight + self.bend_weight
    }

    #[inline(always)]
    fn add(&mut self, weight: f64, _: Vector, other: &Self) {
        self.weight += weight * other.weight;
        add_to(&mut self.normal, weight, other.normal);
        add_to(&mut self.wall_normal, weight, other.wall_normal);
        self.strain += weight * other.strain;
        self.bend_weight += weight * other.bend_weight;
        self.bend += weight * other.bend;
    }
}

/// The terms of the slope, `cosine + bend psi + strain`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slope {
    pub cosine: f64,
    pub bend: f64,
    pub strain: f64,
    /// The slope of psi along the wall, at the place itself.
    pub along: f64,
}

impl Slope {
    /// The slope where psi on the wall is `on_wall`, before it fades.
    ///
    /// In the tail ahead of a wedge it is lowered if psi falls too gently along the wall, so that the levels keep their
    /// angle. With a fixed slope nothing would steepen that tail again: it would part from the line, and gather into
    /// specks that stir the gas.
    pub(crate) fn at(self, thickness: LocalThickness, on_wall: f64) -> f64 {
        let correction = (self.bend * on_wall + self.strain).clamp(-MAX_CORRECTION, MAX_CORRECTION);
        let slope = (self.cosine + correction).clamp(-1.0, 1.0);
        if on_wall * slope >= 0.0 {
            return slope;
        }
        let sine = |cosine: f64| (1.0 - cosine * cosine).sqrt();
        let lack = (sine(slope) - self.along) / sine(self.cosine).max(MIN_SLOPE_ALONG);
        slope * (1.0 - thickness.ramp(on_wall, TAIL) * lack.clamp(0.0, 1.0))
    }
}

impl Cloud<LineSample> {
    /// The slope at a `place` with cells of size `h`. Far from any line it is `cosine`.
    pub(super) fn slope_at<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        place: Place,
        h: f64,
        cosine: f64,
    ) -> Slope {
        if self.is_empty() {
            return Slope { cosine, ..Slope::default() };
        }
        let mut sum = self.sum_near(grid, place, h);
        add_to(&mut sum.normal, -LEAST_WEIGHT * cosine, place.normal);
        add_to(&mut sum.wall_normal, LEAST_WEIGHT, place.normal);
        // Round an edge the mean of n is as much too short as that of m.
        let weight = sum.weight + LEAST_WEIGHT;
        let cosine =
            -dot(sum.normal, place.normal) / length(sum.wall_normal).max(LEAST_AGREEMENT * weight);
        Slope {
            cosine: cosine.clamp(-1.0, 1.0),
            bend: sum.bend / (sum.bend_weight + LEAST_WEIGHT),
            strain: sum.strain / weight,
            along: 0.0,
        }
    }
}
