//! A whole run: the time loop, with its output.

use std::path::Path;

use tensio_io::{Case, Existing, Status};

use crate::Simulation;
use crate::check::Review;
use crate::error::{Error, Short};
use crate::recorder::Recorder;

/// Runs `case` to its end and writes the output directory. `progress` is called after each step.
///
/// A run that fails keeps what it has written, and says why in its `summary.json`.
pub fn run(
    case: &Case,
    directory: &Path,
    existing: Existing,
    mut progress: impl FnMut(&Simulation),
) -> Result<(), Error> {
    let mut simulation = Simulation::new(case)?;
    let mut recorder = Recorder::create(&simulation, directory, existing)?;
    for warning in Review::of(&simulation).warnings() {
        tracing::warn!("{warning}");
    }
    let [columns, rows] = simulation.grid.counts();
    tracing::info!(
        "running {columns} x {rows} cells to t = {} with the {:?} scheme, into {}",
        Short(case.time.end),
        case.numerics.scheme,
        directory.display()
    );

    let outcome = time_loop(&mut simulation, &mut recorder, &mut progress);
    let status = match &outcome {
        Ok(()) => Status::Completed,
        Err(error) => Status::Failed { error: error.to_string() },
    };
    let summary = recorder.finish(&mut simulation, status);
    outcome?;
    let summary = summary?;
    let per_step = |total: usize| Short(total as f64 / summary.steps as f64);
    tracing::debug!(
        viscous = %per_step(simulation.work.viscous),
        pressure = %per_step(simulation.work.pressure),
        "iterations per step"
    );
    tracing::info!("completed {} steps in {:.2} s", summary.steps, summary.wall_seconds);
    Ok(())
}

fn time_loop(
    simulation: &mut Simulation,
    recorder: &mut Recorder,
    progress: &mut impl FnMut(&Simulation),
) -> Result<(), Error> {
    recorder.record(simulation)?;
    while simulation.time() < simulation.case.time.end {
        let until = recorder.next_time();
        while simulation.time() < until {
            simulation.step(until)?;
            progress(simulation);
        }
        recorder.record(simulation)?;
    }
    Ok(())
}
