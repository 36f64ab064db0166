//! Cases that nobody chose.

use super::super::prelude::*;
use super::FROM_NOWHERE;
use super::random_case::random_case;

pub const STUDY: Study = Study {
    name: "regimes",
    title: "Random regimes",
    about: "240 seeded random cases (1000 under --full) of 8 to 13 cells per radius: all geometries and \
            sides, contact angles, drops, pairs, caps and layers, Oh from 0.002 to 10, ratios from 0.001 to \
            1000, Bond numbers to 3, launched drops, following frames, and insoluble and soluble \
            surfactant. Each must finish. The energy gained is the largest residual of budget.csv, \
            over the initial surface energy plus all that has moved, been dissipated or been supplied.",
    body,
};

fn relative_gain(output: &Output) -> f64 {
    let most = |column: &str| output.budget.series(column).max_abs();
    output.energy_gained()
        / ["surface", "kinetic", "dissipated", "supplied"].map(most).iter().sum::<f64>()
}

fn body(sheet: &mut Sheet) {
    let outputs: Vec<&Output> =
        (0..sheet.quick_or_full(240, 1000)).map(|number| sheet.run(random_case(number))).collect();
    let worst = |measure: fn(&Output) -> f64| largest(outputs.iter().map(|output| measure(output)));
    let phase = worst(|output| output.phase_error().max_abs());
    let surfactant = worst(|output| match output.series("surfactant_mass").first() {
        0.0 => 0.0,
        _ => output.surfactant_error().max_abs(),
    });
    sheet.check("phase mass error", phase, AtMost(1e-11), CONSERVATION);
    sheet.check("surfactant mass error", surfactant, AtMost(1e-11), CONSERVATION);
    sheet.check("energy gained", worst(relative_gain), Percent(2.0), "no source");
    let warnings = outputs.iter().map(|output| output.warnings_of(FROM_NOWHERE)).sum();
    sheet.check("warnings that energy has appeared", warnings, Exactly(0.0), "no source");

    let gains = (0..).map(f64::from).zip(outputs.iter().map(|output| relative_gain(output)));
    sheet.plot("Energy gained", "case", "share of the energy").dots("cases", gains.collect());
}
