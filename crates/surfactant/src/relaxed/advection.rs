//! `dc/dt + div(u c) = 0` within the band, without ever making c negative.

use tensio_discretization::{SspNumber, mean, ssp_stages, upwind5};
use tensio_mesh::{Archive, Band, CellField, Grid, Interpolation, REACH, Regridding, kernel};
use tensio_phasefield::{FarField, Interface};

use super::geometry::{StepCoefficients, SurfaceGeometry};
use crate::positivity::{Extent, advance_limited};
use crate::stencils::{half_step_factor, room};
use crate::step::InterfaceStep;
use crate::surface::Surface;

/// The largest Courant number of a stage, per axis. The profile falls by half from a cell centre
/// to its face, so at this number the limiter leaves an equilibrium profile alone.
const STAGE_COURANT: f64 = 0.3;

#[derive(Clone, Debug)]
pub(super) struct Advection<const D: usize> {
    /// What diffusion added to the advected amount in the last step.
    pub diffused: CellField<D, f32>,
    /// What the flow carries at a stage: c, plus the diffusion predicted for half the step. It is part
    /// of the state, because the stencils read its old values beyond the band.
    carried: CellField<D, f32>,
    /// The values of c that enter through the sides.
    far_field: FarField<D>,
}

impl<const D: usize> Advection<D> {
    /// `amount` is c at t = 0.
    pub(super) fn new(grid: &Grid<D>, interface: &Interface<D>, amount: &CellField<D>) -> Self {
        let mut per_fluid = grid.solids().map(|_| amount.clone());
        if let Some((field, solids)) = per_fluid.as_mut().zip(grid.solids()) {
            solids.wall_cells().iter().for_each(|&c| field[c] /= room(grid.capacities(), c));
        }
        Self {
            diffused: CellField::new(grid),
            carried: CellField::new(grid),
            far_field: interface.far_field(grid, per_fluid.as_ref().unwrap_or(amount), |_| 0.0),
        }
    }

    pub(super) fn regrid(&mut self, regridding: &Regridding<D>) {
        regridding.carry(&mut self.diffused, Interpolation::Constant);
        self.carried = CellField::new(regridding.to());
        self.far_field.regrid(regridding.to());
    }

    pub(super) fn archive(&mut self, archive: &mut dyn Archive) {
        self.diffused.archive("surfactant.diffused", archive);
        self.carried.archive("surfactant.carried", archive);
    }

    /// Keeps the difference between the final `amount` and the `advected` one for the next step.
    pub(super) fn record_diffusion(
        &mut self,
        band: &Band<D>,
        advected: &CellField<D>,
        amount: &CellField<D>,
    ) {
        band.cells().fill(&mut self.diffused, kernel!(|c| (amount[c] - advected[c]) as f32));
    }

    /// Sets `advected` to what advection alone makes of c. Returns the integral that left the domain.
    pub(super) fn advance(
        &mut self,
        step: InterfaceStep<D>,
        geometry: &SurfaceGeometry<D>,
        coefficients: &StepCoefficients<D>,
        surface: &Surface<D>,
        advected: &mut CellField<D>,
    ) -> f64 {
        let Self { diffused, carried, far_field } = self;
        let InterfaceStep { grid, interface, phase, carrier } = step;
        let Surface { amount, coverage } = surface;
        let (u, correction) = (&*coefficients.velocity, &*coefficients.delta_correction);
        let (band, half_step) = (interface.band(), half_step_factor(carrier.step));
        band.cells().fill(advected, kernel!(|c| amount[c]));
        let speed = band.faces().largest(kernel!(|f| u.at(f).abs() / f.scale()));
        if speed == 0.0 {
            return 0.0;
        }
        // Single precision conserves c too: a rounded flux gives one cell what it takes from the other.
        let (flux, saved) = (&mut *grid.scratch_faces::<f32>(), &mut *grid.scratch_cells());
        let has_inflow = band.reaches_crossed_side(grid);
        let mut outflow = SspNumber::default();
        for stage in ssp_stages(carrier.step.step(), STAGE_COURANT * grid.spacing() / speed) {
            band.cells()
                .fill(carried, kernel!(|c| (advected[c] + half_step * diffused.at(c)) as f32));
            if let Some(solids) = grid.solids() {
                // The stencil sees the amount per volume of fluid, and in a solid the profile at equilibrium.
                for &c in solids.wall_cells().iter().filter(|&&c| band.holds(c)) {
                    carried[c] /= room(grid.capacities(), c) as f32;
                }
                let dry = solids.submerged_cells().iter().filter(|cell| cell.is_dry);
                for c in dry.map(|cell| cell.site).filter(|&c| band.holds(c)) {
                    carried[c] = coverage[c] as f32 * geometry.equilibrium_delta[c];
                }
            }
            band.mirror(grid, carried, REACH);
            band.faces().fill(
                flux,
                kernel!(|f| u[f]
                    * (upwind5(carried, f, u.at(f)) + mean(coverage, f) * correction.at(f)) as f32),
            );
            if has_inflow {
                for (f, gate) in far_field.entering(grid, u) {
                    // Most gates let in no surfactant, and are spared the look-up.
                    let rim_speed = if gate.value == 0.0 { 1.0 } else { phase.rim_speed_at(gate) };
                    flux[f] = u[f] * (rim_speed * gate.value) as f32;
                }
            }
            let rate = advance_limited(grid, Extent::Band(band), stage, flux, advected, saved);
            outflow.advance(stage, rate);
        }
        outflow.value()
    }
}
