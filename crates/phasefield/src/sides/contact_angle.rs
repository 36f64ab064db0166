//! The [slope of psi](crate::walls::slope) on a side that has a contact angle.

use tensio_mesh::{Face, Grid, Regridding, Side};

use super::line_means::{InterfaceView, slope_along};
use crate::vector::length;
use crate::walls::cloud::Place;
use crate::walls::line::Line;
use crate::walls::shore::inward;
use crate::walls::slope::{PREPARED, Slope};

#[derive(Clone, Debug)]
pub(crate) struct ContactAngle<const D: usize> {
    side: Side,
    pub(super) line: Line<D>,
    /// For each of the block's faces on the side.
    slopes: Vec<Slope>,
}

impl<const D: usize> ContactAngle<D> {
    pub(crate) fn new(side: Side, line: Line<D>) -> Self {
        Self { side, line, slopes: Vec::new() }
    }

    pub(super) fn regrid(&mut self, regridding: &Regridding<D>) {
        self.line.regrid(regridding);
        self.slopes.clear();
    }

    /// Measures the angle, the curvature and the strain at the contact line.
    pub(super) fn measure(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        let Self { side, line, slopes } = self;
        line.measure(grid, view);
        let slope = |face: Face<D>| {
            let c = side.cell(face, 0);
            if !view.band.holds(c) || view.psi[c].abs() > PREPARED * view.grading.at(c).epsilon() {
                return Slope::default();
            }
            let (point, h) = (grid.position(face), grid.cell_size(face));
            let (normal, cosine) = (inward(*side), line.law_at(0, point).cosine());
            let along = length(slope_along(grid, *side, c, |c| view.psi[c]));
            Slope { along, ..line.slope_at(grid, Place::new(point, normal), h, cosine) }
        };
        slopes.clear();
        slopes.extend(grid.faces_on(*side).map(slope));
    }

    /// The terms of the slope on the block's face `number`.
    pub(super) fn slope(&self, number: usize) -> Slope {
        self.slopes.get(number).copied().unwrap_or_default()
    }
}
