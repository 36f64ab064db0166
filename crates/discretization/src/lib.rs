//! Finite-volume stencils and time integrators on staggered grids.
//!
//! Each stencil is a function of one site, written once for any number of axes, to be called
//! inside a [`tensio_mesh::kernel!`]. Axisymmetry enters only through the grid's weights. The
//! ghosts of the fields that a stencil reads must be filled.
//!
//! In cylindrical coordinates the Laplacian of `r^2 + z^2` is 6, and the stencil is exact for it, even
//! beside the axis:
//!
//! ```
//! use tensio_discretization::laplacian;
//! use tensio_mesh::{BoundaryKind, CellField, Geometry, Grid, Side};
//!
//! let axis = Side::pair(0)[0];
//! let kind = |side| if side == axis { BoundaryKind::Axis } else { BoundaryKind::Open };
//! let grid = Grid::new(Geometry::Axisymmetric, [0.0; 2], 0.125, [8, 8], kind)?;
//! let mut q = CellField::sampled(&grid, |[r, z]| r * r + z * z);
//! grid.mirror(&mut q, 1);
//!
//! for index in [[0, 3], [5, 3]] {
//!     assert!((laplacian(&grid, &q, grid.cell(index)) - 6.0).abs() < 1e-12);
//! }
//! # Ok::<(), tensio_mesh::GridError>(())
//! ```

mod advection;
mod deprecated;
mod interpolation;
mod multistep;
mod quadrature;
mod roughness;
mod runge_kutta;
mod stencils;

pub use advection::{advective_derivative, relative_advection, upwind5, weno5};
pub use interpolation::{interpolate, interpolate_component, interpolate_cubic, interpolate_near};
pub use multistep::{Multistep, Tally, TimeWeights};
pub use quadrature::Patch;
pub use roughness::roughness;
pub use runge_kutta::{
    LegendreStage, LegendreTerms, SspMethod, SspNumber, SspStage, legendre_stages, ssp_stages,
};
pub use stencils::{
    cell_gradient, cell_mean, directional_derivative, divergence, dot, edge_mean, face_gradient,
    gradient, jump, laplacian, mean, net_outflow, second_difference, surface_gradient,
    transverse_mean, unit, vertex_gradient, vertex_mean,
};
