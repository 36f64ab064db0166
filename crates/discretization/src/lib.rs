//! Finite-volume stencils and time integrators on staggered grids.
//!
//! Each stencil is a function of one site, written once for any number of axes, to be called
//! inside a [`tensio_mesh::kernel!`]. Axisymmetry enters only through the grid's weights. The
//! ghosts of the fields that a stencil reads must be filled.

mod advection;
mod interpolation;
mod multistep;
mod runge_kutta;
mod stencils;

pub use advection::{advective_derivative, relative_advection, upwind5, weno5};
pub use interpolation::{interpolate, interpolate_component, interpolate_cubic, interpolate_near};
pub use multistep::{Multistep, Tally, TimeWeights};
pub use runge_kutta::{LegendreStage, SspStage, legendre_stages, ssp_stages};
pub use stencils::{
    cell_gradient, cell_mean, directional_derivative, divergence, dot, edge_mean, face_gradient,
    gradient, jump, laplacian, mean, net_outflow, second_difference, surface_gradient,
    transverse_mean, unit, vertex_gradient, vertex_mean,
};
