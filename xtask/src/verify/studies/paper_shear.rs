//! The paper's drop in shear.

use super::prelude::*;
use super::shear::{self, RAYS};

pub const STUDY: Study = Study {
    name: "paper_shear",
    title: "Paper: drop in shear",
    about: "The published scheme on the drop in shear: at the paper's R/h = 64 and step to t = 20 \
            under --full, and otherwise at R/h = 32 to t = 10. The scheme overstates the deformation, so its \
            own value at t = 9 is the check, and the sharp-interface solution is drawn for scale.",
    body,
};

fn body(sheet: &mut Sheet) {
    let (resolution, step, end, seconds) =
        sheet.quick_or_full((32, 1e-3, 10.0, 90.0), (64, 5e-4, 20.0, 1400.0));
    let run = shear::drop(resolution, end).published().set("time.step", step).takes(seconds);
    let clean = sheet.run(run.clone().clean());
    let laden = sheet.run(run);

    let deformation = laden.series("deformation");
    let tolerance = sheet.quick_or_full(0.006, 0.003);
    let name = format!("surfactant: deformation at t = 9, R/h = {resolution}");
    sheet.check(
        name,
        deformation.at(9.0),
        Within(tolerance, 0.303),
        "a separate code of this scheme, R/h = 64",
    );
    let mass = laden.surfactant_error();
    sheet.check("surfactant mass error", mass.max_abs(), AtMost(2e-5), "the paper's bound");
    let gain = deformation.at(9.0) / clean.series("deformation").at(9.0);
    sheet.claim("surfactant adds deformation: laden over clean at t = 9", gain, Above(1.0));
    for (label, output) in [("clean", clean), ("surfactant", laden)] {
        let curve = output.series("deformation");
        let statement = format!("{label}: the deformation overshoots: peak over last");
        sheet.claim(statement, curve.max() / curve.last(), AtLeast(1.01));
    }
    let tips = laden.series("gamma_max");
    sheet.claim(
        format!("Gamma at the tips recedes: t = 3 over t = {end}"),
        tips.at(3.0) / tips.at(end),
        Above(1.0),
    );

    shear::plot_against_references(sheet, clean, laden);
    sheet
        .plot("Mass", "t", "relative change")
        .line("surfactant", mass)
        .line("inner fluid", laden.phase_error());
    let plot = sheet.plot("Gamma round the drop", "angle from the flow, degrees", "Gamma");
    for t in [1.0, 3.0, 6.0, end, 9.0] {
        plot.line(format!("t = {t}"), RAYS.gamma(laden, t));
    }
    plot.over("sharp interface, t = 9", shear::reference_gamma());
    let plot = sheet.plot("Shape with surfactant", "x", "y").equal_axes();
    for t in [3.0, end] {
        plot.line(format!("t = {t}"), RAYS.shape(laden, t));
    }
}
