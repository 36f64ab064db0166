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
    let cases: Vec<RandomCase> = {
        let [plain, walled] = sheet.quick_or_full([160, 60], [720, 400]);
        (0..plain).chain(FIRST_WALLED..FIRST_WALLED + walled).map(random_case).collect()
    };
    // Among the further cases is a drop that drains through the open side which cuts it.
    let is_full = sheet.is_full();
    check_all(sheet, &cases, is_full);
}

/// With `falls_short`, the energy in open boxes is a known shortfall.
pub fn check_all(sheet: &mut Sheet, cases: &[RandomCase], falls_short: bool) {
    let outputs: Vec<&Output> = cases.iter().map(|case| sheet.run(case.run.clone())).collect();
    let worst = |measure: fn(&Output) -> f64| largest(outputs.iter().map(|output| measure(output)));
    // A solid may cover the whole drop, and an error cannot be relative to nothing.
    let phase = worst(|output| match output.series("volume").max() {
        0.0 => 0.0,
        _ => output.phase_error().max_abs(),
    });
    let surfactant = worst(|output| match output.series("surfactant_mass").first() {
        0.0 => 0.0,
        _ => output.surfactant_error().max_abs(),
    });
    sheet.check("phase mass error", phase, AtMost(1e-11), CONSERVATION);
    sheet.check("surfactant mass error", surfactant, AtMost(1e-11), CONSERVATION);
    for (name, is_open) in [("closed", false), ("open", true)] {
        let chosen = cases.iter().zip(&outputs).filter(|(case, _)| case.has_open_side == is_open);
        let gain = largest(chosen.map(|(_, output)| relative_gain(output)));
        let name = format!("{name} boxes: energy gained");
        let row = sheet.check(name, gain, Percent(3.0), "no source");
        if is_open && falls_short {
            row.shortfall();
        }
    }
    let warnings = outputs.iter().map(|output| output.warnings_of(FROM_NOWHERE)).sum();
    sheet.check("warnings that energy has appeared", warnings, Exactly(0.0), "no source");

    let gains = (0..).map(f64::from).zip(outputs.iter().map(|output| relative_gain(output)));
    sheet.plot("Energy gained", "case", "share of the energy").dots("cases", gains.collect());
}
