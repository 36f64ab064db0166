//! Putting a new checkpoint in the place of the last, so that one is whole at every moment.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::CheckpointError;
use super::header;
use super::inventory::Inventory;
use super::layout::RefinedLayout;
use super::reader::Checkpoint;
use crate::output::files::{self, is_present};
use crate::output::names::{DAMAGED_FILE, LATEST_FILE, PREVIOUS_FILE};
use crate::output::sync::{sync_file, sync_path};
use crate::output::{OutputDir, OutputError};

impl OutputDir {
    /// Creates `checkpoint.bin.partial` with its header, and room for every block.
    ///
    /// A [`BlockWriter`](crate::BlockWriter) then writes each block, and
    /// [`commit_checkpoint`](Self::commit_checkpoint) or
    /// [`abandon_checkpoint`](Self::abandon_checkpoint) follows.
    pub fn begin_checkpoint(&self, inventory: &Inventory) -> Result<(), OutputError> {
        self.begin(inventory, None)
    }

    /// [`begin_checkpoint`](Self::begin_checkpoint) for a refined grid. The inventory has a block for
    /// each rank, which writes with [`BlockWriter::open_refined`](crate::BlockWriter::open_refined).
    pub fn begin_refined_checkpoint(
        &self,
        inventory: &Inventory,
        layout: &RefinedLayout,
    ) -> Result<(), OutputError> {
        self.begin(inventory, Some(layout))
    }

    fn begin(
        &self,
        inventory: &Inventory,
        layout: Option<&RefinedLayout>,
    ) -> Result<(), OutputError> {
        let path = partial_path(self.path());
        let (header, regions) = header::encode(inventory, layout)
            .map_err(|problem| OutputError::data(&path, problem))?;
        let written = File::create(&path).and_then(|mut file| {
            file.write_all(&header)?;
            file.set_len(regions.last().map_or(0, |region| region.end))?;
            sync_file(&file)
        });
        written.map_err(|cause| {
            self.abandon_checkpoint();
            OutputError::io(&path, cause)
        })
    }

    /// Reads the new checkpoint back, and then makes it `checkpoint.bin`, and the last one
    /// `checkpoint.previous.bin`. If a block is unfinished or wrong, it fails and changes nothing.
    pub fn commit_checkpoint(&self) -> Result<(), OutputError> {
        Checkpoint::verify_begun(self.path(), |_| true)?;
        self.commit_verified_checkpoint()
    }

    /// [`commit_checkpoint`](Self::commit_checkpoint) without the reading, for processes that have
    /// shared it among them with [`Checkpoint::verify_begun`].
    pub fn commit_verified_checkpoint(&self) -> Result<(), OutputError> {
        let (partial, latest) = (partial_path(self.path()), self.path().join(LATEST_FILE));
        Checkpoint::open(&partial).map_err(unreadable)?;
        if is_present(&latest)? {
            rename(&latest, &self.path().join(PREVIOUS_FILE))?;
        }
        rename(&partial, &latest)?;
        sync_path(self.path())
    }

    /// Removes the checkpoint that was begun, if it can. The earlier ones stay as they are.
    pub fn abandon_checkpoint(&self) {
        // The failure that led here is the one worth reporting, and nothing reads a partial file.
        let _ = fs::remove_file(partial_path(self.path()));
    }

    /// Renames a damaged checkpoint to `checkpoint.damaged.bin`, so that the next commit cannot put
    /// it in the place of a good previous one.
    pub fn set_aside(&self, damaged: &Path) -> Result<(), OutputError> {
        rename(damaged, &self.path().join(DAMAGED_FILE))?;
        sync_path(self.path())
    }
}

impl Checkpoint {
    /// Checks the chosen blocks of the checkpoint that was begun in an output directory against
    /// their checksums. Call it once every block is finished, since a later write could spoil one.
    pub fn verify_begun(
        directory: &Path,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Result<(), OutputError> {
        let mut begun = Self::open(partial_path(directory)).map_err(unreadable)?;
        (0..begun.regions.len()).filter(|&block| is_chosen(block)).try_for_each(|block| {
            begun.evict(block);
            begun.verify(block).map_err(unreadable)
        })
    }
}

pub(super) fn partial_path(directory: &Path) -> PathBuf {
    files::partial(&directory.join(LATEST_FILE))
}

/// A fault in the checkpoint that is being written.
pub(super) fn unreadable(error: CheckpointError) -> OutputError {
    match error {
        CheckpointError::Io { path, cause } => OutputError::Read { path, cause },
        CheckpointError::Damaged { path, problem }
        | CheckpointError::Mismatch { path, problem } => OutputError::Data { path, problem },
        CheckpointError::Newer { path, .. } => {
            OutputError::data(&path, "a newer Tensio began this checkpoint")
        }
    }
}

fn rename(from: &Path, to: &Path) -> Result<(), OutputError> {
    fs::rename(from, to).map_err(|cause| OutputError::io(to, cause))
}
