//! Cases that nobody chose.

use super::super::prelude::*;
use super::FROM_NOWHERE;
use super::random_case::{FIRST_WALLED, RandomCase, random_case};

pub const STUDY: Study = Study {
    name: "regimes",
    title: "Random regimes",
    about: "160 seeded random cases (720 under --full) of 8 to 13 cells per radius: all geometries and \
            sides, contact angles, drops, pairs, caps and layers, Oh from 0.002 to 10, ratios from 0.001 to \
            1000, Bond numbers to 3, launched drops, following frames, and insoluble and soluble \
            surfactant. A further 60 (400) have solids, slip, hysteresis, microscopic lengths, varying angles and \
            fully wetted walls. Each must finish. The energy gained is the most by which the kinetic, surface \
            and potential energy exceed what was there or has been supplied, over all the energy \
            in play. The solver's own warning also counts what viscosity has dissipated.",
    body,
};

fn relative_gain(output: &Output) -> f64 {
    let gain =
        output.budget.derive(["t", "residual", "dissipated"], |[t, residual, dissipated]| {
            (t, residual - dissipated)
        });
    let most = |column: &str| output.budget.series(column).max_abs();
    gain.max() / ["surface", "kinetic", "dissipated", "supplied"].map(most).iter().sum::<f64>()
}

fn body(sheet: &mut Sheet) {
    let [plain, walled] = sheet.quick_or_full([160, 60], [720, 400]);
    let numbers = (0..plain).chain(FIRST_WALLED..FIRST_WALLED + walled);
    let cases: Vec<RandomCase> = numbers.map(random_case).collect();
    check_conservation(sheet, &cases);
    if !sheet.is_full() {
        return check_energy(sheet, &cases, "", Shortfall::None);
    }
    // Among the further cases is a drop that drains through the open side which cuts it. Among those with walls are
    // films of under a cell, whose energy the grid misjudges.
    let (plain, walled) = cases.split_at(plain as usize);
    check_energy(sheet, plain, "", Shortfall::Open);
    check_energy(sheet, walled, ", with solids or wall laws", Shortfall::Both);
}

/// In which boxes the energy is a known shortfall.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortfall {
    None,
    Open,
    Both,
}

/// A solid may cover the whole drop, and an error cannot be relative to nothing.
fn has_drop(output: &Output) -> bool {
    output.series("volume").max() != 0.0
}

/// `which` tells the cases apart from others of the study.
pub fn check_energy(sheet: &mut Sheet, cases: &[RandomCase], which: &str, shortfall: Shortfall) {
    let gain = |case: &RandomCase| {
        let output = sheet.run(case.run.clone());
        if has_drop(output) { relative_gain(output) } else { 0.0 }
    };
    let gains: Vec<f64> = cases.iter().map(gain).collect();
    for (name, is_open) in [("closed", false), ("open", true)] {
        let chosen = cases.iter().zip(&gains).filter(|(case, _)| case.has_open_side == is_open);
        let name = format!("{name} boxes{which}: energy gained");
        let row =
            sheet.check(name, largest(chosen.map(|(_, &gain)| gain)), Percent(3.0), "no source");
        if shortfall == Shortfall::Both || (shortfall == Shortfall::Open && is_open) {
            row.shortfall();
        }
    }
    let plot = sheet.plot(format!("Energy gained{which}"), "case", "share of the energy");
    plot.dots("cases", (0..).map(f64::from).zip(gains).collect());
}

pub fn check_conservation(sheet: &mut Sheet, cases: &[RandomCase]) {
    let outputs: Vec<&Output> = cases.iter().map(|case| sheet.run(case.run.clone())).collect();
    let worst = |measure: fn(&Output) -> f64| largest(outputs.iter().map(|output| measure(output)));
    let phase = worst(|output| if has_drop(output) { output.phase_error().max_abs() } else { 0.0 });
    let surfactant = worst(|output| match output.series("surfactant_mass").first() {
        0.0 => 0.0,
        _ => output.surfactant_error().max_abs(),
    });
    sheet.check("phase mass error", phase, AtMost(1e-11), CONSERVATION);
    sheet.check("surfactant mass error", surfactant, AtMost(1e-11), CONSERVATION);
    let warnings = outputs.iter().map(|output| output.warnings_of(FROM_NOWHERE)).sum();
    sheet.check("warnings that energy has appeared", warnings, Exactly(0.0), "no source");
}
