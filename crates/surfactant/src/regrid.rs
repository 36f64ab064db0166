//! Taking an amount to another grid.

use tensio_mesh::{Cell, CellField, Interpolation, Regridding};

/// Where the concentration is zero, a cell takes what is left over as if it were this.
const TRACE: f64 = 1e-30;

/// Moves `amount`, which is a `capacity` times a `concentration`, to the new grid. Those two are already
/// there. A coarse cell holds as much as its fine ones, which share that as the product says: the grid hardly
/// resolves the amount itself.
pub(crate) fn carry_amount<const D: usize>(
    regridding: &Regridding<D>,
    amount: &mut CellField<D>,
    capacity: &dyn Fn(Cell<D>) -> f64,
    concentration: &CellField<D>,
) {
    regridding.carry(amount, Interpolation::Constant);
    let estimate = |c: Cell<D>| capacity(c) * concentration[c].max(TRACE);
    regridding.share_out(amount, &estimate, &estimate);
}
