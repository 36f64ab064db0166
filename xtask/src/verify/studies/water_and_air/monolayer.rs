//! Surfactant on a nearly inviscid liquid.

use super::super::prelude::*;
use super::{AIR, TENSION, WATER};
use crate::exact::monolayer::{Fluid, Monolayer};

pub const STUDY: Study = Study {
    name: "monolayer",
    title: "Monolayers",
    about: "A passive, uniform coverage is carried 25 times round a periodic box. A capillary wave, at \
            64 cells per wavelength, and a water drop of 1 mm radius in air, at R/h = 32, ring down \
            under an insoluble monolayer; E is its Gibbs elasticity over the tension. The Stokes \
            layer under it is about 1.5 cells thick. The first quarter of each run is left out, since \
            the start excites other modes.",
    body,
};

const MODE: &str = "exact linear mode";
const RADIUS: f64 = 1e-3;

/// At a coverage of 0.5, the tension is `tension` and the elasticity `share` of that.
fn covered(run: Run, tension: f64, share: f64) -> Run {
    run.label(format!("E{share}"))
        .set("fluids.surface_tension", tension * (1.0 + share))
        .set("surfactant.equation_of_state.elasticity", 2.0 * share / (1.0 + share))
}

fn body(sheet: &mut Sheet) {
    let passive = sheet.run(Run::of("checks/passive_coverage").takes(10.0));
    let errors = ["gamma_min", "gamma_max"]
        .map(|column| passive.series(column).map(|_, gamma| gamma / 0.5 - 1.0));
    sheet.check(
        "passive coverage: error",
        largest(errors.iter().map(Curve::max_abs)),
        Percent(1.0),
        "uniform motion",
    );
    let [least, most] = errors;
    sheet
        .plot("Passive coverage", "t", "relative error")
        .line("least", least)
        .line("largest", most);

    let shares = [0.1, 0.2, 0.5, 2.0];
    let (inner, outer) =
        (Fluid { density: 1.0, viscosity: 0.01 }, Fluid { density: 1e-3, viscosity: 1e-4 });
    let wave = |elasticity: f64| -Monolayer { inner, outer, tension: 1.0, elasticity }.wave().re;
    let waves = shares.map(|share| {
        let level =
            sheet.run(covered(Run::of("checks/monolayer_wave"), 1.0, share)).series("level");
        level.within(10.0..=40.0).ringing()[0]
    });
    compare(sheet, "wave", shares.into_iter().zip(waves).collect(), wave);

    // In units of the radius, the water's density and the tension.
    let time = (WATER.density * RADIUS.powi(3) / TENSION).sqrt();
    let [inner, outer] = [WATER, AIR].map(|fluid| Fluid {
        density: fluid.density / WATER.density,
        viscosity: fluid.viscosity * RADIUS / (TENSION * time),
    });
    let drop =
        |elasticity: f64| -Monolayer { inner, outer, tension: 1.0, elasticity }.drop().re / time;
    let drops = shares.map(|share| {
        let output =
            sheet.run(covered(Run::of("checks/monolayer_drop"), TENSION, share).takes(3.0));
        let mode = output
            .history
            .derive(["t", "pole", "equator"], |[t, pole, equator]| (t, pole - equator));
        mode.within(0.02..=0.08).ringing()[0]
    });
    compare(sheet, "drop", shares.into_iter().zip(drops).collect(), drop);
}

/// `dampings` and `exact` are functions of E.
fn compare(sheet: &mut Sheet, name: &str, dampings: Curve, exact: impl Fn(f64) -> f64) {
    for &(share, damping) in dampings.points() {
        let row = sheet.check(
            format!("{name}, E = {share}: damping"),
            damping,
            WithinPercent(5.0, exact(share)),
            MODE,
        );
        // Here the elastic wave resonates with the capillary one, and its own Stokes layer decides.
        if name == "wave" && share == 0.1 {
            row.shortfall();
        }
    }
    let theory = Curve::of(-1.3..=0.4, |decades| 10_f64.powf(decades));
    sheet
        .plot(format!("Damping of the {name}"), "E", "rate")
        .scales(Log, Linear)
        .dots("computed", dampings)
        .over(MODE, theory.values().map(|share| (share, exact(share))).collect());
}
