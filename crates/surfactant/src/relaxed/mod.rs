//! The method that holds the surfactant on the interface by a relaxation along the normal:
//!
//! `dc/dt + div(u c) = div(delta (D grad Gamma + u_l eps n (n . grad Gamma)))`,
//!
//! with the levelling speed `u_l`. A step takes the interface's [`geometry`], computes the
//! [`advection`] alone, and feeds that as a source to the [`diffusion`].

mod advection;
mod diffusion;
mod geometry;
mod weighting;

pub use diffusion::levelling_speed;
use tensio_mesh::{Archive, CellField, Grid, Interpolation, REACH, Regridding, kernel};
use tensio_phasefield::{Interface, StressProfile, Thickness, on_interface, smooth_across};

use self::advection::Advection;
use self::diffusion::Diffusion;
use self::geometry::SurfaceGeometry;
use self::weighting::Weighting;
use crate::bulk::Exchange;
use crate::positivity::repair_undershoots;
use crate::regrid::carry_amount;
use crate::step::InterfaceStep;
use crate::surface::Surface;

#[derive(Clone, Debug)]
pub(crate) struct Relaxed<const D: usize> {
    geometry: SurfaceGeometry<D>,
    advection: Advection<D>,
    diffusivity: f64,
    /// A floor of `u_l`, which is also at least the profile's relaxation speed.
    pub levelling_speed: f64,
    /// Gamma at the nearest point of the interface. Each step derives it anew.
    pub extended_coverage: CellField<D>,
}

impl<const D: usize> Relaxed<D> {
    /// Also sets the amount of `surface` from its coverage.
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        surface: &mut Surface<D>,
        diffusivity: f64,
        weighting: StressProfile,
    ) -> Self {
        let Surface { amount, coverage } = surface;
        let mut extended_coverage = CellField::new(grid);
        interface.band().cells().fill(&mut extended_coverage, kernel!(|c| coverage[c]));
        let geometry = SurfaceGeometry::new(grid, interface, Weighting::new(weighting));
        grid.cells().fill(amount, kernel!(|c| geometry.delta.at(c) * coverage[c]));
        grid.solids().inspect(|solids| solids.dry_cells().fill(amount, kernel!(|_| 0.0)));
        grid.extend_into_solids(coverage);
        let advection = Advection::new(grid, interface, amount);
        Self { geometry, advection, diffusivity, levelling_speed: 0.0, extended_coverage }
    }

    /// Takes itself and `surface` to the grid to which `interface` has just moved.
    pub(crate) fn regrid(
        &mut self,
        regridding: &Regridding<D>,
        interface: &Interface<D>,
        surface: &mut Surface<D>,
    ) {
        let (grid, Surface { amount, coverage }) = (regridding.to(), surface);
        self.geometry = SurfaceGeometry::new(grid, interface, self.geometry.weighting);
        self.advection.regrid(regridding);
        regridding.carry(&mut self.extended_coverage, Interpolation::Constant);
        regridding.carry(coverage, Interpolation::Conservative);
        let delta = &self.geometry.delta;
        carry_amount(regridding, amount, &|c| delta.at(c), coverage);
        grid.cells().fill(coverage, kernel!(|c| amount[c] / delta.at(c)));
        grid.mirror_across(coverage, REACH, Interpolation::Constant);
        interface.band().extend(grid, coverage, REACH);
    }

    /// `ratio` is the inner density over the outer one.
    pub(crate) fn set_density_ratio(&mut self, thickness: Thickness, ratio: f64) {
        self.geometry.weighting.set_density_ratio(thickness, ratio);
    }

    /// What diffusion and adsorption added to c in the last step.
    pub(crate) fn diffused(&self) -> &CellField<D, f32> {
        &self.advection.diffused
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.geometry.archive(archive);
        self.advection.archive(archive);
    }

    /// Advances c and Gamma, and `exchange` with them. Returns the integral of c that left the domain.
    pub(crate) fn advance(
        &mut self,
        step: InterfaceStep<D>,
        surface: &mut Surface<D>,
        mut exchange: Option<&mut Exchange<D>>,
    ) -> f64 {
        let Self { geometry, advection, diffusivity, levelling_speed, extended_coverage } = self;
        let InterfaceStep { grid, interface, phase, carrier } = step;
        let (band, epsilon) = (interface.band(), interface.thickness().epsilon());
        let coefficients = geometry.update(grid, interface, carrier, phase.widening());

        let advected = &mut *grid.scratch_cells();
        let outflow = advection.advance(step, geometry, &coefficients, surface, advected);

        let for_adsorption = exchange.as_ref().map_or(0.0, |exchange| exchange.normal_diffusivity);
        let normal = for_adsorption.max(phase.relaxation_speed().max(*levelling_speed) * epsilon);
        let diffusion = Diffusion { isotropic: *diffusivity, normal };
        diffusion.advance(
            step,
            geometry,
            &coefficients,
            advected,
            surface,
            exchange.as_deref_mut(),
        );

        let Surface { amount, coverage } = surface;
        let has_exchange = exchange.is_some();
        if let Some(exchange) = exchange {
            exchange.repay_overshoot(kernel!(|_| 0.0), amount);
        }
        let aperture = grid.apertures();
        let opening = kernel!(|f| f64::from(band.surrounds(f)) * aperture.at(f));
        if repair_undershoots(grid, band.cells(), opening, amount) || has_exchange {
            band.cells().fill(coverage, kernel!(|c| amount[c] / geometry.delta.at(c)));
        }
        advection.record_diffusion(band, advected, amount);

        // The tension is taken from Gamma smoothed along the normal. Gamma at psi = 0 alone lags behind
        // its mean across the interface, and on a nearly inviscid fluid that lag would feed waves.
        band.extend(grid, coverage, REACH);
        let smoothed = advected;
        smooth_across(grid, interface, coverage, smoothed);
        band.cells()
            .fill(extended_coverage, kernel!(|c| on_interface(grid, interface, smoothed, c)));
        outflow
    }
}
