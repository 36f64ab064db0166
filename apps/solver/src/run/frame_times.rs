//! When a run records a frame for its report and its movie.

use tensio_io::Case;

use super::cadence::Cadence;
use crate::model::solver::Solver;

/// About how many frames the report's animation has.
const FRAMES: f64 = 40.0;
/// On a grid of more cells than this,
const LARGE_GRID: usize = 200_000;
/// frames are at least this many steps apart: each costs about half a step, and uses one thread.
const STEPS_BETWEEN_FRAMES: f64 = 20.0;

/// The time between frames of a run that begins at `start`: a whole number of rows, if there are enough.
pub(super) fn interval(case: &Case, start: f64) -> f64 {
    let (even, row) = ((case.time.end - start) / FRAMES, case.output.series_every);
    match (even / row).round() {
        0.0 => even,
        // Such a run may be far shorter than its end, so its frames begin close and thin out.
        _ if case.time.stop_when.is_some() => row,
        rows => rows * row,
    }
}

/// Whether one of the `frames`, which have that [`interval`], is due now; if so, moves past it.
pub(super) fn take_due<const D: usize>(frames: &mut Cadence, solver: &Solver<D>) -> bool {
    let (Solver { case, grid, clock, .. }, start) = (solver, solver.start());
    let is_large = grid.cell_count() > LARGE_GRID;
    let mut gap =
        clock.last_step.filter(|_| is_large).map_or(0.0, |step| STEPS_BETWEEN_FRAMES * step);
    if case.time.stop_when.is_some() {
        let row = case.output.series_every;
        // The stride doubles as the run does, so its multiples are always among the frames so far.
        let stride = ((clock.time - start) / row / FRAMES).log2().ceil().exp2();
        if stride > 1.0 {
            gap = gap.max((stride - 0.5) * row);
        }
    }
    frames.take_due_apart(clock.time, gap)
}
