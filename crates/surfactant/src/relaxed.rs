//! One step of the method that relaxes the surfactant onto the interface.

use tensio_mesh::{CellField, Grid, REACH, kernel};
use tensio_phasefield::{Carrier, Interface, StressProfile, on_interface};

use crate::advection::Advection;
use crate::holes::fill_holes;
use crate::scratch::Scratch;
use crate::sheet::Sheet;
use crate::spreading::Spreading;

#[derive(Clone, Debug)]
pub(crate) struct Relaxed<const D: usize> {
    sheet: Sheet<D>,
    advection: Advection<D>,
    diffusivity: f64,
    scratch: Scratch<D>,
    /// Gamma at the nearest point of the interface.
    pub extended: CellField<D>,
}

impl<const D: usize> Relaxed<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        gamma: &CellField<D>,
        diffusivity: f64,
        weighting: StressProfile,
    ) -> Self {
        Self {
            sheet: Sheet::new(grid, interface, weighting),
            advection: Advection::new(grid),
            diffusivity,
            scratch: Scratch::new(grid),
            extended: gamma.clone(),
        }
    }

    pub(crate) fn delta(&self) -> &CellField<D, f32> {
        &self.sheet.delta
    }

    /// Advances c and Gamma. Returns what left the domain.
    pub(crate) fn advance(
        &mut self,
        (grid, interface): (&Grid<D>, &Interface<D>),
        (amount, gamma): (&mut CellField<D>, &mut CellField<D>),
        carrier: Carrier<D>,
        relaxation_speed: f64,
    ) -> f64 {
        let Self { sheet, advection, diffusivity, scratch, extended } = self;
        let (band, epsilon) = (interface.band(), interface.thickness().epsilon());
        let step = carrier.step.step();
        sheet.follow(grid, interface, carrier.velocity);
        sheet.measure_defect(grid, interface, &mut scratch.cells[2]);
        let outflow = advection.advance(grid, band, (amount, gamma), (sheet, step), scratch);
        let spreading = Spreading { diffusivity: *diffusivity, across: relaxation_speed * epsilon };
        spreading.advance(
            (grid, interface, sheet),
            (amount, gamma),
            (advection.advected(), step),
            scratch,
        );
        if fill_holes(grid, band, amount, &mut scratch.cells) {
            band.cells().fill(gamma, kernel!(|c| amount[c] / sheet.delta.at(c)));
        }
        advection.finish(band, amount);

        grid.mirror(gamma, REACH);
        band.cells().fill(extended, kernel!(|c| on_interface(grid, interface, gamma, c)));
        outflow
    }
}
