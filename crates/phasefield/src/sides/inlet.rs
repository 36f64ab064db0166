//! Which fluid enters through each face of an inflow.

use tensio_discretization::{Patch, cell_gradient, dot};
use tensio_mesh::{Face, Grid, Recall, Side, SideRecord};

use super::far_field::Gate;
use super::nozzle::{entering, rim_near};
use super::rim::Rim;
use crate::interface::Interface;
use crate::profile::Thickness;
use crate::vector::{difference, padded};

/// Functions are sampled at least this many cells inside the edge of a side.
const EDGE: f64 = 1e-4;

/// The initial psi at the centre of a face, continued linearly.
#[derive(Clone, Copy, Debug)]
struct Plane<const D: usize> {
    psi: f64,
    slope: [f64; D],
}

/// A side with a given velocity, through which either fluid may enter. It sets the values of the
/// [phase field's gates](crate::PhaseTransport::gates_mut).
///
/// Its methods take the velocity across the side, positive along the side's axis, as a function of
/// position. They sample every function on the side alone.
#[derive(Clone, Debug)]
pub struct Inlet<const D: usize> {
    side: Side,
    /// For each of the block's faces on the side.
    planes: Vec<Plane<D>>,
    /// Their slopes, and then psi.
    record: SideRecord<D, 4>,
    /// The line where the two fluids meet, as each of those faces sees it.
    rims: Vec<Option<Rim<D>>>,
    is_rim_known: bool,
}

impl<const D: usize> Inlet<D> {
    /// The inlet on `side`, of an interface that is at its start.
    pub fn new(grid: &Grid<D>, interface: &Interface<D>, side: Side) -> Self {
        let psi = interface.psi();
        let plane = |face: Face<D>| {
            let [first, second] = [0, 1].map(|layer| side.cell(face, layer));
            let slope = cell_gradient(grid, psi, first);
            Plane { psi: 1.5 * psi[first] - 0.5 * psi[second], slope }
        };
        let planes: Vec<Plane<D>> = grid.faces_on(side).map(plane).collect();
        let numbers = planes.iter().map(|&Plane { psi, slope }| {
            let [x, y, z] = padded(slope);
            [x, y, z, psi]
        });
        let record = SideRecord::new(grid, side, numbers);
        Self { side, rims: vec![None; planes.len()], planes, record, is_rim_known: false }
    }

    /// Moves to another refined grid. The gates must then be set again.
    pub fn regrid(&mut self, grid: &Grid<D>) {
        let plane = |[x, y, z, psi]: [f64; 4]| Plane { psi, slope: padded([x, y, z]) };
        self.planes = self.record.recall(grid, Recall::Linear).into_iter().map(plane).collect();
        (self.rims, self.is_rim_known) = (vec![None; self.planes.len()], false);
    }

    /// Lets in the fluids that lay along the side at the start, where the interface cut it.
    pub fn continue_interface(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        gates: &mut [Gate<D>],
        velocity: impl Fn([f64; D]) -> f64,
    ) {
        let side = self.side;
        for (number, gate) in gates.iter_mut().filter(|gate| gate.side == side).enumerate() {
            if interface.fluid_beyond(side, number).is_none() {
                let (Plane { psi, slope }, centre) =
                    (self.planes[number], grid.position(gate.face(grid)));
                let level = |point: [f64; D]| psi + dot(slope, difference(point, centre));
                let thickness = interface.grading().nominal(grid, gate.cells(grid)[0]);
                let face = InletFace { grid, thickness, number, gate };
                self.set_gate(face, level, Some(psi), &velocity);
            }
        }
        self.is_rim_known = true;
    }

    /// Lets in the inner fluid where `level` is positive, and the outer one elsewhere. The level need
    /// not be a distance, nor smooth. Call [`Inlet::forget_rim`] whenever it changes.
    pub fn feed(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        gates: &mut [Gate<D>],
        level: impl Fn([f64; D]) -> f64,
        velocity: impl Fn([f64; D]) -> f64,
    ) {
        let side = self.side;
        for (number, gate) in gates.iter_mut().filter(|gate| gate.side == side).enumerate() {
            let thickness = interface.grading().nominal(grid, gate.cells(grid)[0]);
            let face = InletFace { grid, thickness, number, gate };
            self.set_gate(face, |point| level(onto_side(grid, side, point)), None, &velocity);
        }
        self.is_rim_known = true;
    }

    /// Holds the contact line on the side where `level` is zero. This does nothing while the rim is
    /// known, so call it before [`Inlet::feed`].
    pub fn pin(
        &self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        level: impl Fn([f64; D]) -> f64,
    ) {
        if !self.is_rim_known {
            interface.pin_at(grid, self.side, |point| level(onto_side(grid, self.side, point)));
        }
    }

    /// Has the line where the two fluids meet sought anew. The search is dear, and otherwise done once.
    pub fn forget_rim(&mut self) {
        self.is_rim_known = false;
    }

    /// `psi` is the distance to the interface, if it is not that to the rim of `level`.
    fn set_gate(
        &mut self,
        InletFace { grid, thickness, number, gate }: InletFace<'_, D>,
        level: impl Fn([f64; D]) -> f64,
        psi: Option<f64>,
        velocity: impl Fn([f64; D]) -> f64,
    ) {
        let side = self.side;
        let patch = Patch::new(grid, side, grid.position(gate.face(grid)));
        if !self.is_rim_known {
            self.rims[number] = rim_near(patch, thickness, &level);
        }
        let inward =
            |point: [f64; D]| (-side.outward() * velocity(onto_side(grid, side, point))).max(0.0);
        let fluid =
            entering(patch, self.rims[number], grid.geometry(), thickness, level, psi, inward);
        (gate.value, gate.rim_speed) = (fluid.inner, fluid.rim_speed);
    }
}

/// One face of an inlet.
struct InletFace<'a, const D: usize> {
    grid: &'a Grid<D>,
    thickness: Thickness,
    /// Among the block's faces on the side.
    number: usize,
    gate: &'a mut Gate<D>,
}

/// The search for a rim may pass the edge of a side, where a function need not mean anything.
fn onto_side<const D: usize>(grid: &Grid<D>, side: Side, point: [f64; D]) -> [f64; D] {
    let (wrapped, margin) = (grid.wrap(point), EDGE * grid.finest_spacing());
    std::array::from_fn(|axis| {
        let [lower, upper] = Side::pair(axis).map(|end| grid.side_position(end));
        if axis == side.axis {
            point[axis]
        } else {
            wrapped[axis].clamp(lower + margin, upper - margin)
        }
    })
}
