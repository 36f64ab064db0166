//! The surface force from the geometry of psi: `J grad H + (I - nn) grad sigma dF/dn`.
//!
//! H is the step of the density, so that a light fluid feels little of the capillary force. F is
//! the step of the viscosity, the [`StressProfile`]. J is the [jump in pressure](crate::pressure_jump).

use tensio_discretization::{
    edge_mean, face_gradient, gradient, jump, mean, surface_gradient, unit,
};
use tensio_mesh::{
    Archive, CellField, Face, FaceField, Grid, Interpolation, Regridding, kernel, sum_axes,
};
use tensio_phasefield::{Interface, StressProfile};

use crate::fluids::{Fluid, Fluids};
use crate::pressure_jump::{Buoyancy, pressure_jump};
use crate::seam_force::LINK_LENGTH;

/// The normal fades where the slope of psi is below this, which only guards against 0 / 0.
const LEAST_SLOPE: f64 = 1e-6;
/// The weight of inertia in [`impedance`]. Chosen: it sets the step below which a dense fluid counts
/// as stiffer than a viscous one.
const INERTIA_WEIGHT: f64 = 0.25;

/// How strongly a fluid resists a force that varies over one cell and acts for one `step`: a viscosity
/// of about `mu + rho h^2 / dt`.
#[inline(always)]
fn impedance(fluid: Fluid, h: f64, step: f64) -> f64 {
    fluid.viscosity + INERTIA_WEIGHT * fluid.density * h.powi(2) / step
}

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
    /// An estimate of how the last update changes the pressure. It leaves far less for the projection
    /// to find.
    pub pressure_change: CellField<D, f32>,
}

impl<const D: usize> GeometricForce<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>, fluids: &Fluids<D>) -> Self {
        let [mut indicator, pressure_jump, pressure_change] =
            std::array::from_fn(|_| CellField::new(grid));
        grid.cells().fill(&mut indicator, kernel!(|c| interface.density_step(c) as f32));
        Self {
            profile: fluids.stress_profile(interface.thickness()),
            fluids: *fluids,
            step: f64::INFINITY,
            indicator,
            pressure_jump,
            pressure_change,
        }
    }

    /// H is interpolated as the pressure is. The next change in pressure then also sharpens its step.
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        regridding.carry(&mut self.indicator, Interpolation::Conservative);
        regridding.carry(&mut self.pressure_jump, Interpolation::Constant);
        self.pressure_change = CellField::new(regridding.to());
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.indicator.archive("force.indicator", archive);
        self.pressure_jump.archive("force.laplace_jump", archive);
    }

    pub(crate) fn buoyancy(&self) -> [f64; D] {
        let Fluids { inner, outer, gravity } = self.fluids;
        gravity.map(|g| (inner.density - outer.density) * g)
    }

    /// Sets `force` in the band. `marangoni_weight` is 1 with the Marangoni force and 0 without it.
    pub(crate) fn fill(
        &mut self,
        force: &mut FaceField<D, f32>,
        grid: &Grid<D>,
        interface: &Interface<D>,
        tension: &CellField<D>,
        marangoni_weight: f64,
        acceleration: Option<&FaceField<D, f32>>,
    ) {
        let Fluids { inner, outer, gravity } = self.fluids;
        let buoyancy = Buoyancy { contrast: inner.density - outer.density, gravity, acceleration };
        let new_jump = &mut *grid.scratch_cells();
        pressure_jump(grid, interface, tension, buoyancy, new_jump);
        // `H / (H + odds (1 - H))` is the step H, moved into the fluid of the larger impedance. With
        // the square root it moves half as far, in the logarithm of the odds, as the full ratio would.
        let step = self.step;
        let odds = kernel!(|h: f64| (impedance(inner, h, step) / impedance(outer, h, step)).sqrt());
        let Self { profile, indicator, pressure_jump, pressure_change, .. } = self;
        // F at cells and edges, where the viscous stresses are.
        let (cell_step, edge_step) = (&mut *grid.scratch_cells(), &mut *grid.scratch_edges());
        let (grading, psi, band) = (interface.grading(), interface.psi(), interface.band());
        let density_step = kernel!(|c| interface.density_step(c) as f32);
        band.cells().sweep_pair(
            pressure_jump,
            pressure_change,
            kernel!(|c, old: f32, _| {
                let (new, share) = (new_jump.at(c), f64::from(density_step(c)));
                // The pressure is about J H, so it changes by `J dH` as the interface moves. A change
                // in J itself is given the shape `H - shifted`. What it leaves unbalanced then acts in
                // the stiffer fluid; the other would overshoot before the projection had caught up.
                let shifted = share / (share + odds(grid.cell_size(c)) * (1.0 - share));
                let change =
                    new * (share - indicator.at(c)) + (new - f64::from(old)) * (share - shifted);
                (new as f32, change as f32, ())
            }),
        );
        band.cells().sweep_pair(
            indicator,
            cell_step,
            kernel!(|c, _, _| (
                density_step(c),
                profile.step(grading.at(c).reduced(psi[c])) as f32,
                ()
            )),
        );
        band.edges().fill(
            edge_step,
            kernel!(|e| profile.step(grading.along(e).reduced(edge_mean(psi, e))) as f32),
        );
        for field in [&mut *pressure_jump, indicator, cell_step] {
            band.mirror_across(grid, field, 1, Interpolation::Constant);
        }
        band.seams(grid).each_coarse(|seam| {
            let c = seam.ghost();
            cell_step[c] = profile.step(grading.at(c).reduced(psi[c])) as f32;
        });
        let capillary = kernel!(|f: Face<D>| mean(pressure_jump, f) * gradient(grid, indicator, f));
        band.faces().fill(
            force,
            kernel!(|f: Face<D>| {
                let n = unit(face_gradient(grid, psi, f), LEAST_SLOPE);
                // `h n . grad F`. Taken as differences, it sums to 1 across the interface at any angle.
                let rise = sum_axes::<D, f64>(kernel!(|b| {
                    n[b] * if b == f.axis() {
                        jump(cell_step, f)
                    } else {
                        edge_step.at(f.upper_edge(b)) - edge_step.at(f.lower_edge(b))
                    }
                }));
                let marangoni =
                    surface_gradient(grid, tension, n, f) * rise * grid.cell_size(f).recip();
                (f64::from(band.surrounds(f)) * (capillary(f) + marangoni_weight * marangoni))
                    as f32
            }),
        );
        // On a seam, H is differenced along the same links as the pressure.
        band.seams(grid).average(
            |seam| capillary(seam.face),
            |seam, fine| {
                if band.surrounds(seam.face) {
                    let linked = fine / (2.0 * LINK_LENGTH);
                    force[seam.face] = (force.at(seam.face) + linked - capillary(seam.face)) as f32;
                }
            },
        );
    }
}
