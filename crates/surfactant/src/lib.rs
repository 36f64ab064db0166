//! Surfactant transport on a diffuse interface, and equations of state.
//!
//! The coverage Gamma is the surface concentration as a fraction of saturation. The conserved
//! quantity is the amount per volume, `c = delta Gamma`, where delta is the interface's
//! smoothed area per volume:
//!
//! `dc/dt + div(u c) = div(D delta grad Gamma)`.

mod advection;
mod equation_of_state;
mod holes;
mod relaxed;
mod scratch;
mod sharpening;
mod sheet;
mod spreading;
mod transport;

pub use equation_of_state::EquationOfState;
pub use sharpening::{positivity_spacing, sharpening_step};
pub use transport::{Surfactant, SurfactantMethod};
