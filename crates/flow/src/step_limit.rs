//! The longest step that the explicit terms allow.

use crate::fluids::Fluids;
use crate::method::TimeScheme;
use crate::published;

// Advection. These are chosen: larger ones take fewer steps, and leave less margin.

/// The largest `u dt / h` that needs no help from viscosity.
const COURANT: f64 = 0.5;
/// Above this Reynolds number of a cell, `u h / nu`, that limit falls.
const NEARLY_INVISCID: f64 = 25.0;
/// It falls by this share as the viscosity vanishes.
const INVISCID_REDUCTION: f64 = 0.1;
/// Below `dt = nu / u^2`, implicit viscosity keeps explicit advection stable at any Courant number.
/// The step takes this share of that limit.
const VISCOUS_MARGIN: f64 = 0.8;
/// For accuracy, the Courant number is even then at most this.
const VISCOUS_COURANT: f64 = 1.0;
/// Between unequal densities, where the mass flux moves the momentum, it is at most this.
const MASS_FLUX_COURANT: f64 = 0.7;

// Capillary waves. These are measured, as `stable_step` says.

/// The limit without viscosity, in units of [`Fluids::capillary_time`].
const INERTIAL_TIMES: f64 = 3.0;
/// The viscosity that resists a ripple of the interface.
const RIPPLE: EffectiveViscosity = EffectiveViscosity { of_sum: 0.9, of_least: 1.2 };
/// The viscosity that resists the stretching of a monolayer.
const MONOLAYER: EffectiveViscosity = EffectiveViscosity { of_sum: 0.8, of_least: 1.1 };
/// A ripple's viscosity is at most this many times the smaller one. The tail of the force acts on the
/// less viscous fluid, however viscous the other is.
const LARGEST_VISCOSITY_RATIO: f64 = 150.0;

/// The weights in `of_sum (mu_in + mu_out) + of_least min(mu_in, mu_out)`.
struct EffectiveViscosity {
    of_sum: f64,
    of_least: f64,
}

impl EffectiveViscosity {
    fn of<const D: usize>(&self, fluids: &Fluids<D>) -> f64 {
        self.of_sum * fluids.viscosity_sum() + self.of_least * fluids.least_viscosity()
    }
}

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
    /// On a refined grid, `speed` is scaled to the finest cells: it crosses them as often as any cell is
    /// crossed. This is then the speed without that scaling.
    pub unscaled_speed: f64,
    /// The ratio of the viscosities counts as at most this, if it is given. Ripples are as stable at a ratio
    /// of a million as at one of a thousand, in a drop and in a bubble.
    pub largest_viscosity_ratio: Option<f64>,
}

impl Drive {
    /// This speed and this tension.
    pub fn new(speed: f64, tension: f64) -> Self {
        Self { speed, tension, ..Self::default() }
    }
}

/// The limit of advection alone, on cells of size `h`.
pub fn advective_step(scheme: TimeScheme, h: f64, speed: f64) -> f64 {
    let courant = match scheme {
        TimeScheme::Endpoint => COURANT,
        TimeScheme::Midpoint => published::step_limit::COURANT,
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
    let (advective, capillary) = match scheme {
        TimeScheme::Endpoint => {
            (viscous_advective_step(fluids, h, drive), capillary_step(fluids, h, drive))
        }
        TimeScheme::Midpoint => (
            advective_step(scheme, h, drive.speed),
            published::step_limit::capillary_step(fluids, h, drive.tension),
        ),
    };
    // `dt = sqrt(courant h / g)`: in that time a fluid falling from rest reaches the advective limit.
    let free_fall = drive.acceleration + fluids.gravity.iter().map(|g| g.abs()).sum::<f64>();
    let falling = advective_step(scheme, h, free_fall).sqrt();
    advective.min(capillary).min(falling)
}

/// The endpoint scheme's limit of advection, which viscosity relaxes.
fn viscous_advective_step<const D: usize>(fluids: &Fluids<D>, h: f64, drive: Drive) -> f64 {
    let (nu, speed) = (fluids.least_kinematic_viscosity(), drive.speed);
    let has_one_density = fluids.inner.density == fluids.outer.density;
    let courant = if has_one_density { VISCOUS_COURANT } else { MASS_FLUX_COURANT };
    let damped =
        (VISCOUS_MARGIN * nu / speed.max(drive.unscaled_speed).powi(2)).min(courant * h / speed);

    let cell_reynolds = speed * h / nu;
    let regained = INVISCID_REDUCTION * (NEARLY_INVISCID / cell_reynolds).min(1.0);
    let undamped =
        advective_step(TimeScheme::Endpoint, h, speed) * (1.0 - INVISCID_REDUCTION + regained);
    undamped.max(damped)
}

/// The endpoint scheme's limit of capillary and elastic waves: the step at which a damped oscillator
/// becomes unstable (Galusinski & Vigneaux 2008),
///
/// `dt = viscous / 2 + sqrt(inviscid^2 + (viscous / 2)^2)`.
fn capillary_step<const D: usize>(fluids: &Fluids<D>, h: f64, drive: Drive) -> f64 {
    let (inviscid, viscous) =
        (inviscid_wave_step(fluids, h, drive), viscous_wave_step(fluids, h, drive));
    0.5 * viscous + inviscid.hypot(0.5 * viscous)
}

/// The limit of the shortest wave without viscosity.
///
/// Beside a light fluid an elastic wave moves less mass than a capillary one, so the elasticity counts
/// `1 + Atwood` times. A wave that the flow carries oscillates faster at a fixed place, so the two
/// rates add: `1 / dt^2 = 1 / at_rest^2 + 1 / advective^2`.
fn inviscid_wave_step<const D: usize>(fluids: &Fluids<D>, h: f64, drive: Drive) -> f64 {
    let stiffness = drive.tension.max((1.0 + fluids.atwood()) * drive.elasticity);
    let at_rest = INERTIAL_TIMES * fluids.capillary_time(h, stiffness);
    let advective = advective_step(TimeScheme::Endpoint, h, drive.speed);
    at_rest.recip().hypot(advective.recip()).recip()
}

/// The limit without inertia: the time `mu h / sigma` in which the shortest ripple flattens, or the
/// time `mu h / E` in which a stretched monolayer relaxes.
fn viscous_wave_step<const D: usize>(fluids: &Fluids<D>, h: f64, drive: Drive) -> f64 {
    let floor = drive.largest_viscosity_ratio.map_or(0.0, |ratio| fluids.viscosity_sum() / ratio);
    let viscosity =
        RIPPLE.of(fluids).min(LARGEST_VISCOSITY_RATIO * fluids.least_viscosity().max(floor));
    (viscosity * h / drive.tension).min(MONOLAYER.of(fluids) * h / drive.elasticity)
}
