//! The profile-preserving correction, (3) of Hao et al., iterated in a pseudo-time tau:
//!
//! `d phi/d tau = div((eps grad phi . n - phi (1 - phi)) n)`, with n fixed at tau = 0.

use tensio_discretization::{divergence, dot, face_gradient};
use tensio_mesh::{CellField, FaceField, Geometry, Grid, Total, kernel, per_axis};

use super::geometry::{face_normal, vertex_normal};
use crate::interface::Interface;
use crate::profile::at_mean_distance;
use crate::sides::contacts::Tilted;
use crate::swept_volume::{SweptVolume, Transfer};

/// The pseudo-time step, in cells, as in the paper.
const PSEUDO_STEP: f64 = 0.01;
/// Chosen so that the pseudo-time adds up to one cell at most. A cap is needed because an
/// interface far longer than R, or two that are merging, may never meet the tolerance.
const MAX_ITERATIONS: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct ProfileCorrection<const D: usize> {
    /// TOL R^(d-1), with TOL = 1.
    tolerance: f64,
    /// The components of n at each cell's lower corner.
    normal: [CellField<D>; D],
}

impl<const D: usize> ProfileCorrection<D> {
    pub(crate) fn new(grid: &Grid<D>, length_scale: f64) -> Self {
        let dimensions = if grid.geometry() == Geometry::Planar { 2 } else { 3 };
        Self {
            tolerance: length_scale.powi(dimensions - 1),
            normal: std::array::from_fn(|_| CellField::new(grid)),
        }
    }

    pub(crate) fn apply(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        mut swept: Option<&mut SweptVolume<D>>,
    ) {
        let Self { tolerance, normal } = self;
        let (flux, predictor) = (&mut *grid.scratch_faces(), &mut *grid.scratch_cells());
        let Interface { phi, psi, grading, band, contacts, .. } = interface;
        let thickness = grading.reference();
        let step = PSEUDO_STEP * grid.spacing();
        vertex_normal(grid, psi, normal);
        let mut set_flux = |flux: &mut FaceField<D>, phi: &CellField<D>| {
            grid.faces().fill(
                flux,
                kernel!(|f| {
                    let n: [f64; D] = per_axis(kernel!(|a| face_normal(normal, f, a)));
                    let diffusion = thickness.epsilon() * dot(face_gradient(grid, phi, f), n);
                    let middle = at_mean_distance(phi[f.below()], phi[f.above()]);
                    f64::from(band.surrounds(f))
                        * (diffusion - middle * (1.0 - middle))
                        * n[f.axis()]
                }),
            );
            if let Some(swept) = &mut swept {
                swept.add(grid.faces(), kernel!(|f| Transfer::diffusive(-0.5 * step * flux[f])));
            }
        };
        // Heun's method (21), until (4) holds: the integral of |change| is at most the tolerance
        // times the step.
        for _ in 0..MAX_ITERATIONS {
            set_flux(flux, phi);
            let euler = kernel!(|c| phi[c] + step * divergence(grid, c, kernel!(|f| flux[f])));
            grid.cells().fill(predictor, euler);
            contacts.fill_phi(grid, band, grading, predictor, 1, Tilted::All);
            set_flux(flux, predictor);
            let Total(change) = grid.cells().sweep(
                phi,
                kernel!(|c, old: f64| {
                    let new = 0.5
                        * (old + predictor[c] + step * divergence(grid, c, kernel!(|f| flux[f])));
                    (new, Total(grid.weight::<f64, _>(c) * (new - old).abs()))
                }),
            );
            if change * grid.unit_volume() <= *tolerance * step || !change.is_finite() {
                break;
            }
            contacts.fill_phi(grid, band, grading, phi, 1, Tilted::All);
        }
        interface.refresh(grid);
    }
}
