//! The force of the interface on the flow: `sigma kappa n delta + (I - nn) grad sigma delta`.

use std::f64::consts::SQRT_2;

use tensio_discretization::{dot, edge_mean, face_gradient, gradient, jump, mean, unit};
use tensio_mesh::{CellField, EdgeField, Face, FaceField, Grid, kernel, per_axis, sum_axes};
use tensio_phasefield::{
    Interface, StressProfile, chemical_potential, curvature, face_normal, normal_divergence, sharpened, vertex_normal,
};

use crate::fluids::Fluids;

/// A form of the capillary force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capillary {
    /// `sigma kappa grad H`, with the curvature of the interface itself, taken from psi, and
    /// H = [`sharpened`] phi. A pressure balances it exactly when `sigma kappa` is uniform.
    Curvature,
    /// `6 sqrt(2) sigma eta grad phi / Cn`, with the chemical potential eta (Hao et al.).
    Fecsf,
    /// `sigma kappa grad phi`, with the curvature of phi's level surfaces (Brackbill et al.).
    Csf,
}

/// Whether gradients of tension drive a flow along the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marangoni {
    /// They do.
    On,
    /// They do not; the tension still sets the capillary force.
    Off,
}

#[derive(Clone, Debug)]
enum Kernel<const D: usize> {
    /// H, and by how much it rose at the last update.
    Sharpened { indicator: CellField<D>, rise: CellField<D>, stress: Box<StressStep<D>> },
    /// The normals at vertices.
    Phase { normal: [CellField<D>; D] },
}

/// The step whose slope spreads the Marangoni force, sampled where the viscous stresses are.
#[derive(Clone, Debug)]
struct StressStep<const D: usize> {
    profile: StressProfile,
    cells: CellField<D>,
    edges: EdgeField<D>,
}

impl<const D: usize> StressStep<D> {
    fn update(&mut self, grid: &Grid<D>, interface: &Interface<D>) {
        let (Self { profile, cells, edges }, psi) = (self, interface.psi());
        interface.band().cells().fill(cells, kernel!(|c| profile.step(psi[c])));
        interface.band().edges().fill(edges, kernel!(|e| profile.step(edge_mean(psi, e))));
        grid.mirror(cells, 1);
    }

    /// `n . grad F`, which sums to 1 across the interface however that lies on the grid.
    #[inline(always)]
    fn slope(&self, grid: &Grid<D>, n: [f64; D], f: Face<D>) -> f64 {
        let Self { cells, edges, .. } = self;
        let rise = sum_axes::<D, f64>(kernel!(|b| {
            n[b] * if b == f.axis() { jump(cells, f) } else { edges[f.upper_edge(b)] - edges[f.lower_edge(b)] }
        }));
        rise * grid.spacing().recip()
    }
}

/// The surface force per volume, at faces.
#[derive(Clone, Debug)]
pub struct SurfaceForce<const D: usize> {
    capillary: Capillary,
    marangoni: Marangoni,
    kernel: Kernel<D>,
    /// The pressure jump that the force implies, per cell.
    jump: CellField<D>,
    force: FaceField<D>,
}

impl<const D: usize> SurfaceForce<D> {
    /// A force that is zero until it is updated.
    pub fn new(grid: &Grid<D>, interface: &Interface<D>, fluids: &Fluids<D>, capillary: Capillary, marangoni: Marangoni) -> Self {
        let field = || CellField::new(grid);
        let kernel = if capillary == Capillary::Curvature {
            let mut indicator = field();
            grid.cells().fill(&mut indicator, kernel!(|c| sharpened(interface.phi()[c])));
            let profile = fluids.stress_profile(interface.thickness());
            let stress = Box::new(StressStep { profile, cells: field(), edges: EdgeField::new(grid) });
            Kernel::Sharpened { indicator, rise: field(), stress }
        } else {
            Kernel::Phase { normal: std::array::from_fn(|_| field()) }
        };
        Self { capillary, marangoni, kernel, jump: field(), force: FaceField::new(grid) }
    }

    /// The force as last updated.
    pub fn field(&self) -> &FaceField<D> {
        &self.force
    }

    /// The variance of the force's spread across the interface, beyond the profile's own that a
    /// velocity sampled on the grid would show anyway.
    pub fn blur(&self, grid: &Grid<D>, interface: &Interface<D>) -> f64 {
        let share = if self.capillary == Capillary::Curvature { 0.25 } else { 1.0 };
        share * interface.thickness().variance() + grid.spacing().powi(2) / 6.0
    }

    /// Computes the force of `interface`. `tension` is read in its band and one ghost layer.
    pub fn update(&mut self, grid: &Grid<D>, interface: &Interface<D>, tension: &CellField<D>) {
        let Self { capillary, marangoni, kernel, jump, force } = self;
        let (phi, psi, band) = (interface.phi(), interface.psi(), interface.band());
        let marangoni = if *marangoni == Marangoni::On { 1.0 } else { 0.0 };
        force.set_all(0.0);
        match kernel {
            Kernel::Sharpened { indicator, rise, stress } => {
                stress.update(grid, interface);
                let step = kernel!(|c, old: f64, _| (sharpened(phi[c]), sharpened(phi[c]) - old, ()));
                band.cells().sweep_pair(indicator, rise, step);
                band.cells().fill(jump, kernel!(|c| tension[c] * curvature(grid, interface, c)));
                grid.mirror(indicator, 1);
                grid.mirror(jump, 1);
                band.faces().fill(
                    force,
                    kernel!(|f: Face<D>| {
                        let n = unit(face_gradient(grid, psi, f), 1e-6);
                        let force = mean(jump, f) * gradient(grid, indicator, f)
                            + marangoni * stress.slope(grid, n, f) * surface_gradient(grid, tension, n, f);
                        if band.surrounds(f) { force } else { 0.0 }
                    }),
                );
            }
            Kernel::Phase { normal } => {
                vertex_normal(grid, psi, normal);
                if *capillary == Capillary::Fecsf {
                    let scale = 6.0 * SQRT_2 / interface.thickness().cahn();
                    band.cells().fill(jump, kernel!(|c| scale * chemical_potential(grid, interface, c)));
                } else {
                    band.cells().fill(jump, kernel!(|c| -normal_divergence(grid, normal, c)));
                }
                grid.mirror(jump, 1);
                band.faces().fill(
                    force,
                    kernel!(|f: Face<D>| {
                        let n = per_axis(kernel!(|a| face_normal(normal, f, a)));
                        let slope = face_gradient(grid, phi, f);
                        let force = mean(tension, f) * mean(jump, f) * slope[f.axis()]
                            + marangoni * dot(slope, slope).sqrt() * surface_gradient(grid, tension, n, f);
                        if band.surrounds(f) { force } else { 0.0 }
                    }),
                );
            }
        }
    }

    /// Moves the jump in `pressure` along with the interface, which leaves far less for the
    /// projection to find.
    pub(crate) fn carry_pressure(&self, interface: &Interface<D>, pressure: &mut CellField<D>) {
        if let Kernel::Sharpened { rise, .. } = &self.kernel {
            interface.band().cells().update(pressure, kernel!(|c, p| p + self.jump[c] * rise[c]));
        }
    }
}

/// The component of `(I - nn) grad q` normal to a face.
#[inline(always)]
fn surface_gradient<const D: usize>(grid: &Grid<D>, q: &CellField<D>, n: [f64; D], f: Face<D>) -> f64 {
    let slope = face_gradient(grid, q, f);
    slope[f.axis()] - n[f.axis()] * dot(n, slope)
}
