//! A case in progress.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use tensio::{Failure, Review};

use crate::arrays::{ContourArrays, FieldArrays};
use crate::case::Case;
use crate::errors::{exception, fault};
use crate::log::Warnings;
use crate::threads::{cores, in_pool};

/// Every call starts its threads anew, so by default none is started for fewer cells than this.
const CELLS_PER_THREAD: usize = 8192;

struct State {
    simulation: tensio::Simulation,
    /// A step that failed has left the fields half updated.
    failure: Option<Failure>,
}

/// Python threads that share one take turns.
#[pyclass(frozen, module = "tensio._native")]
pub(crate) struct Simulation {
    state: Mutex<State>,
    threads: usize,
    #[pyo3(get)]
    end: f64,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Simulation {
    #[staticmethod]
    fn start(py: Python<'_>, case: &Case, threads: Option<usize>) -> PyResult<Self> {
        let set_up = || {
            let simulation = tensio::Simulation::new(&case.0).map_err(exception)?;
            let warnings = Review::of(&simulation).warnings().to_vec();
            Ok(Self::new(simulation, threads, warnings))
        };
        py.detach(|| in_pool(threads.unwrap_or_else(cores), set_up))
    }

    #[staticmethod]
    fn from_checkpoint(
        py: Python<'_>,
        directory: PathBuf,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let restore = || {
            let warnings = Warnings::default();
            let restored = warnings.during(|| tensio::Simulation::from_checkpoint(&directory));
            Ok(Self::new(restored.map_err(exception)?, threads, warnings.take()))
        };
        py.detach(|| in_pool(threads.unwrap_or_else(cores), restore))
    }

    /// The time and the number of steps, also after a failure.
    fn clock(&self, py: Python<'_>) -> PyResult<(f64, u64)> {
        py.detach(|| self.locked(|state| Ok((state.simulation.time(), state.simulation.steps()))))
    }

    /// Steps towards `until`, but begins no step beyond the number `last_step` or the wall time.
    fn advance(
        &self,
        py: Python<'_>,
        until: f64,
        last_step: Option<u64>,
        milliseconds: u64,
    ) -> PyResult<()> {
        self.compute(py, |State { simulation, failure }| {
            let deadline = Instant::now() + Duration::from_millis(milliseconds);
            while simulation.time() < until
                && last_step.is_none_or(|last| simulation.steps() < last)
                && Instant::now() < deadline
            {
                simulation.step(until).map_err(|error| exception(failure.insert(error).clone()))?;
            }
            Ok(())
        })
    }

    fn measure(&self, py: Python<'_>) -> PyResult<Vec<(String, f64)>> {
        let row = self.compute(py, |state| Ok(state.simulation.measure()))?;
        Ok(row.names().iter().cloned().zip(row.values().iter().copied()).collect())
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<FieldArrays<'py>> {
        let (time, fields) = self
            .compute(py, |State { simulation, .. }| Ok((simulation.time(), simulation.fields())))?;
        Ok(FieldArrays::new(py, time, fields))
    }

    fn interface<'py>(&self, py: Python<'py>) -> PyResult<ContourArrays<'py>> {
        let (time, contour) = self.compute(py, |State { simulation, .. }| {
            Ok((simulation.time(), simulation.interface()))
        })?;
        Ok(ContourArrays::new(py, time, contour))
    }
}

impl Simulation {
    fn new(simulation: tensio::Simulation, threads: Option<usize>, warnings: Vec<String>) -> Self {
        let case = simulation.case();
        let useful = case.domain.cell_count().div_ceil(CELLS_PER_THREAD);
        Self {
            threads: threads.unwrap_or_else(|| cores().min(useful)),
            end: case.time.end,
            warnings,
            state: Mutex::new(State { simulation, failure: None }),
        }
    }

    fn locked<T>(&self, work: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        work(&mut *self.state.lock().map_err(|_| fault("an earlier one spoilt this simulation"))?)
    }

    /// Does `work` on the solver's threads, with the interpreter released, unless a step has failed.
    fn compute<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut State) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let unless_failed = |state: &mut State| match &state.failure {
            Some(failure) => Err(exception(failure.clone())),
            None => work(state),
        };
        py.detach(|| in_pool(self.threads, || self.locked(unless_failed)))
    }
}
