//! Repairing the slight undershoot that diffusion leaves ahead of a sharp front.
//!
//! A cell with a negative amount borrows the deficit from its neighbours, in proportion to what
//! they hold. Each loan is a flux across a face, so the total is unchanged. None crosses a seam between levels.

use tensio_mesh::{AtCell, Cell, CellField, Face, Grid, Interpolation, Region, kernel, sum_axes};

/// A deficit that its neighbours cannot cover moves one cell a pass, so this is how far it can travel.
/// Chosen, to bound the cost.
const MAX_PASSES: usize = 40;
/// A deficit below this share of the largest amount is rounding, and is left alone.
const NEGLIGIBLE: f64 = 1e-14;

/// Makes `amount` non-negative in `cells`. Loans cross each face in proportion to `opening`.
/// Returns whether anything changed.
pub(crate) fn repair_undershoots<const D: usize>(
    grid: &Grid<D>,
    cells: &Region<AtCell, D>,
    opening: impl Fn(Face<D>) -> f64 + Sync,
    amount: &mut CellField<D>,
) -> bool {
    // `stock` is what a cell can lend, and `claim` the share of its neighbours' stock that it borrows.
    let (claim, stock) = (&mut *grid.scratch_cells(), &mut *grid.scratch_cells());
    let negligible = NEGLIGIBLE * cells.largest(kernel!(|c| amount[c]));
    let open = kernel!(|f: Face<D>| opening(f) * grid.weight::<f64, _>(f));
    let neighbour_sum = kernel!(|q: &CellField<D>, c: Cell<D>| {
        let sum = sum_axes::<D, f64>(kernel!(
            |a| open(c.lower(a)) * q[c.shift(a, -1)] + open(c.upper(a)) * q[c.shift(a, 1)]
        ));
        sum * grid.inverse_weight::<f64, _>(c)
    });
    for pass in 0..MAX_PASSES {
        if cells.largest(kernel!(|c| -amount[c])) <= negligible {
            return pass > 0;
        }
        // The floor shares a deficit evenly among neighbours that hold nothing.
        cells.fill(stock, kernel!(|c| amount[c].max(negligible).max(f64::MIN_POSITIVE.sqrt())));
        grid.mirror_across(stock, 1, Interpolation::Zero);
        cells.fill(
            claim,
            kernel!(|c| {
                let (deficit, lenders) = ((-amount[c]).max(0.0), neighbour_sum(stock, c));
                if lenders > 0.0 { deficit / lenders } else { 0.0 }
            }),
        );
        grid.mirror_across(claim, 1, Interpolation::Zero);
        cells.update(
            amount,
            kernel!(|c, amount| amount + claim[c] * neighbour_sum(stock, c)
                - stock[c] * neighbour_sum(claim, c)),
        );
    }
    true
}
