//! Flow past solids that cut the cells.
//!
//! A face with the aperture A holds the *superficial* velocity `q = A u`, where u is the mean over its open
//! part. So the divergence, and every flux that the flow carries, needs no aperture, and a closed face is at
//! rest. The momentum equation is that of u: [`advection`] prepares u for its stencils, [`friction`] gives the
//! viscous ones their walls, and [`load`] sums what the fluids do to each body.

pub(crate) mod advection;
pub(crate) mod friction;
mod load;
