//! Refined grids. `docs/architecture.md` describes the design.
//!
//! - [`levels`] says which tiles exist, [`clustering`] gathers them into blocks and deals those to the
//!   ranks, and the [`atlas`] lists the result. Every rank holds all three for the whole domain.
//! - A [`tile_map`] says what lies in and around one block, and makes regions of it.
//! - Values pass between blocks in [`moves`] of one tile each, with an [`interpolation`], along
//!   [`routes`]. [`plans`] lists the moves that fill the ghosts.
//! - [`tiling`] holds all that for one grid. [`seams`], [`band_tiles`], [`single_levels`] and
//!   [`regridding`] work on it.

pub(crate) mod atlas;
pub(crate) mod band_tiles;
mod clustering;
mod grid;
pub(crate) mod interpolation;
pub(crate) mod levels;
mod lines;
mod moves;
mod moving;
pub(crate) mod plans;
pub(crate) mod regridding;
mod routes;
mod seam_plan;
pub(crate) mod seams;
mod single_levels;
pub(crate) mod tile_map;
pub(crate) mod tiling;
