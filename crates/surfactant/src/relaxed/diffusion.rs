//! Diffusion along the interface, and levelling across it:
//!
//! `dc/dt = advection + adsorption + div(delta (D grad Gamma + u_l eps n (n . grad Gamma)))`,
//! with `Gamma = c / delta`.
//!
//! A uniform coverage is exactly steady. Advection enters as a steady source while delta moves
//! linearly through the step. Splitting the two instead would leave the fast modes across the
//! interface out of balance at the end of every step.

use tensio_discretization::{LegendreTerms, divergence, dot, face_gradient, legendre_stages};
use tensio_mesh::{Cell, CellField, Face, Grid, kernel};

use super::geometry::{StepCoefficients, SurfaceGeometry};
use crate::bulk::Exchange;
use crate::step::InterfaceStep;
use crate::surface::Surface;

/// The Reynolds number of the shortest elastic wave at which [`levelling_speed`] equals that wave's
/// speed. Chosen: a smaller one guards better against growing waves, and costs more stages.
const LEVELLING_REYNOLDS: f64 = 20.0;
/// The cap on the levelling speed over the wave's speed. Chosen, to bound the number of stages.
const MAX_LEVELLING_RATIO: f64 = 16.0;
/// Levelling acts along one direction only, and counts towards the stiffness with this weight. Chosen:
/// a larger one costs stages, and too small a one makes them unstable.
const NORMAL_STIFFNESS: f64 = 0.75;
/// The floor of `|grad psi|^2`, so that the normal is not 0 / 0 in the bulk.
const MIN_SLOPE_SQUARED: f64 = 1e-12;

/// The speed `u_l` at which Gamma must be evened out across a monolayer of this Gibbs `elasticity`,
/// between fluids whose densities add up to `density`, on cells of size `h`. `viscosity` is the
/// smaller of their kinematic ones.
///
/// The tension lags behind the coverage by the time that levelling takes. That feeds the shortest
/// elastic waves, whose speed is `c = sqrt(E / (rho h))`, and only viscosity damps them. So `u_l / c`
/// grows with their Reynolds number, up to a bound on its cost. It exceeds the profile's relaxation
/// speed only where the grid hardly resolves the Stokes layer.
pub fn levelling_speed(elasticity: f64, density: f64, viscosity: f64, h: f64) -> f64 {
    let wave_speed = (elasticity / (density * h)).sqrt();
    let reynolds = wave_speed * h / viscosity;
    wave_speed * (reynolds / LEVELLING_REYNOLDS).min(MAX_LEVELLING_RATIO)
}

/// The two diffusivities of the equation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Diffusion {
    /// D.
    pub isotropic: f64,
    /// `u_l eps`, at the reference thickness.
    pub normal: f64,
}

impl Diffusion {
    /// Advances c and Gamma by RKL2, over a step in which advection alone would lead to `advected`,
    /// and takes `exchange` through the same stages.
    pub(super) fn advance<const D: usize>(
        self,
        step: InterfaceStep<D>,
        geometry: &SurfaceGeometry<D>,
        coefficients: &StepCoefficients<D>,
        advected: &CellField<D>,
        surface: &mut Surface<D>,
        exchange: Option<&mut Exchange<D>>,
    ) {
        let (grid, band, dt) = (step.grid, step.interface.band(), step.carrier.step.step());
        let SurfaceGeometry { delta, midpoint_psi: psi, .. } = geometry;
        let Surface { amount, coverage } = surface;
        let (initial_delta, face_delta) = (&*coefficients.initial_delta, &*coefficients.face_delta);
        let grading = step.interface.grading();
        let flux = &mut *grid.scratch_faces::<f32>();
        let mut history = [(); 3].map(|()| grid.scratch_cells());
        let [initial, initial_rate, before_last] = history.each_mut().map(|field| &mut **field);

        // An Euler step is stable up to 2 over the fastest rate of decay.
        let normal = self.normal * coefficients.stiff_stretch;
        let decay_rate = coefficients.stiffness * (self.isotropic + NORMAL_STIFFNESS * normal);
        let decay_rate =
            exchange.as_ref().map_or(decay_rate, |exchange| exchange.max_decay_rate(decay_rate));
        let mut exchange = exchange.map(|exchange| (exchange, grid.scratch_cells()));
        band.cells().fill(initial, kernel!(|c| amount[c]));
        for stage in legendre_stages(dt, 2.0 / decay_rate) {
            // The amount to which advection and adsorption together would lead.
            let supplied = exchange.as_mut().map_or(advected, |(exchange, gain)| {
                exchange.stage(stage, coverage, gain);
                band.cells().update(gain, kernel!(|c, gain| advected[c] + dt * gain));
                gain
            });
            band.faces().fill(
                flux,
                kernel!(|f| {
                    let local = Self { normal: self.normal * grading.on(f).stretch(), ..self };
                    face_delta[f] * local.flux_over_delta(grid, psi, coverage, f) as f32
                }),
            );
            let rate = kernel!(|c| (supplied[c] - initial[c]) * dt.recip()
                + divergence(grid, c, kernel!(|f| flux.at(f))));
            if stage.is_first() {
                band.cells().fill(initial_rate, rate);
            }
            band.cells().sweep_pair(
                amount,
                before_last,
                kernel!(|c, last, before_last| {
                    let terms = LegendreTerms {
                        initial: initial[c],
                        before_last,
                        last,
                        initial_rate: initial_rate[c],
                        rate: rate(c),
                    };
                    (stage.next_value(terms), last, ())
                }),
            );
            band.seams(grid).reflux(&|f| -flux.at(f), &mut |c, rate| {
                amount[c] += stage.gain_from(rate);
                initial_rate[c] += if stage.is_first() { rate } else { 0.0 };
            });
            let elapsed = stage.end();
            let delta =
                kernel!(|c| initial_delta.at(c) + elapsed * (delta.at(c) - initial_delta.at(c)));
            band.cells().fill(coverage, kernel!(|c| amount[c] / delta(c)));
            band.extend(grid, coverage, 1);
        }
    }

    /// The component of `D grad Gamma + u_l eps n (n . grad Gamma)` across a face.
    #[inline(always)]
    fn flux_over_delta<const D: usize>(
        self,
        grid: &Grid<D>,
        psi: &CellField<D, f32>,
        coverage: &CellField<D>,
        f: Face<D>,
    ) -> f64 {
        let (slope, gradient) = (face_gradient(grid, psi, f), face_gradient(grid, coverage, f));
        let a = f.axis();
        // n_a n_b = slope_a slope_b / |slope|^2, summed over b.
        let scale = slope[a] / dot(slope, slope).max(MIN_SLOPE_SQUARED);
        let diagonal = scale * slope[a] * gradient[a];
        // The terms with b != a could draw on an empty cell. They are limited to what a gradient from
        // the giving cell's Gamma down to zero would drive.
        let limit = kernel!(|c: Cell<D>| coverage[c].max(0.0) * grid.cell_size(f).recip());
        let cross =
            (scale * dot(slope, gradient) - diagonal).min(limit(f.above())).max(-limit(f.below()));
        self.isotropic * gradient[a] + self.normal * (diagonal + cross)
    }
}
