//! Advection of momentum where the density varies.
//!
//! `u . grad u` takes no account of mass: through its stencil a light fluid sets the velocity of a
//! heavy one, with an error that grows with the density ratio. Near the interface the velocity is
//! therefore moved in flux form, by the mass flux M that moves the density (Rudman 1998):
//!
//! `rho(n+1) = rho - div M`, `rho(n+1) u' = rho u - div(M u)`.
//!
//! BDF2 cannot combine two levels whose densities differ tenfold, as they do in a cell that the
//! interface enters. So it is taken along the paths of the fluid. With `a` the change that the
//! forces made in the last step, and a prime for what M has moved, a constant step is
//!
//! `u(n+1) = u' + a' / 3 + (2/3) dt force / rho`.

use tensio_discretization::{Multistep, mean};
use tensio_mesh::{
    Archive, AtFace, Face, FaceField, Grid, Interpolation, Regridding, Scratch, kernel, per_axis,
    sum_axes,
};
use tensio_phasefield::Interface;

use crate::boundaries::at_rest;
use crate::mass_flux::{DensityChange, Velocities, mass_flux, unbalanced_velocity};

/// Between these distances from the interface, in eps, the flux form gives way to `u . grad u`,
/// whose stencil by then lies in one fluid.
const BLENDING_RANGE: [f64; 2] = [5.0, 6.5];
/// Between densities that differ by more than this factor, the velocity that M carries tends to
/// the upwind one, and the higher-order part scales with the smaller density. Chosen: a smaller factor
/// is more diffusive, and a larger one lets the light fluid disturb the dense one more.
pub(crate) const CONTRAST: f32 = 10.0;

#[derive(Clone, Debug)]
pub(crate) struct MassAdvection<const D: usize> {
    /// `u' - u` of the last step, in the band.
    change: FaceField<D, f32>,
}

/// The result of advecting with M for one step.
pub(crate) struct Advected<'a, const D: usize> {
    pub interface: &'a Interface<D>,
    /// `u' - u`.
    pub change: &'a FaceField<D, f32>,
    /// The uniform acceleration that restores the momentum lost with the mass that M leaves unbalanced.
    pub momentum_correction: [f64; D],
    /// a'.
    pub impulse: Scratch<'a, AtFace, D, f32>,
}

/// What enters the control volume around a face through one of its sides.
#[derive(Clone, Copy)]
struct Inflow {
    mass: f32,
    /// The momentum, less that which the mass would have at the cell's own velocity.
    momentum: f32,
    /// Likewise for a.
    impulse: f32,
}

