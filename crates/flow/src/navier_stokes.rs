//! The state of the flow, and the two halves of its step.

use tensio_discretization::{Multistep, TimeWeights, relative_advection};
use tensio_linsolve::SolveError;
use tensio_mesh::{
    Archive, AtCell, BoundaryKind, CellField, Face, FaceField, Ghost, Grid, REACH, Scratch, Side,
    kernel,
};
use tensio_phasefield::Interface;

use crate::advection::MassAdvection;
use crate::boundaries::{VelocityBoundaries, at_rest};
use crate::fluids::Fluids;
use crate::forcing::Forcing;
use crate::hydrostatic::Hydrostatic;
use crate::mass_flux::Levels;
use crate::mixture::{Blending, Mixture};
use crate::momentum::{Momentum, Terms, TimeScheme};
use crate::open_sides::{OpenSides, Surroundings};
use crate::projection::{Accuracy, Projection};
use crate::surface_force::SurfaceForce;
use crate::wall_layer::{continue_smoothly, walls};

/// The numerical choices of a [`NavierStokes`] solver.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowMethod {
    /// Where the terms are centred in time.
    pub time: TimeScheme,
    /// How the fluids mix across the interface.
    pub blending: Blending,
    /// A positive speed typical of the problem. Tolerances are relative to the flow's own
    /// speed, down to a small share of this.
    pub speed_scale: f64,
}

impl FlowMethod {
    /// These choices.
    pub fn new(time: TimeScheme, blending: Blending, speed_scale: f64) -> Self {
        Self { time, blending, speed_scale }
    }
}

/// What [`TimeScheme::Midpoint`] keeps to centre the interface's terms.
#[derive(Clone, Debug)]
struct PreviousInterface<const D: usize> {
    phi: CellField<D>,
    force: FaceField<D, f32>,
}

/// Incompressible flow of two fluids.
///
/// A step is [`NavierStokes::predict`], then [`NavierStokes::project`].
#[derive(Clone, Debug)]
pub struct NavierStokes<const D: usize> {
    method: FlowMethod,
    boundaries: VelocityBoundaries<D>,
    pub(crate) open_sides: OpenSides<D>,
    pub(crate) mixture: Mixture<D>,
    pub(crate) hydrostatic: Hydrostatic<D>,
    pub(crate) forcing: Forcing<D>,
    /// What the forcing's support came to in the last step.
    pub(crate) support: [f64; D],
    /// The velocity of the grid.
    pub(crate) frame: [f64; D],
    momentum: Momentum<D>,
    /// Where the density varies and has a step of its own.
    mass_advection: Option<MassAdvection<D>>,
    /// Beyond the hydrostatic one.
    pub(crate) pressure: CellField<D>,
    projection: Projection<D>,
    previous_interface: Option<PreviousInterface<D>>,
}

impl<const D: usize> NavierStokes<D> {
    /// Starts from the part of `velocity` that is free of divergence, and from the pressure that
    /// balances `force` and gravity as far as a pressure can.
    pub fn new(
        grid: &Grid<D>,
        (fluids, method): (Fluids<D>, FlowMethod),
        boundaries: VelocityBoundaries<D>,
        mut velocity: FaceField<D>,
        (interface, force): (&Interface<D>, &SurfaceForce<D>),
    ) -> Result<Self, SolveError> {
        let mut mixture = Mixture::new(grid, fluids, method.blending, interface);
        let hydrostatic = Hydrostatic::new(grid, interface, &mixture, &boundaries.far_fields(grid));
        let mut projection = Projection::new(grid);
        projection.set_density(grid, &mixture);
        boundaries.apply(grid, &mut velocity, 0);
        let accuracy = Accuracy::at_start(grid, &velocity);
        projection.apply(grid, &mut velocity, accuracy)?;
        boundaries.apply(grid, &mut velocity, REACH);

        let surroundings = Surroundings {
            interface,
            mixture: &mixture,
            boundaries: &boundaries,
            hydrostatic: &hydrostatic,
            force,
            velocity: &velocity,
            frame: [0.0; D],
        };
        let open_sides = OpenSides::new(grid, surroundings);
        open_sides.weigh(grid, &mut mixture, &velocity, [0.0; D], method.speed_scale);
        projection.set_density(grid, &mixture);
        let previous_interface = (method.time == TimeScheme::Midpoint).then(|| PreviousInterface {
            phi: interface.phi().clone(),
            force: force.field().clone(),
        });
        let follows_mass = method.time == TimeScheme::Endpoint
            && mixture.is_sharpened()
            && !mixture.has_uniform_density();
        let mut flow = Self {
            method,
            boundaries,
            open_sides,
            hydrostatic,
            mixture,
            forcing: Forcing::default(),
            support: [0.0; D],
            frame: [0.0; D],
            momentum: Momentum::new(grid, velocity, method.time),
            mass_advection: follows_mass.then(|| MassAdvection::new(grid)),
            pressure: CellField::new(grid),
            projection,
            previous_interface,
        };
        flow.balance_pressure(grid, (interface, force))?;
        Ok(flow)
    }

