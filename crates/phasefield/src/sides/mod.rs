//! The interface at the sides of the domain.
//!
//! - [`contacts`] fills the ghosts of psi and phi, with the slope that a [`contact_angle`], a
//!   [`pinned_line`] or an [`open_contact`] asks for.
//! - [`beyond`] says which fluids lie outside a side that fluid crosses, and [`far_field`] lets
//!   them in.
//! - An [`inlet`] feeds both fluids through one side, with the shares that [`nozzle`] finds near
//!   their [`rim`].

pub(crate) mod beyond;
pub(crate) mod clearance;
pub(crate) mod contact_angle;
pub(crate) mod contacts;
pub(crate) mod far_field;
pub(crate) mod inlet;
pub(crate) mod line_means;
mod nozzle;
pub(crate) mod open_contact;
pub(crate) mod pinned_line;
pub(crate) mod rim;
