//! Two-phase Navier-Stokes flow with capillary and Marangoni forces.
//!
//! `rho (du/dt + u . grad u) = -grad p + div(mu (grad u + grad u^T)) + F + rho g`, `div u = 0`.
//!
//! [`SurfaceForce`] makes F from an interface and a field of surface tension; the crate does not
//! know what sets that tension. [`NavierStokes`] advances the velocity and the pressure.
//!
//! A drop of radius R at rest holds the Laplace pressure, which in the plane is `sigma / R`:
//!
//! ```
//! use tensio_discretization::{Multistep, interpolate};
//! use tensio_flow::{
//!     Blending, Capillary, FlowMethod, Fluid, Fluids, Marangoni, NavierStokes, SurfaceForce,
//!     TimeScheme, VelocityBoundaries,
//! };
//! use tensio_mesh::{BoundaryKind, CellField, FaceField, Geometry, Grid};
//! use tensio_phasefield::{Interface, Thickness};
//!
//! // A quarter of the drop, between mirror planes.
//! let (radius, sigma, h) = (0.5, 3.0, 1.0 / 32.0);
//! let grid = Grid::new(Geometry::Planar, [0.0; 2], h, [32; 2], |_| BoundaryKind::Symmetry)?;
//! let distance = CellField::sampled(&grid, |[x, y]| radius - x.hypot(y));
//! let interface = Interface::new(&grid, Thickness::from_cahn(0.5 * h), &distance);
//! let fluid = Fluid { density: 1.0, viscosity: 0.1 };
//! let fluids = Fluids { inner: fluid, outer: fluid, gravity: [0.0; 2] };
//!
//! let mut tension = CellField::new(&grid);
//! tension.set_all(sigma);
//! let mut force = SurfaceForce::new(&grid, &interface, &fluids, Capillary::Curvature, Marangoni::On);
//! force.update(&grid, &interface, &tension);
//!
//! let method = FlowMethod::new(TimeScheme::Endpoint, Blending::Sharpened, 1.0);
//! let (sides, at_rest) = (VelocityBoundaries::new(&grid), FaceField::new(&grid));
//! let mut flow = NavierStokes::start(&grid, fluids, method, sides, at_rest, &interface, &force)?;
//! let step = Multistep::new(1e-3, None);
//! force.update(&grid, &interface, &tension);
//! flow.predict_velocity(&grid, &interface, &force, step)?;
//! flow.project(&grid, step)?;
//!
//! let pressure = flow.pressure(&grid);
//! let jump = interpolate(&grid, &pressure, [0.1; 2]) - interpolate(&grid, &pressure, [0.9; 2]);
//! assert!((jump / (sigma / radius) - 1.0).abs() < 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod boundaries;
mod deprecated;
mod endpoint;
mod energy;
mod fluids;
mod forcing;
mod frame;
mod geometric_force;
mod hydrostatic;
mod launch;
mod mass_advection;
mod mass_flux;
mod method;
mod mixture;
mod momentum;
mod navier_stokes;
mod open_sides;
mod pressure_jump;
mod projection;
mod published;
mod regrid;
mod seam_force;
mod slip;
mod solids;
mod state;
mod step_limit;
mod surface_force;
mod viscosity;
mod wall_layer;

pub use boundaries::VelocityBoundaries;
pub use fluids::{Fluid, Fluids};
pub use forcing::{Forcing, Support};
pub use frame::FollowingFrame;
pub use launch::launch_inner_fluid;
pub use method::{Blending, Capillary, FlowMethod, Marangoni, TimeScheme};
pub use navier_stokes::NavierStokes;
pub use solids::advection::make_superficial;
pub use step_limit::{Drive, advective_step, stable_step};
pub use surface_force::SurfaceForce;
