//! The paper's diffusion on a sphere.

use super::prelude::*;
use super::sphere_diffusion::{error, plot_profiles, profiles, sphere};

pub const STUDY: Study = Study {
    name: "paper_sphere",
    title: "Paper: diffusion on a sphere",
    about: "The published scheme for D = 0.1, 1 and 10, at the paper's R/h = 50 under --full. For \
            D = 1 and 10 the step is the paper's, ten times the explicit limit h²/(4 D).",
    body,
};

fn body(sheet: &mut Sheet) {
    let resolution: u32 = sheet.quick_or_full(25, 50);
    let runs = [(0.1, 2.0), (1.0, 2.0), (10.0, 1.0)].map(|(diffusivity, end): (f64, f64)| {
        let explicit_limit = 0.25 / (diffusivity.max(1.0) * f64::from(resolution * resolution));
        let step = 10.0 * explicit_limit;
        let run = sphere(diffusivity)
            .published()
            .label(resolution)
            .cells(2 * resolution, 4 * resolution)
            .set("time.step", step)
            .set("time.end", end)
            .takes(1.2e-6 * f64::from(resolution * resolution) * end / step);
        (diffusivity, sheet.run(run))
    });

    let mass = largest(runs.map(|(_, output)| output.surfactant_error().max_abs()));
    sheet.check("surfactant mass error", mass, AtMost(1e-5), "the paper's bound");
    for (diffusivity, output) in runs {
        let statement =
            format!("D = {diffusivity} follows the exact solution: error at R/h = {resolution}");
        sheet.claim(statement, error(output, diffusivity).max(), AtMost(0.02));
    }
    for (diffusivity, output) in &runs[1..] {
        let range = output.series("gamma_max").combine(&output.series("gamma_min"), |a, b| a - b);
        let statement =
            format!("D = {diffusivity} is stable at 10 explicit steps: later range of Gamma");
        sheet.claim(statement, range.within(0.04..=2.0).max(), AtMost(1.0));
    }

    plot_profiles(sheet, runs[1].1, runs[1].0);
    let plot = sheet.plot("Profiles at t = 1", "polar angle, degrees", "Gamma");
    for (diffusivity, output) in runs {
        let (computed, exact) = profiles(output, diffusivity, 1.0);
        plot.line(format!("D = {diffusivity}"), computed).over(EXACT, exact);
    }
    let plot = sheet.plot("Surfactant mass", "t", "relative change");
    for (diffusivity, output) in runs {
        plot.line(format!("D = {diffusivity}"), output.surfactant_error());
    }
}
