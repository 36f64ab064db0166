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
use tensio_mesh::{Cell, Face, Grid, Side};

use super::line_means::{InterfaceView, LineMean, LineMeans, psi_on_side};
use crate::vector::length;

/// The slope differs from cos theta by at most this much. A moving contact line bends the interface
/// sharply, and the levels beside it are then not parallel. The value is chosen.
pub(super) const MAX_CORRECTION: f64 = 0.2;

#[derive(Clone, Debug)]
pub(crate) struct ContactAngle<const D: usize> {
    side: Side,
    cosine: f64,
    /// Their value is the strain `(|grad psi| - 1) cos theta`.
    means: LineMeans<D>,
}

impl<const D: usize> ContactAngle<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side, radians: f64) -> Self {
        Self { side, cosine: radians.cos(), means: LineMeans::new(grid, side) }
    }

    pub(super) fn regrid(&mut self, grid: &Grid<D>) {
        self.means = LineMeans::new(grid, self.side);
    }

    /// Whether a place on the wall with this `psi` lies in the fluid that has the obtuse angle.
    pub(super) fn is_ahead_of_wedge(&self, psi: f64) -> bool {
        psi * self.cosine < 0.0
    }

    /// Measures the curvature and the strain at the contact line.
    pub(super) fn measure(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        let strain = |_, face: Face<D>| {
            self.cosine * (length(cell_gradient(grid, view.psi, self.side.cell(face, 0))) - 1.0)
        };
        self.means.measure(grid, view, strain);
    }

    /// The outward slope of `psi` at a face on the wall.
    pub(super) fn slope(&self, grid: &Grid<D>, face: Face<D>, psi: impl Fn(Cell<D>) -> f64) -> f64 {
        let LineMean { bend, value: strain } = self.means.at(grid, face);
        let correction = bend * psi_on_side(self.side, face, psi) + strain;
        (self.cosine + correction.clamp(-MAX_CORRECTION, MAX_CORRECTION)).clamp(-1.0, 1.0)
    }
}
