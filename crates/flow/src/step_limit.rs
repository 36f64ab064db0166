//! The longest step that the explicit terms allow.

use std::f64::consts::PI;

use crate::fluids::Fluids;
use crate::momentum::TimeScheme;

/// What drives the flow at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// The largest sum of the magnitudes of the velocity's components.
    pub speed: f64,
    /// The largest tension, or Gibbs elasticity, on the interface; zero without one.
    pub tension: f64,
}

impl Drive {
    /// This speed and this tension.
    pub fn new(speed: f64, tension: f64) -> Self {
        Self { speed, tension }
    }
}

/// The limit of advection alone, on cells of size `h`.
pub fn advective_step(scheme: TimeScheme, h: f64, speed: f64) -> f64 {
    let courant = match scheme {
        TimeScheme::Endpoint => tensio_mesh::knob("CFL", 0.5),
        TimeScheme::Midpoint => 0.15,
    };
    courant * h / speed
}

/// The limit of advection, capillary waves and gravity together.
pub fn stable_step<const D: usize>(scheme: TimeScheme, fluids: &Fluids<D>, h: f64, drive: Drive) -> f64 {
    let Fluids { inner, outer, gravity } = fluids;
    // The limit of Brackbill et al. (1992), and the time in which viscosity lets a ripple decay.
    let inertial = ((inner.density + outer.density) * h.powi(3) / (4.0 * PI * drive.tension)).sqrt();
    let viscous = (inner.viscosity + outer.viscosity) * h / drive.tension;
    let capillary = match scheme {
        TimeScheme::Endpoint => {
            let (inertial, viscous) = (tensio_mesh::knob("CAPI", 2.5) * inertial, tensio_mesh::knob("CAPV", 0.4) * viscous);
            viscous + viscous.hypot(inertial)
        }
        TimeScheme::Midpoint => inertial,
    };
    // In this step a fluid falling from rest reaches the advective limit.
    let fall = gravity.iter().map(|g| g.abs()).sum::<f64>();
    let falling = advective_step(scheme, h, fall).sqrt();
    advective_step(scheme, h, drive.speed).min(capillary).min(falling)
}
