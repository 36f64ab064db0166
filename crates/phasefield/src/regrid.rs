//! Taking an interface to another grid.

use tensio_discretization::{cell_gradient, dot, laplacian};
use tensio_mesh::{CellField, Grid, Interpolation, Levels, REACH, Regridding, kernel};

use crate::interface::Interface;
use crate::profile::bounded;
use crate::sides::clearance::Clearance;

/// The mean over the fine cells of a coarse one exceeds the value at its centre by this many times
/// `h^2 lap`.
const SPREAD_OF_CHILDREN: f64 = 1.0 / 32.0;

impl<const D: usize> Interface<D> {
    /// Lets the profile thicken wherever the grid is finer than the `wanted` levels, so that it can be
    /// coarsened later; see [`Interface::thin_leaves`].
    pub fn aim_for(&mut self, grid: &Grid<D>, wanted: &Levels<D>) {
        self.grading.taper.iter_mut().for_each(|taper| taper.aim_for(grid, wanted));
    }

    /// Moves to the new grid, with a band that covers all of it. Each coarse cell holds as much phi as
    /// its fine ones. Within it, they are shaped by psi, which the grid resolves far better.
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        let grid = regridding.to();
        self.contacts.regrid(regridding, &self.psi);
        self.solids.iter_mut().for_each(|solids| solids.regrid(regridding));
        let mut psi = self.deconvolved(regridding.from());
        regridding.carry(&mut psi, Interpolation::Cubic);
        regridding.carry(&mut self.phi, Interpolation::Constant);
        self.grading.regrid(regridding);
        let estimate = |c| self.grading.at(c).phase(psi[c]);
        let capacity = |c| bounded(estimate(c)) * (1.0 - bounded(estimate(c)));
        regridding.share_out(&mut self.phi, &estimate, &capacity);

        self.psi = psi;
        self.band = self.band.on(grid);
        self.clearance = Clearance::new(grid, |side| self.contacts.contains(side));
        self.outsides.iter_mut().for_each(|outside| outside.regrid(grid));
        self.contacts.update_reach(grid, &self.band);
        if self.lines().next().is_some() {
            // The lines are measured on the psi that has come along, so that their ghosts keep their slopes.
            for _ in 0..2 {
                let Self { band, psi, grading, contacts, .. } = self;
                contacts.fill_psi(grid, band, grading, psi, REACH);
                self.measure_contacts(grid);
            }
        }
        self.refresh(grid);
    }

    /// The psi of the profile whose means over the cells are phi: `phi - h^2 lap phi / 32`, in terms of psi.
    fn deconvolved(&self, grid: &Grid<D>) -> CellField<D> {
        let Self { phi, psi, grading, band, .. } = self;
        let mut sharper = psi.clone();
        band.cells().update(
            &mut sharper,
            kernel!(|c, own| {
                let (slope, h) = (cell_gradient(grid, psi, c), grid.cell_size(c));
                let bend = laplacian(grid, psi, c)
                    + (1.0 - 2.0 * phi[c]) * dot(slope, slope) / grading.at(c).epsilon();
                own - SPREAD_OF_CHILDREN * h * h * bend
            }),
        );
        sharper
    }
}
