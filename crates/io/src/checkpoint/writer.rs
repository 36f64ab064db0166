//! Writing one block's region of a checkpoint.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::format::MARK;
use super::inventory::Inventory;
use super::layout::RefinedLayout;
use super::reader::Checkpoint;
use super::rotation::{partial_path, unreadable};
use super::values::{Precision, Values};
use crate::output::OutputError;
use crate::output::sync::sync_file;

/// Writes one block into the checkpoint that
/// [`OutputDir::begin_checkpoint`](crate::OutputDir::begin_checkpoint) has begun. Any process may
/// hold one, and the blocks may be written in any order or all at once.
///
/// ```
/// use tensio_io::{
///     Block, BlockWriter, Checkpoint, Existing, Inventory, OutputDir, Precision, Values,
/// };
///
/// # let scratch = tempfile::tempdir()?;
/// let directory = OutputDir::create(scratch.path(), Existing::Refuse)?;
/// let inventory = Inventory {
///     case: "Case(...)".into(),
///     cells: [2, 2, 0],
///     padding: 0,
///     blocks: vec![Block { offset: [0; 3], cells: [2, 2, 0] }],
///     numbers: vec![("t".into(), 1.5)],
///     arrays: vec![("phi".into(), Precision::Double)],
/// };
/// directory.begin_checkpoint(&inventory)?;
/// let mut writer = BlockWriter::open(directory.path(), &inventory, 0)?;
/// writer.write(Values::Double(&mut [1.0, 2.0, 3.0, 4.0]))?;
/// writer.finish()?;
/// directory.commit_checkpoint()?;
///
/// let mut checkpoint = Checkpoint::open(&Checkpoint::candidates(directory.path())[0])?;
/// checkpoint.verify(0)?;
/// let (right_half, mut phi) = (Block { offset: [1, 0, 0], cells: [1, 2, 0] }, [0.0; 2]);
/// checkpoint.read("phi", right_half, Values::Double(&mut phi))?;
/// assert_eq!((checkpoint.number("t")?, phi), (1.5, [2.0, 4.0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BlockWriter {
    path: PathBuf,
    file: File,
    arrays: Vec<(String, Precision)>,
    /// The number of arrays written so far.
    written: usize,
    /// The number of values in each.
    length: usize,
    hasher: crc32fast::Hasher,
    /// Whether an array was written in part, after which the region cannot be finished.
    is_torn: bool,
}

impl BlockWriter {
    /// Opens the region of `block`. The grid, the blocks and the arrays of `inventory` must be
    /// those that the checkpoint in the output directory `directory` was begun with.
    pub fn open(
        directory: &Path,
        inventory: &Inventory,
        block: usize,
    ) -> Result<Self, OutputError> {
        Self::open_region(directory, inventory, None, block)
    }

    /// [`open`](Self::open) for the region of `rank` in a checkpoint that was begun with `layout`.
    /// Each array is then the padded boxes of that rank's patches, one after another.
    pub fn open_refined(
        directory: &Path,
        inventory: &Inventory,
        layout: &RefinedLayout,
        rank: usize,
    ) -> Result<Self, OutputError> {
        Self::open_region(directory, inventory, Some(layout), rank)
    }

    fn open_region(
        directory: &Path,
        inventory: &Inventory,
        layout: Option<&RefinedLayout>,
        block: usize,
    ) -> Result<Self, OutputError> {
        let path = partial_path(directory);
        let begun = Checkpoint::open(&path).map_err(unreadable)?;
        let Inventory { cells, padding, blocks, arrays, .. } = begun.inventory();
        if (cells, padding, blocks, arrays)
            != (&inventory.cells, &inventory.padding, &inventory.blocks, &inventory.arrays)
        {
            return Err(OutputError::data(&path, "it was begun with other blocks or arrays"));
        }
        if begun.layout() != layout {
            return Err(OutputError::data(&path, "it was begun with other levels or patches"));
        }
        let Some(region) = begun.regions.get(block) else {
            return Err(OutputError::data(&path, format!("there is no block {block}")));
        };
        let failed = |cause| OutputError::io(&path, cause);
        let mut file = File::options().write(true).open(&path).map_err(failed)?;
        file.seek(SeekFrom::Start(region.start)).map_err(failed)?;
        Ok(Self {
            path,
            file,
            arrays: arrays.clone(),
            written: 0,
            length: begun.array_lengths[block],
            hasher: crc32fast::Hasher::new(),
            is_torn: false,
        })
    }

    /// Writes the next array of the inventory. The values are not changed.
    pub fn write(&mut self, values: Values) -> Result<(), OutputError> {
        let refuse = |problem: String| OutputError::data(&self.path, problem);
        let Some((name, precision)) = self.arrays.get(self.written) else {
            return Err(refuse(format!("there are only {} arrays", self.arrays.len())));
        };
        values.fit(name, *precision, self.length).map_err(refuse)?;
        let result = values.encode(|bytes| {
            self.hasher.update(bytes);
            self.file.write_all(bytes)
        });
        self.written += 1;
        self.is_torn |= result.is_err();
        result.map_err(|cause| OutputError::io(&self.path, cause))
    }

    /// Adds the checksum, and waits until the region is on the disk.
    pub fn finish(mut self) -> Result<(), OutputError> {
        if let Some((name, _)) = self.arrays.get(self.written) {
            return Err(OutputError::data(&self.path, format!("`{name}` was not written")));
        }
        if self.is_torn {
            return Err(OutputError::data(&self.path, "an array was written only in part"));
        }
        let trailer = [self.hasher.finalize().to_le_bytes(), MARK];
        self.file
            .write_all(trailer.as_flattened())
            .and_then(|()| sync_file(&self.file))
            .map_err(|cause| OutputError::io(&self.path, cause))
    }
}
