//! The drop in shear, clean and with surfactant.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "shear",
    title: "Drop in shear",
    about: "A planar drop between sliding walls at Re = 10 and Ca = 0.1, to t = 20 at R/h = 32, \
            clean and with an initial coverage of 0.6. The volume and the surfactant are measured \
            on the contour, so anything that leaks into the bulk counts as lost.",
    body,
};

pub const RAYS: Rays = Rays { from: 0, to: 360, every: 4 };

/// The drop with surfactant.
pub fn drop(resolution: u32, end: f64) -> Run {
    Run::of("shear_drop")
        .label(resolution)
        .cells(12 * resolution, 4 * resolution)
        .set("time.end", end)
        .set("output.probes", RAYS.probes())
        .takes(0.82 * end * relative_cost(resolution))
}

fn body(sheet: &mut Sheet) {
    let clean = sheet.run(drop(32, 20.0).clean());
    let laden = sheet.run(drop(32, 20.0));

    for (label, output, file) in
        [("clean", clean, "shear_clean"), ("surfactant", laden, "shear_surfactant")]
    {
        let error = error(output, file, "deformation");
        sheet.check(format!("{label}: deformation error"), error, AtMost(0.008), SHARP);
    }
    for (label, column) in EXTREMES {
        let error = error(laden, "shear_surfactant", column);
        sheet.check(format!("surfactant: error of the {label}"), error, AtMost(0.012), SHARP);
    }
    check_leaks(sheet, "", &[clean], &[laden]);

    plot_against_references(sheet, clean, laden);
    plot_extremes(sheet, laden, "shear_surfactant");
    sheet
        .plot("Gamma round the drop at t = 9", "angle from the flow, degrees", "Gamma")
        .line("surfactant", RAYS.gamma(laden, 9.0))
        .over(SHARP, reference_gamma());
    sheet
        .plot("Drift on the contour", "t", "relative change")
        .line("volume, clean", clean.series("volume").drift())
        .line("volume, surfactant", laden.series("volume").drift())
        .line("surfactant", laden.series("interface_surfactant").drift());
}

/// The names and columns of the extremes of Gamma.
pub const EXTREMES: [(&str, &str); 2] =
    [("least Gamma", "gamma_min"), ("largest Gamma", "gamma_max")];

/// The largest difference of a column from its namesake in a reference file.
pub fn error(output: &Output, file: &str, column: &str) -> f64 {
    output.series(column).distance(&Table::reference(file).series(column))
}

/// Checks that the contour keeps its volume in all the runs, and its surfactant in the laden ones.
pub fn check_leaks(sheet: &mut Sheet, prefix: &str, clean: &[&Output], laden: &[&Output]) {
    let drift = |output: &Output, column| output.series(column).drift().max_abs();
    let volume = largest(clean.iter().chain(laden).map(|output| drift(output, "volume")));
    let surfactant = largest(laden.iter().map(|output| drift(output, "interface_surfactant")));
    sheet.check(format!("{prefix}drift of the volume"), volume, Percent(0.2), CONSERVATION);
    sheet.check(format!("{prefix}drift of the surfactant"), surfactant, Percent(0.5), CONSERVATION);
}

/// Plots the deformation in time and the shape at t = 9.
pub fn plot_against_references(sheet: &mut Sheet, clean: &Output, laden: &Output) {
    let drops = [("clean", clean), ("surfactant", laden)];
    let plot = sheet.plot("Deformation", "t", "(L - B) / (L + B)");
    for (label, output) in drops {
        let reference = Table::reference(&format!("shear_{label}"));
        plot.line(label, output.series("deformation")).over(SHARP, reference.series("deformation"));
    }
    let plot = sheet.plot("Shape at t = 9", "x", "y").equal_axes();
    for (label, output) in drops {
        let reference = Table::reference(&format!("shear_{label}_interface_t9"));
        plot.line(label, RAYS.shape(output, 9.0)).over(SHARP, reference.curve("x", "y"));
    }
}

pub fn plot_extremes(sheet: &mut Sheet, output: &Output, file: &str) {
    let plot = sheet.plot("Extremes of Gamma", "t", "Gamma");
    for (label, column) in EXTREMES {
        plot.line(label, output.series(column)).over(SHARP, Table::reference(file).series(column));
    }
}

/// The reference's Gamma against the angle at t = 9.
pub fn reference_gamma() -> Curve {
    let by_angle = |[x, y, gamma]: [f64; 3]| (y.atan2(x).to_degrees().rem_euclid(360.0), gamma);
    let reference = Table::reference("shear_surfactant_interface_t9");
    let mut points = reference.derive(["x", "y", "gamma"], by_angle).points().to_vec();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.into_iter().collect()
}
