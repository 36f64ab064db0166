//! The longest step that the explicit terms allow.

use std::f64::consts::PI;

use crate::fluids::Fluids;
use crate::momentum::TimeScheme;

/// Up to this Reynolds number of a cell, advection is stable at the full Courant number.
const SLIGHTLY_VISCOUS: f64 = 25.0;

/// What drives the flow at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// The largest sum of the magnitudes of the velocity's components.
    pub speed: f64,
    /// The largest tension, or Gibbs elasticity, on the interface; zero without one.
    pub tension: f64,
    /// The largest Gibbs elasticity.
    pub elasticity: f64,
    /// The largest acceleration beside gravity.
    pub acceleration: f64,
}

impl Drive {
    /// This speed and this tension.
    pub fn new(speed: f64, tension: f64) -> Self {
        Self { speed, tension, elasticity: 0.0, acceleration: 0.0 }
    }
}

/// The limit of advection alone, on cells of size `h`.
pub fn advective_step(scheme: TimeScheme, h: f64, speed: f64) -> f64 {
    let courant = match scheme {
        TimeScheme::Endpoint => 0.5,
        TimeScheme::Midpoint => 0.15,
    };
    courant * h / speed
}

/// The limit of advection, capillary waves and gravity together.
///
/// The capillary factors are 10 to 40% below the least at which a resting drop or layer became
/// unstable, over Ohnesorge numbers from 0.001 to 100 and ratios of density and viscosity up to 1000.
pub fn stable_step<const D: usize>(
    scheme: TimeScheme,
    fluids: &Fluids<D>,
    h: f64,
    drive: Drive,
) -> f64 {
    let Fluids { inner, outer, gravity } = fluids;
    // The limit of Brackbill et al. (1992), and the time in which a ripple creeps flat. The
    // thinner fluid feels the tail of the force, however viscous the other is.
    let inertial =
        |tension: f64| ((inner.density + outer.density) * h.powi(3) / (4.0 * PI * tension)).sqrt();
    let (sum, thinner) = (inner.viscosity + outer.viscosity, inner.viscosity.min(outer.viscosity));
    let creeping = |viscosity: f64| viscosity * h / drive.tension;
    let inviscid = advective_step(scheme, h, drive.speed);
    let (advective, capillary) = match scheme {
        TimeScheme::Endpoint => {
            // Below nu / u^2, implicit viscosity keeps explicit advection stable at any Courant
            // number. It is still held to 1, for accuracy, and to less where M moves the momentum.
            let diffusivity = fluids.least_kinematic_viscosity();
            let most = if inner.density == outer.density { 1.0 } else { 0.7 };
            let damped = (0.8 * diffusivity / drive.speed.powi(2)).min(most * h / drive.speed);
            // Without any viscosity the limit is a tenth lower.
            let cell_reynolds = drive.speed * h / diffusivity;
            let undamped = inviscid * (0.9 + 0.1 * (SLIGHTLY_VISCOUS / cell_reynolds).min(1.0));
            // Beside a light fluid, elastic waves move less mass than capillary ones. A ripple that
            // is carried along oscillates faster at a fixed place.
            let atwood = (inner.density - outer.density).abs() / (inner.density + outer.density);
            let ripple = 3.0 * inertial(drive.tension.max((1.0 + atwood) * drive.elasticity));
            let waves = ripple.recip().hypot(inviscid.recip()).recip();
            // A ripple creeps faster beside a thin fluid, and so does a stretched monolayer.
            let viscous = creeping((0.9 * sum + 1.2 * thinner).min(150.0 * thinner))
                .min((0.8 * sum + 1.1 * thinner) * h / drive.elasticity);
            // The step at which a damped oscillator becomes unstable (Galusinski & Vigneaux 2008).
            (undamped.max(damped), 0.5 * viscous + waves.hypot(0.5 * viscous))
        }
        // This scheme feeds a wave in proportion to the step, and only viscosity takes it out.
        TimeScheme::Midpoint => {
            (inviscid, inertial(drive.tension).min(10.0 * creeping(sum.min(100.0 * thinner))))
        }
    };
    // In this step a fluid falling from rest reaches the advective limit.
    let free_fall = drive.acceleration + gravity.iter().map(|g| g.abs()).sum::<f64>();
    let falling = advective_step(scheme, h, free_fall).sqrt();
    advective.min(capillary).min(falling)
}
