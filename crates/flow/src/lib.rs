//! Two-phase Navier-Stokes flow with capillary and Marangoni forces.
//!
//! `rho (du/dt + u . grad u) = -grad p + div(mu (grad u + grad u^T)) + F + rho g`, `div u = 0`.
//!
//! [`SurfaceForce`] makes F from an interface and a field of surface tension; the crate does not
//! know what sets that tension. [`NavierStokes`] advances the velocity and the pressure.

mod advection;
mod boundaries;
mod cut_drops;
mod energy;
mod fluids;
mod forcing;
mod geometric_force;
mod hydrostatic;
mod launch;
mod mass_flux;
mod mixture;
mod momentum;
mod navier_stokes;
mod open_sides;
mod patches;
mod phase_force;
mod pressure_jump;
mod projection;
mod step_limit;
mod stiff_viscosity;
mod surface_force;
mod viscosity;
mod wall_layer;

pub use boundaries::VelocityBoundaries;
pub use fluids::{Fluid, Fluids};
pub use forcing::{Forcing, Support};
pub use launch::launch_inner_fluid;
pub use mixture::Blending;
pub use momentum::TimeScheme;
pub use navier_stokes::{FlowMethod, NavierStokes};
pub use step_limit::{Drive, advective_step, stable_step};
pub use surface_force::{Capillary, Marangoni, SurfaceForce};
