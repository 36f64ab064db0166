//! The fields of the flow, and the parts of a step that both time schemes share.

use tensio_discretization::{Multistep, relative_advection};
use tensio_linsolve::SolveError;
use tensio_mesh::{CellField, FaceField, Ghost, Grid, Interpolation, REACH, kernel};
use tensio_phasefield::Interface;

use crate::boundaries::VelocityBoundaries;
use crate::fluids::Fluids;
use crate::forcing::Forcing;
use crate::hydrostatic::Hydrostatic;
use crate::method::{FlowMethod, TimeScheme};
use crate::mixture::Mixture;
use crate::momentum::{Momentum, Terms};
use crate::open_sides::openings::OpenSides;
use crate::open_sides::pressure::Interior;
use crate::projection::{Accuracy, Projection, SEAM_ROUNDS};
use crate::solids::advection::make_superficial;
use crate::surface_force::SurfaceForce;

/// Tolerances are relative to the flow's speed, but to no less than this share of
/// [`FlowMethod::speed_scale`]. Chosen: with a smaller share, the solvers work harder on a flow that
/// is all but at rest.
const LEAST_SPEED: f64 = 1e-4;

/// Everything in a flow that does not depend on the time scheme.
#[derive(Clone, Debug)]
pub(crate) struct FlowState<const D: usize> {
    method: FlowMethod,
    pub boundaries: VelocityBoundaries<D>,
    pub open_sides: OpenSides<D>,
    pub mixture: Mixture<D>,
    pub hydrostatic: Hydrostatic<D>,
    pub forcing: Forcing<D>,
    /// The uniform force per volume that held up the fluids in the last step.
    pub support: [f64; D],
    /// The velocity of the grid.
    pub frame: [f64; D],
    pub momentum: Momentum<D>,
    /// The pressure less the hydrostatic one.
    pub pressure: CellField<D>,
    pub projection: Projection<D>,
}

impl<const D: usize> FlowState<D> {
    /// The state with the part of `velocity` that is free of divergence, and no pressure.
    pub(crate) fn new(
        grid: &Grid<D>,
        fluids: Fluids<D>,
        method: FlowMethod,
        boundaries: VelocityBoundaries<D>,
        mut velocity: FaceField<D>,
        interface: &Interface<D>,
    ) -> Result<Self, SolveError> {
        let mut mixture = Mixture::new(grid, fluids, method.blending, boundaries.slip(), interface);
        let hydrostatic = Hydrostatic::new(grid, interface, &mixture, &boundaries.far_fields(grid));
        let mut projection = Projection::new(grid);
        projection.set_density(grid, &mixture);
        projection.apply_at_start(grid, &boundaries, &mut velocity)?;
        boundaries.apply(grid, &mut velocity, REACH);

        let open_sides =
            OpenSides::new(grid, interface, &mixture, &boundaries, &hydrostatic, &velocity);
        open_sides.add_inertia(grid, &mut mixture, &velocity, [0.0; D], method.speed_scale);
        projection.set_density(grid, &mixture);
        Ok(Self {
            method,
            boundaries,
            open_sides,
            mixture,
            hydrostatic,
            forcing: Forcing::default(),
            support: [0.0; D],
            frame: [0.0; D],
            momentum: Momentum::new(grid, velocity),
            pressure: CellField::new(grid),
            projection,
        })
    }

    /// Sets the pressure that keeps the acceleration free of divergence:
    /// `div(grad p / rho) = div(forces / rho - u . grad u)`, without the viscous force.
    pub(crate) fn balance_pressure(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        force: &SurfaceForce<D>,
    ) -> Result<(), SolveError> {
        self.pressure.set_all(0.0);
        self.update_sides_and_support(grid, interface, force);
        let mut accuracy = None;
        for _ in 0..if grid.is_refined() { SEAM_ROUNDS } else { 1 } {
            self.improve_pressure(grid, force, &mut accuracy)?;
        }
        self.projection.potential.set_all(0.0);
        Ok(())
    }

