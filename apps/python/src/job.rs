//! A whole run, on threads of its own.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use tensio::{Control, Error, Existing, Simulation};

use crate::case::{Case, overrides};
use crate::errors::exception;
use crate::log::Warnings;
use crate::threads::{cannot_start, cores, in_pool};

/// The simulated time and the case's end, once a step has been taken.
type Progress = Option<(f64, f64)>;

/// A run that is under way. It stops with a checkpoint if this is dropped.
#[pyclass(frozen, module = "tensio._native")]
pub(crate) struct Job {
    control: Control,
    progress: Arc<Mutex<Progress>>,
    warnings: Warnings,
    outcome: Mutex<Receiver<PyResult<()>>>,
}

#[pymethods]
impl Job {
    #[staticmethod]
    fn run(case: &Case, out: PathBuf, force: bool, threads: Option<usize>) -> PyResult<Self> {
        let case = case.0.clone();
        let existing = if force { Existing::Replace } else { Existing::Refuse };
        Self::start(threads, move |control, report| {
            tensio::run(&case, &out, existing, control, report)
        })
    }

    #[staticmethod]
    fn resume(directory: PathBuf, settings: Vec<String>, threads: Option<usize>) -> PyResult<Self> {
        let overrides = overrides(&settings)?;
        Self::start(threads, move |control, report| {
            tensio::resume(&directory, &overrides, control, report)
        })
    }

    /// Whether the run ends within this wall time. Raises its error, if it has one, once. To be
    /// interrupted is no error.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<bool> {
        match py.detach(|| lock(&self.outcome).recv_timeout(Duration::from_millis(milliseconds))) {
            Ok(outcome) => outcome.map(|()| true),
            Err(RecvTimeoutError::Timeout) => Ok(false),
            Err(RecvTimeoutError::Disconnected) => Ok(true),
        }
    }

    fn progress(&self) -> Progress {
        *lock(&self.progress)
    }

    /// The warnings since the last call.
    fn take_warnings(&self) -> Vec<String> {
        self.warnings.take()
    }

    /// Asks for a checkpoint and the end of the run, after the step in hand.
    fn interrupt(&self) {
        self.control.interrupt.store(true, Ordering::Relaxed);
    }
}

impl Job {
    fn start(
        threads: Option<usize>,
        work: impl FnOnce(&Control, &dyn Fn(&Simulation)) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, receiver) = channel();
        let job = Self {
            control: Control::default(),
            progress: Arc::default(),
            warnings: Warnings::default(),
            outcome: Mutex::new(receiver),
        };
        let (control, progress) = (job.control.clone(), job.progress.clone());
        let warnings = job.warnings.clone();
        let report = move |simulation: &Simulation| {
            *lock(&progress) = Some((simulation.time(), simulation.case().time.end));
        };
        let carry_out = move || match warnings.during(|| work(&control, &report)) {
            Ok(()) | Err(Error::Interrupted { .. }) => Ok(()),
            Err(error) => Err(exception(error)),
        };
        // Nobody listens if the job was dropped.
        let supervise = move || _ = sender.send(in_pool(threads.unwrap_or_else(cores), carry_out));
        std::thread::Builder::new().spawn(supervise).map_err(cannot_start)?;
        Ok(job)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.interrupt();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
