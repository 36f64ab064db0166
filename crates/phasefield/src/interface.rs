//! The state of the interface.

use tensio_discretization::mean;
use tensio_mesh::{Band, CellField, FaceField, Grid, REACH, kernel};

use crate::profile::Thickness;

/// The band holds every cell whose phi is further than this from 0 and 1.
const CORE: f64 = 1e-3;

/// The phase field, its distance function and the band of cells where they vary.
#[derive(Clone, Debug)]
pub struct Interface<const D: usize> {
    pub(crate) thickness: Thickness,
    pub(crate) phi: CellField<D>,
    pub(crate) psi: CellField<D>,
    pub(crate) band: Band<D>,
}

impl<const D: usize> Interface<D> {
    /// The equilibrium profile around the zero level of `distance`, which is positive inside.
    pub fn new(grid: &Grid<D>, thickness: Thickness, distance: &CellField<D>) -> Self {
        let mut phi = CellField::new(grid);
        for c in grid.cells().sites() {
            phi[c] = thickness.phase(distance[c]);
        }
        let mut interface =
            Self { thickness, phi, psi: CellField::new(grid), band: Band::new(grid) };
        interface.refresh(grid);
        interface
    }

    /// The width of the profile.
    #[inline(always)]
    pub fn thickness(&self) -> Thickness {
        self.thickness
    }

    /// The phase field, with its ghosts.
    #[inline(always)]
    pub fn phi(&self) -> &CellField<D> {
        &self.phi
    }

    /// The signed distance that phi implies, with its ghosts. It levels off in the bulk.
    #[inline(always)]
    pub fn psi(&self) -> &CellField<D> {
        &self.psi
    }

    /// The cells that the interface can reach within a step.
    #[inline(always)]
    pub fn band(&self) -> &Band<D> {
        &self.band
    }

    /// The largest component of `velocity` within the profile.
    pub fn speed_nearby(&self, velocity: &FaceField<D>) -> f64 {
        self.band.faces().largest(kernel!(|f| {
            // The tails count less and less, so that the result does not jump with the band.
            let phi = mean(&self.phi, f);
            velocity[f].abs() * (phi * (1.0 - phi) * CORE.recip()).min(1.0)
        }))
    }

    /// Narrows the band to the interface and `margin` cells around it.
    pub(crate) fn follow(&mut self, grid: &Grid<D>, margin: usize) {
        self.band.follow(grid, &self.phi, CORE..1.0 - CORE, margin);
        self.refresh(grid);
    }

    /// Derives psi and the ghosts after phi has changed.
    pub(crate) fn refresh(&mut self, grid: &Grid<D>) {
        let Self { thickness, phi, psi, band } = self;
        grid.mirror(phi, REACH);
        band.cells().fill(psi, kernel!(|c| thickness.distance(phi[c])));
        grid.mirror(psi, REACH);
    }
}
