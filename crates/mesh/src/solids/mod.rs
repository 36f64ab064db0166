//! Solid bodies at rest, which cut the cells of a grid.
//!
//! A face has an *aperture*, the share of it that is open to the fluid, and a cell a *volume*, the share
//! of it that the fluid fills. A cell without any is *dry*, and all its faces are closed. A wet cell's value
//! belongs to its centre even if that lies in the solid.
//!
//! On a refined grid the solids' surface lies on the finest level, far from any seam. So cut cells never
//! change, and no stencil meets both a wall and another level.

pub(crate) mod bodies;
mod chambers;
mod cutting;
mod grid;
mod sections;
pub(crate) mod share;
mod small_cells;
mod submerged;
pub(crate) mod survey;
