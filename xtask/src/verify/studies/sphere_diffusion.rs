//! Diffusion on a resting sphere.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "sphere_diffusion",
    title: "Diffusion on a sphere",
    about: "Gamma = (1 - exp(-2 D t) cos(theta)) / 2 on the unit sphere, to t = 2 at R/h = 50 with \
            dt = 0.01, which is 100 times the explicit limit for D = 1.",
    body,
};

const RAYS: Rays = Rays { from: -90, to: 90, every: 5 };

pub fn sphere(diffusivity: f64) -> Run {
    Run::of("sphere_diffusion")
        .label(format!("D{diffusivity}"))
        .set("surfactant.diffusivity", diffusivity)
        .set("output.series_every", 0.04)
        .set("output.probes", RAYS.probes())
}

fn body(sheet: &mut Sheet) {
    for diffusivity in [0.1, 1.0] {
        let output = sheet.run(sphere(diffusivity));
        let error = error(output, diffusivity);
        let name = format!("D = {diffusivity}: error of Gamma");
        sheet.check(name, error.max(), AtMost(5e-4), EXACT);
        plot_profiles(sheet, output, diffusivity);
        sheet
            .plot(format!("Error, D = {diffusivity}"), "t", "largest error of Gamma")
            .line("R/h = 50", error);
    }
}

fn exact(diffusivity: f64, t: f64, theta_degrees: f64) -> f64 {
    0.5 * (1.0 - (-2.0 * diffusivity * t).exp() * theta_degrees.to_radians().cos())
}

/// Gamma against the polar angle: computed, and exact.
pub fn profiles(output: &Output, diffusivity: f64, t: f64) -> (Curve, Curve) {
    let by_latitude = RAYS.gamma(output, t);
    let points = by_latitude.points().iter().rev();
    let computed: Curve = points.map(|&(latitude, gamma)| (90.0 - latitude, gamma)).collect();
    let exact = computed.map(|theta, _| exact(diffusivity, t, theta));
    (computed, exact)
}

/// The largest error on the sphere, against time.
pub fn error(output: &Output, diffusivity: f64) -> Curve {
    output.series("t").map(|t, _| {
        let (computed, exact) = profiles(output, diffusivity, t);
        computed.distance(&exact)
    })
}

pub fn plot_profiles(sheet: &mut Sheet, output: &Output, diffusivity: f64) {
    let plot = sheet.plot(format!("Profiles, D = {diffusivity}"), "polar angle, degrees", "Gamma");
    for t in [0.2, 0.4, 0.8, 1.2, 2.0] {
        let (computed, exact) = profiles(output, diffusivity, t);
        plot.line(format!("t = {t}"), computed).over(EXACT, exact);
    }
}
