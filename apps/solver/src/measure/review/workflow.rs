//! The parameters, where the run starts from and when it stops: what they come to, and what may surprise.

use super::subject::{Fact, Subject};
use crate::notation::Short;

/// A larger change of the volume draws a warning.
const VOLUME_CHANGE: f64 = 0.01;

pub(super) fn facts<const D: usize>(Subject { case, solver, .. }: Subject<D>) -> Vec<Fact> {
    let named: Vec<String> =
        case.parameters().map(|(name, value)| format!("{name} = {}", Short(value))).collect();
    let parameters =
        (!named.is_empty()).then(|| Fact { name: "parameters", text: named.join(", ") });
    let start =
        case.initial.from.as_ref().zip(solver.seed.as_ref()).map(|(directory, seed)| Fact {
            name: "starts from",
            text: format!("{} at t = {}", directory.display(), Short(seed.time)),
        });
    let stop = case
        .time
        .stop_when
        .map(|condition| Fact { name: "stops when", text: condition.to_string() });
    [parameters, start, stop].into_iter().flatten().collect()
}

pub(super) fn warnings<const D: usize>(Subject { case, solver, .. }: Subject<D>) -> Vec<String> {
    let unless = if case.initial.from.is_some() {
        ", or only those that initial.from overrules"
    } else {
        ""
    };
    let idle = |field: String| match field.starts_with("parameters.") {
        true => format!("{field} is set to no effect: no field uses it{unless}"),
        false => format!("{field} is set to no effect: initial.from overrules it"),
    };
    let mut warnings: Vec<String> = case.idle_settings().into_iter().map(idle).collect();
    let Some(seed) = &solver.seed else { return warnings };
    match &case.surfactant {
        Some(given) if seed.earlier_coverage < 0.0 && given.initial.as_constant() != Some(0.0) => warnings.push(
            "the interface starts clean: initial.from overrules surfactant.initial, and that run has no surfactant; \
             to let one act later, give the first run a surfactant with no equation_of_state"
                .into(),
        ),
        None if seed.earlier_coverage > 0.0 => {
            warnings.push("the surfactant of initial.from is left behind, since this case has none".into());
        }
        _ => {}
    }
    if (seed.volume_ratio - 1.0).abs() > VOLUME_CHANGE {
        warnings.push(format!(
            "to keep the phase_mass of initial.from on these cells, the volume changes by {}%, since a coarse \
             profile holds more than its volume; start from a finer run if that matters",
            Short(100.0 * (seed.volume_ratio - 1.0))
        ));
    }
    warnings
}
