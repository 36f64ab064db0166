//! The command line that the programs `tensio` and `tensio-mpi` share.

mod allocator;
mod arguments;
mod axes;
mod movie;
mod signals;
mod terminal;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use tensio_cases::{EXAMPLES, Example};
use tensio_io::{Case, OutputError, write_report};
use tensio_mesh::InstructionSet;

use crate::error::{INTERRUPTED, agree};
use crate::run::control::thread_pool;
use crate::run::converge::Study;
use crate::run::sweep::Sweep;
use crate::{Control, Error, Review, Team, machine};
pub use allocator::Allocator;
use arguments::{Arguments, Command, Effort};
use terminal::{Terminal, Verbosity};

/// Acts on this process's arguments, as the program `name`. Of a team only the leader prints.
pub fn main(name: &'static str, team: &Team) -> ExitCode {
    main_with(name, std::env::args_os().collect(), team).into()
}

/// [`main`] for these arguments, of which the first is the program's path. Returns the exit status.
pub fn main_with(name: &'static str, arguments: Vec<std::ffi::OsString>, team: &Team) -> u8 {
    let matches = Arguments::command().name(name).try_get_matches_from(arguments);
    let outcome = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(Arguments { command }) => execute(command, team),
        Err(usage) if usage.use_stderr() => {
            let _ = team.is_leader().then(|| usage.print());
            return 2;
        }
        Err(help) => print_with(team, || help.print()),
    };
    let Err(error) = outcome else { return 0 };
    if team.is_leader() {
        let kind = if error.exit_status() == INTERRUPTED { "" } else { "error: " };
        // With standard error closed there is nobody to tell.
        let _ = writeln!(io::stderr(), "{kind}{error}");
    }
    error.exit_status()
}

/// Has the leader `write` to standard output.
fn print_with(team: &Team, write: impl FnOnce() -> io::Result<()>) -> Result<(), Error> {
    match team.is_leader().then(|| write().and_then(|()| io::stdout().flush())) {
        // A reader that stops early, as `head` does, is no failure of ours.
        Some(Err(cause)) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(OutputError::Io { path: "standard output".into(), cause }.into())
        }
        _ => Ok(()),
    }
}

fn execute(command: Command, team: &Team) -> Result<(), Error> {
    let print = |text: &str| print_with(team, || io::stdout().write_all(text.as_bytes()));
    match command {
        Command::Run { case: given, target, effort } => {
            let case = agree(team, given.load())?;
            let (path, existing) = (target.path(&given.path), target.existing());
            supervise(team, &effort, |control, terminal| {
                crate::run(&case, &path, existing, control, terminal.progress())
            })
        }
        Command::Resume { directory, changes, effort } => {
            let overrides = changes.overrides()?;
            supervise(team, &effort, |control, terminal| {
                crate::resume(&directory, &overrides, control, terminal.progress())
            })
        }
        Command::Converge { case, ratio, target, effort } => {
            let study = Study {
                case: &case.path,
                overrides: &case.changes.overrides()?,
                ratio,
                path: target.path(&case.path),
                existing: target.existing(),
            };
            supervise(team, &effort, |control, terminal| {
                let Some(found) = study.carry_out(control, || terminal.progress())? else {
                    return Ok(());
                };
                let printed = if effort.quiet { Ok(()) } else { print(&found.to_string()) };
                found.warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
                tracing::info!("see {}", study.path.join("report.html").display());
                printed
            })
        }
        Command::Check(given) => {
            let review = Review::of_case(&agree(team, given.load())?, team)?;
            print(&format!("{} is valid\n{review}", given.path.display()))
        }
        Command::Movie(arguments) => print(&movie::make(arguments, team)?),
        Command::Example { name } => print(&example(name.as_deref())?),
        Command::Report { .. } | Command::Sweep { .. } if team.size() > 1 => {
            Err(Error::Usage("`report` and `sweep` need one process only; use `tensio`".into()))
        }
        Command::Report { directory } => {
            print(&format!("{}\n", write_report(&directory)?.display()))
        }
        Command::Sweep { case, axes, target, effort } => {
            let sweep = Sweep {
                case: &case.path,
                overrides: &case.changes.overrides()?,
                axes: &axes.0,
                path: target.path(&case.path),
                existing: target.existing(),
                cores: effort.threads(team),
            };
            supervise(team, &effort, |control, _| sweep.carry_out(control))
        }
    }
}

impl Effort {
    fn threads(&self, team: &Team) -> NonZeroUsize {
        let cores = machine::cores::cores_per_rank(team);
        self.threads.and_then(|threads| NonZeroUsize::new(threads.into())).unwrap_or(cores)
    }
}

/// Does `work` with the logs open, the signals caught and the threads started.
fn supervise(
    team: &Team,
    effort: &Effort,
    work: impl FnOnce(&Control, &Terminal) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let terminal = Terminal::open(match effort.quiet {
        _ if !team.is_leader() => Verbosity::Silent,
        true => Verbosity::Quiet,
        false => Verbosity::Normal,
    });
    let mut control = Control { team: team.clone(), ..Control::default() };
    control.checkpoint_interval = effort.checkpoint_interval.unwrap_or(control.checkpoint_interval);
    if let Some(limit) = effort.instructions {
        InstructionSet::from(limit).set_as_limit();
    }
    tracing::debug!("loops use the {:?} instructions", InstructionSet::in_use());
    if team.any(!InstructionSet::in_use().is_vectorised()) {
        tracing::warn!(
            "without AVX2 this build is several times slower; if the processor lacks it, build Tensio \
             on this machine"
        );
    }
    let pool = agree(team, thread_pool(effort.threads(team).get()))?;
    // The whole run stays inside the pool: entering it for each loop would cost microseconds.
    signals::while_heeded(&control.interrupt, || pool.install(|| work(&control, &terminal)))
}

/// One case's text, or a list of all.
fn example(name: Option<&str>) -> Result<String, Error> {
    let Some(name) = name else {
        let line = |Example { name, text, .. }: &Example| {
            Ok(format!("{name:<20}{}\n", Case::parse(name, text, &[])?.title))
        };
        return EXAMPLES.iter().map(line).collect();
    };
    let found = EXAMPLES.iter().find(|example| example.name == name.trim_end_matches(".ron"));
    found.map(|example| example.text.into()).ok_or_else(|| {
        let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
        Error::Usage(format!(
            "there is no example named {name:?}\n  help: choose from {}",
            names.join(", ")
        ))
    })
}
