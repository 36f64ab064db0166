//! How long a run will take, from a trial of its first steps on this machine.

use std::time::Instant;

use tensio_io::Case;

use super::cost::{stages_per_step, step_count};
use super::disk::occasions;
use super::subject::Subject;
use crate::error::Failure;
use crate::measure::monitor::Monitor;
use crate::measure::series::rows;
use crate::model::solver::Solver;
use crate::notation::Short;

/// A trial ends after this many steps,
const MOST_STEPS: usize = 100;
/// or this many seconds, though not before its second step: the first also allocates.
const SECONDS: f64 = 0.7;
/// With more updates of a cell by stages of diffusion, one step would outlast the trial.
const MOST_UPDATES: f64 = 2e8;

/// What a trial predicts.
pub(super) struct Forecast {
    /// For the steps and the rows, with the trial's threads and ranks.
    pub seconds: f64,
    pub steps: f64,
    pub steps_timed: usize,
}

/// Takes the first steps of `solver`, which is for `case` or for a coarser copy, as a run would.
/// The error says why that gave no time.
pub(super) fn forecast<const D: usize>(
    case: &Case,
    solver: &mut Solver<D>,
) -> Result<Forecast, String> {
    let cells = |case: &Case| case.domain.cells.iter().map(|&count| count as f64).product::<f64>();
    let stages = stages_per_step(Subject::new(&solver.case, solver));
    if stages * solver.grid.cell_count() as f64 > MOST_UPDATES {
        return Err(format!(
            "one step, with {} stages of diffusion, is too long to try",
            Short(stages)
        ));
    }
    let (team, mut monitor) = (solver.grid.team().clone(), Monitor::new(solver));
    let (began, mut times) = (Instant::now(), Vec::new());
    while times.len() < MOST_STEPS
        && solver.clock.time < case.time.end
        && (times.len() < 2 || !team.any(began.elapsed().as_secs_f64() > SECONDS))
    {
        let start = Instant::now();
        let failed = |failure: Failure| {
            format!("a trial failed at step {}: {}", failure.step, failure.symptom)
        };
        if solver.adapt(case.time.end).map_err(failed)? {
            monitor.after_regrid(solver);
        }
        solver.step(case.time.end).map_err(failed)?;
        monitor.after_step(solver);
        times.push(start.elapsed().as_secs_f64());
    }
    let start = Instant::now();
    let contour = solver.contour();
    std::hint::black_box((rows(solver, &contour), monitor.at_row(solver, &contour)));
    let row = start.elapsed().as_secs_f64();

    // The lower median passes over the first step, and over any that another program held up.
    times.sort_unstable_by(f64::total_cmp);
    let step = times.get(times.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    // The flow has started by now, so this count is better than that of the initial state. Every
    // row ends a step.
    let duration = case.time.end - solver.start();
    let row_count = occasions(duration, case.output.series_every).max(2.0);
    let intervals = row_count - 1.0;
    let steps = intervals * (step_count(Subject::new(case, solver)) / intervals).ceil();
    let seconds = team.largest(steps * step + row_count * row) * cells(case) / cells(&solver.case);
    Ok(Forecast { seconds, steps, steps_timed: times.len() })
}
