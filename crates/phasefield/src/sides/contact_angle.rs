//! The slope of psi at a wall with a contact angle.
//!
//! The interface meets the wall at the angle theta, through the inner fluid, so on the contact line
//! the outward slope of psi is cos theta. Around the line it is
//!
//! `d psi/dn = cos theta (1 + k psi + (|grad psi| - 1))`,
//!
//! with the curvature k and `|grad psi|` both taken at the line.
//!
//! - The term in k keeps the other levels of psi parallel to the interface. Giving them all the same
//!   angle would make the curvature beside the wall wrong by its own size, and drive a steady flow.
//! - The last term allows for a moving line, which strains the profile. Without it the angle would
//!   change with the line's speed: in water and air at 55 to 85 degrees, by enough to drive the line on.

use tensio_discretization::cell_gradient;
use tensio_mesh::{Cell, Face, Grid, Regridding, Side};

use super::line_means::{InterfaceView, LineMean, LineMeans, psi_on_side};
use crate::vector::length;
use crate::walls::line::Line;

/// The slope differs from cos theta by at most this much. A moving contact line bends the interface
/// sharply, and the levels beside it are then not parallel. The value is chosen.
pub(super) const MAX_CORRECTION: f64 = 0.2;

/// The slope fades between these distances from the interface, in eps. Further out psi levels off,
/// and a slope would lay a film along the wall. The distances are chosen.
pub(crate) const FADING: [f64; 2] = [7.0, 11.0];
/// It fades sooner in the tail that a wedge lays along a wall. That tail is drawn in only as fast as it is steeper than
/// its ghosts, so a receding line would leave it behind in wisps. Chosen: a nearer fading drives currents at the line.
/// A side with one static angle on a uniform grid keeps the usual fading, and so its results.
pub(crate) const WEDGE_FADING: [f64; 2] = [4.0, 8.0];

/// The cosine plus a bounded `correction`.
pub(crate) fn corrected_slope(cosine: f64, correction: f64) -> f64 {
    (cosine + correction.clamp(-MAX_CORRECTION, MAX_CORRECTION)).clamp(-1.0, 1.0)
}

#[derive(Clone, Debug)]
pub(crate) struct ContactAngle<const D: usize> {
    side: Side,
    /// For each of the block's faces on the side, or a single one for all.
    cosines: Vec<f64>,
    /// If the angle follows a law.
    pub(super) line: Option<Box<Line<D>>>,
    /// Their value is the strain `(|grad psi| - 1) cos theta`.
    means: LineMeans<D>,
}

impl<const D: usize> ContactAngle<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side, radians: f64) -> Self {
        Self { side, cosines: vec![radians.cos()], line: None, means: LineMeans::new(grid, side) }
    }

    pub(crate) fn with_line(grid: &Grid<D>, side: Side, line: Line<D>) -> Self {
        let (cosines, means) = (vec![0.0], LineMeans::new(grid, side));
        Self { side, cosines, line: Some(Box::new(line)), means }
    }

    pub(super) fn regrid(&mut self, regridding: &Regridding<D>) {
        self.means = LineMeans::new(regridding.to(), self.side);
        if let Some(line) = &mut self.line {
            line.regrid(regridding);
            self.cosines = vec![0.0];
        }
    }

    /// Between which distances the slope fades on face `number`, where the distance is `psi`.
    pub(super) fn fading(&self, grid: &Grid<D>, number: usize, psi: f64) -> [f64; 2] {
        let is_ahead_of_wedge = psi * cosine_on(&self.cosines, number) < 0.0;
        if is_ahead_of_wedge && (grid.is_refined() || self.line.is_some()) {
            WEDGE_FADING
        } else {
            FADING
        }
    }

    /// Measures the angle, the curvature and the strain at the contact line.
    pub(super) fn measure(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        let Self { side, cosines, line, means } = self;
        if let Some(line) = line {
            line.measure(grid, view);
            let normal = std::array::from_fn(|a| -side.outward() * f64::from(a == side.axis));
            let mut cosine = |face: Face<D>| {
                let (point, h) = (grid.position(face), grid.cell_size(face));
                let own = line.law_at(0, point).cosine();
                line.slope_at(grid, point, normal, h, own).cosine
            };
            cosines.clear();
            cosines.extend(
                grid.faces_on(*side).map(|f| if view.band.touches(f) { cosine(f) } else { 0.0 }),
            );
        }
        let strain = |number: usize, face: Face<D>| {
            let steepness = length(cell_gradient(grid, view.psi, side.cell(face, 0)));
            cosine_on(cosines, number) * (steepness - 1.0)
        };
        means.measure(grid, view, strain);
    }

    /// The outward slope of `psi` at `face`, which is the block's face `number` on the wall.
    pub(super) fn slope(
        &self,
        grid: &Grid<D>,
        number: usize,
        face: Face<D>,
        psi: impl Fn(Cell<D>) -> f64,
    ) -> f64 {
        let LineMean { bend, value: strain } = self.means.at(grid, face);
        let correction = bend * psi_on_side(self.side, face, psi) + strain;
        corrected_slope(cosine_on(&self.cosines, number), correction)
    }
}

fn cosine_on(cosines: &[f64], number: usize) -> f64 {
    cosines[number.min(cosines.len() - 1)]
}
