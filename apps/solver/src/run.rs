//! A whole run: the time loop, with its output and its checkpoints.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tensio_io::{Case, Checkpoint, Existing, OutputDir, OutputError, Override, Start, Status};
use tensio_mesh::Team;

use crate::check::Review;
use crate::error::{Error, Short, agree};
use crate::recorder::Recorder;
use crate::simulation::with_solver;
use crate::summary::Earlier;
use crate::{Simulation, restart};

/// How a run is carried out. None of it changes the results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Control {
    /// The ranks that share the run; by default this process alone.
    pub team: Team,
    /// Once this is set, the run writes a checkpoint and ends with [`Error::Interrupted`].
    pub interrupt: Arc<AtomicBool>,
    /// The longest wall time between checkpoints; by default ten minutes.
    pub checkpoint_interval: Duration,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            team: Team::default(),
            interrupt: Arc::default(),
            checkpoint_interval: Duration::from_secs(600),
        }
    }
}

impl Control {
    /// The leader's hold on the output directory.
    fn claim(
        &self,
        open: impl FnOnce() -> Result<OutputDir, OutputError>,
    ) -> Result<Option<OutputDir>, Error> {
        agree(&self.team, self.team.is_leader().then(open).transpose().map_err(Error::Directory))
    }
}

/// Runs `case` to its end and writes the output directory. `progress` is called after each step.
///
/// A run that fails keeps what it has written, and says why in its `summary.json`.
pub fn run(
    case: &Case,
    path: &Path,
    existing: Existing,
    control: &Control,
    mut progress: impl FnMut(&Simulation),
) -> Result<(), Error> {
    let simulation = Simulation::shared(case, &control.team)?;
    let directory = control.claim(|| OutputDir::create(path, existing))?;
    let review = Review::of(&simulation);
    carry_out(simulation, review, (path, directory), Start::Fresh, control, &mut progress)
}

/// Continues the run in a directory from its last whole checkpoint, or from t = 0 if it has not
/// yet written one. The overrides may change its end, its step, its output times and its title.
pub fn resume(
    path: &Path,
    overrides: &[Override],
    control: &Control,
    mut progress: impl FnMut(&Simulation),
) -> Result<(), Error> {
    let team = &control.team;
    let directory = control.claim(|| OutputDir::reopen(path))?;
    let checkpoint = restart::latest(team, (path, directory.as_ref()))?;
    let case = agree(team, resumed_case(path, checkpoint.as_ref(), overrides))?;
    let mut simulation = Simulation::shared(&case, team)?;
    // A review judges the state at t = 0.
    let review = Review::of(&simulation);
    let start = if let Some(checkpoint) = checkpoint {
        with_solver!(&mut simulation.0, solver => restart::restore(solver, checkpoint))?;
        Start::After(simulation.time())
    } else {
        tracing::warn!("the run had not yet written a checkpoint, and starts again");
        Start::Fresh
    };
    if simulation.time() > case.time.end {
        let problem = format!("the run has already reached t = {:?}", simulation.time());
        return Err(case.error("time.end", problem, "give a later end").into());
    }
    carry_out(simulation, review, (path, directory), start, control, &mut progress)
}

/// `case.ron` holds the latest end that was asked for, and the checkpoint the case that made it.
fn resumed_case(
    path: &Path,
    checkpoint: Option<&Checkpoint>,
    overrides: &[Override],
) -> Result<Case, Error> {
    let file = path.join("case.ron");
    let parse =
        |text: &str, overrides: &[Override]| Case::parse("the checkpoint's case", text, overrides);
    let (original, case) = match checkpoint.map(|checkpoint| &checkpoint.inventory().case) {
        Some(text) if file.exists() => (parse(text, &[])?, Case::load(&file, overrides)?),
        Some(text) => (parse(text, &[])?, parse(text, overrides)?),
        None if has_only_begun(path) => (Case::load(&file, &[])?, Case::load(&file, overrides)?),
        None => return Err(Error::NothingToResume(path.into())),
    };
    case.resumable_from(&original)?;
    Ok(case)
}

/// Whether `path` holds a run that ended before its first checkpoint. One whose checkpoints were
/// removed, or a user's own files, must not be overwritten.
fn has_only_begun(path: &Path) -> bool {
    let text = std::fs::read_to_string(path.join("case.ron")).unwrap_or_default();
    let is_ours = Case::parse("", &text, &[]).is_ok_and(|case| case.to_ron() == text);
    is_ours && !matches!(Earlier::read(path).status(), Some("completed" | "interrupted"))
}

fn carry_out(
    mut simulation: Simulation,
    review: Review,
    (path, directory): (&Path, Option<OutputDir>),
    start: Start,
    control: &Control,
    progress: &mut dyn FnMut(&Simulation),
) -> Result<(), Error> {
    let mut recorder = with_solver!(&simulation.0, solver => Recorder::open(solver, (path, directory), start, review))?;
    recorder.review().warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
    let (case, began) = (simulation.case(), Instant::now());
    let cells: Vec<String> = case.domain.cells.iter().map(usize::to_string).collect();
    tracing::info!(
        "running {} cells from t = {} to {} with the {:?} scheme, into {}",
        cells.join(" x "),
        Short(simulation.time()),
        Short(case.time.end),
        case.numerics.scheme,
        path.display()
    );

    let outcome = time_loop(&mut simulation, &mut recorder, start, control, progress);
    let status = match outcome {
        Ok(true) => Status::Completed,
        Ok(false) => Status::Interrupted,
        Err(ref error) => Status::Failed { error: error.to_string() },
    };
    let finished = with_solver!(&mut simulation.0, solver => recorder.finish(solver, status));
    if !outcome.and_then(|reached_end| finished.map(|()| reached_end))? {
        return Err(Error::Interrupted { time: simulation.time(), directory: path.into() });
    }
    tracing::info!(
        "completed {} steps in {:.2} s; see {}",
        simulation.steps(),
        began.elapsed().as_secs_f64(),
        path.join("report.html").display()
    );
    Ok(())
}

/// Returns whether the run reached its end.
fn time_loop(
    simulation: &mut Simulation,
    recorder: &mut Recorder,
    start: Start,
    control: &Control,
    progress: &mut dyn FnMut(&Simulation),
) -> Result<bool, Error> {
    if start == Start::Fresh {
        with_solver!(&mut simulation.0, solver => recorder.record(solver).and_then(|()| recorder.film(solver)))?;
    } else if simulation.time() == simulation.case().time.end {
        with_solver!(&mut simulation.0, solver => recorder.conclude(solver))?;
    }
    let (end, mut until, mut saved) =
        (simulation.case().time.end, recorder.next_time(), Instant::now());
    while simulation.time() < end {
        simulation.step(until)?;
        progress(simulation);
        if simulation.time() >= until {
            with_solver!(&mut simulation.0, solver => recorder.record(solver))?;
            until = recorder.next_time();
        }
        with_solver!(&simulation.0, solver => recorder.film(solver))?;

        let stops = control.team.any(control.interrupt.load(Ordering::Relaxed));
        let is_overdue = control.team.any(saved.elapsed() >= control.checkpoint_interval);
        if recorder.is_checkpoint_due(simulation.time()) || stops || is_overdue {
            with_solver!(&mut simulation.0, solver => recorder.checkpoint(solver))?;
            saved = Instant::now();
        }
        if stops {
            break;
        }
    }
    Ok(simulation.time() >= end)
}
