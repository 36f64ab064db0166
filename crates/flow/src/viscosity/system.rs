//! The viscous force, and the matrix of an implicit step with it.

use tensio_linsolve::Operator;
use tensio_mesh::{
    AtFace, Cell, Edge, Face, FaceField, Grid, Interpolation, Real, Region, kernel, sum_axes,
};

use crate::boundaries::{VelocityBoundaries, at_rest};
use crate::mixture::Mixture;

/// `h^2 div(mu (grad u + grad u^T))` at a face, times its metric weight, with mu over the
/// reference viscosity. `transposed(edge, axis)` scales the part of the shear stress that comes
/// from the velocity along that axis.
#[inline(always)]
pub(crate) fn viscous_force<const D: usize, T: Real>(
    grid: &Grid<D>,
    mixture: &Mixture<D>,
    u: &FaceField<D, T>,
    f: Face<D>,
    transposed: impl Fn(Edge<D>, usize) -> T,
) -> T {
    let a = f.axis();
    let mu = kernel!(|c: Cell<D>| T::of(mixture.cell_viscosity[c].wide()));
    let normal_stress = kernel!(|c: Cell<D>| T::of(2.0) * mu(c) * (u[c.upper(a)] - u[c.lower(a)]));
    let shear_stress = kernel!(|e: Edge<D>, b: usize| {
        let (along, across) = (e.cell().lower(a), e.cell().lower(b));
        let strain = u[along] - u[along.shift(b, -1)]
            + transposed(e, b) * (u[across] - u[across.shift(a, -1)]);
        T::of(mixture.edge_viscosity[e].wide()) * strain
    });
    let divergence = sum_axes::<D, T>(kernel!(|b| {
        if b == a {
            normal_stress(f.above()) - normal_stress(f.below())
        } else {
            shear_stress(f.upper_edge(b), b) - shear_stress(f.lower_edge(b), b)
        }
    }));
    if a == 0 && D == 2 {
        let hoop: T = grid.hoop(f);
        divergence - (mu(f.above()) + mu(f.below())) * hoop * hoop * u[f]
    } else {
        divergence
    }
}

/// The equation `rho x - stiffness * viscous force of x = residual` for a correction x to a
/// guessed velocity.
pub(crate) struct ViscousSystem<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    pub mixture: &'a Mixture<D>,
    /// The mixture's, with the [friction of any solids](crate::solids::friction).
    pub density: &'a FaceField<D, f32>,
    pub boundaries: &'a VelocityBoundaries<D>,
    /// `nu dt / h^2` on level 0, for the reference fluid and the implicit part of the step.
    pub stiffness: f32,
}

impl<const D: usize> Operator<AtFace, D, f32> for ViscousSystem<'_, D> {
    fn unknowns(&self) -> &Region<AtFace, D> {
        self.boundaries.free()
    }

    fn fill_ghosts(&self, x: &mut FaceField<D, f32>) {
        self.grid.solids().inspect(|solids| solids.closed_faces().fill(x, kernel!(|_| 0.0)));
        let across = Interpolation::Conservative.with_seam_faces();
        self.grid.fill_ghosts_across(x, 1, across, |side, component| {
            at_rest(self.grid, side, component)
        });
    }

    #[inline(always)]
    fn apply(&self, x: &FaceField<D, f32>, f: Face<D>) -> f32 {
        // On an open side, the transposed part of the shear stress has no counterpart in the other
        // component's equation. It is left out of the correction, which keeps the matrix symmetric.
        let inside = kernel!(|e: Edge<D>, axis: usize| self.boundaries.inside()[axis].at(axis, e));
        let force = viscous_force(self.grid, self.mixture, x, f, inside);
        self.boundaries.share::<f32>(f) * (self.inertia(f) * x[f] - self.stiffness * force)
    }

    #[inline(always)]
    fn error_scale(&self, f: Face<D>) -> f32 {
        self.density[f].max(self.mixture.density[f]).recip() * self.grid.inverse_weight::<f32, _>(f)
    }
}

impl<const D: usize> ViscousSystem<'_, D> {
    /// The larger kinematic viscosity times the implicit step, over the finest h^2.
    pub(crate) fn diffusion_number(&self) -> f64 {
        let [inner, outer] = self.mixture.kinematic_viscosities();
        let refinement = (self.grid.spacing() / self.grid.finest_spacing()).powi(2);
        f64::from(self.stiffness) * inner.max(outer) * refinement
    }

    #[inline(always)]
    pub(crate) fn inertia(&self, f: Face<D>) -> f32 {
        self.density[f] * self.grid.weight::<f32, _>(f)
    }

    #[inline(always)]
    pub(crate) fn diagonal(&self, f: Face<D>) -> f32 {
        let Mixture { cell_viscosity, edge_viscosity, .. } = self.mixture;
        let friction = sum_axes::<D, f32>(kernel!(|b| {
            if b == f.axis() {
                2.0 * (cell_viscosity[f.below()] + cell_viscosity[f.above()])
            } else {
                edge_viscosity[f.lower_edge(b)] + edge_viscosity[f.upper_edge(b)]
            }
        }));
        self.boundaries.share::<f32>(f) * (self.inertia(f) + self.stiffness * friction)
    }
}