    /// Adds the pressure that takes the divergence out of the present acceleration. The first call finds the
    /// `accuracy` for all.
    fn improve_pressure(
        &mut self,
        grid: &Grid<D>,
        force: &SurfaceForce<D>,
        accuracy: &mut Option<Accuracy>,
    ) -> Result<(), SolveError> {
        self.with_terms(grid, force.field(), |terms, momentum| {
            let Momentum { velocity: u, guess: acceleration, .. } = momentum;
            let &Terms { mixture, frame, .. } = terms;
            acceleration.set_all(0.0);
            terms.boundaries.free().fill(
                acceleration,
                kernel!(|f| terms.net_force(f) * f64::from(mixture.specific_volume(f))
                    - relative_advection(grid, u, frame, 0.0, f)),
            );
            terms.add_seam_forces(1.0, acceleration);
            make_superficial(grid, acceleration);
        });
        let Self { open_sides, mixture, momentum, pressure, projection, .. } = self;
        let acceleration = &mut momentum.guess;
        grid.fill_ghosts_across(
            acceleration,
            0,
            Interpolation::Conservative.with_seam_faces(),
            |_, _| Ghost::Kept,
        );
        projection.potential.set_all(0.0);
        let accuracy = *accuracy.get_or_insert_with(|| Accuracy::at_start(grid, acceleration));
        projection.apply(
            grid,
            acceleration,
            if grid.is_refined() { accuracy.in_round() } else { accuracy },
        )?;
        let scale = mixture.reference.density * grid.spacing();
        grid.cells().update(pressure, kernel!(|c, p| p + scale * projection.potential[c]));
        open_sides.fill_pressure_ghosts(grid, pressure);
        Ok(())
    }

    /// Updates all that depends on where the interface is. `phi` takes the place of its phase field,
    /// which lets a scheme centre the properties in time.
    pub(crate) fn follow_interface(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        phi: &CellField<D>,
        force: &SurfaceForce<D>,
    ) {
        self.mixture.update(grid, interface, phi);
        if !self.mixture.has_uniform_density() {
            let (u, speed) = (&self.momentum.velocity, self.method.speed_scale);
            self.open_sides.add_inertia(grid, &mut self.mixture, u, self.frame, speed);
            self.projection.set_density(grid, &self.mixture);
        }
        self.update_sides_and_support(grid, interface, force);
    }

    /// Imposes the pressure on the open sides, and finds the force that holds up the fluids along
    /// periodic axes.
    fn update_sides_and_support(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        force: &SurfaceForce<D>,
    ) {
        let Self { boundaries, open_sides, mixture, hydrostatic, pressure, .. } = self;
        let (velocity, frame) = (&self.momentum.velocity, self.frame);
        let interior =
            Interior { interface, mixture, hydrostatic, force, velocity, pressure, frame };
        open_sides.update(grid, boundaries, interior);
        open_sides.fill_pressure_ghosts(grid, pressure);
        self.support = self.forcing.support_force(grid, mixture, hydrostatic, force.field());
    }

    /// Calls `work` with the terms of the momentum equation under `surface_force`, and with the
    /// velocity that they act on.
    pub(crate) fn with_terms<R>(
        &mut self,
        grid: &Grid<D>,
        surface_force: &FaceField<D, f32>,
        work: impl FnOnce(&Terms<D>, &mut Momentum<D>) -> R,
    ) -> R {
        let total = self.forcing.added_to(grid, &self.mixture, surface_force);
        let terms = Terms {
            grid,
            mixture: &self.mixture,
            boundaries: &self.boundaries,
            hydrostatic: &self.hydrostatic,
            pressure: &self.pressure,
            force: total.as_deref().unwrap_or(surface_force),
            uniform_force: self.support,
            open_sides: &self.open_sides,
            frame: self.frame,
            least_speed: self.boundaries.speed().max(LEAST_SPEED * self.method.speed_scale),
        };
        work(&terms, &mut self.momentum)
    }

    /// Projects the predicted velocity u*, and returns the number of multigrid cycles:
    ///
    /// `u = u* - beta grad q / rho` with `div u = 0`, and `p += q - mu div u*`,
    ///
    /// where beta is the implicit step. The last term is the rotational one. The viscosity resisted
    /// the divergence of u*, and the pressure takes over that stress once the divergence is gone.
    /// The scheme of Hao et al. has no such term.
    pub(crate) fn project(&mut self, grid: &Grid<D>, step: Multistep) -> Result<usize, SolveError> {
        let Self { boundaries, open_sides, mixture, momentum, pressure, projection, .. } = self;
        let accuracy = Accuracy::in_step(momentum.speed);
        let (iterations, compression) = projection.apply(grid, &mut momentum.velocity, accuracy)?;
        boundaries.apply(grid, &mut momentum.velocity, REACH);

        let inertial = mixture.reference.density * grid.spacing() / step.implicit_step();
        let rotational = match self.method.time {
            TimeScheme::Endpoint => mixture.reference.viscosity / grid.spacing(),
            TimeScheme::Midpoint => 0.0,
        };
        let potential = &projection.potential;
        grid.cells().update(
            pressure,
            kernel!(|c, p| {
                p + inertial * potential[c]
                    + rotational * mixture.viscosity(grid, c) * compression.at(c)
            }),
        );
        if let Some(solids) = grid.solids() {
            // Nothing holds the values in a solid, and they would drift.
            for field in [&mut *pressure, &mut projection.potential] {
                solids.dry_cells().fill(field, kernel!(|_| 0.0));
            }
        }
        open_sides.fill_pressure_ghosts(grid, pressure);
        Ok(iterations)
    }
}
