//! The advective Cahn-Hilliard equation, `d phi/dt + div(u phi) = M lap(f'(phi) - Cn^2 lap phi)`.
//!
//! BDF2 in time, with Adams-Bashforth for advection (WENO5) and the `f''(phi) grad phi` flux,
//! Crank-Nicolson for the fourth-order term, and the stabiliser of He, Liu & Tang (2007).

use tensio_discretization::{Tally, divergence, gradient, laplacian, mean, weno5};
use tensio_linsolve::{Biharmonic, SolveError, Sor};
use tensio_mesh::{CellField, FaceField, Grid, kernel};

use crate::interface::Interface;
use crate::transport::{Carrier, Dilatation};

/// S in `M S lap(phi(n+1) - 2 phi(n) + phi(n-1))`: the largest f'' between the two phases.
const STABILISER: f64 = 0.5;
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct CahnHilliard<const D: usize> {
    mobility: f64,
    // What the next step needs of this one.
    previous_phi: CellField<D>,
    previous_rate: CellField<D>,
    outflow: Tally,
    // Work space.
    flux: FaceField<D>,
    potential: CellField<D>,
    known: CellField<D>,
    sor: Sor<D>,
}

impl<const D: usize> CahnHilliard<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>, mobility: f64) -> Self {
        Self {
            mobility,
            previous_phi: interface.phi.clone(),
            previous_rate: CellField::new(grid),
            outflow: Tally::default(),
            flux: FaceField::new(grid),
            potential: CellField::new(grid),
            known: CellField::new(grid),
            sor: Sor::new(grid),
        }
    }

    /// Returns what left the domain.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        Carrier { velocity: u, dilatation, step, .. }: Carrier<D>,
    ) -> Result<f64, SolveError> {
        let Self { mobility, previous_phi, previous_rate, flux, potential, known, sor, .. } = self;
        let (phi, mobility) = (&mut interface.phi, *mobility);
        let half_stiffness = 0.5 * interface.thickness.cahn().powi(2);
        let (history, midpoint, endpoint) = (step.history(), step.midpoint(), step.endpoint());
        let beta = step.implicit_step();
        let swelling = if dilatation == Dilatation::Followed { 1.0 } else { 0.0 };

        grid.faces().fill(
            flux,
            kernel!(|f| {
                let middle = mean(phi, f);
                let convexity = 3.0 * middle * middle - 3.0 * middle + 0.5;
                u[f] * weno5(phi, f, u[f], 1.0) - mobility * convexity * gradient(grid, phi, f)
            }),
        );
        // The known halves of the stabiliser and of the fourth-order term.
        grid.cells().fill(
            potential,
            kernel!(|c| {
                let guess = endpoint.of(phi[c], previous_phi[c]);
                -STABILISER * guess - half_stiffness * laplacian(grid, phi, c)
            }),
        );
        grid.mirror(potential, 1);
        grid.cells().sweep_pair(
            known,
            previous_rate,
            kernel!(|c, _, previous_rate| {
                let source = swelling * phi[c] * divergence(grid, c, kernel!(|f| u[f]));
                let rate = source - divergence(grid, c, kernel!(|f| flux[f]));
                let explicit =
                    midpoint.of(rate, previous_rate) + mobility * laplacian(grid, potential, c);
                (history.of(phi[c], previous_phi[c]) + beta * explicit, rate, ())
            }),
        );

        grid.cells().update(previous_phi, kernel!(|c, previous| endpoint.of(phi[c], previous)));
        std::mem::swap(phi, previous_phi);
        let equation = Biharmonic {
            second: beta * mobility * STABILISER,
            fourth: beta * mobility * half_stiffness,
        };
        sor.solve(grid, equation, phi, known, TOLERANCE)?;

        // Ending in flux form conserves phi whatever the tolerance.
        let implicit =
            kernel!(|c| equation.second * phi[c] - equation.fourth * laplacian(grid, phi, c));
        grid.cells().fill(potential, implicit);
        grid.mirror(potential, 1);
        grid.cells().fill(phi, kernel!(|c| known[c] + laplacian(grid, potential, c)));

        interface.refresh(grid);
        Ok(self.outflow.advance(step, grid.outflow(grid.faces(), |f| flux[f])))
    }
}
