//! The force of the interface on the flow: `sigma kappa n delta + (I - nn) grad sigma delta`.

use tensio_mesh::{Archive, CellField, FaceField, Grid, Regridding, kernel};
use tensio_phasefield::Interface;

use crate::fluids::Fluids;
use crate::geometric_force::GeometricForce;
use crate::method::{Capillary, Marangoni};
use crate::published::surface_force::PhaseForce;

#[derive(Clone, Debug)]
enum Model<const D: usize> {
    Geometric(Box<GeometricForce<D>>),
    Phase(Box<PhaseForce<D>>),
}

/// The surface force per volume, at faces.
#[derive(Clone, Debug)]
pub struct SurfaceForce<const D: usize> {
    model: Model<D>,
    marangoni: Marangoni,
    force: FaceField<D, f32>,
}

impl<const D: usize> SurfaceForce<D> {
    /// A force that is zero until it is updated.
    pub fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        fluids: &Fluids<D>,
        capillary: Capillary,
        marangoni: Marangoni,
    ) -> Self {
        let model = match capillary {
            Capillary::Curvature => {
                Model::Geometric(Box::new(GeometricForce::new(grid, interface, fluids)))
            }
            form => Model::Phase(Box::new(PhaseForce::new(grid, form))),
        };
        Self { model, marangoni, force: FaceField::new(grid) }
    }

    /// Moves to another grid, on which the force is zero until it is updated. Only [`Capillary::Curvature`] can.
    pub fn regrid(&mut self, regridding: &Regridding<D>) {
        self.force = FaceField::new(regridding.to());
        if let Model::Geometric(model) = &mut self.model {
            model.regrid(regridding);
        }
    }

    /// The force as last updated.
    pub fn field(&self) -> &FaceField<D, f32> {
        &self.force
    }

    /// The variance of the capillary force across the interface.
    ///
    /// The grid changes it a little. Taking the force, and the slope of phi, as differences adds
    /// h^2 / 12 each. If the force is wide enough to be resolved, each discrete Laplacian that the
    /// flow inverts takes h^2 / 6 away: one where inertia rules and two where viscosity does, so
    /// one and a half are counted.
    pub fn blur(&self, grid: &Grid<D>, interface: &Interface<D>) -> f64 {
        let (thickness, h) = (interface.thickness(), interface.grading().spacing(grid));
        match self.model {
            Model::Geometric(_) => thickness.density_variance() + h * h / 6.0,
            Model::Phase(_) => thickness.variance() - h * h / 12.0,
        }
    }

    /// Sets the acceleration of free fall for the updates to come. Zero leaves the weight on the
    /// density, which suits [`TimeScheme::Midpoint`](crate::TimeScheme::Midpoint).
    pub fn set_gravity(&mut self, gravity: [f64; D]) {
        if let Model::Geometric(model) = &mut self.model {
            model.fluids.gravity = gravity;
        }
    }

    /// Sets the time step over which the force of later updates will act. It improves their estimate
    /// of the new pressure where the denser fluid is not the more viscous one.
    pub fn set_step(&mut self, step: f64) {
        if let Model::Geometric(model) = &mut self.model {
            model.step = step;
        }
    }

    /// `(rho_in - rho_out) g` if the force includes reduced gravity, and otherwise zero.
    pub(crate) fn buoyancy(&self) -> [f64; D] {
        match &self.model {
            Model::Geometric(model) => model.buoyancy(),
            Model::Phase(_) => [0.0; D],
        }
    }

    /// The jump in pressure J near the interface, if the force has the form `J grad H`.
    pub(crate) fn pressure_jump(&self) -> Option<&CellField<D, f32>> {
        match &self.model {
            Model::Geometric(model) => Some(&model.pressure_jump),
            Model::Phase(_) => None,
        }
    }

    /// Computes the force of `interface`. `tension` is read in its band and one ghost layer.
    pub fn update(&mut self, grid: &Grid<D>, interface: &Interface<D>, tension: &CellField<D>) {
        self.update_with_acceleration(grid, interface, tension, None);
    }

    /// As [`SurfaceForce::update`], under an [acceleration](crate::Forcing::acceleration) that varies
    /// in space. It is added to [gravity](SurfaceForce::set_gravity).
    pub fn update_with_acceleration(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        tension: &CellField<D>,
        acceleration: Option<&FaceField<D, f32>>,
    ) {
        let marangoni_weight = if self.marangoni == Marangoni::On { 1.0 } else { 0.0 };
        grid.faces().fill(&mut self.force, kernel!(|_| 0.0));
        match &mut self.model {
            Model::Geometric(model) => model.fill(
                &mut self.force,
                grid,
                interface,
                tension,
                marangoni_weight,
                acceleration,
            ),
            Model::Phase(model) => {
                model.fill(&mut self.force, grid, interface, tension, marangoni_weight)
            }
        }
    }

    /// Shows the state to `archive`. After restoring it, update the force before it is used.
    pub fn archive(&mut self, archive: &mut dyn Archive) {
        if let Model::Geometric(model) = &mut self.model {
            model.archive(archive);
        }
    }

    /// Adds to `pressure` the estimate of how the last update changes it, if the force makes one.
    pub(crate) fn add_pressure_change(
        &self,
        interface: &Interface<D>,
        pressure: &mut CellField<D>,
    ) {
        if let Model::Geometric(model) = &self.model {
            interface
                .band()
                .cells()
                .update(pressure, kernel!(|c, p| p + model.pressure_change.at(c)));
        }
    }
}
