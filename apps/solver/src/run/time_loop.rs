//! The time loop.

use std::time::Instant;

use tensio_io::Status;

use super::control::Control;
use super::recorder::Recorder;
use crate::error::Error;
use crate::model::simulation::{Simulation, with_solver};
use crate::notation::Short;

/// Why the loop was left, other than by an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    ReachedEnd,
    Interrupted,
}

/// Takes `simulation` to its end, and leaves the output directory complete however that goes.
pub(super) fn carry_out(
    mut simulation: Simulation,
    mut recorder: Recorder,
    control: &Control,
    progress: &mut dyn FnMut(&Simulation),
) -> Result<(), Error> {
    recorder.review().warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
    let (case, path, began) = (simulation.case(), recorder.path().to_owned(), Instant::now());
    let cells: Vec<String> = case.domain.cells.iter().map(usize::to_string).collect();
    let levels = case.refinement().map(|it| format!(", refined to level {} at most", it.levels));
    tracing::info!(
        "running {} cells from t = {} to {} with the {:?} scheme{}, into {}",
        cells.join(" x "),
        Short(simulation.time()),
        Short(case.time.end),
        case.numerics.scheme,
        levels.unwrap_or_default(),
        path.display()
    );

    let outcome = time_loop(&mut simulation, &mut recorder, control, progress);
    let status = match outcome {
        Ok(Ending::ReachedEnd) => Status::Completed,
        Ok(Ending::Interrupted) => Status::Interrupted,
        Err(ref error) => Status::Failed { error: error.to_string() },
    };
    let finished = with_solver!(&mut simulation.0, solver => recorder.finish(solver, status));
    if outcome.and_then(|ending| finished.map(|()| ending))? == Ending::Interrupted {
        return Err(Error::Interrupted { time: simulation.time(), directory: path });
    }
    tracing::info!(
        "completed {} steps in {:.2} s; see {}",
        simulation.steps(),
        began.elapsed().as_secs_f64(),
        path.join("report.html").display()
    );
    Ok(())
}

fn time_loop(
    simulation: &mut Simulation,
    recorder: &mut Recorder,
    control: &Control,
    progress: &mut dyn FnMut(&Simulation),
) -> Result<Ending, Error> {
    with_solver!(&simulation.0, solver => recorder.begin(solver))?;
    let (end, mut saved) = (simulation.case().time.end, Instant::now());
    if recorder.has_stopped() {
        with_solver!(&mut simulation.0, solver => recorder.checkpoint(solver))?;
    }
    let goes_on = |simulation: &Simulation, recorder: &Recorder| {
        simulation.time() < end && !recorder.has_stopped()
    };
    while goes_on(simulation, recorder) {
        with_solver!(&mut simulation.0, solver => recorder.before_step(solver))?;
        simulation.step(recorder.next_time())?;
        progress(simulation);
        with_solver!(&mut simulation.0, solver => recorder.after_step(solver))?;

        let stops = control.team.any(control.is_interrupted());
        let is_overdue = control.team.any(saved.elapsed() >= control.checkpoint_interval);
        if recorder.is_checkpoint_due(simulation.time())
            || recorder.has_stopped()
            || stops
            || is_overdue
        {
            with_solver!(&mut simulation.0, solver => recorder.checkpoint(solver))?;
            saved = Instant::now();
        }
        if stops && goes_on(simulation, recorder) {
            return Ok(Ending::Interrupted);
        }
    }
    if let (Some(condition), true) = (simulation.case().time.stop_when, recorder.has_stopped()) {
        tracing::info!(
            "`{condition}` holds at t = {}, so the run ends there",
            Short(simulation.time())
        );
    }
    Ok(Ending::ReachedEnd)
}
