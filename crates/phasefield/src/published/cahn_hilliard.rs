//! The advective Cahn-Hilliard equation, (1) of Hao et al.:
//!
//! `d phi/dt + div(u phi) = M lap(f'(phi) - Cn^2 lap phi)`, with the mobility `M = 1 / Pe`.
//!
//! The step is their (16): BDF2 in time, with Adams-Bashforth for advection (WENO5) and the
//! `f''(phi) grad phi` flux, Crank-Nicolson for the fourth-order term, and the stabiliser of
//! He, Liu & Tang (2007).

use tensio_discretization::{Tally, divergence, gradient, laplacian, mean, weno5};
use tensio_linsolve::{Biharmonic, SolveError};
use tensio_mesh::{Archive, CellField, FaceField, Grid, kernel};

use crate::carrier::Carrier;
use crate::interface::Interface;
use crate::swept_volume::{SweptVolume, Transfer};

/// S in `M S lap(phi(n+1) - 2 phi(n) + phi(n-1))`: the largest f'' between the two phases.
const STABILISER: f64 = 0.5;
/// Of the SOR iteration, in units of phi. Chosen; the integral of phi is exact at any value.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct CahnHilliard<const D: usize> {
    mobility: f64,
    previous_phi: CellField<D>,
    previous_rate: CellField<D>,
    outflow: Tally,
    /// The explicit flux of the fluid whose [`SweptVolume`] is recorded, if one is.
    previous_flux: Option<FaceField<D>>,
}

impl<const D: usize> CahnHilliard<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>, mobility: f64) -> Self {
        Self {
            mobility,
            previous_phi: interface.phi.clone(),
            previous_rate: CellField::new(grid),
            outflow: Tally::default(),
            previous_flux: None,
        }
    }

    /// Prepares to record a [`SweptVolume`].
    pub(crate) fn track(&mut self, grid: &Grid<D>) {
        self.previous_flux = Some(FaceField::new(grid));
    }

    pub(crate) fn archive(
        &mut self,
        swept: Option<&mut SweptVolume<D>>,
        archive: &mut dyn Archive,
    ) {
        self.previous_phi.archive("phase.previous", archive);
        self.previous_rate.archive("phase.previous_rate", archive);
        self.outflow.archive("phase.tally", archive);
        if let Some((swept, previous_flux)) = swept.zip(self.previous_flux.as_mut()) {
            swept.per_area.archive("phase.swept", archive);
            previous_flux.archive("phase.previous_flux", archive);
        }
    }

    /// Returns the integral of phi that left the domain.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        Carrier { velocity: u, dilatation, step, .. }: Carrier<D>,
        mut swept: Option<&mut SweptVolume<D>>,
    ) -> Result<f64, SolveError> {
        let Self { mobility, previous_phi, previous_rate, previous_flux, .. } = self;
        let flux = &mut *grid.scratch_faces();
        let (potential, explicit_rhs) = (&mut *grid.scratch_cells(), &mut *grid.scratch_cells());
        let (phi, mobility) = (&mut interface.phi, *mobility);
        let openness = kernel!(|f| f64::from(interface.band.surrounds(f)));
        let half_stiffness = 0.5 * interface.grading.reference().cahn().powi(2);
        let (history, midpoint, endpoint) = (step.history(), step.midpoint(), step.endpoint());
        let beta = step.implicit_step();
        let source_factor = dilatation.source_factor();

        // The explicit fluxes J1 and J2 of (17).
        grid.faces().fill(
            flux,
            kernel!(|f| {
                let middle = mean(phi, f);
                let convexity = 3.0 * middle * middle - 3.0 * middle + 0.5;
                u[f] * weno5(phi, f, u[f], 1.0)
                    - openness(f) * mobility * convexity * gradient(grid, phi, f)
            }),
        );
        // The explicit parts of the stabiliser and of the fourth-order term. The implicit part
        // takes the slope of phi at a wall for zero, so the slope that a contact angle gives counts
        // twice here.
        grid.cells().fill(
            potential,
            kernel!(|c| {
                let guess = endpoint.of(phi[c], previous_phi[c]);
                let slope = kernel!(|f| (2.0 - openness(f)) * gradient(grid, phi, f));
                -STABILISER * guess - half_stiffness * divergence(grid, c, slope)
            }),
        );
        grid.mirror(potential, 1);
        grid.cells().sweep_pair(
            explicit_rhs,
            previous_rate,
            kernel!(|c, _, previous_rate| {
                let source = source_factor * phi[c] * divergence(grid, c, kernel!(|f| u[f]));
                let rate = source - divergence(grid, c, kernel!(|f| flux[f]));
                let explicit =
                    midpoint.of(rate, previous_rate) + mobility * laplacian(grid, potential, c);
                (history.of(phi[c], previous_phi[c]) + beta * explicit, rate, ())
            }),
        );
        if let Some((SweptVolume { phase, per_area }, previous_flux)) =
            swept.as_deref_mut().zip(previous_flux.as_mut())
        {
            let explicit = kernel!(|f, swept: f64, previous_flux| {
                let flux = phase.part(flux[f], u[f]);
                let diffusion = phase.part(-mobility * gradient(grid, potential, f), 0.0);
                (
                    beta * (midpoint.of(flux, previous_flux) + diffusion)
                        - history.previous * swept,
                    flux,
                    (),
                )
            });
            grid.faces().sweep_pair(per_area, previous_flux, explicit);
        }

        // The extrapolated phi is the first guess, and the present one becomes the previous.
        grid.cells().update(previous_phi, kernel!(|c, previous| endpoint.of(phi[c], previous)));
        std::mem::swap(phi, previous_phi);
        let equation = Biharmonic {
            second: beta * mobility * STABILISER,
            fourth: beta * mobility * half_stiffness,
        };
        equation.solve(grid, phi, explicit_rhs, TOLERANCE)?;

        // Ending in flux form conserves phi whatever the tolerance.
        let implicit =
            kernel!(|c| equation.second * phi[c] - equation.fourth * laplacian(grid, phi, c));
        grid.cells().fill(potential, implicit);
        grid.mirror(potential, 1);
        grid.cells().fill(phi, kernel!(|c| explicit_rhs[c] + laplacian(grid, potential, c)));
        if let Some(swept) = swept {
            let transfer = kernel!(|f| Transfer::diffusive(-gradient(grid, potential, f)));
            swept.add(grid.faces(), transfer);
        }

        interface.measure_contacts(grid);
        interface.refresh(grid);
        Ok(self.outflow.advance(step, grid.outflow(grid.faces(), |f| flux[f])))
    }
}
