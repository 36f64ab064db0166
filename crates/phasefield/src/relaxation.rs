//! Advection with a continuous relaxation of the profile:
//!
//! `d phi/dt + div(u phi) = gamma div(eps grad phi - phi (1 - phi) n)`.
//!
//! Since `phi (1 - phi) n = eps grad phi / |grad psi|`, the discrete relaxation flux vanishes
//! wherever psi is a distance, at any angle to the grid. Both terms advance in the same stages,
//! so there is no splitting error.

use tensio_discretization::{divergence, dot, face_gradient, jump, mean, ssp_stages, upwind5};
use tensio_mesh::{CellField, Face, FaceField, Grid, kernel};

use crate::interface::Interface;
use crate::profile::bounded;
use crate::transport::{Carrier, Dilatation};

/// gamma over the largest speed near the interface. Below 1 the profile's tails tear off.
const SPEED_RATIO: f64 = 2.0;
/// Cells kept between the profile and the edge of the band, beyond those that a step crosses.
const MARGIN: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Relaxation<const D: usize> {
    least_speed: f64,
    speed: f64,
    initial: CellField<D>,
    flux: FaceField<D>,
}

impl<const D: usize> Relaxation<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &mut Interface<D>, least_speed: f64) -> Self {
        interface.follow(grid, MARGIN);
        let (initial, flux) = (CellField::new(grid), FaceField::new(grid));
        Self { least_speed, speed: least_speed, initial, flux }
    }

    pub(crate) fn speed(&self) -> f64 {
        self.speed
    }

    /// Returns what left the domain.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        Carrier { velocity: u, dilatation, step }: Carrier<D>,
    ) -> f64 {
        let (h, dt) = (grid.spacing(), step.step());
        let flow_speed = interface.band.faces().largest(kernel!(|f| u[f].abs()));
        interface.follow(grid, MARGIN.saturating_add((flow_speed * dt / h).ceil() as usize));
        self.speed = self.least_speed.max(SPEED_RATIO * flow_speed);
        let diffusivity = self.speed * interface.thickness.epsilon();
        let euler_step = 1.0 / (2.0 * D as f64 * diffusivity / (h * h) + flow_speed / h);
        let swelling = if dilatation == Dilatation::Followed { 1.0 } else { 0.0 };

        let Self { initial, flux, .. } = self;
        interface.band.cells().fill(initial, kernel!(|c| interface.phi[c]));
        let mut outflow = 0.0;
        for stage in ssp_stages(dt, euler_step) {
            let Interface { phi, band, psi, .. } = interface;
            band.faces().fill(
                flux,
                kernel!(|f| {
                    let slope = face_gradient(grid, psi, f);
                    let steepness = dot(slope, slope).max(1e-12).sqrt();
                    let sharpening = (bounded(phi[f.above()]) - bounded(phi[f.below()])) / steepness;
                    let relaxation = diffusivity / h * (jump(phi, f) - sharpening);
                    let inside = u[f] * upwind5(phi, f, u[f]) - relaxation;
                    let at_edge = bulk_flux(phi, u, f);
                    if band.surrounds(f) { inside } else { at_edge }
                }),
            );
            band.cells().update(
                phi,
                kernel!(|c, phi| {
                    let source = swelling * phi * divergence(grid, c, kernel!(|f| u[f]));
                    stage.advance(initial[c], phi, source - divergence(grid, c, kernel!(|f| flux[f])))
                }),
            );
            outflow = stage.advance(0.0, outflow, grid.outflow(band.faces(), |f| flux[f]));
            interface.refresh(grid);
        }

        // The bulk takes up what the band's edge passes on, and the last trace of divergence
        // that a projection leaves: without it the integral of phi would not be exact.
        let Interface { phi, band, .. } = interface;
        let in_bulk = |f: Face<D>| if band.surrounds(f) { 0.0 } else { bulk_flux(phi, u, f) };
        outflow += dt * grid.outflow(grid.faces(), in_bulk);
        if dilatation == Dilatation::None {
            let step = kernel!(|c, phi| phi - dt * pure(phi) * divergence(grid, c, kernel!(|f| u[f])));
            band.bulk().update(phi, step);
            grid.mirror(phi, tensio_mesh::REACH);
        }
        outflow
    }
}

/// The fluid that phi is nearer to.
#[inline(always)]
fn pure(phi: f64) -> f64 {
    if phi > 0.5 { 1.0 } else { 0.0 }
}

#[inline(always)]
fn bulk_flux<const D: usize>(phi: &CellField<D>, u: &FaceField<D>, f: Face<D>) -> f64 {
    u[f] * pure(mean(phi, f))
}
