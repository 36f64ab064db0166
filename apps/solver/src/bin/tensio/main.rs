//! The `tensio` program.

mod arguments;
mod terminal;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use tensio::{Error, Existing, Review, Simulation};

use crate::arguments::{Arguments, CaseArguments, Command, RunArguments};
use crate::terminal::{Terminal, Verbosity};

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(arguments) => run(&arguments),
        Command::Check(arguments) => check(&arguments),
    };
    outcome.unwrap_or_else(|error| complain(&error, error.exit_status()))
}

fn complain(problem: &dyn std::fmt::Display, status: u8) -> ExitCode {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "error: {problem}");
    ExitCode::from(status)
}

fn run(arguments: &RunArguments) -> Result<ExitCode, Error> {
    let case = arguments.case.load()?;
    let name = arguments.case.path.file_stem().unwrap_or_default();
    let directory: PathBuf = arguments.out.clone().unwrap_or_else(|| Path::new("out").join(name));
    let existing = if arguments.force { Existing::Replace } else { Existing::Refuse };
    let terminal =
        Terminal::open(if arguments.quiet { Verbosity::Quiet } else { Verbosity::Normal });
    let threads = arguments.threads.map_or(0, usize::from);
    let pool = match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
        Ok(pool) => pool,
        Err(error) => {
            return Ok(complain(&format!("cannot start the threads: {error}; lower --threads"), 2));
        }
    };
    // The whole run stays inside the pool: entering it for each loop would cost microseconds.
    pool.install(|| tensio::run(&case, &directory, existing, terminal.progress(case.time.end)))?;
    Ok(ExitCode::SUCCESS)
}

fn check(arguments: &CaseArguments) -> Result<ExitCode, Error> {
    let review = Review::of(&Simulation::new(&arguments.load()?)?);
    // A reader that stops early, as `head` does, is no failure of the check.
    let _ = write!(std::io::stdout(), "{} is valid\n{review}", arguments.path.display());
    Ok(ExitCode::SUCCESS)
}
