//! The solver as its callers see it, and the choice between the time schemes.

use tensio_discretization::{Multistep, TimeWeights};
use tensio_linsolve::SolveError;
use tensio_mesh::{
    Archive, AtCell, BoundaryKind, Chamber, Face, FaceField, Ghost, Grid, Regridding, Scratch,
    Side, kernel,
};
use tensio_phasefield::Interface;

use crate::boundaries::{VelocityBoundaries, at_rest};
use crate::endpoint;
use crate::fluids::Fluids;
use crate::forcing::Forcing;
use crate::mass_advection::MassAdvection;
use crate::method::{Blending, FlowMethod, TimeScheme};
use crate::momentum::Momentum;
use crate::published::midpoint::Midpoint;
use crate::state::FlowState;
use crate::surface_force::SurfaceForce;

/// How the momentum equation is advanced, with what each way keeps from one step to the next.
#[derive(Clone, Debug)]
enum Scheme<const D: usize> {
    /// [`TimeScheme::Endpoint`], with `u . grad u` everywhere.
    Endpoint,
    /// [`TimeScheme::Endpoint`] where the density varies by a sharpened step: near the interface,
    /// momentum moves with the mass.
    EndpointWithMass(MassAdvection<D>),
    /// [`TimeScheme::Midpoint`].
    Midpoint(Box<Midpoint<D>>),
}

/// Incompressible flow of two fluids.
///
/// A step is [`NavierStokes::predict_velocity`], then [`NavierStokes::project`].
#[derive(Clone, Debug)]
pub struct NavierStokes<const D: usize> {
    scheme: Scheme<D>,
    pub(crate) state: FlowState<D>,
}

impl<const D: usize> NavierStokes<D> {
    /// Starts from the part of `velocity` that is free of divergence, and from the pressure that
    /// balances `force` and gravity as far as a pressure can.
    pub fn start(
        grid: &Grid<D>,
        fluids: Fluids<D>,
        method: FlowMethod,
        boundaries: VelocityBoundaries<D>,
        velocity: FaceField<D>,
        interface: &Interface<D>,
        force: &SurfaceForce<D>,
    ) -> Result<Self, SolveError> {
        let mut state = FlowState::new(grid, fluids, method, boundaries, velocity, interface)?;
        let scheme = match (method.time, method.blending) {
            (TimeScheme::Endpoint, Blending::Sharpened) if !state.mixture.has_uniform_density() => {
                Scheme::EndpointWithMass(MassAdvection::new(grid))
            }
            (TimeScheme::Endpoint, _) => Scheme::Endpoint,
            (TimeScheme::Midpoint, _) => {
                Scheme::Midpoint(Box::new(Midpoint::new(grid, interface, force)))
            }
        };
        state.balance_pressure(grid, interface, force)?;
        Ok(Self { scheme, state })
    }

    /// Sets the pressure that balances the present forces as far as a pressure can. Call it after
    /// setting a [forcing](NavierStokes::forcing_mut) that acts from the start.
    pub fn balance_pressure(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        force: &SurfaceForce<D>,
    ) -> Result<(), SolveError> {
        self.state.balance_pressure(grid, interface, force)
    }

    /// Solves the momentum equation, with the interface and its force at the end of `step`.
    /// Returns the number of viscous iterations.
    pub fn predict_velocity(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        force: &SurfaceForce<D>,
        step: Multistep,
    ) -> Result<usize, SolveError> {
        let state = &mut self.state;
        match &mut self.scheme {
            Scheme::Endpoint => endpoint::predict(state, grid, interface, force, step),
            Scheme::EndpointWithMass(advection) => {
                endpoint::predict_with_mass(advection, state, grid, interface, force, step)
            }
            Scheme::Midpoint(midpoint) => midpoint.predict(state, grid, interface, force, step),
        }
    }

    /// Removes the divergence that [`NavierStokes::predict_velocity`] left, and updates the
    /// pressure. Returns the number of multigrid cycles.
    pub fn project(&mut self, grid: &Grid<D>, step: Multistep) -> Result<usize, SolveError> {
        self.state.project(grid, step)
    }

    /// Moves to the grid to which `interface` has just moved, and whose `boundaries` are set;
    /// [`TimeScheme::Midpoint`] cannot. The fields of the [forcing](NavierStokes::forcing_mut) are dropped.
    pub fn regrid(
        &mut self,
        regridding: &Regridding<D>,
        interface: &Interface<D>,
        boundaries: VelocityBoundaries<D>,
    ) -> Result<(), SolveError> {
        if let Scheme::EndpointWithMass(advection) = &mut self.scheme {
            advection.regrid(regridding);
        }
        self.state.regrid(regridding, interface, boundaries)
    }

    /// The forces beside gravity and the interface's; before a step, set them to their values at
    /// its end.
    pub fn forcing_mut(&mut self) -> &mut Forcing<D> {
        &mut self.state.forcing
    }

    /// Sets the acceleration of free fall, here and in the far field. The [`SurfaceForce`] needs
    /// it too.
    pub fn set_gravity(&mut self, gravity: [f64; D]) {
        self.state.mixture.fluids.gravity = gravity;
    }

