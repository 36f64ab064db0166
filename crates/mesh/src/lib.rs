//! Staggered grids, fields with ghost layers, and vectorised, threaded loops over them.
//!
//! A [`Grid`] has `D` axes and square cells. A [`Field`] holds one value per [`Cell`], [`Face`]
//! or [`Edge`], and only that kind of site can index it. A [`Region`] runs a [`kernel!`] over
//! sites; the kernel states the formula for one site and the region supplies the loops, the
//! SIMD dispatch and the threads.
//!
//! ```
//! use tensio_mesh::{BoundaryKind, CellField, FaceField, Geometry, Grid, kernel};
//!
//! let grid = Grid::new(Geometry::Planar, [0.0; 2], 0.125, [8, 8], |_| BoundaryKind::Slip)?;
//! let mut height = CellField::sampled(&grid, |[x, _]| 3.0 * x);
//! grid.mirror(&mut height, 1);
//!
//! let mut slope = FaceField::new(&grid);
//! let h = grid.spacing();
//! grid.faces().fill(&mut slope, kernel!(|f| (height[f.above()] - height[f.below()]) / h));
//! assert_eq!(slope[grid.cell([4, 4]).lower(0)], 3.0);
//! # Ok::<(), tensio_mesh::GridError>(())
//! ```
//!
//! A grid can be [split](Grid::split) among the ranks of a [`Team`]. Kernels do not change: the
//! blocks meet where ghosts are filled and where a [`Reduction`] is combined.
//!
//! A grid can also be [refined](Grid::refined) by [`Levels`] of tiles. Kernels then take the cell
//! size from their site, ghosts are [interpolated](Interpolation) between the levels, and fluxes are
//! matched at their [`Seams`].
//!
//! [`Solids`] can [cut](Grid::with_solids) the cells of either kind of grid.

mod archive;
mod band;
mod block;
mod boundary;
mod cell_box;
mod cell_index;
mod channels;
mod constructors;
mod cover;
mod deprecated;
mod dispatch;
mod elementary;
mod end;
mod factor;
mod field;
mod geometry;
mod ghosts;
mod grid;
mod halo;
mod instructions;
mod kernel;
mod layout;
mod locate;
mod loops;
mod metric;
mod partition;
mod pool;
mod profile;
mod radial;
mod real;
mod reduction;
mod refined;
mod region;
mod scratch;
mod side_record;
mod side_table;
mod side_values;
mod site;
mod site_loop;
mod slices;
mod solids;
mod team;
mod uniform_tiles;

pub use archive::{Archive, Values};
pub use band::Band;
pub use boundary::{BoundaryKind, Side, Wall};
pub use cell_index::CellIndex;
pub use elementary::{exp, ln};
pub use end::End;
pub use factor::Factor;
pub use field::{CellField, EdgeField, FaceField, Field};
pub use geometry::Geometry;
pub use ghosts::Ghost;
pub use grid::{Colour, Grid, GridError};
pub use instructions::InstructionSet;
pub use layout::{PADDING, REACH, indices};
pub use locate::Stencil;
pub use profile::{Layer, Profile};
pub use real::Real;
pub use reduction::{Largest, Reduction, Total};
pub use refined::atlas::Block;
pub use refined::interpolation::{Across, Interpolation};
pub use refined::levels::{Levels, Tile};
pub use refined::regridding::Regridding;
pub use refined::seams::{SeamFace, Seams};
pub use refined::tile_map::Role;
pub use region::Region;
pub use scratch::Scratch;
pub use side_record::{Recall, SideRecord};
pub use side_table::SideTable;
pub use side_values::SideValues;
pub use site::{AtCell, AtEdge, AtFace, Cell, Edge, Face, Location, Site, per_axis, sum_axes};
pub use solids::bodies::{Chamber, Neighbour, Solids, Submerged};
pub use solids::share::Share;
pub use solids::survey::WALL_RANGE;
pub use team::{Audience, Communicator, Messages, Team};
