//! The slope of psi at a wall with a contact angle.
//!
//! The interface meets the wall at the angle theta, through the inner fluid, so there psi rises out
//! of the domain at cos theta. The other levels of psi are parallel to the interface, and meet the
//! wall at other angles: for a cap of curvature k, the rise is `cos theta (1 + k psi)`. Giving them
//! all the same angle would make the curvature beside the wall wrong by as much as it is large, and
//! drive a steady flow.
//!
//! The wall cuts off one side of the profile, so the line does not move quite with the fluid that
//! its force acts on, and in water that would slowly feed a drop's oscillations. A little friction
//! outweighs it on a wall without slip: the rise falls by the speed at which the interface advances over the wall, divided by a speed that grows as
//! the cells shrink.

use tensio_discretization::{cell_gradient, cell_mean, dot, transverse_mean};
use tensio_mesh::{Band, BoundaryKind, Cell, CellField, Face, FaceField, Grid, Side, SideTable};

use crate::profile::Thickness;

/// The bend is averaged along the wall over this many cells each way.
const SPAN: isize = 14;
/// It changes the rise by at most this much. A moving contact line bends the interface sharply, and
/// the levels beside it are then not parallel.
const MOST_CHANGE: f64 = 0.2;
/// A slope along the wall below this gives no direction.
pub(crate) const LEVEL: f64 = 0.25;

/// What slows a contact line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Friction<'a, const D: usize> {
    pub velocity: &'a FaceField<D>,
    /// An interface this fast would change the rise by 1.
    pub speed: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct ContactAngle<const D: usize> {
    cosine: f64,
    /// For each face, sums over the contact line nearby: of a weight, of the weight times the bend
    /// `k cos theta`, and of the weight times what friction adds to the rise.
    bends: SideTable<D, 3>,
    spread: Vec<[f64; 3]>,
    /// The wall's velocity along itself, relative to the grid, at each of the block's faces.
    sliding: Vec<[f64; D]>,
}

impl<const D: usize> ContactAngle<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side, radians: f64) -> Self {
        let bends = SideTable::new(grid, side);
        let sliding = grid.faces_on(side).map(|_| [0.0; D]).collect();
        Self { cosine: radians.cos(), spread: bends.entries.clone(), bends, sliding }
    }

    /// Takes the wall's velocity from `u`, whose ghosts hold it, and from that of the grid.
    pub(crate) fn slide(&mut self, grid: &Grid<D>, side: Side, u: &FaceField<D>, frame: [f64; D]) {
        for (face, sliding) in grid.faces_on(side).zip(&mut self.sliding) {
            *sliding = std::array::from_fn(|axis| match axis == side.axis {
                true => 0.0,
                false => transverse_mean(u, face, axis) - frame[axis],
            });
        }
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
        friction: Option<Friction<D>>,
    ) {
        let friction = friction.filter(|_| grid.boundary(side) != BoundaryKind::Slip);
        let sample = |(face, sliding): (Face<D>, &[f64; D])| {
            let [first, second] = [0, 1].map(|layer| side.cell(face, layer));
            let share = thickness.density_step(0.25 * (psi[first] + psi[second]));
            let [near, far] = [first, second].map(|c| slope_along(grid, side, c, |c| psi[c]));
            let along: [f64; D] = std::array::from_fn(|a| 0.5 * (near[a] + far[a]));
            let change = (dot(near, along) - dot(far, along)) / grid.spacing();
            let weight = share * (1.0 - share);
            let drag = friction.map_or(0.0, |Friction { velocity, speed }| {
                let u = std::array::from_fn(|a| cell_mean(velocity, second, a) - sliding[a]);
                dot(u, cell_gradient(grid, psi, second)) / speed
            });
            (face, [weight, weight * change / dot(along, along).max(LEVEL * LEVEL), weight * drag])
        };
        let faces = grid.faces_on(side).zip(&self.sliding);
        self.bends.gather(grid, faces.filter(|&(face, _)| band.touches(face)).map(sample));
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
        let [weight, bend, drag] = self.bends.entries[self.bends.number(grid, face)];
        let change = if weight > 0.0 { (bend * level + drag) / weight } else { 0.0 };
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
