//! Finding, replacing and removing files.
//!
//! A file is missing only if the system says so. Any other failure to read it is an error, since
//! what is taken for missing is written over.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::error::OutputError;
use super::sync::sync_file;

/// The extension added to a file's name while it is being written.
const PARTIAL: &str = "partial";

/// The name of the file at `path` while it is being written.
pub(crate) fn partial(path: &Path) -> PathBuf {
    path.with_added_extension(PARTIAL)
}

/// Writes a file under another name and then renames it, so a killed run leaves none half written.
pub(crate) fn replace_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), OutputError> {
    replace_file_with(path, |file| file.write_all(contents.as_ref()))
}

/// [`replace_file`] for a file that a power cut must not leave half written either.
pub(super) fn replace_file_durably(path: &Path, contents: &str) -> Result<(), OutputError> {
    replace_file_with(path, |file| {
        file.write_all(contents.as_bytes())?;
        file.flush()?;
        sync_file(file.get_ref())
    })
}

/// [`replace_file`] for contents that are made piece by piece.
pub(crate) fn replace_file_with(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), OutputError> {
    let partial = partial(path);
    let written = File::create(&partial).and_then(|file| {
        let mut file = BufWriter::with_capacity(1 << 17, file);
        write(&mut file).and_then(|()| file.flush())
    });
    written.and_then(|()| fs::rename(&partial, path)).map_err(|cause| {
        // The failure to write is the one worth reporting.
        let _ = fs::remove_file(&partial);
        OutputError::io(path, cause)
    })
}

pub(crate) fn create_folder(folder: &Path) -> Result<(), OutputError> {
    fs::create_dir_all(folder).map_err(|cause| OutputError::io(folder, cause))
}

/// The outcome of reading `path`; `None` if there is no such file.
pub(crate) fn unless_missing<T>(
    path: &Path,
    read: io::Result<T>,
) -> Result<Option<T>, OutputError> {
    read.map(Some).or_else(|cause| match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Ok(None),
        _ => Err(OutputError::read(path, cause)),
    })
}

/// Whether anything has this name, be it only a link that leads nowhere.
pub(crate) fn is_present(path: &Path) -> Result<bool, OutputError> {
    Ok(unless_missing(path, path.symlink_metadata())?.is_some())
}

/// The names in a folder; none if there is no such folder.
pub(crate) fn names_in(folder: &Path) -> Result<Vec<String>, OutputError> {
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    let entries = unless_missing(folder, fs::read_dir(folder))?.into_iter().flatten();
    entries.map(|entry| entry.map(name).map_err(|cause| OutputError::read(folder, cause))).collect()
}

/// Removes the files whose names are ours, whether finished or partial.
pub(super) fn remove_files(
    folder: &Path,
    is_ours: impl Fn(&str) -> bool,
) -> Result<(), OutputError> {
    remove_if(folder, |name| is_ours(finished_name(name).unwrap_or(name)))
}

/// Removes the partial files whose names are ours.
pub(super) fn remove_partial_files(
    folder: &Path,
    is_ours: impl Fn(&str) -> bool,
) -> Result<(), OutputError> {
    remove_if(folder, |name| finished_name(name).is_some_and(&is_ours))
}

pub(super) fn finished_name(partial: &str) -> Option<&str> {
    partial.strip_suffix(PARTIAL)?.strip_suffix('.')
}

fn remove_if(folder: &Path, is_doomed: impl Fn(&str) -> bool) -> Result<(), OutputError> {
    names_in(folder)?
        .iter()
        .filter(|name| is_doomed(name))
        .try_for_each(|name| remove(&folder.join(name)))
}

pub(super) fn remove(path: &Path) -> Result<(), OutputError> {
    fs::remove_file(path).map_err(|cause| OutputError::io(path, cause))
}
