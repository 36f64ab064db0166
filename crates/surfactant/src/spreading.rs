//! Diffusion along a resting interface, and relaxation across it:
//!
//! `dc/dt = div(delta (D grad Gamma + gamma eps n (n . grad Gamma)))`, with `Gamma = c / delta`.
//!
//! A uniform coverage is exactly steady. delta is `|grad phi|`, so that its integral across the
//! interface is 1 even while the flow strains the profile.

use tensio_discretization::{
    cell_gradient, divergence, dot, face_gradient, legendre_stages, mean,
};
use tensio_mesh::{Cell, CellField, Face, FaceField, Grid, kernel, sum_axes};
use tensio_phasefield::Interface;

use crate::equation_of_state::EquationOfState;
use crate::transport::largest_coverage;

/// The true velocity has a kink at the interface, which a smeared Marangoni force rounds off, so
/// that the surfactant lags by `mobility * grad sigma`. A diffusivity of
/// `mobility * (-Gamma d sigma / d Gamma)` makes up for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MarangoniSlip {
    equation_of_state: EquationOfState,
    diffusivity: f64,
}

impl MarangoniSlip {
    /// `mobility` is the lag per unit of tension gradient.
    pub fn new(equation_of_state: EquationOfState, clean_tension: f64, mobility: f64) -> Self {
        Self { equation_of_state, diffusivity: mobility * clean_tension }
    }

    #[inline(always)]
    fn diffusivity(self, gamma: f64) -> f64 {
        self.diffusivity * self.equation_of_state.gibbs_elasticity(gamma)
    }
}

/// c and Gamma.
type Concentrations<'a, const D: usize> = (&'a mut CellField<D>, &'a mut CellField<D>);

#[derive(Clone, Debug)]
pub(crate) struct Spreading<const D: usize> {
    diffusivity: f64,
    slip: MarangoniSlip,
    // The interface as it was last followed.
    delta: CellField<D>,
    /// Zero on the edge of the band.
    face_delta: FaceField<D>,
    /// The largest decay rate for a diffusivity of 1.
    stiffness: f64,
    // Work space.
    flux: FaceField<D>,
    initial: CellField<D>,
    initial_rate: CellField<D>,
    before_last: CellField<D>,
}

