//! Why a report could not be made.

use std::io;
use std::path::PathBuf;

use crate::case::CaseError;
use crate::output::OutputError;

/// A report that could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// The directory is missing, or holds neither a `case.ron` nor a sweep.
    #[error("{}: not the output directory of a run or a sweep: there is no case.ron or summary.csv in it\n  help: give the directory that `tensio run` or `tensio sweep` wrote to, by default out/<case name>", path.display())]
    NotARun {
        /// The directory.
        path: PathBuf,
    },
    /// `case.ron` is not a valid case.
    #[error(transparent)]
    Case(#[from] CaseError),
    /// A file of the run exists, but the operating system refused to read it.
    #[error("{}: cannot read: {cause}\n  help: check the file and its permissions", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// The reason given.
        cause: io::Error,
    },
    /// The result could not be written.
    #[error(transparent)]
    Write(#[from] OutputError),
    /// A run of a convergence study has not reached the study's end.
    #[error("{}: this run is not finished\n  help: give the command `tensio converge` again", path.display())]
    #[non_exhaustive]
    Unfinished {
        /// The run's directory.
        path: PathBuf,
    },
}

impl ReportError {
    /// Whether the fault lies in the directory given, rather than in writing the result.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Write(error) => {
                matches!(error, OutputError::InTheWay { .. } | OutputError::Read { .. })
            }
            _ => true,
        }
    }
}
