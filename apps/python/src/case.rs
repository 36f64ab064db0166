//! Reading a case.

use std::path::PathBuf;

use pyo3::prelude::*;
use tensio::Override;

use crate::errors::{exception, guarded};

/// A valid case. Its `settings` are the arguments of `--set`.
#[pyclass(frozen, module = "tensio._native")]
pub(crate) struct Case(pub tensio::Case);

#[pymethods]
impl Case {
    #[staticmethod]
    fn load(path: PathBuf, settings: Vec<String>) -> PyResult<Self> {
        guarded(|| tensio::Case::load(path, &overrides(&settings)?).map(Self).map_err(exception))
    }

    /// Errors give `name` as the file.
    #[staticmethod]
    fn parse(name: &str, text: &str, settings: Vec<String>) -> PyResult<Self> {
        guarded(|| {
            tensio::Case::parse(name, text, &overrides(&settings)?).map(Self).map_err(exception)
        })
    }
}

pub(crate) fn overrides(settings: &[String]) -> PyResult<Vec<Override>> {
    settings.iter().map(|text| text.parse().map_err(exception)).collect()
}
