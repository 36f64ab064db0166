//! What flows in through an open side or an inflow: what stood there at the start.
//!
//! The ghosts mirror the inside, so that whatever leaves does so undisturbed. Alone they would let
//! a splash that touches an open top draw in its own fluid without end.

use tensio_mesh::{BoundaryKind, Cell, CellField, End, Face, FaceField, Grid, Side};

#[derive(Clone, Copy, Debug)]
struct Gate<const D: usize> {
    face: Face<D>,
    cell: Cell<D>,
    outward: f64,
    value: f64,
}

/// The first values of a field beside the sides that fluid can cross.
#[derive(Clone, Debug)]
pub struct FarField<const D: usize>(Vec<Gate<D>>);

impl<const D: usize> FarField<D> {
    /// Records `field`.
    pub fn new(grid: &Grid<D>, field: &CellField<D>) -> Self {
        let is_crossed =
            |side: &Side| matches!(grid.boundary(*side), BoundaryKind::Open | BoundaryKind::Inflow);
        let gates = Side::all(D).filter(is_crossed).flat_map(|side| {
            grid.faces().on_side(side).map(move |face| {
                let cell = if side.end == End::Lower { face.above() } else { face.below() };
                Gate { face, cell, outward: side.outward(), value: field[cell] }
            })
        });
        Self(gates.collect())
    }

    /// Exchanges the mirror image that `velocity` brings in over `step` for the far field.
    /// Returns the integral that `field` loses by it.
    pub fn admit(
        &self,
        grid: &Grid<D>,
        field: &mut CellField<D>,
        velocity: &FaceField<D>,
        step: f64,
    ) -> f64 {
        let mut lost = 0.0;
        for &Gate { face, cell, outward, value } in &self.0 {
            let share = (-outward * velocity[face] * step / grid.spacing()).clamp(0.0, 1.0);
            let change = share * (value - field[cell]);
            field[cell] += change;
            lost -= change * grid.weight::<f64, _>(cell);
        }
        lost * grid.unit_volume()
    }
}