impl<const D: usize> Spreading<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        diffusivity: f64,
        slip: Option<MarangoniSlip>,
    ) -> Self {
        let passive = EquationOfState::Linear { elasticity: 0.0, floor: 0.0 };
        let mut spreading = Self {
            diffusivity,
            slip: slip.unwrap_or(MarangoniSlip::new(passive, 0.0, 0.0)),
            delta: CellField::new(grid),
            face_delta: FaceField::new(grid),
            stiffness: 0.0,
            flux: FaceField::new(grid),
            initial: CellField::new(grid),
            initial_rate: CellField::new(grid),
            before_last: CellField::new(grid),
        };
        spreading.measure(grid, interface);
        spreading
    }

    pub(crate) fn delta(&self) -> &CellField<D> {
        &self.delta
    }

    /// Takes up the interface's new place, and derives Gamma there.
    pub(crate) fn follow(&mut self, grid: &Grid<D>, interface: &Interface<D>, (amount, gamma): Concentrations<D>) {
        self.measure(grid, interface);
        derive_coverage(grid, interface, &self.delta, (amount, gamma));
    }

    fn measure(&mut self, grid: &Grid<D>, interface: &Interface<D>) {
        let Self { delta, face_delta, .. } = self;
        let (phi, psi, band) = (interface.phi(), interface.psi(), interface.band());
        let thickness = interface.thickness();
        let steepness = kernel!(|slope: [f64; D]| dot(slope, slope).clamp(0.25, 4.0).sqrt());
        let at_cell = kernel!(|c| thickness.delta(phi[c]) * steepness(cell_gradient(grid, psi, c)));
        band.cells().fill(delta, at_cell);
        grid.mirror(delta, 1);
        // A little more than an equilibrium profile falls over half a cell. It binds in torn
        // tails only, where a nearly empty cell beside a full one would be very stiff.
        let steepest = 1.25 * (0.5 * grid.spacing() / thickness.epsilon()).exp();
        band.faces().fill(
            face_delta,
            kernel!(|f: Face<D>| {
                let between = thickness.delta_between(phi[f.below()], phi[f.above()]);
                let between = between * steepness(face_gradient(grid, psi, f));
                let between = between.min(steepest * delta[f.below()].min(delta[f.above()]));
                if band.surrounds(f) { between } else { 0.0 }
            }),
        );
        // Gershgorin's bound for the symmetrised operator, whose other entries are about 1.
        let diagonal = band.cells().largest(kernel!(|c: Cell<D>| {
            let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * face_delta[f]);
            let sum = sum_axes::<D, f64>(kernel!(|a| through(c.lower(a)) + through(c.upper(a))));
            sum * grid.inverse_weight::<f64, _>(c) / delta[c]
        }));
        self.stiffness = (diagonal + 2.0 * D as f64) / grid.spacing().powi(2);
    }

    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        (amount, gamma): Concentrations<D>,
        step: f64,
        relaxation_speed: f64,
    ) {
        let Self { diffusivity, slip, delta, face_delta, flux, initial, initial_rate, before_last, .. } = self;
        let (diffusivity, slip, psi, band) = (*diffusivity, *slip, interface.psi(), interface.band());
        let across = relaxation_speed * interface.thickness().epsilon();
        // The traces in the tails may show any coverage; they must not set the number of stages.
        let most_slip = slip.diffusivity(1.02 * largest_coverage(interface, gamma));
        let at_floor = slip.equation_of_state.coverage_at_floor();
        let fastest = self.stiffness * (diffusivity + most_slip + 0.75 * across);
        if fastest == 0.0 {
            return;
        }
        for (number, stage) in legendre_stages(step, 2.0 / fastest).enumerate() {
            band.faces().fill(
                flux,
                kernel!(|f: Face<D>| {
                    let (slope, change) = (face_gradient(grid, psi, f), face_gradient(grid, gamma, f));
                    let (a, middle) = (f.axis(), mean(gamma, f));
                    let slip = if middle < at_floor { slip.diffusivity(middle).min(most_slip) } else { 0.0 };
                    // n_a n_b = slope_a slope_b / |slope|^2. The part with b != a may take from a
                    // cell only in proportion to what it holds.
                    let scale = slope[a] / dot(slope, slope).max(1e-12);
                    let direct = scale * slope[a] * change[a];
                    let affordable = kernel!(|c: Cell<D>| gamma[c].max(0.0) * grid.spacing().recip());
                    let oblique = (scale * dot(slope, change) - direct)
                        .min(affordable(f.above()))
                        .max(-affordable(f.below()));
                    face_delta[f] * ((diffusivity + slip) * change[a] + across * (direct + oblique))
                }),
            );
            let rate = kernel!(|c| divergence(grid, c, kernel!(|f| flux[f])));
            if number == 0 {
                band.cells().sweep_pair(initial, initial_rate, kernel!(|c, _, _| (amount[c], rate(c), ())));
            }
            band.cells().sweep_pair(
                amount,
                before_last,
                kernel!(|c, last, before_last| {
                    let next = stage.advance([initial[c], before_last, last], [initial_rate[c], rate(c)]);
                    (next, last, ())
                }),
            );
            derive_coverage(grid, interface, delta, (amount, gamma));
        }
    }
}

fn derive_coverage<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    delta: &CellField<D>,
    (amount, gamma): Concentrations<D>,
) {
    interface.band().cells().fill(gamma, kernel!(|c| amount[c] / delta[c]));
    grid.mirror(gamma, 1);
}
