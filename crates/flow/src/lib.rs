//! Two-phase Navier-Stokes flow with capillary and Marangoni forces.
//!
//! `rho (du/dt + u . grad u) = -grad p + div(mu (grad u + grad u^T)) + F + rho g`, `div u = 0`.
//!
//! [`SurfaceForce`] makes F from an interface and a field of surface tension; the crate does not
//! know what sets that tension. [`NavierStokes`] advances the velocity and the pressure.

mod boundaries;
mod fluids;
mod geometric_force;
mod hydrostatic;
mod mixture;
mod momentum;
mod navier_stokes;
mod phase_force;
mod projection;
mod step_limit;
mod stiff_viscosity;
mod surface_force;
mod viscosity;

pub use boundaries::VelocityBoundaries;
pub use fluids::{Fluid, Fluids};
pub use mixture::Blending;
pub use momentum::TimeScheme;
pub use navier_stokes::{FlowMethod, NavierStokes};
pub use step_limit::{Drive, advective_step, stable_step};
pub use surface_force::{Capillary, Marangoni, SurfaceForce};
