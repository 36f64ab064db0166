//! The paper's expanding circle.

use super::expanding_circle::{FIRST_RADIUS, error, exact, plot_gamma};
use super::prelude::*;

pub const STUDY: Study = Study {
    name: "paper_circle",
    title: "Paper: expanding circle",
    about: "The published scheme on a circle that triples its radius, at Pe = 1. Three grids share \
            one interface thickness and one time step; the middle one has Cn = 0.75 h, and is the \
            paper's R0/h = 50 under --full.",
    body,
};

const RAYS: Rays = Rays { from: 0, to: 90, every: 3 };

fn body(sheet: &mut Sheet) {
    let (middle, step) = sheet.quick_or_full((100, 5e-4), (200, 1.25e-4));
    let grids = [middle / 2, middle, 2 * middle].map(|cells: u32| {
        let run = Run::of("expanding_circle")
            .published()
            .label(cells)
            .cells(cells, cells)
            .set("numerics.cahn", 0.75 * f64::from(cells) / f64::from(middle))
            .set("numerics.phase_peclet", 1)
            .set("time.step", step)
            .set("output.probes", RAYS.probes())
            .takes(1.5e-7 * f64::from(cells * cells) / step);
        (FIRST_RADIUS * f64::from(cells) / 2.0, sheet.run(run))
    });
    let (resolution, output) = grids[1];

    let last_errors: Curve =
        grids.iter().map(|&(cells, output)| (cells, error(output).last())).collect();
    let spread =
        output.series("gamma_max").combine(&output.series("gamma_min"), |a, b| a / b - 1.0);
    let mass = output.surfactant_error();
    sheet.check("surfactant mass error", mass.max_abs(), AtMost(1e-6), "the paper's figure");
    sheet.claim(
        format!("Gamma follows R0/R: error at R0/h = {resolution}"),
        error(output).max(),
        Percent(2.0),
    );
    sheet.claim("Gamma stays uniform: its spread", spread.max(), Percent(2.0));
    sheet.claim(
        "second order at a fixed thickness: order at t = 1",
        -last_errors.exponent(),
        AtLeast(1.8),
    );

    plot_gamma(sheet, output);
    sheet
        .plot("Surfactant mass", "t", "relative change")
        .line(format!("R0/h = {resolution}"), mass);
    let second_order =
        last_errors.map(|cells, _| last_errors.first() * (grids[0].0 / cells).powi(2));
    sheet
        .plot("Convergence at a fixed thickness", "R0/h", "relative error of Gamma at t = 1")
        .scales(Log, Log)
        .marks("published scheme", last_errors)
        .over("second order", second_order);
    let times = [0.0, 0.5, 1.0];
    let plot = sheet.plot("Interface", "x", "y").equal_axes();
    for t in times {
        let angles = Curve::of(0.0..=90.0, f64::to_radians);
        let radius = FIRST_RADIUS + t;
        let circle = angles.values().map(|angle| (radius * angle.cos(), radius * angle.sin()));
        plot.line(format!("t = {t}"), RAYS.shape(output, t)).over(EXACT, circle.collect());
    }
    let plot = sheet.plot("Gamma along the interface", "angle, degrees", "Gamma");
    for t in times {
        plot.line(format!("t = {t}"), RAYS.gamma(output, t))
            .over(EXACT, Curve::of(0.0..=90.0, |_| exact(t)));
    }
}
