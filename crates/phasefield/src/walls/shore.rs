//! The cells of the fluid beside a wall, and what they see of psi on it.

use tensio_discretization::{cell_gradient, dot};
use tensio_mesh::{Cell, CellField, End, Grid, Side};

/// The shore is this many cells wide.
const WIDTH: f64 = 4.5;

/// Which walls a shore runs along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coast {
    Side(Side),
    Solids,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ShoreCell<const D: usize> {
    pub cell: Cell<D>,
    /// From the wall, in cells.
    pub distance: f64,
    /// The wall's normal m, into the fluid.
    pub normal: [f64; D],
    /// The number of the solid.
    pub body: usize,
}

/// psi at the foot of a [`ShoreCell`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Trace<const D: usize> {
    pub psi: f64,
    /// Its gradient along the wall, in the cell.
    pub along: [f64; D],
    /// How that gradient changes along m.
    pub turn: [f64; D],
    /// `|grad psi|` in the cell.
    pub steepness: f64,
}

impl Coast {
    /// This rank's cells.
    pub(super) fn shore<const D: usize>(self, grid: &Grid<D>) -> Vec<ShoreCell<D>> {
        let beside = |cell: Cell<D>| match self {
            Self::Side(side) => {
                let below = grid.domain_index(cell, side.axis) as f64 + 0.5;
                let above = grid.domain_count(cell, side.axis) as f64 - below;
                let distance = if side.end == End::Lower { below } else { above };
                let normal = std::array::from_fn(|a| -side.outward() * f64::from(a == side.axis));
                (distance < WIDTH).then_some(ShoreCell { cell, distance, normal, body: 0 })
            }
            Self::Solids => {
                let solids = grid.solids()?;
                let (distance, body) = (solids.distance().at(cell), solids.body(cell));
                let near = || ShoreCell { cell, distance, normal: solids.normal(cell), body };
                (distance > 0.0 && distance < WIDTH).then(near)
            }
        };
        grid.cells().sites().filter_map(beside).filter(|it| grid.is_in_fluid(it.cell)).collect()
    }
}

impl<const D: usize> ShoreCell<D> {
    /// The nearest point of the wall.
    pub(super) fn foot(&self, grid: &Grid<D>) -> [f64; D] {
        let (centre, gap) = (grid.position(self.cell), self.distance * grid.cell_size(self.cell));
        std::array::from_fn(|axis| centre[axis] - gap * self.normal[axis])
    }

    /// The part of a vector that lies along the wall.
    fn tangential(&self, vector: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| vector[axis] - dot(vector, self.normal) * self.normal[axis])
    }

    /// psi, continued linearly to the wall.
    pub(super) fn psi_on_wall(&self, grid: &Grid<D>, psi: &CellField<D>) -> f64 {
        let rise = dot(self.normal, cell_gradient(grid, psi, self.cell));
        psi[self.cell] - self.distance * grid.cell_size(self.cell) * rise
    }

    pub(super) fn trace(&self, grid: &Grid<D>, psi: &CellField<D>) -> Trace<D> {
        let (c, slope) = (self.cell, cell_gradient(grid, psi, self.cell));
        let rise = |c: Cell<D>| dot(self.normal, cell_gradient(grid, psi, c));
        let change =
            |a: usize| (rise(c.shift(a, 1)) - rise(c.shift(a, -1))) / (2.0 * grid.cell_size(c));
        Trace {
            psi: self.psi_on_wall(grid, psi),
            along: self.tangential(slope),
            turn: self.tangential(std::array::from_fn(change)),
            steepness: dot(slope, slope).sqrt(),
        }
    }

    /// The cosine of the angle that the levels of psi have a cell further from the wall, clear of its ghosts.
    pub(super) fn actual_cosine(&self, grid: &Grid<D>, psi: &CellField<D>) -> f64 {
        let step = |c: Cell<D>, axis: usize| c.shift(axis, self.normal[axis].round() as isize);
        let slope = cell_gradient(grid, psi, (0..D).fold(self.cell, step));
        (-dot(self.normal, slope)).clamp(-1.0, 1.0)
    }
}
