//! What a case will cost, and whether it will ever end.

use tensio_discretization::legendre_stages;
use tensio_io::Case;
use tensio_mesh::Team;

use super::subject::{Fact, Subject};
use crate::model::clock::Clock;
use crate::model::solver::Solver;
use crate::notation::{Bytes, Short};
use crate::setup::memory::{needed_by, needed_per_rank};
use crate::setup::scheme::Choices;

/// Even the smallest grid takes hours for this many steps, or stages of diffusion.
const MOST_STEPS: f64 = 1e8;
/// A step with this many stages of diffusion takes a second or more.
const MOST_STAGES: f64 = 1e4;
/// The step is taken to be what it has settled on after this share of the run.
const TYPICAL_TIME: f64 = 0.25;

/// A remainder of this share of a step is no step.
const ROUNDING: f64 = 1e-6;

/// The steps of a run whose flow stays as it is at the start.
struct Steps {
    stable: f64,
    length: f64,
    count: f64,
}

fn steps<const D: usize>(subject: Subject<D>) -> Steps {
    let Subject { case, solver, .. } = subject;
    let (h, thickness) = (subject.finest_spacing(), subject.thickness());
    let duration = case.time.end - solver.start();
    let choices = Choices::new(&case.numerics, h, thickness, &solver.scales);
    let clock = Clock::new(case, solver.start(), choices.longest_step, solver.scales.frequency);
    let stable = solver.stable_step_on(h, thickness);
    let length = clock.settled_step(stable, solver.start() + TYPICAL_TIME * duration);
    Steps { stable, length, count: (duration / length - ROUNDING).ceil().max(1.0) }
}

pub(super) fn step_count<const D: usize>(subject: Subject<D>) -> f64 {
    steps(subject).count
}

/// A diffusivity that is integrated in explicit stages, and their number in each step.
struct Diffusion {
    field: &'static str,
    diffusivity: f64,
    stages: f64,
}

fn diffusions<const D: usize>(subject: Subject<D>, step: f64) -> Vec<Diffusion> {
    let case = subject.case;
    // The paper's surface diffusion is implicit, and limits the step instead.
    let on_surface = case.surfactant.as_ref().filter(|_| !subject.solver.choices.sharpens());
    let diffusivities = [
        ("surfactant.diffusivity", on_surface.map(|surfactant| surfactant.diffusivity())),
        ("surfactant.soluble.diffusivity", case.soluble().map(|soluble| soluble.diffusivity)),
    ];
    let diffusion = |(field, diffusivity): (&'static str, Option<f64>)| {
        let diffusivity = diffusivity?;
        let euler_step = subject.finest_spacing().powi(2) / (2.0 * D as f64 * diffusivity);
        let stages = legendre_stages(step, euler_step).size_hint().0 as f64;
        Some(Diffusion { field, diffusivity, stages })
    };
    diffusivities.into_iter().filter_map(diffusion).collect()
}

/// The stages of diffusion in one step.
pub(super) fn stages_per_step<const D: usize>(subject: Subject<D>) -> f64 {
    diffusions(subject, steps(subject).length).iter().map(|diffusion| diffusion.stages).sum()
}

pub(super) fn time_step<const D: usize>(subject: Subject<D>) -> Fact {
    let Steps { length, count, .. } = steps(subject);
    let is_fixed = subject.case.time.step.is_some();
    let kind = if is_fixed { "fixed" } else { "automatic, for the initial state" };
    Fact {
        name: "time step",
        text: format!("{} ({kind}); about {} steps", Short(length), Short(count)),
    }
}

/// The memory of a refined grid at the start.
pub(super) fn refined_memory<const D: usize>(solver: &Solver<D>) -> Fact {
    let (team, blocks) = (solver.grid.team(), solver.grid.stored_blocks());
    let most =
        (0..team.size()).map(|rank| needed_by(&solver.case, &blocks, rank)).fold(0.0, f64::max);
    let (share, cells) = (if team.size() > 1 { " per rank" } else { "" }, solver.grid.cell_count());
    Fact {
        name: "memory",
        text: format!(
            "about {}{share} for the {cells} cells at the start; more as the grid grows",
            Bytes(most)
        ),
    }
}

pub(super) fn memory(case: &Case, team: &Team) -> Fact {
    let share = if team.size() > 1 { " per rank" } else { "" };
    Fact {
        name: "memory",
        text: format!("about {}{share}", Bytes(needed_per_rank(case, team.size()))),
    }
}

pub(super) fn warnings<const D: usize>(subject: Subject<D>) -> Vec<String> {
    let (case, Steps { stable, length, count }) = (subject.case, steps(subject));
    let mut warnings = Vec::new();
    if length > stable {
        warnings.push(format!(
            "time.step = {} is above the stable step of the {:?} scheme, {}, and the run may \
             diverge; set a smaller time.step, or remove it",
            Short(length),
            case.numerics.scheme,
            Short(stable)
        ));
    }
    if count > MOST_STEPS {
        warnings.push(format!(
            "the run needs about {} steps of {} to reach time.end = {}, and may never finish; check \
             the units of the time, the speeds and the properties",
            Short(count),
            Short(length),
            Short(case.time.end)
        ));
    }
    for Diffusion { field, diffusivity, stages } in diffusions(subject, length) {
        if stages > MOST_STAGES || (stages * count > MOST_STEPS && count <= MOST_STEPS) {
            warnings.push(format!(
                "{field} = {} needs about {} stages in each step and {} in all, so the run may never \
                 finish; check its units, or lower it",
                Short(diffusivity),
                Short(stages),
                Short(stages * count)
            ));
        }
    }
    warnings
}