    /// Sets the pressure that balances the present forces as far as a pressure can. Call it after
    /// setting a [forcing](NavierStokes::forcing_mut) that acts from the start.
    pub fn balance_pressure(
        &mut self,
        grid: &Grid<D>,
        (interface, force): (&Interface<D>, &SurfaceForce<D>),
    ) -> Result<(), SolveError> {
        self.pressure.set_all(0.0);
        self.update_sides(grid, interface, force);
        self.update_support(grid, force.field());
        let Self { boundaries, open_sides, mixture, hydrostatic, pressure, projection, .. } = self;
        let Momentum { velocity: u, guess: acceleration, .. } = &mut self.momentum;
        let total = self.forcing.added_to(grid, mixture, force.field());
        let (force, frame) = (total.as_deref().unwrap_or(force.field()), self.frame);
        let uniform_force = self.support;
        let terms = Terms {
            grid,
            mixture,
            boundaries,
            hydrostatic,
            pressure,
            force,
            uniform_force,
            open_sides,
            frame,
        };
        acceleration.set_all(0.0);
        boundaries.free().fill(
            acceleration,
            kernel!(|f| terms.forcing(f) * f64::from(mixture.specific_volume(f))
                - relative_advection(grid, u, frame, 0.0, f)),
        );
        grid.fill_ghosts(acceleration, 0, |_, _| Ghost::Kept);
        projection.potential.set_all(0.0);
        let accuracy = Accuracy::at_start(grid, acceleration);
        projection.apply(grid, acceleration, accuracy)?;
        let scale = mixture.reference.density * grid.spacing();
        grid.cells().fill(pressure, kernel!(|c| scale * projection.potential[c]));
        open_sides.fill_pressure_ghosts(grid, pressure);
        projection.potential.set_all(0.0);
        Ok(())
    }

    /// Finds the pressure on the open sides, and imposes it.
    fn update_sides(&mut self, grid: &Grid<D>, interface: &Interface<D>, force: &SurfaceForce<D>) {
        let surroundings = Surroundings {
            interface,
            mixture: &self.mixture,
            boundaries: &self.boundaries,
            hydrostatic: &self.hydrostatic,
            force,
            velocity: &self.momentum.velocity,
            frame: self.frame,
        };
        self.open_sides.update(grid, surroundings, &self.pressure);
        self.open_sides.fill_pressure_ghosts(grid, &mut self.pressure);
    }

    /// The forces beside gravity and the interface's; before a step, set them to their values at
    /// its end.
    pub fn forcing_mut(&mut self) -> &mut Forcing<D> {
        &mut self.forcing
    }

    /// Sets the acceleration of free fall, here and in the far field. The [`SurfaceForce`] needs
    /// it too.
    pub fn set_gravity(&mut self, gravity: [f64; D]) {
        self.mixture.fluids.gravity = gravity;
    }

    /// Has the grid move at this velocity in the steps to come. The fluid's velocity and the sides'
    /// remain those of the laboratory.
    pub fn set_frame_velocity(&mut self, velocity: [f64; D]) {
        self.frame = velocity;
    }

