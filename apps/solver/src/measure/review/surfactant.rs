//! The surfactant's parameters, as the case gives them.

use tensio_io::{Case, EquationOfState, Formula, Phase, Soluble};

use super::subject::Fact;
use crate::notation::Short;

pub(super) fn facts(case: &Case) -> Vec<Fact> {
    let Some(surfactant) = &case.surfactant else { return Vec::new() };
    let state = surfactant.equation_of_state.as_ref();
    let coverage = if case.initial.from.is_some() {
        "that of initial.from".into()
    } else {
        given(&surfactant.initial)
    };
    let mut facts = vec![
        ("initial coverage", format!("{coverage} (Gamma, as a share of saturation)")),
        ("surface diffusivity", format!("{} (D_surface)", Short(surfactant.diffusivity()))),
        ("equation of state", state.map_or("none; the surfactant is passive".into(), law)),
    ];
    if !surfactant.marangoni {
        facts.push(("Marangoni stress", "left out".into()));
    }
    facts.extend(surfactant.soluble.iter().flat_map(|soluble| solution(case, soluble)));
    facts.into_iter().map(|(name, text)| Fact { name, text }).collect()
}

/// A number, or a formula on one line.
fn given(formula: &Formula) -> String {
    match formula.as_constant() {
        Some(value) => Short(value).to_string(),
        None => formula.to_string().split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

fn law(state: &EquationOfState) -> String {
    let floored = |name: &str, ratio: String, floor: f64| {
        format!("{name}: sigma / sigma_clean = {ratio}, and at least {}", Short(floor))
    };
    match *state {
        EquationOfState::Langmuir { elasticity, floor } => {
            floored("Langmuir", format!("1 + {} ln(1 - Gamma)", Short(elasticity)), floor)
        }
        EquationOfState::Linear { elasticity, floor } => {
            floored("Linear", format!("1 - {} Gamma", Short(elasticity)), floor)
        }
        EquationOfState::Frumkin { elasticity, interaction, floor } => {
            let sign = if interaction < 0.0 { '-' } else { '+' };
            let (elasticity, interaction) = (Short(elasticity), Short(interaction.abs()));
            let ratio =
                format!("1 + {elasticity} (ln(1 - Gamma) {sign} {interaction} Gamma^2 / 2)");
            floored("Frumkin", ratio, floor)
        }
        EquationOfState::Table { ref coverage, ref tension } => {
            let last = |values: &[f64]| values.last().copied().unwrap_or(f64::NAN);
            format!(
                "Table of {} points, to sigma / sigma_clean = {} at Gamma = {}",
                coverage.len(),
                Short(last(tension) / tension.first().unwrap_or(&f64::NAN)),
                Short(last(coverage))
            )
        }
        _ => format!("{state:?}"),
    }
}

fn solution(case: &Case, soluble: &Soluble) -> [(&'static str, String); 5] {
    let fluid = if soluble.phase == Phase::Inner { "inner" } else { "outer" };
    let unless =
        if case.initial.from.is_some() { ", unless initial.from has a solution" } else { "" };
    let number = |value: f64, meaning: &str| format!("{} ({meaning})", Short(value));
    [
        (
            "bulk concentration",
            format!("{} (C at the start, in the {fluid} fluid{unless})", given(&soluble.initial)),
        ),
        ("bulk diffusivity", number(soluble.diffusivity, "D_bulk")),
        ("adsorption rate", number(soluble.adsorption, "per unit of C")),
        ("desorption rate", number(soluble.desorption, "per unit of Gamma")),
        ("saturation", number(soluble.saturation, "the amount per area at Gamma = 1")),
    ]
}
