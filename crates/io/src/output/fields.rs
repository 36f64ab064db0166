//! Snapshots of the fields, which each block or rank writes for itself.

use std::path::{Path, PathBuf};

use super::block::{Block, tile};
use super::error::OutputError;
use super::files::{create_folder, replace_file, replace_file_with};
use super::image::{ImageGrid, Quantity};
use super::leaves::{LeafBox, LeafMesh};
use super::snapshot_names::{Form, Kind, Mesh};
use super::{unstructured, vtk};

/// Writes the `.vti` files of snapshots, or the `.vtu` files of a refined grid. Any process may
/// hold one, and write its own part.
///
/// A snapshot is part of the series once [`ParaviewWriter::add`](super::ParaviewWriter::add) has
/// listed it.
#[derive(Clone, Debug)]
pub struct FieldFile {
    folder: PathBuf,
    grid: ImageGrid,
    quantities: Vec<Quantity>,
    parts: Parts,
}

/// How a snapshot is shared out.
#[derive(Clone, Debug)]
enum Parts {
    Blocks { blocks: Vec<Block>, tile_grid: bool },
    Leaves { ranks: usize },
}

impl FieldFile {
    /// For the output directory `directory`, and a grid that `blocks` tile. Touches no file.
    pub fn new(
        directory: &Path,
        grid: ImageGrid,
        quantities: &[Quantity],
        blocks: &[Block],
    ) -> Self {
        let parts = Parts::Blocks { blocks: blocks.into(), tile_grid: tile(blocks, grid.cells) };
        Self { folder: Kind::Fields.folder(directory), grid, quantities: quantities.into(), parts }
    }

    /// Like [`new`](Self::new), for a refined grid whose level 0 is `grid`. Each of the `ranks`
    /// writes its part of a snapshot with [`write_leaves`](Self::write_leaves), even if that is empty.
    pub fn refined(
        directory: &Path,
        grid: ImageGrid,
        quantities: &[Quantity],
        ranks: usize,
    ) -> Self {
        let parts = Parts::Leaves { ranks };
        Self { folder: Kind::Fields.folder(directory), grid, quantities: quantities.into(), parts }
    }

    /// Writes one block of snapshot `number`: `fields/fields_NNNNN.vti` if it is the only block,
    /// and otherwise `fields/fields_NNNNN_RRRR.vti`.
    ///
    /// `fill_row(quantity, [j, k], values)` gives the values at the cell centres of one row along
    /// x. The indices count from the block's first cell, and k is 0 in two dimensions.
    pub fn write(
        &self,
        number: usize,
        block: usize,
        fill_row: impl FnMut(Quantity, [usize; 2], &mut [f64]),
    ) -> Result<(), OutputError> {
        let path = self.folder.join(self.form().part(number, block));
        let Parts::Blocks { blocks, tile_grid } = &self.parts else {
            return Err(OutputError::data(&path, "a refined grid has leaves, not blocks"));
        };
        if !tile_grid {
            return Err(OutputError::data(&path, "the blocks do not tile the grid"));
        }
        let Some(block) = blocks.get(block) else {
            return Err(OutputError::data(&path, format!("there is no block {block}")));
        };
        create_folder(&self.folder)?;
        replace_file_with(&path, |file| {
            vtk::write_image(file, &self.grid, block, &self.quantities, fill_row)
        })
    }

    /// Writes one rank's leaf cells of snapshot `number`, with their `level`: `fields/fields_NNNNN.vtu`
    /// if it is the only rank, and otherwise `fields/fields_NNNNN_RRRR.vtu`. The leaves of all ranks
    /// must tile the domain.
    ///
    /// `fill(quantity, leaf, values)` gives the values at the cell centres of `leaves[leaf]`, with
    /// a cell's components fastest, and then x, y and z.
    pub fn write_leaves(
        &self,
        number: usize,
        rank: usize,
        leaves: &[LeafBox],
        mut fill: impl FnMut(Quantity, usize, &mut [f64]),
    ) -> Result<(), OutputError> {
        let path = self.folder.join(self.form().part(number, rank));
        let mesh = self.mesh(rank, leaves).map_err(|problem| OutputError::data(&path, problem))?;
        create_folder(&self.folder)?;
        replace_file_with(&path, |file| {
            unstructured::write_piece(file, &mesh, &self.quantities, &mut fill)
        })
    }

    fn mesh<'a>(&self, rank: usize, leaves: &'a [LeafBox]) -> Result<LeafMesh<'a>, String> {
        let Parts::Leaves { ranks } = self.parts else {
            return Err("a uniform grid has blocks, not leaves".into());
        };
        if rank >= ranks {
            return Err(format!("there is no rank {rank}"));
        }
        let mesh = LeafMesh::new(self.grid, leaves)?;
        if ranks == 1 && !mesh.fills_domain() {
            return Err("the leaves do not tile the domain".into());
        }
        Ok(mesh)
    }

    pub(super) fn form(&self) -> Form {
        match &self.parts {
            Parts::Blocks { blocks, .. } => Form { mesh: Mesh::Image, is_split: blocks.len() > 1 },
            Parts::Leaves { ranks } => Form { mesh: Mesh::Unstructured, is_split: *ranks > 1 },
        }
    }

    /// Writes the `.pvti` or `.pvtu` file that joins the pieces of a snapshot, if it has several.
    pub(super) fn join_pieces(&self, number: usize) -> Result<(), OutputError> {
        let form = self.form();
        if !form.is_split {
            return Ok(());
        }
        let piece = |index: usize| form.part(number, index);
        let text = match &self.parts {
            Parts::Blocks { blocks, .. } => {
                let pieces = blocks.iter().zip((0..).map(piece));
                vtk::parallel_image(&self.grid, &self.quantities, pieces)
            }
            Parts::Leaves { ranks } => {
                unstructured::parallel_grid(&self.quantities, (0..*ranks).map(piece))
            }
        };
        replace_file(&self.folder.join(Kind::Fields.snapshot(number, form)), text)
    }
}