    /// Shows the state to `archive`. The walls and inflows are no part of it.
    pub fn archive(&mut self, archive: &mut dyn Archive) {
        self.momentum.archive(archive);
        self.pressure.archive("pressure", archive);
        self.projection.potential.archive("projection.potential", archive);
        self.mixture.archive(archive);
        if let Some(advection) = &mut self.mass_advection {
            advection.archive(archive);
        }
        if let Some(PreviousInterface { phi, force }) = &mut self.previous_interface {
            phi.archive("flow.previous_phi", archive);
            force.archive("flow.previous_force", archive);
        }
    }

    /// The velocity, with its ghosts.
    pub fn velocity(&self) -> &FaceField<D> {
        &self.momentum.velocity
    }

    /// The velocity extrapolated to the middle of `step`, relative to the grid, with one ghost
    /// layer.
    ///
    /// An interface moved by this, and pulling on the flow from where it arrives, makes with
    /// BDF2 exactly the leapfrog method: capillary waves neither grow nor decay by the step.
    pub fn midpoint_velocity(&mut self, grid: &Grid<D>, step: Multistep) -> &FaceField<D> {
        self.extrapolate(grid, step.midpoint())
    }

    /// The present velocity, relative to the grid, with one ghost layer.
    pub fn relative_velocity(&mut self, grid: &Grid<D>) -> &FaceField<D> {
        if self.frame == [0.0; D] {
            return self.velocity();
        }
        self.extrapolate(grid, TimeWeights { present: 1.0, previous: 0.0 })
    }

    fn extrapolate(&mut self, grid: &Grid<D>, weights: TimeWeights) -> &FaceField<D> {
        let (Momentum { velocity, previous, guess, .. }, frame) = (&mut self.momentum, self.frame);
        let relative = kernel!(|f: Face<D>| weights.of(velocity[f], previous[f]) - frame[f.axis()]);
        grid.faces().fill(guess, relative);
        grid.fill_ghosts(guess, 1, |side, component| match grid.boundary(side) {
            BoundaryKind::Wall | BoundaryKind::Inflow => Ghost::Linear,
            _ => at_rest(grid, side, component),
        });
        guess
    }

    /// The open sides that cut a drop at the start, or a thread that is not leaving through them.
    /// The pressure in it depends on its shape beyond the side, which nothing tells.
    pub fn guessing_sides(&self) -> impl Iterator<Item = Side> {
        self.open_sides.guessing()
    }

    /// The walls and inflows.
    pub fn boundaries(&self) -> &VelocityBoundaries<D> {
        &self.boundaries
    }

    /// The walls and inflows; before a step, set them to their values at its end.
    pub fn boundaries_mut(&mut self) -> &mut VelocityBoundaries<D> {
        &mut self.boundaries
    }

