//! Profile-preserving phase-field transport and interface geometry.
//!
//! The phase field phi is 1 in the inner fluid and 0 in the outer one. Across the interface it
//! is the logistic function of the signed distance psi; see [`Thickness`].
//!
//! An [`Interface`] starts from [`Shape`]s and is moved by a [`PhaseTransport`]. A [`Contour`]
//! measures it.
//!
//! A uniform stream carries a circle along without changing its area:
//!
//! ```
//! use std::f64::consts::PI;
//!
//! use tensio_discretization::Multistep;
//! use tensio_mesh::{BoundaryKind, FaceField, Geometry, Ghost, Grid};
//! use tensio_phasefield::{
//!     Carrier, Contour, Dilatation, Interface, PhaseMethod, PhaseTransport, Shape, Thickness,
//! };
//!
//! let h = 1.0 / 16.0;
//! let grid = Grid::new(Geometry::Planar, [-2.0; 2], h, [64; 2], |_| BoundaryKind::Periodic)?;
//! let circle = Shape::Sphere { center: [0.0; 2], radius: 1.0 };
//! let mut interface = Interface::of_shapes(&grid, Thickness::from_cahn(0.5 * h), &[circle]);
//! let method = PhaseMethod::Relaxed { least_speed: 0.0 };
//! let mut transport = PhaseTransport::new(&grid, &mut interface, method);
//!
//! let mut velocity = FaceField::sampled(&grid, |axis, _| [1.0, 0.0][axis]);
//! grid.fill_ghosts(&mut velocity, 1, |_, _| Ghost::Linear);
//! let step = Multistep::new(0.025, None);
//! let carrier = Carrier { velocity: &velocity, dilatation: Dilatation::None, blur: 0.0, step };
//! for _ in 0..10 {
//!     transport.advance(&grid, &mut interface, carrier)?;
//! }
//!
//! let contour = Contour::new(&grid, &interface);
//! assert!((contour.centroid()[0] - 0.25).abs() < 1e-3);
//! assert!((contour.volume() / PI - 1.0).abs() < 2e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod carrier;
mod contour;
mod deprecated;
mod features;
mod geometry;
mod grading;
mod initial;
mod interface;
mod local_thickness;
mod phase;
mod profile;
mod published;
mod ray;
mod regrid;
mod relaxed;
mod root;
mod shapes;
mod sharpening;
mod sides;
mod smooth_normal;
mod stress_profile;
mod swept_volume;
mod taper;
mod transport;
mod vector;
mod walls;

pub use carrier::{Carrier, Dilatation};
pub use contour::{Contour, Droplet, Ellipsoid, Neck, Outline, OutlinePoint};
pub use features::Features;
pub use geometry::{curvature, on_interface, smooth_across, toward_interface};
pub use grading::Grading;
pub use initial::PROFILE_REACH;
pub use interface::Interface;
pub use local_thickness::LocalThickness;
pub use phase::Phase;
pub use profile::{FaceValues, PHASE_FLOOR, Thickness, at_mean_distance, bounded, sharpened};
pub use published::geometry::{chemical_potential, face_normal, normal_divergence, vertex_normal};
pub use ray::last_crossing;
pub use shapes::{LevelFunction, Shape, signed_distance};
pub use sides::beyond::Beyond;
pub use sides::far_field::{FarField, Gate};
pub use sides::inlet::Inlet;
pub use stress_profile::StressProfile;
pub use taper::TAPER;
pub use transport::{PhaseMethod, PhaseTransport};
pub use vector::padded;
pub use walls::cox::CoxLaw;
pub use walls::law::ContactLaw;
pub use walls::line::LineDrive;