    /// Has the grid move at this velocity in the steps to come. The fluid's velocity and the sides'
    /// remain those of the laboratory.
    pub fn set_frame_velocity(&mut self, velocity: [f64; D]) {
        self.state.frame = velocity;
    }

    /// Shows the state to `archive`. The walls and inflows are no part of it.
    pub fn archive(&mut self, archive: &mut dyn Archive) {
        let FlowState { momentum, pressure, projection, mixture, .. } = &mut self.state;
        momentum.archive(archive);
        if let Scheme::Midpoint(midpoint) = &mut self.scheme {
            midpoint.archive_advection(archive);
        }
        pressure.archive("pressure", archive);
        projection.potential.archive("projection.potential", archive);
        mixture.archive(archive);
        match &mut self.scheme {
            Scheme::Endpoint => {}
            Scheme::EndpointWithMass(advection) => advection.archive(archive),
            Scheme::Midpoint(midpoint) => midpoint.archive_interface(archive),
        }
    }

    /// The velocity, with its ghosts. On a face that a solid cuts, it is [superficial](crate::make_superficial).
    pub fn velocity(&self) -> &FaceField<D> {
        &self.state.momentum.velocity
    }

    /// The velocity extrapolated to the middle of `step`, relative to the grid, with one ghost
    /// layer.
    ///
    /// Move the interface with this velocity, and take its force where it arrives. Together with BDF2
    /// that is exactly the leapfrog method, so the step neither feeds nor damps capillary waves.
    pub fn midpoint_velocity(&mut self, grid: &Grid<D>, step: Multistep) -> &FaceField<D> {
        self.extrapolate(grid, step.midpoint())
    }

    /// The present velocity, relative to the grid, with one ghost layer.
    pub fn relative_velocity(&mut self, grid: &Grid<D>) -> &FaceField<D> {
        if self.state.frame == [0.0; D] {
            return self.velocity();
        }
        self.extrapolate(grid, TimeWeights { present: 1.0, previous: 0.0 })
    }

    fn extrapolate(&mut self, grid: &Grid<D>, weights: TimeWeights) -> &FaceField<D> {
        let Momentum { velocity, previous, guess, .. } = &mut self.state.momentum;
        let frame = self.state.frame;
        let relative = kernel!(|f: Face<D>| weights.of(velocity[f], previous[f]) - frame[f.axis()]);
        grid.faces().fill(guess, relative);
        grid.fill_ghosts(guess, 1, |side, component| match grid.boundary(side) {
            BoundaryKind::Wall | BoundaryKind::Inflow => Ghost::Linear,
            _ => at_rest(grid, side, component),
        });
        guess
    }

    /// The open sides that must guess a capillary pressure: those that cut a drop at the start, or a
    /// thread that is not leaving through them. That pressure depends on the shape beyond the side,
    /// which is unknown.
    pub fn guessing_sides(&self) -> impl Iterator<Item = Side> {
        self.state.open_sides.guessing()
    }

    /// The walls and inflows.
    pub fn boundaries(&self) -> &VelocityBoundaries<D> {
        &self.state.boundaries
    }

    /// The walls and inflows; before a step, set them to their values at its end.
    pub fn boundaries_mut(&mut self) -> &mut VelocityBoundaries<D> {
        &mut self.state.boundaries
    }

    /// The pressure, with one ghost layer. In a closed domain its mean is zero; otherwise it is
    /// the given one on a reservoir, and hydrostatic in a far field, where it is zero at the
    /// height of the top at t = 0. Each chamber that solids seal off counts as a closed domain.
    pub fn pressure<'a>(&self, grid: &'a Grid<D>) -> Scratch<'a, AtCell, D> {
        let mut total = grid.scratch();
        total.copy_from(&self.state.pressure);
        if self.state.projection.is_anchored() {
            let gravity = self.state.mixture.fluids.gravity;
            grid.cells().update(
                &mut total,
                kernel!(|c, p| p + self.state.hydrostatic.pressure(grid, gravity, c)),
            );
        } else if grid.solids().is_none() {
            let volume =
                grid.unit_volume() * grid.cells().sum(kernel!(|c| grid.weight::<f64, _>(c)));
            let mean = grid.integral(&total) / volume;
            grid.cells().update(&mut total, kernel!(|_, p| p - mean));
        }
        if let Some(solids) = grid.solids() {
            let is_open = |side: &Side| grid.boundary(*side) == BoundaryKind::Open;
            for Chamber { cells, .. } in
                solids.chambers().iter().filter(|c| !c.sides.iter().any(is_open))
            {
                let volume = |c| grid.weight::<f64, _>(c) * solids.volume().at(c);
                let mean = cells.sum(|c| volume(c) * total[c]) / cells.sum(volume);
                cells.sites().for_each(|c| total[c] -= mean);
            }
            solids.dry_cells().fill(&mut total, kernel!(|_| 0.0));
            grid.extend_into_solids(&mut total);
        }
        grid.fill_ghosts(&mut total, 1, |_, _| Ghost::Linear);
        total
    }
}
