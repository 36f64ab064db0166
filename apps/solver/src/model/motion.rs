//! What moves the interface: a prescribed velocity, or the flow that is solved for.

use tensio_discretization::Multistep;
use tensio_flow::{Drive, TimeScheme, advective_step, stable_step};
use tensio_mesh::{Archive, Cell, FaceField, Grid, kernel, sum_axes};
use tensio_phasefield::{Carrier, Dilatation};

use super::coupled_flow::CoupledFlow;
use crate::setup::input::BadValue;
use crate::setup::prescribed::Prescribed;

#[derive(Clone, Debug)]
pub(crate) enum Motion<const D: usize> {
    Prescribed(Box<Prescribed<D>>),
    Solved(Box<CoupledFlow<D>>),
}

impl<const D: usize> Motion<D> {
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        match self {
            Self::Prescribed(flow) => flow.velocity.archive("velocity", archive),
            Self::Solved(flow) => flow.archive(archive),
        }
    }

    /// The flow, if it is solved for.
    pub(crate) fn solved(&self) -> Option<&CoupledFlow<D>> {
        match self {
            Self::Prescribed(_) => None,
            Self::Solved(flow) => Some(flow),
        }
    }

    /// With at least one ghost layer.
    pub(crate) fn velocity(&self) -> &FaceField<D> {
        match self {
            Self::Prescribed(flow) => &flow.velocity,
            Self::Solved(flow) => flow.solver.velocity(),
        }
    }

    /// The velocity that carries the interface over `step`, to the time `end`. The scheme that
    /// centres the momentum equation at the midpoint extrapolates the interface's fluxes, and
    /// wants the velocity at the start; the other wants it in the middle.
    pub(crate) fn carrier(
        &mut self,
        grid: &Grid<D>,
        scheme: TimeScheme,
        step: Multistep,
        end: f64,
    ) -> Result<Carrier<'_, D>, BadValue> {
        let at_start = scheme == TimeScheme::Midpoint;
        let (velocity, dilatation, blur) = match self {
            Self::Prescribed(flow) => (
                flow.advance(grid, end, if at_start { 0.0 } else { 0.5 })?,
                Dilatation::Followed,
                0.0,
            ),
            Self::Solved(flow) => {
                let solver = &mut flow.solver;
                (
                    if at_start {
                        solver.relative_velocity(grid)
                    } else {
                        solver.midpoint_velocity(grid, step)
                    },
                    Dilatation::None,
                    flow.blur,
                )
            }
        };
        Ok(Carrier { velocity, dilatation, blur, step })
    }

    /// The largest sum of the magnitudes of the velocity's components, relative to a grid that
    /// moves at `frame`, walls included.
    pub(crate) fn speed(&self, grid: &Grid<D>, frame: [f64; D]) -> f64 {
        let walls = self.solved().map_or(0.0, |flow| flow.solver.boundaries().speed());
        self.largest_speed(grid, frame, 0.0).max(walls)
    }

    /// The speed that crosses the finest cells as often as any cell is crossed. On a uniform grid it is the
    /// `speed` itself.
    pub(crate) fn crossing_speed(&self, grid: &Grid<D>, frame: [f64; D], speed: f64) -> f64 {
        if !grid.is_refined() {
            return speed;
        }
        let walls = self.solved().map_or(0.0, |flow| flow.solver.boundaries().crossing_speed());
        self.largest_speed(grid, frame, 1.0).max(walls) * grid.finest_spacing() / grid.spacing()
    }

    /// With a `scaling` of 1 each cell's speed is divided by its scale, and with 0 it is not.
    fn largest_speed(&self, grid: &Grid<D>, frame: [f64; D], scaling: f64) -> f64 {
        let u = self.velocity();
        grid.cells().largest(kernel!(|c: Cell<D>| {
            (1.0 + scaling * (c.scale().recip() - 1.0))
                * sum_axes::<D, f64>(kernel!(|a| (u[c.lower(a)] - frame[a])
                    .abs()
                    .max((u[c.upper(a)] - frame[a]).abs())))
        }))
    }

    /// The longest stable step under this `drive`, to which the interface's stiffness is added.
    pub(crate) fn stable_step(&self, h: f64, scheme: TimeScheme, mut drive: Drive) -> f64 {
        match self {
            Self::Prescribed(_) => advective_step(scheme, h, drive.speed),
            Self::Solved(flow) => {
                (drive.tension, drive.elasticity) =
                    (flow.stiffness.largest(), flow.stiffness.elasticity);
                stable_step(scheme, &flow.fluids, h, drive)
            }
        }
    }
}
