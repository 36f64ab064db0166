//! The flow that the interface drives: a Navier-Stokes solver with the case's forces and sides.

use tensio_discretization::Multistep;
use tensio_flow::{
    Fluids, Forcing, Marangoni, NavierStokes, SurfaceForce, TimeScheme, launch_inner_fluid,
    make_superficial,
};
use tensio_io::{Case, Formula, Properties};
use tensio_mesh::{Archive, CellField, FaceField, Grid, Regridding};
use tensio_phasefield::{CoxLaw, Interface, LineDrive};
use tensio_surfactant::{Stiffness, Surfactant, levelling_speed};

use super::clock::Tick;
use super::symptom::Symptom;
use super::timing::Stage;
use crate::setup::forcing::GivenForcing;
use crate::setup::input::{BadValue, Input};
use crate::setup::scheme::Choices;
use crate::setup::seed::Seed;
use crate::setup::sides::GivenSides;
use crate::setup::tension::TensionLaw;
use crate::setup::{fluids, prescribed};

#[derive(Clone, Debug)]
pub(crate) struct CoupledFlow<const D: usize> {
    pub solver: NavierStokes<D>,
    pub fluids: Fluids<D>,
    pub stiffness: Stiffness,
    /// See [`SurfaceForce::blur`].
    pub blur: f64,
    law: TensionLaw,
    cox: CoxLaw,
    tension: CellField<D>,
    force: SurfaceForce<D>,
    scheme: TimeScheme,
    sides: GivenSides<D>,
    forcing: GivenForcing<D>,
}

impl<const D: usize> CoupledFlow<D> {
    pub(crate) fn new(
        case: &Case,
        grid: &Grid<D>,
        interface: &Interface<D>,
        surfactant: Option<&Surfactant<D>>,
        choices: &Choices,
        properties: &Properties,
        seed: Option<&Seed<D>>,
    ) -> Result<Self, Symptom> {
        let failed = |error| Symptom::Solver(Stage::Projection, error);
        let (sides, start) = (GivenSides::new(case), seed.map_or(0.0, |seed| seed.time));
        let mut boundaries = sides.boundaries(grid);
        sides.set(grid, &mut boundaries, start)?;
        let sample = |field: &str, formulas: &[Formula]| {
            let mut velocity = FaceField::new(grid);
            prescribed::sample(grid, &Input::vector(field, formulas), 0.0, &mut velocity)?;
            make_superficial(grid, &mut velocity);
            Ok::<FaceField<D>, BadValue>(velocity)
        };
        let mut velocity = match seed {
            Some(seed) => seed.velocity.clone(),
            None => sample("initial.velocity", &case.initial.velocity)?,
        };
        if let (Some(formulas), None) = (&case.initial.inner_velocity, seed) {
            let (inner, blending) =
                (sample("initial.inner_velocity", formulas)?, choices.flow.blending);
            launch_inner_fluid(grid, interface, blending, &boundaries, &inner, &mut velocity)
                .map_err(failed)?;
        }

        let law = TensionLaw::new(case, properties);
        let mut tension = CellField::new(grid);
        let stiffness = law.fill(grid, interface, surfactant, start, &mut tension)?;
        let marangoni = match &case.surfactant {
            Some(surfactant) if !surfactant.marangoni => Marangoni::Off,
            _ => Marangoni::On,
        };
        let fluids = fluids::fluids(properties);
        let forcing = GivenForcing::new(case, fluids.gravity);
        let at_start = Fluids { gravity: forcing.free_fall(grid, start)?, ..fluids };
        let mut force = SurfaceForce::new(grid, interface, &at_start, choices.capillary, marangoni);
        let scheme = choices.flow.time;
        force.set_gravity(gravity_on_interface(scheme, at_start.gravity));
        let mut fields = Forcing::default();
        forcing.set(grid, &mut fields, start)?;
        force.update_with_acceleration(
            grid,
            interface,
            &tension,
            acceleration_on_interface(scheme, &fields),
        );

        let mut solver = NavierStokes::start(
            grid,
            at_start,
            choices.flow,
            boundaries,
            velocity,
            interface,
            &force,
        )
        .map_err(failed)?;
        if !case.forcing.is_empty() {
            *solver.forcing_mut() = fields;
            solver.balance_pressure(grid, interface, &force).map_err(failed)?;
        }
        let blur = force.blur(grid, interface);
        let cox = CoxLaw::new(fluids.inner.viscosity, fluids.outer.viscosity);
        Ok(Self {
            solver,
            fluids,
            stiffness,
            blur,
            law,
            cox,
            tension,
            force,
            scheme,
            sides,
            forcing,
        })
    }

