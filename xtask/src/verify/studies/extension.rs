//! A laden drop in weak extension: the test of Marangoni slip at unequal viscosities.

use super::prelude::*;
use crate::exact::stone_leal::Extension;

pub const STUDY: Study = Study {
    name: "extension",
    title: "Laden drop in extension",
    about: "The steady state of a drop with surfactant at Ca = 0.01 and R/h = 32, for viscosity \
            ratios (inner over outer) of 0.1, 1 and 10. Marangoni stress slows the surface to a \
            third of its clean speed, so a slip of the order of the interface's thickness would \
            shift the contrast of Gamma by about a tenth. The sides carry the unbounded flow. The \
            theory is linear in Ca, so each value is half the difference between an extension and \
            the opposite compression, which cancels the quadratic terms of shape, coverage and inertia.",
    body,
};

const THEORY: &str = "Stone and Leal";
const CAPILLARY_NUMBER: f64 = 0.01;
/// The coverage at rest in the case file, and -Gamma dsigma/dGamma there.
const COVERAGE: f64 = 0.5;
const ELASTICITY: f64 = 0.25;

fn theory(viscosity_ratio: f64, rate: f64) -> Extension {
    let marangoni_number = 10.0 * (1.0 + viscosity_ratio);
    let diffusivity = ELASTICITY / marangoni_number;
    Extension { rate, viscosity_ratio, elasticity: ELASTICITY, diffusivity }
}

fn drop(flow: &Extension) -> Run {
    // Shape and coverage both relax in a time proportional to the sum of the viscosities.
    let end = (30.0 * (1.0 + flow.viscosity_ratio)).round();
    Run::of("extension")
        .label(format!("ratio{}-Ca{}", flow.viscosity_ratio, flow.rate))
        .set("fluids.inner.viscosity", flow.viscosity_ratio)
        .set("surfactant.diffusivity", flow.diffusivity)
        .inflow(&["right", "top"], &flow.outer_flow())
        .set("time.end", end)
        .set("output.series_every", end / 40.0)
        .takes(4.0)
}

fn contrast(output: &Output) -> Curve {
    let contrast = |[t, pole, equator]: [f64; 3]| (t, (pole - equator) / COVERAGE);
    output.history.derive(["t", "pole_gamma", "equator_gamma"], contrast)
}

fn deformation(output: &Output) -> Curve {
    let deformation = |[t, pole, equator]: [f64; 3]| (t, (pole - equator) / (pole + equator));
    output.history.derive(["t", "pole", "equator"], deformation)
}

fn body(sheet: &mut Sheet) {
    let drops = [0.1, 1.0, 10.0].map(|ratio| {
        let [stretched, squeezed] = [1.0, -1.0].map(|sign| theory(ratio, sign * CAPILLARY_NUMBER));
        let outputs = [&stretched, &squeezed].map(|flow| sheet.run(drop(flow)));
        (stretched, outputs)
    });

    // The viscous drop's surface creeps at a small share of the outer flow, which magnifies the
    // second-order error of the smeared viscosity.
    compare(sheet, &drops, "Gamma contrast", contrast, Extension::gamma_contrast, 10.0);
    compare(sheet, &drops, "Deformation", deformation, Extension::deformation, f64::INFINITY);
}

/// Checks and plots the part of a quantity that is odd in the rate of strain. The limit is known
/// to be missed from the viscosity ratio `shortfall_from` on.
fn compare(
    sheet: &mut Sheet,
    drops: &[(Extension, [&Output; 2])],
    quantity: &str,
    measure: fn(&Output) -> Curve,
    predict: fn(&Extension) -> f64,
    shortfall_from: f64,
) {
    let mut histories = Vec::new();
    for (theory, [stretched, squeezed]) in drops {
        let odd = measure(stretched).combine(&measure(squeezed), |a, b| 0.5 * (a - b));
        let (ratio, exact) = (theory.viscosity_ratio, predict(theory));
        let label = format!("viscosity ratio {ratio}");
        let row = sheet.check(
            format!("{quantity}, {label}"),
            odd.last(),
            WithinPercent(3.0, exact),
            THEORY,
        );
        if ratio >= shortfall_from {
            row.shortfall();
        }
        let scaled = odd.points().iter().map(|(t, value)| (t / (1.0 + ratio), value / exact));
        histories.push((label, scaled.collect()));
    }
    let plot = sheet.plot(quantity, "t / (1 + viscosity ratio)", "computed over steady theory");
    for (label, history) in histories {
        plot.line(label, history);
    }
    plot.over(THEORY, Curve::of(0.0..=30.0, |_| 1.0));
}
