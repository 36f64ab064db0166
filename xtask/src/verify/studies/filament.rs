//! The contracting filament, clean and with surfactant.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "filament",
    title: "Contracting filament",
    about: "An axisymmetric filament with L/R = 3 and Oh = 0.05 contracts and oscillates in a fluid \
            of a hundredth of its density and viscosity, to t = 20 at R/h = 32.",
    body,
};

fn body(sheet: &mut Sheet) {
    let run = Run::of("filament").takes(19.0);
    let clean = ("clean", sheet.run(run.clone().clean()), Table::reference("filament_clean"));
    let laden = ("surfactant", sheet.run(run), Table::reference("filament_surfactant"));

    for (label, output, reference) in [&clean, &laden] {
        let error = output.series("z_tip").distance(&reference.series("z_tip"));
        sheet.check(format!("{label}: error of the tip's position"), error, AtMost(0.025), SHARP);
    }
    let (_, output, reference) = &laden;
    let error = output.series("z_tip_gamma").distance(&reference.series("z_tip_gamma"));
    sheet.check("surfactant: error of Gamma at the tip", error, AtMost(0.015), SHARP);

    for (title, column) in [("Tip", "z_tip"), ("Waist", "r_mid")] {
        let plot = sheet.plot(title, "t", column);
        for (label, output, reference) in [&clean, &laden] {
            plot.line(*label, output.series(column)).over(SHARP, reference.series(column));
        }
    }
    let plot = sheet.plot("Gamma at the tip and the waist", "t", "Gamma");
    for (label, column) in [("tip", "z_tip_gamma"), ("waist", "r_mid_gamma")] {
        plot.line(label, output.series(column)).over(SHARP, reference.series(column));
    }
}
