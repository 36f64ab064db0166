//! Dilution of surfactant on a growing circle.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "expanding_circle",
    title: "Expanding circle",
    about: "A circle triples its radius in a prescribed radial flow, at R0/h = 50. Gamma must stay \
            uniform and fall as R0/R.",
    body,
};

pub const FIRST_RADIUS: f64 = 0.5;
const FIRST_GAMMA: f64 = 0.5;

fn body(sheet: &mut Sheet) {
    let output = sheet.run(Run::of("expanding_circle"));

    sheet.check("error of Gamma", error(output).max(), Percent(0.1), "Gamma0 R0/R");

    plot_gamma(sheet, output);
    sheet.plot("Error", "t", "largest relative error of Gamma").line("R0/h = 50", error(output));
}

pub fn exact(t: f64) -> f64 {
    FIRST_GAMMA * FIRST_RADIUS / (FIRST_RADIUS + t)
}

/// The largest relative error of Gamma on the circle, against time.
pub fn error(output: &Output) -> Curve {
    output.history.derive(["t", "gamma_min", "gamma_max"], |[t, least, most]| {
        (t, largest([least, most].map(|gamma| (gamma / exact(t) - 1.0).abs())))
    })
}

pub fn plot_gamma(sheet: &mut Sheet, output: &Output) {
    sheet
        .plot("Dilution", "t", "Gamma")
        .line("least on the circle", output.series("gamma_min"))
        .line("largest on the circle", output.series("gamma_max"))
        .over("Gamma0 R0/R", Curve::of(0.0..=1.0, exact));
}
