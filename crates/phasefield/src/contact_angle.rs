//! The slope of psi at a wall with a contact angle.
//!
//! The interface meets the wall at the angle theta, through the inner fluid, so there psi rises out
//! of the domain at cos theta. The other levels of psi are parallel to the interface, and meet the
//! wall at other angles: for a cap of curvature k, the rise is `cos theta (1 + k psi)`. Giving them
//! all the same angle would make the curvature beside the wall wrong by as much as it is large, and
//! drive a steady flow.
//!
//! A moving line also strains the profile, so that `|grad psi|` is not 1, and the rise is scaled with
//! it. Otherwise the angle would change with the line's speed: in water and air at 55 to 85 degrees, by
//! enough to drive the line on.

use tensio_discretization::{cell_gradient, dot};
use tensio_mesh::{Band, Cell, CellField, Face, Grid, Side, SideTable};

use crate::profile::Thickness;
use crate::vector::length;

/// The bend is averaged along the wall over this many cells each way.
const SPAN: isize = 14;
/// It changes the rise by at most this much. A moving contact line bends the interface sharply, and
/// the levels beside it are then not parallel.
const MOST_CHANGE: f64 = 0.2;
/// A slope along the wall below this gives no direction.
pub(crate) const LEVEL: f64 = 0.25;

#[derive(Clone, Debug)]
pub(crate) struct ContactAngle<const D: usize> {
    cosine: f64,
    /// For each face, sums over the contact line nearby: of a weight, of the weight times the bend
    /// `k cos theta`, and of the weight times `(|grad psi| - 1) cos theta`.
    bends: SideTable<D, 3>,
    spread: Vec<[f64; 3]>,
}

impl<const D: usize> ContactAngle<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side, radians: f64) -> Self {
        let bends = SideTable::new(grid, side);
        Self { cosine: radians.cos(), spread: bends.entries.clone(), bends }
    }

    /// Measures the bend where the interface meets the wall. The levels further out cannot tell
    /// their own: on one side of the line, their nearest interface lies beyond the wall.
    pub(crate) fn measure(
        &mut self,
        grid: &Grid<D>,
        band: &Band<D>,
        side: Side,
        psi: &CellField<D>,
        thickness: Thickness,
    ) {
        let sample = |face: Face<D>| {
            let [first, second] = [0, 1].map(|layer| side.cell(face, layer));
            let share = thickness.density_step(0.25 * (psi[first] + psi[second]));
            let [near, far] = [first, second].map(|c| slope_along(grid, side, c, |c| psi[c]));
            let along: [f64; D] = std::array::from_fn(|a| 0.5 * (near[a] + far[a]));
            let change = (dot(near, along) - dot(far, along)) / grid.spacing();
            let weight = share * (1.0 - share);
            let bend = change / dot(along, along).max(LEVEL * LEVEL);
            let strain = self.cosine * (length(cell_gradient(grid, psi, first)) - 1.0);
            (face, [weight, weight * bend, weight * strain])
        };
        self.bends.gather(grid, grid.faces_on(side).filter(|&face| band.touches(face)).map(sample));
        for axis in (0..D).filter(|&axis| axis != side.axis) {
            self.spread.fill([0.0; 3]);
            for (number, entry) in
                self.bends.entries.iter().enumerate().filter(|(_, entry)| entry[0] > 0.0)
            {
                for steps in -SPAN..=SPAN {
                    let Some(next) = self.bends.neighbour(number, axis, steps) else { continue };
                    let share = ((SPAN + 1 - steps.abs()) as f64).powi(2);
                    self.spread[next] = [0, 1, 2].map(|k| self.spread[next][k] + share * entry[k]);
                }
            }
            std::mem::swap(&mut self.bends.entries, &mut self.spread);
        }
    }

    /// The outward slope of psi at a face on the wall, where psi is `level`.
    pub(crate) fn rise(&self, grid: &Grid<D>, face: Face<D>, level: f64) -> f64 {
        let [weight, bend, strain] = self.bends.entries[self.bends.number(grid, face)];
        let change = if weight > 0.0 { (bend * level + strain) / weight } else { 0.0 };
        (self.cosine + change.clamp(-MOST_CHANGE, MOST_CHANGE)).clamp(-1.0, 1.0)
    }
}

/// The part of the gradient that lies along `side`.
pub(crate) fn slope_along<const D: usize>(
    grid: &Grid<D>,
    side: Side,
    c: Cell<D>,
    psi: impl Fn(Cell<D>) -> f64,
) -> [f64; D] {
    std::array::from_fn(|a| {
        let difference =
            if a == side.axis { 0.0 } else { psi(c.shift(a, 1)) - psi(c.shift(a, -1)) };
        difference / (2.0 * grid.spacing())
    })
}
