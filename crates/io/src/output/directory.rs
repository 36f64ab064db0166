//! The directory that a run writes to.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::contour;
use super::contour::Contour;
use super::error::OutputError;
use super::files::{
    create_folder, is_present, names_in, remove, remove_partial_files, replace_file,
    replace_file_durably, unless_missing,
};
use super::lock::Lock;
use super::names::{
    BUDGET_FILE, CASE_FILE, CONVERGENCE_FILE, DROPS_FILE, INTERFACE_FILE, LOCK_FILE, REPORT_FILE,
    SERIES_FILE, SOLIDS_FILE, SOLIDS_VTK_FILE, SUMMARY_FILE, SWEEP_MARK, SWEEP_SUMMARY_FILE,
    result_names,
};
use super::origin::states;
use super::paraview::ParaviewWriter;
use super::replacement;
use super::series::SeriesWriter;
use super::snapshot_names::Kind;
use super::solids::SolidSurfaces;
use super::start::Start;
use super::summary::{CellCounts, Summary, SummaryFile};
use super::vtk;
use crate::case::Case;

/// What to do when the output directory already holds files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    /// Fail, and touch nothing.
    Refuse,
    /// Remove the files of an earlier run, and leave all others.
    Replace,
}

/// An output directory. While this value lives, no other run can claim the directory.
///
/// Of several processes, one holds it. The others write only their own blocks, through
/// [`FieldFile`](super::FieldFile) and [`BlockWriter`](crate::BlockWriter).
#[derive(Debug)]
pub struct OutputDir {
    path: PathBuf,
    lock: Lock,
}

impl OutputDir {
    /// Creates the directory and its parents, or claims one that exists, for a program that writes
    /// tables of its own. [`Existing::Replace`] goes by the files' names alone, so a directory that
    /// a user has chosen needs [`create_for_run`](Self::create_for_run).
    pub fn create(path: impl Into<PathBuf>, existing: Existing) -> Result<Self, OutputError> {
        Self::create_with(path.into(), existing, replacement::named_as_results)
    }

    /// Creates the directory and its parents, or claims one that exists, for a run of `case`.
    ///
    /// [`Existing::Replace`] removes only what an earlier run wrote, and never the file that `case`
    /// was loaded from. If any other file has the name of a result, it fails and changes nothing.
    /// A `case.ron` that states this very case stays, whoever wrote it.
    pub fn create_for_run(
        path: impl Into<PathBuf>,
        existing: Existing,
        case: &Case,
    ) -> Result<Self, OutputError> {
        Self::create_with(path.into(), existing, |path| replacement::for_run(path, case))
    }

    /// Like [`create_for_run`](Self::create_for_run), for the directory that holds the members of
    /// a sweep, of which `case` is any one. That of an earlier sweep is taken as it is.
    pub fn create_for_sweep(
        path: impl Into<PathBuf>,
        existing: Existing,
        case: &Case,
    ) -> Result<Self, OutputError> {
        let path = path.into();
        let mark = path.join(SWEEP_MARK);
        if is_present(&mark)? {
            let directory = Self::claim(path)?;
            replacement::require_ours(&directory.path, &[SWEEP_SUMMARY_FILE, REPORT_FILE])?;
            return Ok(directory);
        }
        let directory =
            Self::create_with(path, existing, |path| replacement::for_sweep(path, case))?;
        fs::write(&mark, "").map_err(|cause| OutputError::io(&mark, cause))?;
        Ok(directory)
    }

    /// Like [`create_for_sweep`](Self::create_for_sweep), for the three runs of a convergence study.
    /// An earlier study's table and page are removed, so that they cannot pass for this one's.
    pub fn create_for_convergence(
        path: impl Into<PathBuf>,
        existing: Existing,
        case: &Case,
    ) -> Result<Self, OutputError> {
        let path = path.into();
        replacement::require_ours(&path, &[CONVERGENCE_FILE])?;
        if is_present(&path.join(SWEEP_SUMMARY_FILE))? {
            return Err(OutputError::InTheWay { path: path.join(SWEEP_SUMMARY_FILE) });
        }
        let directory = Self::create_for_sweep(path, existing, case)?;
        for file in [CONVERGENCE_FILE, REPORT_FILE].map(|name| directory.path.join(name)) {
            if is_present(&file)? {
                remove(&file)?;
            }
        }
        Ok(directory)
    }

    /// Fails if [`create_for_run`](Self::create_for_run) would find a file in its way. It claims
    /// and changes nothing.
    pub fn check_replaceable(path: &Path, case: &Case) -> Result<(), OutputError> {
        replacement::for_run(path, case).map(drop)
    }

    /// Fails if to go on with `case` from `start` would write over a file of the user's. That
    /// includes a `case.ron` with the user's own comments or layout, unless it states `case`.
    pub fn check_resumable(&self, case: &Case, start: Start) -> Result<(), OutputError> {
        replacement::for_resumption(&self.path, case, start)
    }