    /// Gives the sides and the forcing their values at `time`.
    pub(crate) fn drive(&mut self, grid: &Grid<D>, time: f64) -> Result<(), BadValue> {
        if self.sides.vary {
            self.sides.set(grid, self.solver.boundaries_mut(), time)?;
        }
        let free_fall = self.forcing.free_fall(grid, time)?;
        self.solver.set_gravity(free_fall);
        self.force.set_gravity(gravity_on_interface(self.scheme, free_fall));
        self.forcing.set(grid, self.solver.forcing_mut(), time)
    }

    /// Moves to the grid to which `interface` has just moved, at `time`.
    pub(crate) fn regrid(
        &mut self,
        regridding: &Regridding<D>,
        interface: &Interface<D>,
        time: f64,
    ) -> Result<(), Symptom> {
        let grid = regridding.to();
        let mut boundaries = self.sides.boundaries(grid);
        let outcome = self.sides.set(grid, &mut boundaries, time);
        let moved = self.solver.regrid(regridding, interface, boundaries);
        self.force.regrid(regridding);
        self.tension = CellField::new(grid);
        outcome?;
        moved.map_err(|error| Symptom::Solver(Stage::Projection, error))
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.solver.archive(archive);
        self.force.archive(archive);
        self.tension.archive("tension", archive);
        archive.number("stiffness", &mut self.stiffness.tension);
        // An older file holds the larger of the two as its stiffness.
        if archive.has("elasticity") {
            archive.number("elasticity", &mut self.stiffness.elasticity);
        }
    }

    /// See [`levelling_speed`].
    pub(crate) fn levelling_speed(&self, grid: &Grid<D>) -> f64 {
        let density = self.fluids.inner.density + self.fluids.outer.density;
        let viscosity = self.fluids.least_kinematic_viscosity();
        levelling_speed(self.stiffness.elasticity, density, viscosity, grid.finest_spacing())
    }

    /// Finds the tension, the angles of the contact lines on a grid that moves at `frame`, and from both the force.
    pub(crate) fn update_surface_force(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        surfactant: Option<&Surfactant<D>>,
        frame: [f64; D],
        Tick { step, end, .. }: Tick,
    ) -> Result<(), BadValue> {
        self.stiffness = self.law.fill(grid, interface, surfactant, end, &mut self.tension)?;
        let mut drive =
            LineDrive::new(&self.cox, &self.tension, self.solver.velocity(), step.step());
        drive.frame = frame;
        interface.advance_contact_lines(grid, drive);
        self.force.set_step(step.step());
        let acceleration = acceleration_on_interface(self.scheme, self.solver.forcing_mut());
        self.force.update_with_acceleration(grid, interface, &self.tension, acceleration);
        Ok(())
    }

    /// See [`NavierStokes::force_on_solid`].
    pub(crate) fn force_on_solid(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        body: usize,
    ) -> [f64; D] {
        self.solver.force_on_solid(grid, interface, &self.tension, body)
    }

    /// Solves the momentum equation. Returns the viscous iterations.
    pub(crate) fn predict(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        step: Multistep,
    ) -> Result<usize, Symptom> {
        let predicted = self.solver.predict_velocity(grid, interface, &self.force, step);
        predicted.map_err(|error| Symptom::Solver(Stage::Momentum, error))
    }
}

/// The surface force takes the weight of the density's step, except in the scheme of Hao et al.
fn gravity_on_interface<const D: usize>(scheme: TimeScheme, gravity: [f64; D]) -> [f64; D] {
    if scheme == TimeScheme::Endpoint { gravity } else { [0.0; D] }
}

fn acceleration_on_interface<const D: usize>(
    scheme: TimeScheme,
    forcing: &Forcing<D>,
) -> Option<&FaceField<D, f32>> {
    forcing.acceleration.as_ref().filter(|_| scheme == TimeScheme::Endpoint)
}
