//! What a run cost.

use tensio_io::{CellCounts, Status, Summary};

use super::earlier::Earlier;
use crate::measure::monitor::Monitor;
use crate::measure::review::Review;
use crate::measure::traffic::traffic;
use crate::model::solver::Solver;
use crate::model::timing::Stage;

pub(crate) fn cell_counts<const D: usize>(solver: &Solver<D>) -> CellCounts {
    let uniform = [solver.case.domain.cell_count() as f64; 2];
    let [mean, peak] =
        solver.adaptation.as_ref().map_or(uniform, |a| a.cell_counts(solver.clock.steps));
    CellCounts { mean, peak: peak as u64 }
}

pub(crate) fn summary<const D: usize>(
    solver: &Solver<D>,
    status: Status,
    review: &Review,
    monitor: &Monitor,
    earlier: &Earlier,
) -> Summary {
    let is_refined = solver.grid.is_refined();
    let stages = Stage::ALL.into_iter().filter(|&stage| is_refined || stage != Stage::Refinement);
    let stage_seconds: Vec<(String, f64)> = stages
        .map(|stage| earlier.plus("stage_seconds", stage, solver.laps.seconds(stage)))
        .collect();
    let (team, work) = (solver.grid.team(), solver.work);
    let sent = team.messages();
    let busiest =
        [("halos", sent.halos), ("halo_bytes", sent.halo_bytes), ("collectives", sent.collectives)]
            .map(|(name, count)| earlier.plus_count("messages", name, team.largest(count as f64)));
    Summary {
        status,
        t: solver.clock.time,
        steps: solver.clock.steps,
        cells: solver.case.domain.cell_count(),
        wall_seconds: stage_seconds.iter().map(|(_, seconds)| seconds).sum(),
        threads: rayon::current_num_threads(),
        ranks: team.size(),
        version: env!("CARGO_PKG_VERSION").into(),
        parameters: review.facts().map(|(name, value)| (name.into(), value.into())).collect(),
        warnings: review
            .warnings()
            .iter()
            .cloned()
            .chain(monitor.watch.warnings(&solver.case))
            .collect(),
        stage_seconds,
        stage_bytes: traffic(solver)
            .map(|(stage, bytes)| earlier.plus("stage_bytes", stage, bytes))
            .collect(),
        iterations: [("viscous", work.viscous), ("pressure", work.pressure)]
            .into_iter()
            .chain(is_refined.then_some(("grids", work.grids)))
            .map(|(name, count)| earlier.plus_count("iterations", name, count as f64))
            .collect(),
        messages: if team.size() > 1 { busiest.into() } else { Vec::new() },
    }
}
