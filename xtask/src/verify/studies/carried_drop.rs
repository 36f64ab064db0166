//! Galilean invariance at a large density ratio.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "carried_drop",
    title: "Drop carried by a uniform flow",
    about: "A drop 1000 times denser than its surroundings goes once round a periodic box, along \
            the diagonal, at R/h = 16. The radius error is that of the contour's nearest or \
            farthest point, so it takes in both a change of area and a change of shape.",
    body,
};

fn body(sheet: &mut Sheet) {
    let output = sheet.run(Run::of("carried_drop"));

    let velocity = output.history.derive(["t", "velocity_x", "velocity_y"], |[t, u, v]| {
        (t, (u - 1.0).hypot(v - 1.0) / SQRT_2)
    });
    let radius = output.history.derive(["t", "volume", "deformation"], |[t, area, deformation]| {
        (t, ((area / PI).sqrt() - 1.0).abs() + deformation)
    });
    sheet.check("error of the velocity", velocity.max(), Percent(0.5), "uniform motion");
    sheet.check("error of the radius", radius.max(), Percent(0.5), "uniform motion");

    sheet.plot("Errors", "t", "relative error").line("velocity", velocity).line("radius", radius);
    let angles = Curve::of(0.0..=TAU, |angle| angle);
    sheet
        .plot("Shape after one lap", "x", "y")
        .equal_axes()
        .dots("t = 4", output.interface.curve("x", "y"))
        .over("t = 0", angles.values().map(f64::sin_cos).collect());
}
