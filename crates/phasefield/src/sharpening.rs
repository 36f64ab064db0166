//! The extra sharpening with which a profile keeps up with a changing thickness.
//!
//! For the profile to stay in equilibrium while its eps changes, phi must flow along the normal with
//!
//! `(phi ln phi + (1 - phi) ln(1 - phi)) D eps / Dt`,
//!
//! which is close to `-phi (1 - phi) sqrt((psi / eps)^2 + (4 ln 2)^2) D eps / Dt`. Left to the relaxation, a
//! thinning profile would lag, and the tails of one that is too wide break up into specks.

use std::f64::consts::LN_2;

use tensio_discretization::{cell_gradient, cell_mean, dot};
use tensio_mesh::{Cell, CellField, Face, Factor, Grid, Interpolation, kernel, per_axis};

use crate::carrier::Carrier;
use crate::interface::Interface;

/// Beyond this many eps from the interface, the sharpening grows no further. Chosen.
const FARTHEST: f64 = 9.0;
/// It is at most this many times that of a steady profile. Chosen: a larger factor would need shorter stages.
const MOST: f64 = 2.0;

/// The factor of the sharpening flux `u_r phi (1 - phi) n`. Each step derives it anew.
#[derive(Clone, Debug)]
pub(crate) struct Sharpening<const D: usize> {
    factor: Factor<D>,
    /// See [`PhaseTransport::widening`](crate::PhaseTransport::widening).
    pub widening: Option<CellField<D, f32>>,
}

impl<const D: usize> Sharpening<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>) -> Self {
        match interface.grading.varies() {
            true => Self {
                factor: Factor::varying(CellField::new(grid)),
                widening: Some(CellField::new(grid)),
            },
            false => Self { factor: Factor::one(grid), widening: None },
        }
    }

    /// Takes note of the thickness before it changes. The factor holds it meanwhile.
    pub(crate) fn begin(&mut self, interface: &Interface<D>) {
        if let Some(stretch) = interface.grading.stretch() {
            self.factor.change(|field| field.copy_from(stretch));
        }
    }

    /// Sets the factor, once the thickness has changed. `speed` is `u_r`.
    pub(crate) fn finish(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        carrier: Carrier<D>,
        speed: f64,
    ) {
        let Interface { grading, psi, band, .. } = interface;
        let Some((stretch, widening)) = grading.stretch().zip(self.widening.as_mut()) else {
            return;
        };
        let (per_step, per_speed) =
            (carrier.step.step().recip(), speed.max(f64::MIN_POSITIVE).recip());
        let derive = kernel!(|c: Cell<D>, before: f64, _| {
            let u: [f64; D] = per_axis(kernel!(|a| cell_mean(carrier.velocity, c, a)));
            let change = (stretch[c] - before) * per_step + dot(u, cell_gradient(grid, stretch, c));
            let (epsilon, rate) = (grading.at(c).epsilon(), grading.at(c).reduced(change));
            let lever = (psi[c] * psi[c]).min((FARTHEST * epsilon).powi(2))
                + (4.0 * LN_2 * epsilon).powi(2);
            ((1.0 - lever.sqrt() * rate * per_speed).clamp(0.0, MOST), rate as f32, ())
        });
        self.factor.change(|factor| {
            band.cells().sweep_pair(factor, widening, derive);
            band.mirror_across(grid, factor, 1, Interpolation::Constant);
        });
        band.mirror_across(grid, widening, 1, Interpolation::Constant);
    }

    #[inline(always)]
    pub(crate) fn on(&self, f: Face<D>) -> f64 {
        0.5 * (self.factor.at(f.below()) + self.factor.at(f.above()))
    }
}