    fn create_with(
        path: PathBuf,
        existing: Existing,
        earlier_results: impl FnOnce(&Path) -> Result<Vec<PathBuf>, OutputError>,
    ) -> Result<Self, OutputError> {
        create_folder(&path)?;
        let directory = Self::claim(path)?;
        let path = directory.path();
        match existing {
            Existing::Refuse if names_in(path)?.iter().all(|name| name == LOCK_FILE) => {}
            Existing::Refuse => return Err(OutputError::NotEmpty { path: path.into() }),
            Existing::Replace => {
                earlier_results(path)?.iter().try_for_each(|file| remove(file))?;
                for kind in Kind::ALL {
                    // This fails, as it should, if the user keeps other files there.
                    let _ = fs::remove_dir(kind.folder(path));
                }
            }
        }
        Ok(directory)
    }

    /// Claims the directory of an earlier run, and removes the files that it left half written.
    pub fn reopen(path: impl Into<PathBuf>) -> Result<Self, OutputError> {
        let path = path.into();
        if !unless_missing(&path, path.metadata())?.is_some_and(|found| found.is_dir()) {
            return Err(OutputError::Missing { path });
        }
        let directory = Self::claim(path)?;
        remove_partial_files(&directory.path, |name| result_names().any(|known| known == name))?;
        for kind in Kind::ALL {
            let is_snapshot = |name: &str| kind.number_of(name).is_some();
            remove_partial_files(&kind.folder(&directory.path), is_snapshot)?;
        }
        Ok(directory)
    }

    fn claim(path: PathBuf) -> Result<Self, OutputError> {
        Ok(Self { lock: Lock::take(&path)?, path })
    }

    /// Why the directory could not be locked, as on a file system without locks. It can be written
    /// all the same, but nothing keeps a second run out.
    pub fn lock_failure(&self) -> Option<&io::Error> {
        self.lock.failure()
    }

    /// Where the directory is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where `case.ron` is.
    pub fn case_path(&self) -> PathBuf {
        self.path.join(CASE_FILE)
    }

    /// Starts or continues `series.csv`, whose first column is the time.
    ///
    /// A file that is continued keeps its whole rows up to the start, and a missing one is begun.
    /// One that has only some of `columns`, as from an older release, goes on with just those. Any
    /// other header, or damage among the rows to keep, is an error that leaves the file as it is.
    pub fn series(
        &self,
        columns: &[impl AsRef<str>],
        start: Start,
    ) -> Result<SeriesWriter, OutputError> {
        SeriesWriter::open(self.path.join(SERIES_FILE), columns, start)
    }

    /// Like [`series`](Self::series), for `drops.csv`, whose first columns are `t` and `drop`.
    pub fn drops(
        &self,
        columns: &[impl AsRef<str>],
        start: Start,
    ) -> Result<SeriesWriter, OutputError> {
        SeriesWriter::open(self.path.join(DROPS_FILE), columns, start)
    }

    /// Like [`series`](Self::series), for `budget.csv`.
    pub fn budget(
        &self,
        columns: &[impl AsRef<str>],
        start: Start,
    ) -> Result<SeriesWriter, OutputError> {
        SeriesWriter::open(self.path.join(BUDGET_FILE), columns, start)
    }

    /// Starts or continues the ParaView series, and deletes the snapshots after the start. No file
    /// appears before the first snapshot.
    ///
    /// If both indexes are lost, the snapshots there are stay unlisted, and new ones follow them.
    pub fn paraview(&self, start: Start) -> Result<ParaviewWriter, OutputError> {
        ParaviewWriter::open(self.path.clone(), start)
    }

    /// Writes `case.ron`, and waits until it is on the disk. A file that already states the case
    /// is left as it is, with any comments.
    pub fn write_case(&self, case: &Case) -> Result<(), OutputError> {
        if states(&self.path, case)? {
            return Ok(());
        }
        replace_file_durably(&self.case_path(), &case.to_ron())
    }

    /// Writes `interface.csv`, with a row for each point.
    pub fn write_interface(&self, contour: &Contour) -> Result<(), OutputError> {
        replace_file(&self.path.join(INTERFACE_FILE), contour::to_csv(contour))
    }

    /// Writes `solids.vtp` for ParaView, and `solids.json`, from which the report and the movie draw the solids.
    pub fn write_solids(&self, solids: &SolidSurfaces) -> Result<(), OutputError> {
        let path = self.path.join(SOLIDS_VTK_FILE);
        let text = vtk::solids(solids).map_err(|problem| OutputError::data(&path, problem))?;
        replace_file(&path, text)?;
        let path = self.path.join(SOLIDS_FILE);
        let json = serde_json::to_string(&solids.shell)
            .map_err(|cause| OutputError::data(&path, cause))?;
        replace_file(&path, json + "\n")
    }

    /// Writes `summary.json` for a uniform grid, whose `mean_cells` and `peak_cells` are its `cells`.
    pub fn write_summary(&self, summary: &Summary) -> Result<(), OutputError> {
        let counts = CellCounts { mean: summary.cells as f64, peak: summary.cells as u64 };
        self.write_summary_with(summary, counts)
    }

    /// Writes `summary.json`, with these `mean_cells` and `peak_cells`.
    pub fn write_summary_with(
        &self,
        summary: &Summary,
        counts: CellCounts,
    ) -> Result<(), OutputError> {
        let path = self.path.join(SUMMARY_FILE);
        let json = serde_json::to_string_pretty(&SummaryFile::new(summary, counts))
            .map_err(|cause| OutputError::data(&path, cause))?;
        replace_file(&path, json + "\n")
    }
}
