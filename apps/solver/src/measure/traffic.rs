//! How many bytes each stage must move, for comparison with the machine's bandwidth.
//!
//! The figures are counted from the loops of the Enhanced scheme in two dimensions: each field that a loop reads or
//! writes, once per site, with the fewest stages and the cheapest preconditioner. They are a
//! lower bound.

use tensio_io::Scheme;

use crate::model::motion::Motion;
use crate::model::solver::Solver;
use crate::model::timing::Stage;

/// Nothing, for a run that the count does not describe.
pub(crate) fn traffic<const D: usize>(solver: &Solver<D>) -> impl Iterator<Item = (Stage, f64)> {
    let cells = solver.work.cells as f64 / solver.work.steps.max(1) as f64;
    let (steps, band) = (solver.work.steps as f64 * cells, solver.work.band_cells as f64);
    let (viscous, pressure) =
        (solver.work.viscous as f64 * cells, solver.work.pressure as f64 * cells);
    let surfactant = if solver.surfactant.is_some() { 1100.0 * band } else { 0.0 };
    let counted = D == 2
        && solver.bulk().is_none()
        && solver.case.numerics.scheme == Scheme::Enhanced
        && matches!(solver.motion, Motion::Solved(_));
    let stages = [
        (Stage::PhaseField, 88.0 * steps + 690.0 * band),
        (Stage::Surfactant, surfactant),
        (Stage::SurfaceForce, 8.0 * steps + 170.0 * band),
        (Stage::Momentum, 324.0 * steps + 128.0 * viscous),
        (Stage::Projection, 132.0 * steps + 322.0 * pressure),
        (Stage::Control, 16.0 * steps + 32.0 * band),
    ];
    stages.into_iter().filter(move |_| counted)
}
