//! The threads that do the solver's work.

use std::num::NonZeroUsize;

use pyo3::PyResult;
use rayon::ThreadPoolBuilder;
use tensio::Error;

use crate::errors::{exception, guarded};

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// Does `work` on threads that end with it. A pool that was kept would have no threads in a process
/// that `multiprocessing` forks, and would hang there.
pub(crate) fn in_pool<T: Send>(
    threads: usize,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(cannot_start)?;
    pool.install(|| guarded(work))
}

pub(crate) fn cannot_start(cause: impl std::error::Error) -> pyo3::PyErr {
    exception(Error::Usage(format!("cannot start the threads: {cause}; lower `threads`")))
}
