//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};
use tensio::{Case, CaseError, Override};

/// Two-phase flow with surfactant on the interface and Marangoni forces.
#[derive(Debug, Parser)]
#[command(
    name = "tensio",
    version,
    after_help = "Exit status: 0 done, 1 the run failed, 2 bad input."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run a case and write its output directory
    Run(RunArguments),
    /// Validate a case; print its dimensionless groups, time step, memory and warnings
    Check(CaseArguments),
}

#[derive(Debug, Args)]
pub struct CaseArguments {
    /// The case file
    #[arg(value_name = "CASE")]
    pub path: PathBuf,
    /// Change a field, as in --set 'domain.cells=[768,256]'; the last one of a key wins
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
}

impl CaseArguments {
    pub fn load(&self) -> Result<Case, CaseError> {
        let overrides: Result<Vec<Override>, CaseError> =
            self.overrides.iter().map(|text| text.parse()).collect();
        Case::load(&self.path, &overrides?)
    }
}

#[derive(Debug, Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub case: CaseArguments,
    /// The output directory [default: out/ and the case file's name]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The number of threads; it does not change the results [default: one per core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print only warnings and errors
    #[arg(long)]
    pub quiet: bool,
    /// Replace the results of an earlier run in the output directory
    #[arg(long)]
    pub force: bool,
}
