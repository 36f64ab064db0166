//! Which files a command may remove or write over. Nothing here changes a file.

use std::path::{Path, PathBuf};

use super::error::OutputError;
use super::files::{finished_name, is_present, names_in, partial, unless_missing};
use super::names::{
    BUDGET_FILE, CASE_FILE, CHECKPOINT_FILES, DERIVED_FILES, DROPS_FILE, REPORT_FILE, SERIES_FILE,
    SWEEP_SUMMARY_FILE, result_names,
};
use super::origin::{Origin, holds_run, states};
use super::snapshot_names::Kind;
use super::start::Start;
use crate::case::Case;

/// The files in `directory` that have the names of a run's, in the order in which to remove them.
/// A derived file is among them only if Tensio wrote it.
pub(super) fn named_as_results(directory: &Path) -> Result<Vec<PathBuf>, OutputError> {
    let mut paths = Vec::new();
    for name in DERIVED_FILES {
        let unfinished = partial(&directory.join(name));
        paths.extend(is_present(&unfinished)?.then_some(unfinished));
        paths
            .extend((Origin::of(directory, name)? == Origin::Tensio).then(|| directory.join(name)));
    }
    for path in result_names().map(|name| directory.join(name)) {
        for path in [partial(&path), path] {
            paths.extend(is_present(&path)?.then_some(path));
        }
    }
    let mut snapshots = Vec::new();
    for kind in Kind::ALL {
        let folder = kind.folder(directory);
        let is_ours = |name: &String| kind.number_of(finished_name(name).unwrap_or(name)).is_some();
        snapshots.extend(names_in(&folder)?.into_iter().filter(is_ours).map(|n| folder.join(n)));
    }
    // Before the last file, which is the summary if there is one.
    let last = paths.pop();
    Ok(paths.into_iter().chain(snapshots).chain(last).collect())
}

/// The files to remove before a new run of `case`; an error if another is in its way.
pub(super) fn for_run(directory: &Path, case: &Case) -> Result<Vec<PathBuf>, OutputError> {
    let (earlier, is_stated) = (Earlier::in_directory(directory)?, states(directory, case)?);
    let mut paths = named_as_results(directory)?;
    // Such a file is left as it is, so it may be the user's, and the input.
    paths.retain(|path| !(is_stated && path.ends_with(CASE_FILE)));
    for path in &paths {
        if is_input(path, case)? {
            return Err(OutputError::Input { path: path.clone() });
        }
        earlier.require(path)?;
    }
    for folder in Kind::ALL.map(|kind| kind.folder(directory)) {
        let is_other = unless_missing(&folder, folder.metadata())?.is_some_and(|it| !it.is_dir());
        if is_other && case.output.fields_every > 0.0 {
            return Err(OutputError::InTheWay { path: folder });
        }
    }
    Ok(paths)
}

/// The files of an earlier run to remove before a sweep of `case`; an error if another is in its
/// way. A sweep writes few files beside its members, so most of the user's may stay.
pub(super) fn for_sweep(directory: &Path, case: &Case) -> Result<Vec<PathBuf>, OutputError> {
    require_ours(directory, &[SWEEP_SUMMARY_FILE, REPORT_FILE])?;
    let (earlier, mut paths) = (Earlier::in_directory(directory)?, Vec::new());
    for path in named_as_results(directory)? {
        paths.extend((earlier.wrote(&path)? && !is_input(&path, case)?).then_some(path));
    }
    Ok(paths)
}

/// Checks that to go on with `case` from `start` writes over none of the user's files.
pub(super) fn for_resumption(
    directory: &Path,
    case: &Case,
    start: Start,
) -> Result<(), OutputError> {
    if Origin::of(directory, CASE_FILE)? == Origin::User && !states(directory, case)? {
        return Err(OutputError::Input { path: directory.join(CASE_FILE) });
    }
    // A checkpoint has its checksums, and a table that is continued is checked as it is opened.
    let is_checked_elsewhere = |name: &str| {
        let is_table = [SERIES_FILE, DROPS_FILE, BUDGET_FILE].contains(&name);
        name == CASE_FILE || CHECKPOINT_FILES.contains(&name) || (is_table && start != Start::Fresh)
    };
    let earlier = Earlier::in_directory(directory)?;
    let mut names = result_names().filter(|name| !is_checked_elsewhere(name));
    names.try_for_each(|name| earlier.require(&directory.join(name)))
}

/// Checks that none of these files in `directory` is the user's.
pub(crate) fn require_ours(directory: &Path, names: &[&str]) -> Result<(), OutputError> {
    names.iter().try_for_each(|name| match Origin::of(directory, name)? {
        Origin::User => Err(OutputError::InTheWay { path: directory.join(name) }),
        Origin::Nothing | Origin::Tensio => Ok(()),
    })
}

/// The run that a directory may hold.
struct Earlier<'a> {
    directory: &'a Path,
    exists: bool,
}

impl<'a> Earlier<'a> {
    fn in_directory(directory: &'a Path) -> Result<Self, OutputError> {
        Ok(Self { directory, exists: holds_run(directory)? })
    }

    /// Whether a file that is named as a result is this run's, or holds nothing to lose.
    fn wrote(&self, path: &Path) -> Result<bool, OutputError> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // These may be damaged anywhere, or are too many to open; and their names are telling.
        if CHECKPOINT_FILES.contains(&&*name) || !result_names().any(|known| known == name) {
            return Ok(self.exists || finished_name(&name).is_some());
        }
        Ok(match Origin::of(self.directory, &name)? {
            Origin::Nothing => true,
            // A sweep has a page too.
            Origin::Tensio => self.exists || name == REPORT_FILE,
            Origin::User => false,
        })
    }

    fn require(&self, path: &Path) -> Result<(), OutputError> {
        if self.wrote(path)? { Ok(()) } else { Err(OutputError::InTheWay { path: path.into() }) }
    }
}

/// Whether `case` was read from the file at `path`, under any of its names.
fn is_input(path: &Path, case: &Case) -> Result<bool, OutputError> {
    let length = |path: &Path| {
        let found = unless_missing(path, path.metadata())?;
        Ok::<_, OutputError>(found.filter(|found| found.is_file()).map(|file| file.len()))
    };
    // Opening a pipe could wait for ever, and opening every snapshot would take long.
    match (case.source.path.as_deref(), length(path)?) {
        (Some(input), found @ Some(_)) if length(input)? == found => {
            same_file::is_same_file(input, path).map_err(|cause| OutputError::read(path, cause))
        }
        _ => Ok(false),
    }
}
