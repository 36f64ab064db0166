//! The surface force from the geometry of psi: `J grad H + (I - nn) grad sigma dF/dn`.
//!
//! H is the step of the density, so that a light fluid feels little of the capillary force. F is
//! the step of the viscosity, the [`StressProfile`]. J is the [jump in pressure](crate::pressure_jump).

use tensio_discretization::{
    edge_mean, face_gradient, gradient, jump, mean, surface_gradient, unit,
};
use tensio_mesh::{Archive, CellField, Face, FaceField, Grid, kernel, sum_axes};
use tensio_phasefield::{Interface, StressProfile};

use crate::fluids::{Fluid, Fluids};
use crate::pressure_jump::{Buoyancy, pressure_jump};

#[derive(Clone, Debug)]
pub(crate) struct GeometricForce<const D: usize> {
    profile: StressProfile,
    pub fluids: Fluids<D>,
    /// The time step over which the force will act.
    pub step: f64,
    /// H.
    indicator: CellField<D, f32>,
    /// J.
    pub pressure_jump: CellField<D, f32>,
    /// The change of the pressure that the last update calls for.
    pub pressure_change: CellField<D, f32>,
}

impl<const D: usize> GeometricForce<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>, fluids: &Fluids<D>) -> Self {
        let [mut indicator, pressure_jump, pressure_change] =
            std::array::from_fn(|_| CellField::new(grid));
        let (thickness, psi) = (interface.thickness(), interface.psi());
        grid.cells().fill(&mut indicator, kernel!(|c| thickness.density_step(psi[c]) as f32));
        Self {
            profile: fluids.stress_profile(thickness),
            fluids: *fluids,
            step: f64::INFINITY,
            indicator,
            pressure_jump,
            pressure_change,
        }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.indicator.archive("force.indicator", archive);
        self.pressure_jump.archive("force.laplace_jump", archive);
    }

    pub(crate) fn buoyancy(&self) -> [f64; D] {
        let Fluids { inner, outer, gravity } = self.fluids;
        gravity.map(|g| (inner.density - outer.density) * g)
    }

    /// `tangential` is the factor of the Marangoni force.
    pub(crate) fn fill(
        &mut self,
        force: &mut FaceField<D, f32>,
        (grid, interface): (&Grid<D>, &Interface<D>),
        tension: &CellField<D>,
        tangential: f64,
        acceleration: Option<&FaceField<D, f32>>,
    ) {
        let Fluids { inner, outer, gravity } = self.fluids;
        let buoyancy = Buoyancy { contrast: inner.density - outer.density, gravity, acceleration };
        let new_jump = &mut *grid.scratch_cells();
        pressure_jump(grid, interface, tension, buoyancy, new_jump);
        // A fluid resists a push at the scale of a cell by its viscosity and its inertia. These odds
        // move a step halfway, by logarithms, into the fluid that resists more.
        let resistance = |fluid: Fluid| {
            fluid.viscosity + 0.25 * fluid.density * grid.spacing().powi(2) / self.step
        };
        let odds = (resistance(self.fluids.inner) / resistance(self.fluids.outer)).sqrt();
        let Self { profile, indicator, pressure_jump, pressure_change, .. } = self;
        // F, where the viscous stresses are.
        let (cell_step, edge_step) = (&mut *grid.scratch_cells(), &mut *grid.scratch_edges());
        let (thickness, psi, band) = (interface.thickness(), interface.psi(), interface.band());
        let density_step = kernel!(|c| thickness.density_step(psi[c]) as f32);
        band.cells().sweep_pair(
            pressure_jump,
            pressure_change,
            kernel!(|c, old: f32, _| {
                let (new, share) = (new_jump.at(c), f64::from(density_step(c)));
                // The jump moves with the interface, which leaves far less for the projection to
                // find. A change in its size is left unbalanced where the fluid is stiff: the
                // thin fluid would overshoot before the pressure had caught up.
                let stiff = share / (share + odds * (1.0 - share));
                let change =
                    new * (share - indicator.at(c)) + (new - f64::from(old)) * (share - stiff);
                (new as f32, change as f32, ())
            }),
        );
        band.cells().sweep_pair(
            indicator,
            cell_step,
            kernel!(|c, _, _| (density_step(c), profile.step(psi[c]) as f32, ())),
        );
        band.edges().fill(edge_step, kernel!(|e| profile.step(edge_mean(psi, e)) as f32));
        for field in [&mut *pressure_jump, indicator, cell_step] {
            band.mirror(grid, field, 1);
        }
        band.faces().fill(
            force,
            kernel!(|f: Face<D>| {
                let n = unit(face_gradient(grid, psi, f), 1e-6);
                // As differences, n . grad F sums to 1 across the interface at any angle.
                let rise = sum_axes::<D, f64>(kernel!(|b| {
                    n[b] * if b == f.axis() {
                        jump(cell_step, f)
                    } else {
                        edge_step.at(f.upper_edge(b)) - edge_step.at(f.lower_edge(b))
                    }
                }));
                let capillary = mean(pressure_jump, f) * gradient(grid, indicator, f);
                let marangoni =
                    surface_gradient(grid, tension, n, f) * rise * grid.spacing().recip();
                (f64::from(band.surrounds(f)) * (capillary + tangential * marangoni)) as f32
            }),
        );
    }
}
