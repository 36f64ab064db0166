//! The wall time and the disk that a run will take. Only `check` asks, since this takes time and
//! depends on the machine.

use tensio_io::Case;
use tensio_mesh::Team;

use super::disk::{Contents, Disk, occasions};
use super::subject::{Fact, coarsened};
use super::trial::{Forecast, forecast};
use crate::machine::cores::cores_per_rank;
use crate::model::simulation::{Simulation, with_solver};
use crate::notation::Short;

/// The default wall time between checkpoints.
const CHECKPOINT_SECONDS: f64 = 600.0;
/// The speed at which large files are taken to be written.
const BYTES_PER_SECOND: f64 = 300e6;

/// `simulation` is of `case`, or of its [`coarsened`] copy, and has not yet taken a step.
pub(super) fn estimates(case: &Case, mut simulation: Simulation, team: &Team) -> [Fact; 2] {
    let duration = case.time.end - simulation.start();
    let disk = Disk::new(
        case,
        duration,
        with_solver!(&mut simulation.0, solver => Contents::of(case, solver)),
    );
    let checkpoints = (occasions(duration, case.output.checkpoint_every) - 1.0).max(1.0);
    let writing = (disk.snapshots + checkpoints * disk.checkpoint) / BYTES_PER_SECOND;
    let (seconds, text) = match wall_time(case, simulation, team) {
        Ok((seconds, basis)) => (seconds, format!("about {} {basis}", in_words(seconds + writing))),
        Err(reason) => (0.0, format!("unknown; {reason}")),
    };
    [
        Fact { name: "wall time", text },
        disk.fact(checkpoints + (seconds / CHECKPOINT_SECONDS).floor()),
    ]
}

/// The seconds of computing, and what they rest on; or why they are not known.
fn wall_time(
    case: &Case,
    mut simulation: Simulation,
    team: &Team,
) -> Result<(f64, String), String> {
    // A step on a large grid would outlast the trial.
    let coarse = coarsened(case);
    if simulation.case().domain.cells != coarse.domain.cells {
        drop(simulation);
        let made =
            Simulation::new(&coarse).map_err(|_| "a coarser grid to try was refused".to_owned());
        simulation = team.agree(made)?;
    }
    let threads = cores_per_rank(team).get();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = team.agree(pool.map_err(|cause| format!("cannot start the threads: {cause}")))?;
    let tried = pool.install(|| with_solver!(&mut simulation.0, solver => forecast(case, solver)));
    let Forecast { seconds, steps, steps_timed } = team.agree(tried)?;

    // Each rank has the whole of a coarser grid, and would have its share of the real one.
    let share = simulation.team().size() as f64 / team.size() as f64;
    let ranks = if team.size() > 1 { format!("{} ranks of ", team.size()) } else { String::new() };
    let plural = if threads > 1 { "s" } else { "" };
    let grid = if coarse.domain.cells == case.domain.cells { "" } else { " on a coarser grid" };
    let stop =
        if case.time.stop_when.is_some() { ", shorter if time.stop_when ends the run" } else { "" };
    let basis = format!(
        "on {ranks}{threads} thread{plural} ({} steps like the first {steps_timed}{grid}; longer if \
         the flow speeds up and the step shrinks{stop})",
        Short(steps)
    );
    Ok((team.largest(seconds) * share, basis))
}

/// To two digits, which is more than is known.
fn in_words(seconds: f64) -> String {
    let units = [(365.25 * 86_400.0, "years"), (86_400.0, "days"), (3600.0, "h"), (60.0, "min")];
    let (length, unit) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "s"));
    let rounded = format!("{:.1e}", seconds / length).parse().unwrap_or(seconds / length);
    format!("{} {unit}", Short(rounded))
}

#[cfg(test)]
mod tests {
    use super::in_words;

    #[test]
    fn a_duration_has_two_digits_and_a_fitting_unit() {
        let texts = [0.0123, 94.4, 754.0, 9000.0, 1e6, 1e12].map(in_words);
        assert_eq!(texts, ["0.012 s", "94 s", "13 min", "2.5 h", "12 days", "32000 years"]);
    }
}
