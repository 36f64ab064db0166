//! `cargo xtask bench`: how long a right answer takes, and where the time and the memory go.

mod bandwidth;
mod build;
mod cases;
mod output;
mod profile;
mod ranks;
mod refinement;
mod report;
mod size;
mod slowdown;
mod solid;
mod target;
mod timer;
mod timing;
mod walls;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::solver::Executable;
use bandwidth::Bandwidth;
pub use bandwidth::triad;
use cases::Case;
use report::Report;
use target::Verdict;
use timer::{Peer, Timer};

#[derive(clap::Args)]
pub struct Options {
    /// The benchmarks to run; all but `build` if none is named (about ten minutes).
    #[arg(value_name = "NAME")]
    names: Vec<Benchmark>,
    /// Time this shell command in alternation with the one case named, and print the ratio.
    #[arg(long, value_name = "COMMAND")]
    peer: Option<Peer>,
    /// How `ranks` starts tensio-mpi, with {} for their number: 'mpirun -n {} PATH/tensio-mpi'.
    #[arg(long, value_name = "COMMAND")]
    mpi: Option<String>,
    /// An earlier build of tensio, which `slowdown` times in alternation with this one.
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// Make each run this many times and keep the fastest.
    #[arg(long, value_name = "N", default_value = "1")]
    repeat: NonZeroUsize,
    /// Use this program instead of building the solver.
    #[arg(long, value_name = "PATH")]
    solver: Option<PathBuf>,
    /// Where to write the runs [default: out/bench].
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "snake_case")]
enum Benchmark {
    /// The surfactant drop in shear. Peer: Basilisk on the same, 32 cells per radius.
    Shear,
    /// The same to t = 20, for accuracy. Peer: pyoomph on the same.
    ShearFine,
    /// The rising bubble. Peer: Basilisk on the same, h = 1/128.
    Bubble,
    /// Density ratio 100 with surfactant. Peer: Basilisk on the rising bubble, h = 1/128.
    Filament,
    /// The filament without surfactant. Peer: any program on the same.
    FilamentClean,
    /// The bubble in a wide tank, refined to h = 1/32. Peer: adaptive Basilisk on the same.
    Tank,
    /// The filament without surfactant, refined to h = 1/32. Peer: likewise.
    FilamentRefined,
    /// Inviscid pinch-off down to a neck of 0.001. Peer: likewise.
    Pinch,
    /// Refined grids against uniform ones, and the cost of a level.
    Refinement,
    /// A refined bubble in three dimensions: its memory, two threads and, with --mpi, two ranks.
    RefinedCube,
    /// Cases with solids against the same without.
    Solids,
    /// Two threads against one, on a large grid and on a small one.
    Threads,
    /// The cost of a cell, on a grid with ten times as many.
    Scaling,
    /// Bytes per cell on a large grid.
    Memory,
    /// The cost of writing fields.
    Output,
    /// The cost and the memory of a cell in three dimensions, against two.
    ThreeDimensions,
    /// Two MPI ranks against one, and the memory and messages of more. It needs --mpi.
    Ranks,
    /// The time of this build over that of an earlier one. It needs --baseline.
    Slowdown,
    /// The release build from nothing, and `cargo quick` after a change; once each (seven minutes).
    Build,
}

/// What a benchmark does.
enum Work {
    /// It times one run, so a peer can stand beside it.
    Case(Case),
    /// It sets runs of the solver against each other.
    Comparison(fn(&mut Timer) -> Result<Report>),
    /// It runs the solver through MPI too, with this launcher if there is one.
    Ranks(fn(&Timer, Option<&str>) -> Result<Report>),
    /// It sets the solver against an earlier build.
    Slowdown,
    /// It compiles the solver.
    Build,
}

impl Benchmark {
    fn work(self) -> Work {
        match self {
            Self::Shear => Work::Case(cases::shear()),
            Self::ShearFine => Work::Case(cases::shear_fine()),
            Self::Bubble => Work::Case(cases::bubble()),
            Self::Filament => Work::Case(cases::filament()),
            Self::FilamentClean => Work::Case(cases::filament_clean()),
            Self::Threads => Work::Comparison(size::threads),
            Self::Scaling => Work::Comparison(size::scaling),
            Self::Memory => Work::Comparison(size::memory),
            Self::Output => Work::Comparison(output::cost),
            Self::ThreeDimensions => Work::Comparison(solid::against_plane),
            Self::Ranks => Work::Ranks(ranks::compare),
            Self::Tank => Work::Case(cases::tank()),
            Self::FilamentRefined => Work::Case(cases::filament_refined()),
            Self::Pinch => Work::Case(cases::pinch()),
            Self::Refinement => Work::Comparison(refinement::against_uniform),
            Self::RefinedCube => Work::Ranks(refinement::in_three_dimensions),
            Self::Solids => Work::Comparison(walls::cost),
            Self::Slowdown => Work::Slowdown,
            Self::Build => Work::Build,
        }
    }

    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

pub fn main(options: &Options) -> Result<ExitCode> {
    let mut usual = Benchmark::value_variants().to_vec();
    usual.retain(|benchmark| !matches!(benchmark, Benchmark::Build));
    let chosen = if options.names.is_empty() { &usual } else { &options.names };
    let is_one_case = matches!(chosen[..], [only] if matches!(only.work(), Work::Case(_)));
    ensure!(
        options.peer.is_none() || is_one_case,
        "--peer needs the name of exactly one case, as in: bench bubble --peer 'COMMAND'"
    );
    let directory = match &options.out {
        Some(directory) => std::path::absolute(directory)?,
        None => crate::workspace::root().join("out/bench"),
    };
    let baseline = options.baseline.as_deref().map(Executable::at).transpose()?;
    let solver = options.solver.as_deref().map_or_else(Executable::build, Executable::at)?;
    let mut timer = Timer::new(solver, directory.clone(), options.repeat);

    println!("One run at a time, one thread unless stated, best of {}.", options.repeat);
    let memory = Bandwidth::of_memory()?;
    println!("Memory bandwidth (triad, one thread): {memory}.");

    let mut targets = Vec::new();
    let mut failed = false;
    for benchmark in chosen {
        println!("\n{}", benchmark.name());
        let report = match benchmark.work() {
            Work::Case(case) => case.measure(&mut timer, options.peer.as_ref(), memory),
            Work::Comparison(compare) => compare(&mut timer),
            Work::Ranks(compare) => compare(&timer, options.mpi.as_deref()),
            Work::Slowdown => slowdown::compare(&timer, baseline.as_ref()),
            Work::Build => build::measure(&directory),
        };
        match report {
            Ok(report) => {
                print!("{report}");
                targets.extend(report.targets.into_iter().map(|target| (benchmark.name(), target)));
            }
            Err(error) => {
                println!("  FAILED: {error:#}");
                failed = true;
            }
        }
    }
    if !targets.is_empty() {
        print!("\nTargets\n{}", target::table(&targets));
    }
    failed |= targets.iter().any(|(_, target)| target.verdict == Verdict::Failed);
    Ok(if failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