impl<const D: usize> MassAdvection<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self { change: FaceField::new(grid) }
    }

    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        regridding.carry(&mut self.change, Interpolation::Conservative);
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        if archive.has("momentum.advected.0") {
            self.change.archive("momentum.advected", archive);
        }
    }

    /// `interface` is that at the end of `step`. The density needs two ghost layers. `carried` is the
    /// present velocity with [advection's ghosts](crate::wall_layer).
    pub(crate) fn advance<'a>(
        &'a mut self,
        grid: &'a Grid<D>,
        interface: &'a Interface<D>,
        density: DensityChange<D>,
        velocities: Velocities<D>,
        carried: &FaceField<D>,
        step: Multistep,
    ) -> Advected<'a, D> {
        let (band, mixture) = (interface.band(), density.mixture);
        let (mut impulse, mass) = (grid.scratch_faces(), &mut *grid.scratch_faces::<f32>());
        mass_flux(grid, band, density, velocities, step, mass);
        let gained = unbalanced_velocity(grid, interface, density, mass, velocities.present);
        let momentum_correction = gained.map(|velocity| -velocity / step.step());
        let across = Interpolation::Conservative.with_seam_faces();
        grid.fill_ghosts_across(&mut self.change, 2, across, |side, component| {
            at_rest(grid, side, component)
        });
        let (last_change, change) = (&self.change, &mut *grid.scratch_faces::<f32>());

        let (Velocities { present: u, previous, .. }, rho) = (velocities, &mixture.density);
        let (lightest, half_step) = (mixture.lightest() as f32, -step.midpoint().previous as f32);
        // a: the last step's change of the velocity, less the part that advection made.
        let forced = kernel!(|f| (u[f] - previous[f]) as f32 - last_change[f]);
        // 1 between similar densities, and towards 0 across a large jump.
        let limiter = kernel!(|one: Face<D>, other: Face<D>| {
            (CONTRAST * rho[one].min(rho[other]) / rho[one].max(rho[other])).min(1.0)
        });
        // The difference of two velocities at the middle of the step, estimated from the last step's
        // advection.
        let difference = kernel!(|from: Face<D>, to: Face<D>| {
            (carried[to] - carried[from]) as f32 + half_step * (last_change[to] - last_change[from])
        });
        // What the third-order upwind value between two faces, in the middle of the step, adds to
        // the velocity at the upwind one.
        let high_order = kernel!(|behind: Face<D>, upwind: Face<D>, downwind: Face<D>| {
            let curvature = limiter(behind, upwind)
                * (difference(behind, upwind) - difference(upwind, downwind));
            half_step * last_change[upwind]
                + 0.5 * difference(upwind, downwind)
                + curvature * (1.0 / 6.0)
        });
        // `end` is 1 for the upper side along axis `b`, and -1 for the lower one.
        let inflow = kernel!(|f: Face<D>, b: usize, end: isize| {
            let next = f.shift(b, end);
            let across = if end > 0 { next } else { f }.above().lower(b);
            let inward = -0.5 * end as f32 * (mass[across] + mass[across.shift(f.axis(), -1)]);
            let (entering, leaving) = (inward.max(0.0), inward.min(0.0));
            let correction = entering * high_order(next.shift(b, end), next, f)
                + leaving * high_order(f.shift(b, -end), f, next);
            Inflow {
                mass: entering,
                momentum: entering * (carried[next] - carried[f]) as f32
                    + limiter(f, next) * correction,
                impulse: (entering - 0.5 * limiter(f, next) * inward.abs())
                    * (forced(next) - forced(f)),
            }
        });
        band.faces().sweep_pair(
            change,
            &mut impulse,
            kernel!(|f: Face<D>, _, _| {
                let sides: [[Inflow; 2]; D] =
                    per_axis(kernel!(|b| [inflow(f, b, -1), inflow(f, b, 1)]));
                let mass = sum_axes::<D, f32>(kernel!(|b| sides[b][0].mass + sides[b][1].mass));
                let momentum =
                    sum_axes::<D, f32>(kernel!(|b| sides[b][0].momentum + sides[b][1].momentum));
                let impulse =
                    sum_axes::<D, f32>(kernel!(|b| sides[b][0].impulse + sides[b][1].impulse));
                // The new mass is at least what has entered, so that u' is a weighted mean of the old
                // velocities. Half the smaller density guards against dividing by zero on the axis.
                let least = 0.5 * lightest * (f.scale() * f.scale() * f.scale()) as f32;
                let new_mass = (grid.weight::<f32, _>(f) * rho[f]).max(mass).max(least);
                (momentum / new_mass, forced(f) + impulse / new_mass, ())
            }),
        );
        band.faces().fill(&mut self.change, kernel!(|f| change[f]));
        // Within a solid the density is only a continuation. No equation bounds what its flux does there.
        grid.solids()
            .inspect(|solids| solids.closed_faces().fill(&mut self.change, kernel!(|_| 0.0)));
        Advected { interface, change: &self.change, impulse, momentum_correction }
    }
}

impl<const D: usize> Advected<'_, D> {
    /// The weight of the flux form at a face.
    #[inline(always)]
    pub(crate) fn weight(&self, f: Face<D>) -> f64 {
        1.0 - self.interface.grading().on(f).ramp(mean(self.interface.psi(), f), BLENDING_RANGE)
    }
}
