//! Finite-volume stencils and time integrators on staggered grids.
