//! The commands and their flags.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use tensio_mesh::InstructionSet;

use super::axes::Axes;
use crate::{Case, CaseError, Error, Existing, Override};

/// Two-phase flow with surfactant on the interface and Marangoni forces.
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done, 1 the run failed, 2 bad input, 130 interrupted."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run a case and write its output directory
    Run {
        #[command(flatten)]
        case: CaseArguments,
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        effort: Effort,
    },
    /// Validate a case; print its dimensionless groups, time step, memory, wall time, disk and warnings
    Check(CaseArguments),
    /// Continue a run from its last checkpoint; --set time.end=T extends it
    Resume {
        /// The run's output directory
        #[arg(value_name = "DIR")]
        directory: PathBuf,
        #[command(flatten)]
        changes: Changes,
        #[command(flatten)]
        effort: Effort,
    },
    /// Write the report.html of a run or a sweep again, even while it runs
    Report {
        /// Its output directory
        #[arg(value_name = "DIR")]
        directory: PathBuf,
    },
    /// Make a movie of a run, even while it runs
    Movie(super::movie::Arguments),
    /// Run a case at every combination of some values; run it again to finish what is left
    Sweep {
        #[command(flatten)]
        case: CaseArguments,
        #[command(flatten)]
        axes: Axes,
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        effort: Effort,
    },
    /// Run a case on its grid and two finer ones; give each result with its error
    Converge {
        #[command(flatten)]
        case: CaseArguments,
        /// How many times finer each grid is than the one before
        #[arg(long, value_name = "FACTOR", default_value = "1.5", value_parser = ratio)]
        ratio: f64,
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        effort: Effort,
    },
    /// List the built-in cases, or print one
    Example {
        /// The case to print
        name: Option<String>,
    },
}

#[derive(Debug, Args)]
pub struct Changes {
    /// Change a field, as in --set 'domain.cells=[768,256]'; the last one of a key wins
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
}

impl Changes {
    pub fn overrides(&self) -> Result<Vec<Override>, CaseError> {
        self.settings.iter().map(|text| text.parse()).collect()
    }
}

#[derive(Debug, Args)]
pub struct CaseArguments {
    /// The case file
    #[arg(value_name = "CASE")]
    pub path: PathBuf,
    #[command(flatten)]
    pub changes: Changes,
}

impl CaseArguments {
    pub fn load(&self) -> Result<Case, Error> {
        Ok(Case::load(&self.path, &self.changes.overrides()?)?)
    }
}

#[derive(Debug, Args)]
pub struct Target {
    /// The output directory [default: out/ and the case file's name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace the earlier results in the output directory
    #[arg(long)]
    force: bool,
}

impl Target {
    pub fn path(&self, case: &Path) -> PathBuf {
        self.out
            .clone()
            .unwrap_or_else(|| Path::new("out").join(case.file_stem().unwrap_or_default()))
    }

    pub fn existing(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Refuse }
    }
}

#[derive(Debug, Args)]
pub struct Effort {
    /// The number of threads; it does not change the results [default: one per core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print only warnings and errors
    #[arg(long)]
    pub quiet: bool,
    /// The longest wall time between checkpoints [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub checkpoint_interval: Option<Duration>,
    /// The widest vector instructions to use; they do not change the results [default: the widest at hand]
    #[arg(long, value_name = "SET")]
    pub instructions: Option<Instructions>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds, from 0 to 1e19")
}

/// Between closer grids the differences drown in how the interface happens to lie among the cells.
fn ratio(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|ratio| (1.25..=4.0).contains(ratio))
        .ok_or("give a number from 1.25 to 4")
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Instructions {
    Baseline,
    Avx2,
    Avx512,
}

impl From<Instructions> for InstructionSet {
    fn from(instructions: Instructions) -> Self {
        match instructions {
            Instructions::Baseline => Self::Baseline,
            Instructions::Avx2 => Self::Avx2,
            Instructions::Avx512 => Self::Avx512,
        }
    }
}
