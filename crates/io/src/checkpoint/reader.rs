//! Reading a checkpoint, on any split into blocks.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::CheckpointError;
use super::format::{MARK, TRAILER};
use super::header::{self, Header};
use super::inventory::Inventory;
use super::layout::RefinedLayout;
use super::rows::shared_rows;
use super::values::{CHUNK, Values};
use crate::output::Block;
use crate::output::files::is_present;
use crate::output::names::{LATEST_FILE, PREVIOUS_FILE};

/// An open checkpoint.
///
/// Opening checks all but the values of the arrays. [`verify`](Self::verify) every block before
/// trusting what [`read`](Self::read) gives; several processes can share that work.
#[derive(Debug)]
pub struct Checkpoint {
    path: PathBuf,
    file: File,
    inventory: Inventory,
    layout: Option<RefinedLayout>,
    /// The number of values in each array of each block.
    pub(super) array_lengths: Vec<usize>,
    /// The bytes of each block.
    pub(super) regions: Vec<Range<u64>>,
}

impl Checkpoint {
    /// The checkpoints that exist in an output directory, newest first. One that cannot be looked
    /// up is listed too, so that opening it gives the reason.
    pub fn candidates(directory: &Path) -> Vec<PathBuf> {
        let paths = [LATEST_FILE, PREVIOUS_FILE].map(|name| directory.join(name));
        paths.into_iter().filter(|path| is_present(path).unwrap_or(true)).collect()
    }

