//! The paper's comparison of spurious currents.

use super::prelude::*;
use super::resting_drop::{self, RATIOS};

pub const STUDY: Study = Study {
    name: "paper_currents",
    title: "Paper: spurious currents",
    about: "The largest speed round a resting drop at t = 3 with the paper's two capillary forces, \
            FECSF and CSF, at the paper's R/h = 64 and step under --full and at R/h = 32 otherwise. \
            The ratio is that of both density and viscosity, outer over inner. A quarter of the \
            drop is computed.",
    body,
};

/// The forces as the case file and the paper name them.
const FORCES: [(&str, &str); 2] = [("Fecsf", "FECSF"), ("Csf", "CSF")];
const THICKNESSES: [f64; 3] = [0.5, 0.75, 1.0];

/// The largest speed against time.
fn speed(sheet: &mut Sheet, force: &str, cahn: f64, ratio: f64) -> Curve {
    let (resolution, step, seconds) = sheet.quick_or_full((32, 1e-3, 2.0), (64, 2.5e-4, 30.0));
    let run = resting_drop::drop(ratio)
        .published()
        .label(format!("{resolution}-{force}-Cn{cahn}"))
        .set("domain.lower", "[0,0]")
        .set("boundaries.bottom", "Symmetry")
        .cells(2 * resolution, 2 * resolution)
        .set("numerics.capillary", force)
        .set("numerics.cahn", cahn)
        .set("time.step", step)
        .set("time.end", 3)
        .set("output.series_every", 0.02)
        .takes(seconds);
    sheet.run(run).series("max_speed")
}

fn body(sheet: &mut Sheet) {
    let by_thickness =
        FORCES.map(|(force, _)| THICKNESSES.map(|cahn| speed(sheet, force, cahn, 0.1)));
    let by_ratio =
        FORCES.map(|(force, _)| RATIOS.map(|ratio| speed(sheet, force, 0.75, ratio).last()));

    let [fecsf, csf] = &by_thickness;
    let quotient = |i: usize| fecsf[i].last() / csf[i].last();
    sheet.claim("FECSF is quieter at Cn = 0.5 h: FECSF over CSF", quotient(0), Below(1.0));
    sheet.claim("FECSF is quieter at Cn = 0.75 h: FECSF over CSF", quotient(1), Below(1.0));
    sheet.claim("CSF is quieter at Cn = h: FECSF over CSF", quotient(2), Above(1.0));
    let [fecsf, csf] = by_ratio;
    sheet.claim("FECSF is quieter at ratio 0.01: FECSF over CSF", fecsf[2] / csf[2], Below(1.0));
    sheet.claim("FECSF hardly grows: ratio 0.01 over ratio 1", fecsf[2] / fecsf[0], AtMost(2.0));
    sheet.claim("CSF grows markedly: ratio 0.01 over ratio 1", csf[2] / csf[0], AtLeast(2.0));

    let plot = sheet.plot("Speed at ratio 0.1", "t", "largest speed").scales(Linear, Log);
    for (i, cahn) in THICKNESSES.iter().enumerate() {
        for ((_, force), speeds) in FORCES.iter().zip(&by_thickness) {
            plot.line(format!("{force}, Cn = {cahn} h"), speeds[i].clone());
        }
    }
    let plot = sheet.plot("Last speed at Cn = 0.75 h", "ratio", "largest speed").scales(Log, Log);
    for ((_, force), speeds) in FORCES.iter().zip(by_ratio) {
        plot.marks(*force, RATIOS.into_iter().zip(speeds).collect());
    }
}
