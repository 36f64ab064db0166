//! Starting a run, afresh or from a checkpoint.

use std::path::Path;

use tensio_io::{Case, Checkpoint, Existing, OutputDir, Override, Start};

use super::control::Control;
use super::earlier::{Earlier, contents, is_present};
use super::recorder::Recorder;
use super::restart;
use super::time_loop::carry_out;
use crate::error::{Error, agree};
use crate::measure::monitor::Monitor;
use crate::measure::review::Review;
use crate::model::simulation::{Simulation, with_solver};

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
    agree(&control.team, keep_source(case, path))?;
    let simulation = Simulation::shared(case, &control.team)?;
    if let Some(source) = &case.initial.from
        && let Some(status) = Earlier::read(source)
            .unwrap_or_default()
            .status()
            .filter(|&status| status != "completed")
    {
        tracing::warn!(
            "the run of initial.from has the status `{status}`; this one starts from its last checkpoint"
        );
    }
    let directory = control.claim(|| OutputDir::create_for_run(path, existing, case))?;
    let (review, monitor) = at_start(&simulation);
    let recorder = Recorder::open(&simulation, review, monitor, path, directory, Start::Fresh)?;
    carry_out(simulation, recorder, control, &mut progress)
}

/// Continues the run in a directory from its last whole checkpoint, or from t = 0 if it has not
/// yet written one. The overrides may change its end, its step, its stop condition, its output times and its title,
/// and they may add levels of refinement.
pub fn resume(
    path: &Path,
    overrides: &[Override],
    control: &Control,
    mut progress: impl FnMut(&Simulation),
) -> Result<(), Error> {
    resume_as(path, &|checkpoint| resumed_case(path, checkpoint, overrides), control, &mut progress)
}

/// [`resume`] with the case that `choose` gives, which must be one that the run may go on with.
pub(super) fn resume_as(
    path: &Path,
    choose: &dyn Fn(Option<&Checkpoint>) -> Result<Case, Error>,
    control: &Control,
    progress: &mut dyn FnMut(&Simulation),
) -> Result<(), Error> {
    let team = &control.team;
    let directory = control.claim(|| OutputDir::reopen(path))?;
    let mut checkpoint = restart::latest(team, path, directory.as_ref())?;
    let case = agree(team, choose(checkpoint.as_ref()))?;
    let mut simulation = Simulation::at_start(&case, team, checkpoint.as_mut())?;
    let (review, mut monitor) = at_start(&simulation);
    let start = if let Some(checkpoint) = checkpoint {
        with_solver!(&mut simulation.0, solver => restart::restore(solver, &mut monitor, checkpoint))?;
        Start::After(simulation.time())
    } else {
        Start::Fresh
    };
    if simulation.time() > case.time.end {
        let problem = format!("the run has already reached t = {:?}", simulation.time());
        return Err(case.error("time.end", problem, "give a later end").into());
    }
    let is_clear = directory.iter().try_for_each(|held| held.check_resumable(&case, start));
    agree(team, is_clear.map_err(Error::Directory))?;
    if start == Start::Fresh {
        tracing::warn!("the run had not yet written a checkpoint, and starts again");
    }
    let recorder = Recorder::open(&simulation, review, monitor, path, directory, start)?;
    carry_out(simulation, recorder, control, progress)
}

/// Refuses to write over the run that `case` starts from.
pub(super) fn keep_source(case: &Case, path: &Path) -> Result<(), Error> {
    let source = case.initial.from.as_ref().and_then(|source| source.canonicalize().ok());
    if source.is_some() && source == path.canonicalize().ok() {
        let remedy =
            "give another directory with --out; to go on in the same one, use `tensio resume`";
        return Err(case.error("initial.from", "is also the output directory", remedy).into());
    }
    Ok(())
}

/// What must see the first state, even in a run that is resumed.
fn at_start(simulation: &Simulation) -> (Review, Monitor) {
    let monitor = with_solver!(&simulation.0, solver => Monitor::new(solver));
    (Review::of(simulation), monitor)
}

/// `case.ron` holds the latest end that was asked for, and the checkpoint the case that made it.
pub(super) fn resumed_case(
    path: &Path,
    checkpoint: Option<&Checkpoint>,
    overrides: &[Override],
) -> Result<Case, Error> {
    let file = path.join("case.ron");
    let parse =
        |text: &str, overrides: &[Override]| Case::parse("the checkpoint's case", text, overrides);
    let (original, case) = match checkpoint.map(|checkpoint| &checkpoint.inventory().case) {
        Some(text) if is_present(&file)? => (parse(text, &[])?, Case::load(&file, overrides)?),
        Some(text) => (parse(text, &[])?, parse(text, overrides)?),
        None if has_only_begun(path)? => (Case::load(&file, &[])?, Case::load(&file, overrides)?),
        None => return Err(Error::NothingToResume(path.into())),
    };
    case.resumable_from(&original)?;
    Ok(case)
}

/// Whether `path` holds a run that ended before its first checkpoint. One whose checkpoints were
/// removed, or a user's own files, must not be overwritten.
fn has_only_begun(path: &Path) -> Result<bool, Error> {
    let Some(text) = contents(&path.join("case.ron"))? else {
        return Ok(false);
    };
    Ok(match Earlier::read(path)?.status() {
        Some(status) => matches!(status, "running" | "failed"),
        // It may have been killed before it wrote more than its case.
        None => Case::parse("", &text, &[]).is_ok_and(|case| case.to_ron().as_bytes() == text),
    })
}
