//! The surface of a case's solids, for pictures.
//!
//! `search` finds the edges of a lattice that cross it, `dual` joins them into curves or triangles, and
//! `thinning` and `decimation` remove the points that add nothing to the shape.

mod decimation;
mod dual;
mod lattice;
mod search;
mod surfaces;
mod thinning;
pub(crate) mod vector;

pub use surfaces::SolidSurfaces;
pub(crate) use surfaces::{JSON_START, Shell};
