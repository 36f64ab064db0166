//! The case's inflows and reservoirs, and the formulas that say which fluid enters through them.

use tensio_io::{Boundary, Case};
use tensio_mesh::{BoundaryKind, Grid, Side};
use tensio_phasefield::{Inlet, Interface, PhaseTransport};

use super::input::{BadValue, Input, Sampler};
use super::sides::given_velocity;
use super::wetting::Wetting;
use super::{domain, fluids};

/// A formula that is positive where the inner fluid enters.
#[derive(Clone, Debug)]
struct Level {
    formula: Input,
    /// Whether it also holds the contact line, which a contact angle would set free.
    pins: bool,
    /// Whether it varies, and its rim with it.
    moves: bool,
}

#[derive(Clone, Debug)]
struct GivenInlet<const D: usize> {
    inlet: Inlet<D>,
    /// The velocity across the side.
    flow: Input,
    /// Without one, the side continues the initial interface.
    level: Option<Level>,
}

#[derive(Clone, Debug)]
pub(crate) struct Inlets<const D: usize> {
    inlets: Vec<GivenInlet<D>>,
    /// Whether they must be set anew for each step.
    pub vary: bool,
}

impl<const D: usize> Inlets<D> {
    /// Also gives the reservoirs' gates their fluids.
    pub(crate) fn new(
        case: &Case,
        grid: &Grid<D>,
        interface: &Interface<D>,
        phase: &mut PhaseTransport<D>,
    ) -> Self {
        fill_from_reservoirs(case, phase);
        let level = |side: Side| {
            let given = domain::side(case, side);
            let Boundary::TwoFluidInflow { inner, .. } = given.boundary else { return None };
            let formula = Input::new(format!("{}.inner", given.field), &inner.level());
            let pins = Wetting::of_side(case, side).is_neutral();
            Some(Level { moves: formula.varies(&case.frame), formula, pins })
        };
        let inlet = |side: Side| {
            let flow = given_velocity::<D>(case, side)?[side.axis].clone();
            Some(GivenInlet { inlet: Inlet::new(grid, interface, side), flow, level: level(side) })
        };
        let is_inflow = |side: &Side| grid.boundary(*side) == BoundaryKind::Inflow;
        let inlets: Vec<GivenInlet<D>> = Side::all(D).filter(is_inflow).filter_map(inlet).collect();
        let vary = inlets.iter().any(|GivenInlet { flow, level, .. }| {
            flow.varies(&case.frame) || level.as_ref().is_some_and(|level| level.moves)
        });
        Self { inlets, vary }
    }

    /// Moves to the grid to which `phase` has just moved. The inlets must then be set again.
    pub(crate) fn regrid(&mut self, case: &Case, grid: &Grid<D>, phase: &mut PhaseTransport<D>) {
        fill_from_reservoirs(case, phase);
        self.inlets.iter_mut().for_each(|given| given.inlet.regrid(grid));
    }

    pub(crate) fn set(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        phase: &mut PhaseTransport<D>,
        time: f64,
    ) -> Result<(), BadValue> {
        Sampler::during(grid.team(), time, |sampler| {
            for GivenInlet { inlet, flow, level } in &mut self.inlets {
                let velocity = |point: [f64; D]| sampler.at(flow, point);
                let Some(Level { formula, pins, moves }) = level else {
                    inlet.continue_interface(grid, interface, phase.gates_mut(), velocity);
                    continue;
                };
                if *moves {
                    inlet.forget_rim();
                }
                if *pins {
                    inlet.pin(grid, interface, |point| formula.at(point, time));
                }
                let level = |point: [f64; D]| sampler.at(formula, point);
                inlet.feed(grid, interface, phase.gates_mut(), level, velocity);
            }
        })
    }
}

fn fill_from_reservoirs<const D: usize>(case: &Case, phase: &mut PhaseTransport<D>) {
    for gate in phase.gates_mut() {
        if let Boundary::Reservoir { fluid, .. } = domain::side(case, gate.side).boundary {
            gate.value = fluids::phase(*fluid).phi();
        }
    }
}
