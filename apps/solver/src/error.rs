//! What can go wrong, and whose fault it is.

use std::fmt;
use std::path::PathBuf;

use tensio_io::{CaseError, CheckpointError, OutputError, ReportError};
use tensio_mesh::Team;

use crate::notation::{Place, Short};

/// The exit status after a signal.
pub(crate) const INTERRUPTED: u8 = 130;

/// Why a case did not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case is at fault; nothing ran.
    #[error(transparent)]
    Case(#[from] CaseError),
    /// The output directory cannot be used; nothing ran.
    #[error(transparent)]
    Directory(OutputError),
    /// A result could not be written.
    #[error(transparent)]
    Output(#[from] OutputError),
    /// The simulation broke down.
    #[error(transparent)]
    Failed(#[from] Failure),
    /// No checkpoint can be read; nothing ran.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
    /// Every checkpoint is damaged; nothing ran.
    #[error(
        "{0}\n  help: restore a checkpoint from a backup, or run the case again; nothing was changed"
    )]
    Damaged(String),
    /// The directory holds no run.
    #[error("{}: there is no checkpoint to resume from\n  help: give the output directory of one run; to continue a sweep, repeat its command", .0.display())]
    NothingToResume(PathBuf),
    /// The report could not be made.
    #[error(transparent)]
    Report(#[from] ReportError),
    /// The run was asked to stop, and has written a checkpoint.
    #[error("interrupted at t = {}; continue with: tensio resume {directory:?}", Short(*time))]
    #[non_exhaustive]
    Interrupted {
        /// The simulated time.
        time: f64,
        /// The output directory.
        directory: PathBuf,
    },
    /// The command line asks for something that cannot be done.
    #[error("{0}")]
    Usage(String),
    /// Some members of a sweep failed; the others ran.
    #[error("{failed} of {total} members failed; summary.csv says why")]
    #[non_exhaustive]
    Members {
        /// How many failed.
        failed: usize,
        /// How many there are.
        total: usize,
    },
    /// A sweep or a convergence study was asked to stop.
    #[error("interrupted; give the same command again to continue")]
    SweepInterrupted,
    /// One of several ranks met an error.
    #[error("{message}")]
    #[non_exhaustive]
    Rank {
        /// That error's text.
        message: String,
        /// Its exit status.
        status: u8,
    },
}

impl Error {
    /// 2 for bad input, 1 for a run that failed, 130 for one that was interrupted.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Case(_) | Self::Directory(_) | Self::Usage(_) => 2,
            Self::Checkpoint(_) | Self::Damaged(_) | Self::NothingToResume(_) => 2,
            Self::Report(error) if error.is_bad_input() => 2,
            Self::Output(_) | Self::Failed(_) | Self::Report(_) | Self::Members { .. } => 1,
            Self::Interrupted { .. } | Self::SweepInterrupted => INTERRUPTED,
            Self::Rank { status, .. } => *status,
        }
    }
}

/// Makes an error on any rank an error on all, so that none waits for another that has left.
pub(crate) fn agree<T>(team: &Team, outcome: Result<T, Error>) -> Result<T, Error> {
    if team.size() == 1 {
        return outcome;
    }
    let outcome = team.agree(outcome.map_err(|error| (error.to_string(), error.exit_status())));
    outcome.map_err(|(message, status)| Error::Rank { message, status })
}

/// A simulation's breakdown: when, where, and its likely cause.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) time: f64,
    pub(crate) step: u64,
    pub(crate) place: Option<Vec<f64>>,
    pub(crate) symptom: String,
    pub(crate) cause: String,
    /// Whether the state is still that of the last step, so that the run can go on from it.
    pub(crate) is_intact: bool,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "the run failed at t = {} (step {})", Short(self.time), self.step)?;
        if let Some(place) = &self.place {
            write!(out, ", near {}", Place(place))?;
        }
        write!(out, ": {}\n  likely cause: {}", self.symptom, self.cause)
    }
}

impl std::error::Error for Failure {}
