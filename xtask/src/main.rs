//! Verification and benchmarks.

mod curve;
mod exact;
mod plot;
mod solver;
mod table;
mod verify;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// Development tasks of the Tensio workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the benchmark cases through the solver and compare them with their references.
    Verify(verify::Options),
}

/// The root of the repository.
fn workspace() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Verify(options) => verify::main(&options),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
