//! `cargo xtask verify`: the solver against the paper and against independent references.

mod depth;
mod guard;
pub mod limit;
mod page;
mod row;
mod sheet;
mod studies;
mod text;

use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::solver::{Batch, Earlier, Executable, Outcomes, Run};
use depth::Depth;
use guard::Guards;
use row::Verdict;
use sheet::{Sheet, Study};

#[derive(clap::Args)]
pub struct Options {
    /// The studies to run; all of them if none is named.
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Use the paper's resolutions and the whole convergence studies (over an hour of core time).
    #[arg(long)]
    full: bool,
    /// List the studies and their runs, and stop.
    #[arg(long)]
    list: bool,
    /// Keep finished runs whose case, settings and solver have not changed.
    #[arg(long)]
    reuse: bool,
    /// How many runs to make side by side [default: the number of cores].
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Use this program instead of building the solver.
    #[arg(long, value_name = "PATH")]
    solver: Option<PathBuf>,
    /// Where to write the runs and the page [default: out/verify].
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn main(options: &Options) -> Result<ExitCode> {
    let depth = if options.full { Depth::Full } else { Depth::Quick };
    let (guards, nothing_yet) = (Guards::read(depth)?, Outcomes::new());
    let plan = |study: &'static Study| study.fill(depth, &guards, &nothing_yet);
    let (long, plans): (Vec<Sheet>, Vec<Sheet>) =
        select(&options.names)?.into_iter().map(plan).partition(|plan| plan.rows.is_empty());
    if let Some(plan) = long.first().filter(|_| !options.names.is_empty()) {
        bail!("the study {} is long, and runs only with --full", plan.study.name);
    }
    let runs = Batch::schedule(plans.iter().flat_map(|plan| &plan.runs));
    if options.list {
        // A reader such as `head` may close the pipe early.
        match list(&mut std::io::stdout(), &plans, &runs) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(error.into()),
            _ => {}
        }
        return Ok(ExitCode::SUCCESS);
    }

    let directory = match &options.out {
        Some(directory) => std::path::absolute(directory)?,
        None => crate::workspace::root().join("out/verify"),
    };
    std::fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let batch = Batch {
        solver: options.solver.as_deref().map_or_else(Executable::build, Executable::at)?,
        directory: directory.join("runs"),
        jobs: options.jobs.unwrap_or(cores),
        earlier: if options.reuse { Earlier::Reuse } else { Earlier::Replace },
    };
    let outcomes = batch.execute(&runs);

    let sheets: Vec<Sheet> =
        plans.iter().map(|plan| plan.study.fill(depth, &guards, &outcomes)).collect();
    println!("{}", text::terminal(&sheets));
    std::fs::write(directory.join("table.md"), text::markdown(&sheets))?;
    let page = page::write(&directory, depth, &sheets)?;
    println!("The plots are in {}", page.display());
    let mut rows = sheets.iter().flat_map(|sheet| &sheet.rows);
    let failed = rows.any(|row| row.verdict() == Verdict::Fail);
    Ok(if failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn select(names: &[String]) -> Result<Vec<&'static Study>> {
    let known: Vec<&str> = studies::ALL.iter().map(|study| study.name).collect();
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        bail!("there is no study named {name}; choose from {}", known.join(", "));
    }
    let chosen = |study: &&Study| names.is_empty() || names.iter().any(|name| name == study.name);
    Ok(studies::ALL.iter().filter(chosen).collect())
}

fn list(out: &mut impl Write, plans: &[Sheet], distinct: &[&Run]) -> std::io::Result<()> {
    for plan in plans {
        writeln!(out, "{}: {}", plan.study.name, plan.study.title)?;
        for run in Batch::schedule(&plan.runs) {
            writeln!(out, "  {:>6.0} s  {}", run.seconds.ceil(), run.name())?;
        }
    }
    let minutes = distinct.iter().map(|run| run.seconds).sum::<f64>() / 60.0;
    writeln!(out, "{} runs, roughly {minutes:.1} minutes on one core", distinct.len())
}
