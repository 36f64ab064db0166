//! The solver's errors as the exceptions of `tensio/_errors.py`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::{PyErr, PyResult, import_exception};
use tensio::Error;

import_exception!(tensio._errors, CaseError);
import_exception!(tensio._errors, InputError);
import_exception!(tensio._errors, RunError);

/// The exit status of bad input.
const BAD_INPUT: u8 = 2;

/// With the message that the command prints.
pub(crate) fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Case(error) => CaseError::new_err((error.to_string(), error.field().to_owned())),
        error if error.exit_status() == BAD_INPUT => InputError::new_err(error.to_string()),
        error => RunError::new_err(error.to_string()),
    }
}

/// Makes an ordinary exception of a panic in `work`. PyO3's own would escape `except Exception`.
pub(crate) fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(fault(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("of unknown cause")))
    })
}

/// For what only a mistake in Tensio can bring about.
pub(crate) fn fault(cause: &str) -> PyErr {
    RunError::new_err(format!("a fault in Tensio: {cause}"))
}
