//! The textbook cases again, with the finest cells only where they are needed.

use super::super::prelude::*;
use super::super::{rising_bubble, shear};
use super::check_masses;

pub const STUDY: Study = Study {
    name: "refined",
    title: "Refinement: from a coarse base",
    about: "The laden drop in shear, the laden filament and Hysing's first bubble, from a base grid \
            8 times coarser than their own, with the same finest cell. Each error is divided by \
            that of the uniform grid. The drop has half the default tolerance, since its walls set the \
            scale of speed. The bubble in a tank of 32 radii starts from 64 by 64 cells; \
            its reference is the uniform grid of a million cells.",
    body,
};

const UNIFORM: &str = "the uniform grid";

fn body(sheet: &mut Sheet) {
    let mut pair = |run: Run, [x, y]: [u32; 2], tolerance: f64| {
        [
            sheet.run(run.clone().refined(x, y, 3).set("refinement.tolerance", tolerance)),
            sheet.run(run),
        ]
    };
    let drops = pair(shear::drop(32, 20.0), [48, 16], 0.001);
    let filaments = pair(Run::of("filament").takes(19.0), [20, 32], 0.002);
    let bubbles = pair(Run::of("rising_bubble").takes(2.0), [8, 32], 0.002);
    let tank = sheet.run(Run::of("bubble_in_tank").takes(6.0));

    let mut compare = |name: &str, outputs: [&Output; 2], error: &dyn Fn(&Output) -> f64| {
        let [refined, uniform] = outputs.map(|output| error(output).abs());
        sheet.check(
            format!("{name}, over the uniform grid's"),
            refined / uniform,
            AtMost(1.5),
            UNIFORM,
        );
    };
    for (name, column) in [("deformation", "deformation"), shear::EXTREMES[0], shear::EXTREMES[1]] {
        let error = |output: &Output| shear::error(output, "shear_surfactant", column);
        compare(&format!("shear: error of the {name}"), drops, &error);
    }
    for (name, column) in [("the tip's position", "z_tip"), ("Gamma at the tip", "z_tip_gamma")] {
        let error = |output: &Output| shear::error(output, "filament_surfactant", column);
        compare(&format!("filament: error of {name}"), filaments, &error);
    }
    compare("bubble: error of the centroid", bubbles, &|output| {
        output.series("centroid_y").at(3.0) - rising_bubble::CENTROID
    });
    compare("bubble: error of the peak velocity", bubbles, &|output| {
        output.series("velocity_y").max() - rising_bubble::PEAK_VELOCITY
    });
    let speed = tank.series("velocity_y");
    sheet.check("tank: speed at t = 10", speed.at(10.0), WithinPercent(0.5, 1.124), UNIFORM);
    check_masses(sheet, &[drops[0], filaments[0], bubbles[0], tank]);

    let plot = sheet.plot("Refined less uniform", "t", "difference");
    for (label, [refined, uniform], column) in [
        ("shear: deformation", drops, "deformation"),
        ("filament: tip", filaments, "z_tip"),
        ("bubble: centroid", bubbles, "centroid_y"),
    ] {
        plot.line(label, refined.series(column).combine(&uniform.series(column), |a, b| a - b));
    }
    sheet.plot("Bubble in a tank", "t", "speed").line("refined", speed);
}
