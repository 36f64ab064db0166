//! A case's solids: their shapes, the cells that they cut, and the tiles that must resolve them.

mod bodies;
mod cutting;
mod lining;
mod tiles;

pub(crate) use bodies::Bodies;
pub(crate) use cutting::cut;
pub(crate) use lining::off_walls;
pub(crate) use tiles::{hidden_surface, surface_tiles};
