//! `dc/dt + div(u c) = 0` within the band, without ever making c negative.

use tensio_discretization::{divergence, ssp_stages, upwind5};
use tensio_mesh::{Band, Cell, CellField, Face, FaceField, Grid, REACH, kernel, sum_axes};
use tensio_phasefield::Carrier;

/// The largest Courant number of a stage, per axis. The profile falls by half from a cell centre
/// to its face, so at this number the limiter leaves a healthy profile alone.
const STAGE_COURANT: f64 = 0.3;
/// A cell gives up at most this share of its content; rounding must not overdraw it.
const NEARLY_ALL: f64 = 1.0 - 1e-12;

#[derive(Clone, Debug)]
pub(crate) struct Advection<const D: usize> {
    initial: CellField<D>,
    flux: FaceField<D>,
    /// The share of its outgoing fluxes that each cell can afford.
    afforded: CellField<D>,
}

impl<const D: usize> Advection<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self { initial: CellField::new(grid), flux: FaceField::new(grid), afforded: CellField::new(grid) }
    }

    /// Returns what left the domain.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        band: &Band<D>,
        amount: &mut CellField<D>,
        Carrier { velocity: u, step, .. }: Carrier<D>,
    ) -> f64 {
        let Self { initial, flux, afforded } = self;
        let h = grid.spacing();
        let speed = band.faces().largest(kernel!(|f| u[f].abs()));
        if speed == 0.0 {
            return 0.0;
        }
        band.cells().fill(initial, kernel!(|c| amount[c]));
        let mut outflow = 0.0;
        for stage in ssp_stages(step.step(), STAGE_COURANT * h / speed) {
            grid.mirror(amount, REACH);
            band.faces().fill(
                flux,
                kernel!(|f| {
                    let carried = u[f] * upwind5(amount, f, u[f]);
                    if band.surrounds(f) { carried } else { 0.0 }
                }),
            );
            band.cells().fill(
                afforded,
                kernel!(|c: Cell<D>| {
                    let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * flux[f]);
                    let leaving = sum_axes::<D, f64>(kernel!(|a| {
                        through(c.upper(a)).max(0.0) - through(c.lower(a)).min(0.0)
                    }));
                    let held = NEARLY_ALL * h / stage.step() * grid.weight::<f64, _>(c) * amount[c].max(0.0);
                    if leaving > held { held / leaving } else { 1.0 }
                }),
            );
            grid.mirror(afforded, 1);
            let limited = kernel!(|f: Face<D>| {
                let (forward, backward) = (afforded[f.below()], afforded[f.above()]);
                flux[f] * if flux[f] > 0.0 { forward } else { backward }
            });
            let update = kernel!(|c, amount| stage.advance(initial[c], amount, -divergence(grid, c, limited)));
            band.cells().update(amount, update);
            outflow = stage.advance(0.0, outflow, grid.outflow(band.faces(), limited));
        }
        outflow
    }
}
