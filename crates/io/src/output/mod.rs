//! The files of a run.

pub(crate) mod block;
mod contour;
mod directory;
mod error;
mod fields;
pub(crate) mod files;
mod image;
mod kept_rows;
mod leaves;
mod lock;
pub(crate) mod names;
pub(crate) mod origin;
mod paraview;
pub(crate) mod replacement;
mod series;
mod snapshot_names;
pub(crate) mod solids;
mod start;
mod summary;
pub(crate) mod sync;
mod unstructured;
mod vtk;

pub use block::Block;
pub use contour::{Connectivity, Contour, ContourPoint};
pub use directory::{Existing, OutputDir};
pub use error::OutputError;
pub use fields::FieldFile;
pub use image::{ImageGrid, Quantity};
pub use leaves::LeafBox;
pub use paraview::ParaviewWriter;
pub use series::SeriesWriter;
pub use solids::SolidSurfaces;
pub use start::Start;
pub use summary::{CellCounts, Status, Summary};
