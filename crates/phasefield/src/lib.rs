//! Profile-preserving phase-field transport and interface geometry.
//!
//! The phase field phi is 1 in the inner fluid and 0 in the outer one. Across the interface it
//! is the logistic function of the signed distance psi; see [`Thickness`].
//!
//! An [`Interface`] starts from [`Shape`]s and is moved by a [`PhaseTransport`]. A [`Contour`]
//! measures it.

mod beyond;
mod cahn_hilliard;
mod clearance;
mod contact_angle;
mod contour;
mod correction;
mod crossing;
mod far_field;
mod geometry;
mod initial;
mod interface;
mod ledger;
mod line_means;
mod pinned_line;
mod profile;
mod redistance;
mod relaxation;
mod rim;
mod shapes;
mod stress_profile;
mod transport;
mod vector;
mod wetting;

pub use beyond::Beyond;
pub use contour::{Contour, Droplet, Outline, OutlinePoint};
pub use far_field::{FarField, Gate};
pub use geometry::{
    chemical_potential, curvature, face_normal, last_crossing, normal_divergence, on_interface,
    smooth_across, toward_interface, vertex_normal,
};
pub use interface::Interface;
pub use ledger::Phase;
pub use profile::{PHASE_FLOOR, Thickness, at_mean_distance, bounded, sharpened};
pub use rim::{Rim, nearest_rim};
pub use shapes::{LevelFunction, Shape, signed_distance};
pub use stress_profile::StressProfile;
pub use transport::{Carrier, Dilatation, PhaseMethod, PhaseTransport};
pub use vector::padded;
