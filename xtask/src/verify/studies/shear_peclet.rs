//! The drop in shear with little or no surface diffusion.

use super::prelude::*;
use super::shear;

pub const STUDY: Study = Study {
    name: "shear_peclet",
    title: "Drop in shear: weak diffusion",
    about: "The drop in shear with an initial coverage of 0.3, at Pe = 1000 and with no diffusion \
            at all, to t = 5 at R/h = 32. Real surfactants diffuse this slowly, so diffusion cannot \
            be what holds them on the interface.",
    body,
};

const REFERENCE: &str = "shear_peclet1000";

fn drop(diffusivity: f64) -> Run {
    let state = "Langmuir(elasticity:0.2)";
    let surfactant = format!("(initial:0.3,diffusivity:{diffusivity},equation_of_state:{state})");
    shear::drop(32, 5.0).label(format!("D{diffusivity}")).set("surfactant", surfactant)
}

fn body(sheet: &mut Sheet) {
    let slow = sheet.run(drop(1e-3));
    let frozen = sheet.run(drop(0.0));

    let error = |column| shear::error(slow, REFERENCE, column);
    sheet.check("Pe = 1000: deformation error", error("deformation"), AtMost(0.008), SHARP);
    for (label, column) in shear::EXTREMES {
        sheet.check(format!("Pe = 1000: error of the {label}"), error(column), AtMost(0.02), SHARP);
    }
    shear::check_leaks(sheet, "Pe = 1000: ", &[], &[slow]);
    let least = frozen.series("gamma_min").min();
    sheet.check("no diffusion: least Gamma", least, AtLeast(0.0), "positivity");
    shear::check_leaks(sheet, "no diffusion: ", &[], &[frozen]);

    sheet
        .plot("Deformation", "t", "(L - B) / (L + B)")
        .line("Pe = 1000", slow.series("deformation"))
        .over(SHARP, Table::reference(REFERENCE).series("deformation"))
        .line("no diffusion", frozen.series("deformation"));
    shear::plot_extremes(sheet, slow, REFERENCE);
    sheet
        .plot("Gamma round the drop at t = 5", "angle from the flow, degrees", "Gamma")
        .line("Pe = 1000", shear::RAYS.gamma(slow, 5.0))
        .line("no diffusion", shear::RAYS.gamma(frozen, 5.0));
}
