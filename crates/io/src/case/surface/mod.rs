//! Closed surfaces of triangles, and the signed distance to them.
//!
//! Inside is told from outside by counting the crossings of a ray in exact arithmetic, so the way in
//! which the triangles face does not matter.

mod closed;
mod encoding;
mod hierarchy;
mod lattice;
mod mesh;
mod nesting;
mod repair;
mod shell;
mod space;

pub use closed::Surface;
pub(super) use mesh::{MAX_TRIANGLES, Placement, too_many_triangles};
pub(super) use space::Triangle;