    /// Solves the momentum equation, with the interface and its force at the end of `step`.
    /// Returns the number of viscous iterations.
    pub fn predict(
        &mut self,
        grid: &Grid<D>,
        (interface, force): (&Interface<D>, &SurfaceForce<D>),
        step: Multistep,
    ) -> Result<usize, SolveError> {
        let (phi, new_force) = (interface.phi(), force.field());
        let mut fraction_before = grid.scratch_cells();
        if let Some(old) = &mut self.previous_interface {
            grid.cells().update(&mut old.phi, kernel!(|c, old| 0.5 * (old + phi[c])));
            grid.faces().update(&mut old.force, kernel!(|f, old| 0.5 * (old + new_force[f])));
            self.mixture.update(grid, interface, &old.phi);
        } else {
            force.carry_pressure(interface, &mut self.pressure);
            if self.mass_advection.is_some() {
                fraction_before.copy_from(&self.mixture.fraction);
            }
            self.mixture.update(grid, interface, phi);
        }
        if !self.mixture.has_uniform_density() {
            let (u, speed) = (&self.momentum.velocity, self.method.speed_scale);
            self.open_sides.weigh(grid, &mut self.mixture, u, self.frame, speed);
            self.projection.set_density(grid, &self.mixture);
        }
        self.update_sides(grid, interface, force);
        self.update_support(grid, new_force);

        let Self { boundaries, open_sides, mixture, hydrostatic, momentum, pressure, .. } = self;
        let (frame, uniform_force) = (self.frame, self.support);
        let advected = self.mass_advection.as_mut().map(|advection| {
            let levels =
                Levels { present: &momentum.velocity, previous: &momentum.previous, frame };
            grid.fill_ghosts(&mut mixture.density, 2, |_, _| Ghost::Even);
            let is_reached = |side| grid.team().any(interface.band().reaches(grid, side));
            let carried = if walls(grid).any(is_reached) {
                momentum.guess.copy_from(levels.present);
                continue_smoothly(grid, frame, &mut momentum.guess);
                &momentum.guess
            } else {
                levels.present
            };
            advection.advance(grid, interface, mixture, &fraction_before, (levels, carried), step)
        });
        drop(fraction_before);
        let surface_force = self.previous_interface.as_ref().map_or(new_force, |mean| &mean.force);
        let total = self.forcing.added_to(grid, mixture, surface_force);
        let force = total.as_deref().unwrap_or(surface_force);

        let least_speed = boundaries.speed().max(1e-4 * self.method.speed_scale);
        let terms = Terms {
            grid,
            mixture,
            boundaries,
            hydrostatic,
            pressure,
            force,
            uniform_force,
            open_sides,
            frame,
        };
        let iterations = momentum.advance(&terms, step, least_speed, advected)?;
        if let Some(old) = &mut self.previous_interface {
            old.phi.copy_from(phi);
            old.force.copy_from(new_force);
        }
        Ok(iterations)
    }

    /// Removes the divergence that [`NavierStokes::predict`] left, and updates the pressure.
    /// Returns the number of multigrid cycles.
    pub fn project(&mut self, grid: &Grid<D>, step: Multistep) -> Result<usize, SolveError> {
        let Self { boundaries, open_sides, mixture, momentum, pressure, projection, .. } = self;
        let speed = momentum.speed;
        let accuracy = Accuracy { reduction: 1e-2, finest: 1e-6 * speed, coarsest: 2e-5 * speed };
        let (iterations, compression) = projection.apply(grid, &mut momentum.velocity, accuracy)?;
        boundaries.apply(grid, &mut momentum.velocity, REACH);

        // The rotational term is the pressure that the viscosity held back by resisting a
        // divergence which is now gone.
        let inertial = mixture.reference.density * grid.spacing() / step.implicit_step();
        let rotational = match self.method.time {
            TimeScheme::Endpoint => mixture.reference.viscosity / grid.spacing(),
            TimeScheme::Midpoint => 0.0,
        };
        let potential = &projection.potential;
        grid.cells().update(
            pressure,
            kernel!(|c, p| {
                let viscosity =
                    f64::from(mixture.cell_viscosity[c]) * grid.inverse_weight::<f64, _>(c);
                p + inertial * potential[c] + rotational * viscosity * compression.at(c)
            }),
        );
        open_sides.fill_pressure_ghosts(grid, pressure);
        Ok(iterations)
    }

    /// The pressure, with one ghost layer. In a closed domain its mean is zero; otherwise it is
    /// the given one on a reservoir, and hydrostatic in a far field, where it is zero at the
    /// height of the top at t = 0.
    pub fn pressure<'a>(&self, grid: &'a Grid<D>) -> Scratch<'a, AtCell, D> {
        let mut total = grid.scratch();
        total.copy_from(&self.pressure);
        if self.projection.is_anchored() {
            let gravity = self.mixture.fluids.gravity;
            grid.cells().update(
                &mut total,
                kernel!(|c, p| p + self.hydrostatic.pressure(grid, gravity, c)),
            );
        } else {
            let volume =
                grid.unit_volume() * grid.cells().sum(kernel!(|c| grid.weight::<f64, _>(c)));
            let mean = grid.integral(&total) / volume;
            grid.cells().update(&mut total, kernel!(|_, p| p - mean));
        }
        grid.fill_ghosts(&mut total, 1, |_, _| Ghost::Linear);
        total
    }
}
