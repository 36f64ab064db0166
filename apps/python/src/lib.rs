//! `tensio._native`, the compiled part of the Python package.
//!
//! No call here holds the interpreter while it computes, and those that a whole run would keep busy
//! return after a given wall time. The package's Python code loops over them, which is where Ctrl-C,
//! progress and warnings are handled. `python/tensio/_native.pyi` states the types.

#![cfg(feature = "python")]

mod arrays;
mod case;
mod errors;
mod job;
mod log;
mod simulation;
mod threads;

use std::ffi::OsString;

use pyo3::prelude::*;
use tensio::Team;
use tensio::cli::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// The command line, which takes over the process's signals. Returns the exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tensio::cli::main_with("tensio", arguments, &Team::default()))
}

/// The name and the text of each built-in case.
#[pyfunction]
fn examples() -> Vec<(&'static str, &'static str)> {
    tensio_cases::EXAMPLES.iter().map(|example| (example.name, example.text)).collect()
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(examples, module)?)?;
    module.add_class::<case::Case>()?;
    module.add_class::<job::Job>()?;
    module.add_class::<simulation::Simulation>()
}
