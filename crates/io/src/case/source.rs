//! Where the fields of a case were written.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::error::{CaseError, Place};

/// Where each field was written, by dotted path.
pub(super) type Places = HashMap<String, Place>;

/// A value that was computed from a formula, or a formula that names parameters.
pub(crate) struct Expression {
    /// The field's dotted path.
    pub path: String,
    /// The formula as it was given, in quotes.
    pub written: String,
    /// The number, or the formula with numbers in place of its parameters.
    pub resolved: String,
}

/// Where a case came from. It takes no part in comparisons.
#[derive(Clone, Default)]
pub(crate) struct Source {
    pub file: String,
    /// The file on disk, which no run may write over.
    pub path: Option<PathBuf>,
    pub places: Arc<Places>,
    pub expressions: Arc<[Expression]>,
    /// The parameters that some formula names.
    pub used_parameters: Arc<HashSet<String>>,
}

impl Source {
    /// Adds the file, and the place of the error's field or else of the nearest section around it.
    pub fn locate(&self, error: CaseError) -> CaseError {
        let place =
            std::iter::successors(Some(error.field()), |path| Some(path.rsplit_once('.')?.0))
                .find_map(|path| self.places.get(path));
        match place {
            Some(place) => error.at(place),
            None => error,
        }
        .in_file(&self.file)
    }
}

impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file.fmt(f)
    }
}
