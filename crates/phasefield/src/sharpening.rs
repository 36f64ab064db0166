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
use tensio_mesh::{
    Cell, CellField, Face, FaceField, Factor, Grid, Interpolation, kernel, per_axis,
};

use crate::carrier::Carrier;
use crate::interface::Interface;

/// Beyond this many eps from the interface, the sharpening grows no further. Chosen.
const FARTHEST: f64 = 9.0;
/// It is at most this many times that of a steady profile. Chosen: a larger factor would need shorter stages.
const MOST: f64 = 2.0;

/// The factor of the sharpening flux `u_r phi (1 - phi) n`, over one step.
#[derive(Clone, Debug)]
pub(crate) struct Sharpening<const D: usize>(Factor<D>);

impl<const D: usize> Sharpening<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>) -> Self {
        Self(if interface.grading.varies() {
            Factor::varying(CellField::new(grid))
        } else {
            Factor::one(grid)
        })
    }

    /// Takes note of the thickness before it changes.
    pub(crate) fn begin(&mut self, interface: &Interface<D>) {
        if let Some(stretch) = interface.grading.stretch() {
            self.0.change(|field| field.copy_from(stretch));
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
        let Some(stretch) = grading.stretch() else { return };
        let (u, dt): (&FaceField<D>, f64) = (carrier.velocity, carrier.step.step());
        let (epsilon, per_speed) =
            (grading.reference().epsilon(), speed.max(f64::MIN_POSITIVE).recip());
        let factor = kernel!(|c: Cell<D>, before: f64| {
            let velocity: [f64; D] = per_axis(kernel!(|a| cell_mean(u, c, a)));
            let rate = epsilon
                * ((stretch[c] - before) / dt + dot(velocity, cell_gradient(grid, stretch, c)));
            let depth = (psi[c].abs() / grading.at(c).epsilon()).min(FARTHEST);
            let lever = (depth * depth + (4.0 * LN_2).powi(2)).sqrt();
            (1.0 - lever * rate * per_speed).clamp(0.0, MOST)
        });
        self.0.change(|field| {
            band.cells().update(field, factor);
            band.mirror_across(grid, field, 1, Interpolation::Constant);
        });
    }

    #[inline(always)]
    pub(crate) fn on(&self, f: Face<D>) -> f64 {
        0.5 * (self.0.at(f.below()) + self.0.at(f.above()))
    }
}
