//! An Euler stage of advection in which no cell gives more than it holds.
//!
//! If the fluxes out of a cell would overdraw it, they are all scaled down by the same factor.

use tensio_discretization::{SspStage, divergence};
use tensio_mesh::{
    Band, Cell, CellField, Face, FaceField, Ghost, Grid, Interpolation, Real, kernel, sum_axes,
};

/// A cell gives up at most this share of its content; rounding must not overdraw it.
const NEARLY_ALL: f64 = 1.0 - 1e-12;

/// Where an amount lives.
#[derive(Clone, Copy)]
pub(crate) enum Extent<'a, const D: usize> {
    /// Near the interface.
    Band(&'a Band<D>),
    /// Everywhere.
    Domain,
}

/// Moves `amount` by `flux` over one stage. `saved` is the method's second register, which the caller
/// keeps between stages. Returns the rate of outflow.
pub(crate) fn advance_limited<const D: usize>(
    grid: &Grid<D>,
    extent: Extent<D>,
    stage: SspStage,
    flux: &mut FaceField<D, impl Real>,
    amount: &mut CellField<D>,
    saved: &mut CellField<D>,
) -> f64 {
    let (cells, faces, seams) = match extent {
        Extent::Band(band) => (band.cells(), band.faces(), band.seams(grid)),
        Extent::Domain => (grid.cells(), grid.faces(), grid.seams()),
    };
    seams.match_fluxes(flux);
    let flux = &*flux;
    if stage.saves() {
        cells.fill(saved, kernel!(|c| amount[c]));
    }
    // The share of its outgoing fluxes that each cell can afford.
    let afforded = &mut *grid.scratch_cells();
    let draining = NEARLY_ALL * grid.spacing() / stage.step();
    cells.fill(
        afforded,
        kernel!(|c: Cell<D>| {
            let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * flux.at(f));
            let leaving = sum_axes::<D, f64>(kernel!(|a| {
                through(c.upper(a)).max(0.0) - through(c.lower(a)).min(0.0)
            }));
            let held = draining * c.scale() * grid.weight::<f64, _>(c) * amount[c].max(0.0);
            if leaving > held { held / leaving } else { 1.0 }
        }),
    );
    // A flux that enters through a side has a ghost as its source. In the band it is limited like that
    // ghost's mirror image, and otherwise not at all.
    match extent {
        Extent::Band(band) => band.mirror_across(grid, afforded, 1, Interpolation::Constant),
        Extent::Domain => grid
            .fill_ghosts_across(afforded, 1, Interpolation::Constant, |_, _| Ghost::Constant(1.0)),
    }
    let limited = kernel!(|f: Face<D>| {
        let (forward, backward) = (afforded[f.below()], afforded[f.above()]);
        flux.at(f) * if flux.at(f) > 0.0 { forward } else { backward }
    });
    cells.update(
        amount,
        kernel!(|c, amount| stage.advance(saved[c], amount, -divergence(grid, c, limited))),
    );
    seams.reflux(&limited, &mut |c, rate| amount[c] += stage.advance(0.0, 0.0, rate));
    grid.outflow(faces, limited)
}
