//! `dc/dt + div(u c) = 0` within the band, without ever making c negative.

use tensio_discretization::{divergence, mean, ssp_stages, upwind5};
use tensio_mesh::{Band, Cell, CellField, Face, Grid, REACH, kernel, sum_axes};

use crate::scratch::Scratch;
use crate::sheet::Sheet;

/// The largest Courant number of a stage, per axis. The profile falls by half from a cell centre
/// to its face, so at this number the limiter leaves a healthy profile alone.
const STAGE_COURANT: f64 = 0.3;
/// A cell gives up at most this share of its content; rounding must not overdraw it.
const NEARLY_ALL: f64 = 1.0 - 1e-12;

#[derive(Clone, Debug)]
pub(crate) struct Advection<const D: usize> {
    /// What advection alone makes of c.
    advected: CellField<D>,
    /// What diffusion added to that in the last step.
    diffused: CellField<D, f32>,
    last_step: f64,
    /// What the flow carries at a stage.
    carried: CellField<D, f32>,
}

impl<const D: usize> Advection<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self {
            advected: CellField::new(grid),
            diffused: CellField::new(grid),
            last_step: f64::INFINITY,
            carried: CellField::new(grid),
        }
    }

    /// c after the last [`Advection::advance`], without diffusion.
    pub(crate) fn advected(&self) -> &CellField<D> {
        &self.advected
    }

    /// Notes what diffusion has added.
    pub(crate) fn finish(&mut self, band: &Band<D>, amount: &CellField<D>) {
        let Self { advected, diffused, .. } = self;
        band.cells().fill(diffused, kernel!(|c| (amount[c] - advected[c]) as f32));
    }

    /// Starts from c and Gamma. Returns what left the domain.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        band: &Band<D>,
        (initial, gamma): (&CellField<D>, &CellField<D>),
        (Sheet { velocity: u, defect, .. }, step): (&Sheet<D>, f64),
        Scratch { flux, cells: [saved, afforded, _] }: &mut Scratch<D>,
    ) -> f64 {
        let Self { advected: amount, diffused, last_step, carried } = self;
        let h = grid.spacing();
        // The flow also carries what diffusion adds during the step; half of it, on average.
        let lead = 0.5 * (step / std::mem::replace(last_step, step)).min(2.0);
        band.cells().fill(amount, kernel!(|c| initial[c]));
        let speed = band.faces().largest(kernel!(|f| u.at(f).abs()));
        if speed == 0.0 {
            return 0.0;
        }
        let mut outflow = [0.0; 2];
        for stage in ssp_stages(step, STAGE_COURANT * h / speed) {
            if stage.saves() {
                band.cells().fill(saved, kernel!(|c| amount[c]));
            }
            band.cells().fill(carried, kernel!(|c| (amount[c] + lead * diffused.at(c)) as f32));
            grid.mirror(carried, REACH);
            band.faces().fill(
                flux,
                kernel!(|f| u[f]
                    * (upwind5(carried, f, u.at(f)) + mean(gamma, f) * defect.at(f)) as f32),
            );
            // The share of its outgoing fluxes that each cell can afford.
            band.cells().fill(
                afforded,
                kernel!(|c: Cell<D>| {
                    let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * flux.at(f));
                    let leaving = sum_axes::<D, f64>(kernel!(|a| {
                        through(c.upper(a)).max(0.0) - through(c.lower(a)).min(0.0)
                    }));
                    let held = NEARLY_ALL * h / stage.step()
                        * grid.weight::<f64, _>(c)
                        * amount[c].max(0.0);
                    if leaving > held { held / leaving } else { 1.0 }
                }),
            );
            grid.mirror(afforded, 1);
            let limited = kernel!(|f: Face<D>| {
                let (forward, backward) = (afforded[f.below()], afforded[f.above()]);
                flux.at(f) * if flux[f] > 0.0 { forward } else { backward }
            });
            let update =
                kernel!(|c, amount| stage.advance(saved[c], amount, -divergence(grid, c, limited)));
            band.cells().update(amount, update);
            outflow = stage.advance_number(outflow, grid.outflow(band.faces(), limited));
        }
        outflow[1]
    }
}
