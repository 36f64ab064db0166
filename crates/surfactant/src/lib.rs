//! Surfactant transport on a diffuse interface and in the fluid beside it, and equations of state.
//!
//! The coverage Gamma is the surface concentration as a fraction of saturation. The conserved
//! quantity is the amount per volume, `c = delta Gamma`, where delta is the interface's
//! smoothed area per volume:
//!
//! `dc/dt + div(u c) = div(D delta grad Gamma)`.
//!
//! A soluble surfactant also has a [`Bulk`], with which the interface exchanges by [`Kinetics`].
//!
//! On a unit circle at rest, the first harmonic of the coverage decays as `exp(-D t)`:
//!
//! ```
//! use tensio_discretization::{Multistep, interpolate};
//! use tensio_mesh::{BoundaryKind, FaceField, Geometry, Grid};
//! use tensio_phasefield::{
//!     Carrier, Dilatation, Interface, PhaseMethod, PhaseTransport, Shape, StressProfile, Thickness,
//! };
//! use tensio_surfactant::{Surfactant, SurfactantMethod};
//!
//! let h = 1.0 / 16.0;
//! let grid = Grid::new(Geometry::Planar, [-2.0; 2], h, [64; 2], |_| BoundaryKind::Slip)?;
//! let thickness = Thickness::from_cahn(0.5 * h);
//! let circle = Shape::Sphere { center: [0.0; 2], radius: 1.0 };
//! let mut interface = Interface::of_shapes(&grid, thickness, &[circle]);
//! let phase = PhaseTransport::new(&grid, &mut interface, PhaseMethod::Relaxed { least_speed: 0.0 });
//!
//! let method = SurfactantMethod::Relaxed { weighting: StressProfile::new(thickness, 1.0) };
//! let mut surfactant = Surfactant::new(&grid, &interface, 1.0, method, |[x, _]| 0.5 + 0.4 * x);
//! let (velocity, step) = (&FaceField::new(&grid), Multistep::new(0.025, None));
//! let carrier = Carrier { velocity, dilatation: Dilatation::None, blur: 0.0, step };
//! for _ in 0..20 {
//!     surfactant.advance(&grid, &interface, &phase, carrier)?;
//! }
//!
//! let coverage = interpolate(&grid, surfactant.coverage(), [1.0, 0.0]);
//! assert!((coverage - (0.5 + 0.4 * f64::exp(-0.5))).abs() < 5e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bulk;
mod deprecated;
mod equation_of_state;
mod free_energy;
mod positivity;
mod published;
mod regrid;
mod relaxed;
mod stencils;
mod step;
mod surface;
mod table;
mod tension;
mod transport;

pub use bulk::{Bulk, Kinetics, Solubility};
pub use equation_of_state::{EquationOfState, Stiffness};
pub use free_energy::FreeEnergy;
pub use published::{positivity_spacing, sharpening_step};
pub use relaxed::levelling_speed;
pub use table::{TableError, TensionTable};
pub use transport::{Surfactant, SurfactantMethod};
