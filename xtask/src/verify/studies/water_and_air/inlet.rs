//! What an inlet lets in.

use std::f64::consts::PI;

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "inlet",
    title: "Inlets",
    about: "Liquid enters air through a hole of 12 cells in radius, with a plug or a parabolic profile. \
            In the last run the box starts empty, and the inlet's `inner` formula chooses the fluid.",
    body,
};

const PARABOLA: &str = r#"Inflow(velocity:[0,"-2 * max(1 - x^2, 0)"])"#;
const CHOSEN: &str = r#"Inflow(velocity:[0,-1],inner:"1 - x")"#;

fn body(sheet: &mut Sheet) {
    let plug = Run::of("checks/plug_jet");
    let parabola = plug.clone().set("boundaries.top", PARABOLA).set("time.end", 3);
    let chosen = plug.clone().set("boundaries.top", CHOSEN).set("initial.shapes", "[]");
    let runs = [
        ("plug", plug.clone(), PI),
        ("planar plug", plug.planar(), 1.0),
        ("parabola", parabola, PI),
        ("chosen fluid", chosen, PI),
    ];
    let curves = runs.map(|(name, run, flux)| {
        let entered = sheet
            .run(run)
            .series("phase_outflow")
            .after_start()
            .map(|t, outflow| -outflow / (t * flux));
        sheet.check(
            format!("{name}: error of the flux"),
            entered.last() - 1.0,
            Percent(1.0),
            "the given velocity",
        );
        (name, entered)
    });
    let plot = sheet.plot("Inner fluid that has entered", "t", "over the exact amount");
    for (name, entered) in curves {
        plot.line(name, entered);
    }
}
