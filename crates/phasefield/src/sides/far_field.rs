//! The values of a field that enter through open sides and inflows.
//!
//! The ghosts mirror the inside, so that whatever leaves does so undisturbed. Where fluid enters, the
//! flux uses a stored value instead, at first the one that lay there at t = 0. With the ghosts' value,
//! a splash that touches an open top would draw in its own fluid without end.

use tensio_mesh::{
    Cell, CellField, CellIndex, End, Face, FaceField, Grid, Real, Recall, Side, SideRecord,
};

/// A face on a side that fluid can cross.
#[derive(Clone, Copy, Debug)]
pub struct Gate<const D: usize> {
    /// The side.
    pub side: Side,
    /// The field's value in the fluid that enters.
    pub value: f64,
    /// The speed at which the interface nearby enters, and its surfactant with it, over the inflow's
    /// mean speed across the profile. It is 1 at first, and is read only from the
    /// [phase field's gates](crate::PhaseTransport::gates).
    pub rim_speed: f64,
    /// The cell inside the face.
    index: CellIndex<D>,
    /// Its place among the gates, which is the same for every field.
    number: usize,
}

impl<const D: usize> Gate<D> {
    /// The face.
    #[inline(always)]
    pub fn face(&self, grid: &Grid<D>) -> Face<D> {
        let (cell, Side { axis, end }) = (self.index.cell(grid), self.side);
        if end == End::Lower { cell.lower(axis) } else { cell.upper(axis) }
    }

    /// The cell inside the face, and the ghost outside it.
    #[inline(always)]
    pub fn cells(&self, grid: &Grid<D>) -> [Cell<D>; 2] {
        [self.index.cell(grid), self.side.cell(self.face(grid), -1)]
    }
}

/// The values of a field that enter through the sides that fluid can cross.
#[derive(Clone, Debug)]
pub struct FarField<const D: usize>(Vec<Gate<D>>, Vec<SideRecord<D, 1>>);

fn crossed_sides<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = Side> {
    Side::all(D).filter(|&side| grid.boundary(side).is_crossed())
}

fn gates<const D: usize>(grid: &Grid<D>) -> Vec<Gate<D>> {
    let faces =
        crossed_sides(grid).flat_map(|side| grid.faces_on(side).map(move |face| (side, face)));
    let gate = |(number, (side, face)): (usize, (Side, Face<D>))| Gate {
        side,
        value: 0.0,
        rim_speed: 1.0,
        index: CellIndex::new(side.cell(face, 0)),
        number,
    };
    faces.enumerate().map(gate).collect()
}

impl<const D: usize> FarField<D> {
    /// Takes the values that `field` has beside those sides.
    pub fn new(grid: &Grid<D>, field: &CellField<D>) -> Self {
        let mut far_field = Self(gates(grid), Vec::new());
        far_field.0.iter_mut().for_each(|gate| gate.value = field[gate.cells(grid)[0]]);
        far_field.record(grid);
        far_field
    }

    /// Makes the present values the ones that other grids get.
    pub(crate) fn record(&mut self, grid: &Grid<D>) {
        let on = |side: Side| {
            self.0.iter().filter(move |gate| gate.side == side).map(|gate| [gate.value])
        };
        self.1 = crossed_sides(grid).map(|side| SideRecord::new(grid, side, on(side))).collect();
    }

    /// Moves to another refined grid, with the values that the gates had at first.
    pub fn regrid(&mut self, grid: &Grid<D>) {
        self.0 = gates(grid);
        let values = self.1.iter().flat_map(|record| record.recall(grid, Recall::Linear));
        self.0.iter_mut().zip(values).for_each(|(gate, [value])| gate.value = value);
    }

    /// The gates of this block.
    pub fn gates(&self) -> &[Gate<D>] {
        &self.0
    }

    /// The gates, to change their values.
    pub fn gates_mut(&mut self) -> &mut [Gate<D>] {
        &mut self.0
    }

    /// The gates at which `velocity` points into the domain, each with its face.
    pub fn entering(
        &self,
        grid: &Grid<D>,
        velocity: &FaceField<D, impl Real>,
    ) -> impl Iterator<Item = (Face<D>, &Gate<D>)> {
        let faces = self.0.iter().map(move |gate| (gate.face(grid), gate));
        faces.filter(move |&(f, gate)| gate.side.outward() * velocity.at(f) < 0.0)
    }

    /// The gate that has the same face as `other`, which belongs to another field.
    pub(crate) fn at_face_of(&self, other: &Gate<D>) -> Option<&Gate<D>> {
        self.0.get(other.number)
    }
}
