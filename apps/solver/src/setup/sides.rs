//! The sides that have a velocity or a pressure.

use tensio_flow::VelocityBoundaries;
use tensio_io::{Boundary, Case};
use tensio_mesh::{Grid, Side, Wall};
use tensio_phasefield::Phase;

use super::input::{BadValue, Input, Sampler};
use super::wetting::slip_length;
use super::{domain, fluids};
use crate::notation::Short;

/// A closed box may be given this much more inflow than outflow, as a share of both: sampling
/// two different profiles on a coarse grid can cause it.
const SAMPLING_IMBALANCE: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct GivenSides<const D: usize> {
    velocities: Vec<(Side, [Input; D])>,
    reservoirs: Vec<(Side, Phase, Input)>,
    /// Whether they must be set anew for each step.
    pub vary: bool,
    slip_lengths: Vec<(Wall, f64)>,
}

/// The formulas for the velocity on a side, if it has one.
pub(crate) fn given_velocity<const D: usize>(case: &Case, side: Side) -> Option<[Input; D]> {
    let given = domain::side(case, side);
    if domain::is_leading(case, side) {
        return Some(Input::vector("initial.velocity", &case.initial.velocity));
    }
    Some(Input::vector(&format!("{}.velocity", given.field), given.boundary.velocity()?))
}

impl<const D: usize> GivenSides<D> {
    pub(crate) fn new(case: &Case) -> Self {
        let moving = |side: Side| Some((side, given_velocity(case, side)?));
        let reservoir = |side: Side| {
            let given = domain::side(case, side);
            let Boundary::Reservoir { pressure, fluid, .. } = given.boundary else { return None };
            Some((
                side,
                fluids::phase(*fluid),
                Input::new(format!("{}.pressure", given.field), pressure),
            ))
        };
        let velocities: Vec<(Side, [Input; D])> = Side::all(D).filter_map(moving).collect();
        let reservoirs: Vec<(Side, Phase, Input)> = Side::all(D).filter_map(reservoir).collect();
        let vary = (velocities.iter().flat_map(|(_, velocity)| velocity))
            .chain(reservoirs.iter().map(|(.., pressure)| pressure))
            .any(|input| input.varies(&case.frame));
        let walls = Side::all(D).map(Wall::Side).chain((0..case.solids.len()).map(Wall::Solid));
        let slip_lengths = walls.map(|wall| (wall, slip_length(case, wall))).collect();
        Self { velocities, reservoirs, vary, slip_lengths }
    }

    /// The boundaries of `grid`, which are yet to be [set](GivenSides::set).
    pub(crate) fn boundaries(&self, grid: &Grid<D>) -> VelocityBoundaries<D> {
        let given = |wall: Wall| self.slip_lengths.iter().find(|(known, _)| *known == wall);
        VelocityBoundaries::with_slip(grid, &|wall| given(wall).map_or(0.0, |&(_, length)| length))
    }

    pub(crate) fn set(
        &self,
        grid: &Grid<D>,
        boundaries: &mut VelocityBoundaries<D>,
        time: f64,
    ) -> Result<(), BadValue> {
        let imbalance = Sampler::during(grid.team(), time, |sampler| {
            for (side, fluid, pressure) in &self.reservoirs {
                boundaries.set_reservoir(grid, *side, *fluid, |point| sampler.at(pressure, point));
            }
            boundaries.set_with_mean_inflow(grid, |side, component, point| {
                let given = self.velocities.iter().find(|(given, _)| *given == side);
                given.map_or(0.0, |(_, velocity)| sampler.at(&velocity[component], point))
            })
        })?;
        if let Some(side) = boundaries.trapped_inflow(grid) {
            let (_, velocity) = self
                .velocities
                .iter()
                .find(|(given, _)| *given == side)
                .expect("an inflow has a velocity");
            return Err(BadValue {
                field: velocity[side.axis].field().into(),
                problem: format!("drives fluid at t = {} into or out of a space that the solids seal off from every open side", Short(time)),
                remedy: "open a way through the solids, at least a cell wide; or let an Inflow take out of that space what is brought in".into(),
            });
        }
        if imbalance.abs() <= SAMPLING_IMBALANCE {
            return Ok(());
        }
        Err(BadValue {
            field: "boundaries".into(),
            problem: format!(
                "give a net {} a {} at t = {}: {}% of all the flow through its sides",
                if imbalance > 0.0 { "inflow into" } else { "outflow from" },
                if grid.solids().is_some() {
                    "box that its sides and solids close"
                } else {
                    "closed box"
                },
                Short(time),
                Short(100.0 * imbalance.abs()),
            ),
            remedy: "make one side Open, or let the Inflow sides take out what they bring in"
                .into(),
        })
    }
}
