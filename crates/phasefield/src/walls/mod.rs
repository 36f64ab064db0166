//! Contact lines on solids, and on sides whose angle varies or follows a law.
//!
//! - A [`law`] gives the angles at each place, and [`cox`] their change with the line's speed.
//! - The [`shore`] is the fluid beside a wall. A [`line`] is measured there, as a [`cloud`] of samples that give the
//!   [`slope`] of psi.
//! - [`solid_contact`] continues psi into the solids at the line's angle, with the weights of [`extension`].
//! - The force beside the line has the line's own curvature in the [`tail`], and is brought to [`balance`].
//! - A [`wedge`] that retreats needs a fast relaxation, the more so with much [`inertia`].
//! - The transport of phi takes care of [`cut_cells`].
//! - A [`film`] keeps the interface off a fully wetted wall.

mod balance;
pub(crate) mod cloud;
pub(crate) mod cox;
pub(crate) mod cut_cells;
mod extension;
mod film;
pub(crate) mod inertia;
mod interface;
pub(crate) mod law;
pub(crate) mod line;
pub(crate) mod shore;
pub(crate) mod slope;
pub(crate) mod solid_contact;
mod tail;
mod wedge;