    /// Opens a file, and checks its format version, its header and its length.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, CheckpointError> {
        let path = path.as_ref();
        let failed = |cause| CheckpointError::io(path, cause);
        let file = File::open(path).map_err(failed)?;
        let length = file.metadata().map_err(failed)?.len();
        let Header { inventory, layout, array_lengths, regions } =
            header::read(&file, length, path)?;
        let expected = regions.last().map_or(0, |region| region.end);
        if length != expected {
            let problem = format!("it has {length} bytes, but should have {expected}");
            return Err(CheckpointError::damaged(path, problem));
        }
        Ok(Self { path: path.into(), file, inventory, layout, array_lengths, regions })
    }

    /// What the file holds.
    pub fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    /// The levels of a refined run's grid; `None` if the grid is uniform.
    pub fn layout(&self) -> Option<&RefinedLayout> {
        self.layout.as_ref()
    }

    /// One of the inventory's numbers.
    pub fn number(&self, name: &str) -> Result<f64, CheckpointError> {
        let found = self.inventory.numbers.iter().find(|(known, _)| known == name);
        let (_, value) =
            found.ok_or_else(|| self.mismatch(format!("it has no number `{name}`")))?;
        Ok(*value)
    }

    /// Reads all of a stored block, and checks it against its checksum.
    pub fn verify(&mut self, block: usize) -> Result<(), CheckpointError> {
        let stored = self.stored_checksum(block)?;
        let Range { start, end } = self.regions[block];
        if self.checksum(start..end - TRAILER).map_err(|cause| self.io(cause))? != stored {
            let problem = format!("the checksum of block {block} is wrong");
            return Err(CheckpointError::damaged(&self.path, problem));
        }
        Ok(())
    }

    /// Fills the padded box of any block of the grid with the array `name`.
    ///
    /// If that very block was stored, its ghost cells are as they were written. Otherwise each
    /// value comes from the stored block that owns the cell; a cell beyond a side of the domain
    /// belongs to the nearest block.
    ///
    /// A refined grid is an error here; it takes [`read_rank`](Self::read_rank).
    pub fn read(
        &mut self,
        name: &str,
        into: Block,
        mut values: Values,
    ) -> Result<(), CheckpointError> {
        if self.layout.is_some() {
            return Err(self.mismatch("it holds a refined grid, not a uniform one".into()));
        }
        let (inventory, array) = (&self.inventory, self.array(name)?);
        if !into.is_within(inventory.cells) {
            return Err(
                self.mismatch(format!("{into:?} is not within {:?} cells", inventory.cells))
            );
        }
        let (precision, length) = (inventory.arrays[array].1, inventory.box_size(&into));
        values.fit(name, precision, length).map_err(|problem| self.mismatch(problem))?;

        let mut copy = |block: usize, first: usize, range: Range<usize>| {
            values.decode(range, self.at(self.position(block, array, first))?)
        };
        match inventory.blocks.iter().position(|&stored| stored == into) {
            Some(block) => copy(block, 0, 0..length),
            None => inventory.blocks.iter().enumerate().try_for_each(|(block, stored)| {
                shared_rows(inventory, stored, &into)
                    .try_for_each(|(first, range)| copy(block, first, range))
            }),
        }
        .map_err(|cause| self.io(cause))
    }

    /// The number of values in each array that `rank` stored.
    pub fn rank_length(&self, rank: usize) -> Result<usize, CheckpointError> {
        let length = self.array_lengths.get(rank).copied();
        length.ok_or_else(|| self.mismatch(format!("it has no block {rank}")))
    }

    /// Fills `values` with the whole of the array `name` as `rank` stored it: the padded boxes of its
    /// patches, or on a uniform grid that of its block.
    pub fn read_rank(
        &mut self,
        name: &str,
        rank: usize,
        mut values: Values,
    ) -> Result<(), CheckpointError> {
        let (array, length) = (self.array(name)?, self.rank_length(rank)?);
        let precision = self.inventory.arrays[array].1;
        values.fit(name, precision, length).map_err(|problem| self.mismatch(problem))?;
        self.at(self.position(rank, array, 0))
            .and_then(|file| values.decode(0..length, file))
            .map_err(|cause| self.io(cause))
    }

    /// The number of the array `name`.
    fn array(&self, name: &str) -> Result<usize, CheckpointError> {
        let array = self.inventory.arrays.iter().position(|(known, _)| known == name);
        array.ok_or_else(|| self.mismatch(format!("it has no array `{name}`")))
    }

    /// Where the value at `index` in an array of a block lies in the file.
    fn position(&self, block: usize, array: usize, index: usize) -> u64 {
        let before = self.inventory.width_of_first(array) * self.array_lengths[block] as u64;
        let width = u64::from(self.inventory.arrays[array].1.width());
        self.regions[block].start + before + index as u64 * width
    }

    /// Asks the system to drop its copy of a block, so that the next read shows what the disk holds.
    pub(super) fn evict(&self, block: usize) {
        #[cfg(target_os = "linux")]
        if let Some(&Range { start, end }) = self.regions.get(block) {
            use rustix::fs::{Advice, fadvise};
            // Only whole pages are dropped. It is advice, which a file system may refuse.
            let first = start - start % super::format::PAGE;
            let length = (end - first).next_multiple_of(super::format::PAGE);
            let _ = fadvise(&self.file, first, length.try_into().ok(), Advice::DontNeed);
        }
        #[cfg(not(target_os = "linux"))]
        let _ = block;
    }

    /// The checksum that ends a block's region; an error if the region was never finished.
    fn stored_checksum(&self, block: usize) -> Result<u32, CheckpointError> {
        let Some(region) = self.regions.get(block) else {
            return Err(self.mismatch(format!("it has no block {block}")));
        };
        let mut trailer = [[0; 4]; 2];
        self.at(region.end - TRAILER)
            .and_then(|mut file| file.read_exact(trailer.as_flattened_mut()))
            .map_err(|cause| self.io(cause))?;
        match trailer {
            [checksum, MARK] => Ok(u32::from_le_bytes(checksum)),
            _ => Err(CheckpointError::damaged(&self.path, format!("block {block} is unfinished"))),
        }
    }

    fn checksum(&self, bytes: Range<u64>) -> io::Result<u32> {
        let mut file = self.at(bytes.start)?;
        let (mut hasher, mut buffer) = (crc32fast::Hasher::new(), vec![0; CHUNK]);
        let mut left = bytes.end - bytes.start;
        while left > 0 {
            let chunk = &mut buffer[..left.min(CHUNK as u64) as usize];
            file.read_exact(chunk)?;
            hasher.update(chunk);
            left -= chunk.len() as u64;
        }
        Ok(hasher.finalize())
    }

    fn at(&self, position: u64) -> io::Result<&File> {
        let mut file = &self.file;
        file.seek(SeekFrom::Start(position))?;
        Ok(file)
    }

    fn io(&self, cause: io::Error) -> CheckpointError {
        CheckpointError::io(&self.path, cause)
    }

    fn mismatch(&self, problem: String) -> CheckpointError {
        CheckpointError::mismatch(&self.path, problem)
    }
}
