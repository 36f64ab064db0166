//! Why a movie could not be made.

use crate::output::OutputError;
use crate::report::error::ReportError;

/// A movie that could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MovieError {
    /// The run could not be read, or the movie could not be written.
    #[error(transparent)]
    Files(#[from] ReportError),
    /// What was asked for cannot be done; nothing was changed.
    #[error("{problem}\n  help: {remedy}")]
    #[non_exhaustive]
    Refused {
        /// What is wrong.
        problem: String,
        /// What to do about it.
        remedy: String,
    },
}

impl MovieError {
    pub(super) fn refused(problem: &str, remedy: &str) -> Self {
        Self::Refused { problem: problem.into(), remedy: remedy.into() }
    }
}

impl From<OutputError> for MovieError {
    fn from(error: OutputError) -> Self {
        Self::Files(error.into())
    }
}
