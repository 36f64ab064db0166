//! Features that are a hundred times smaller than their drop or bubble. All run under `--full` alone.

use super::super::prelude::*;
use super::check_masses;

pub const BURSTING: Study = Study {
    name: "bursting_bubble",
    title: "Refinement: bursting bubble",
    about: "A bubble bursts at La = 5000 and Bo = 0.03, with a finest cell of 1/256 of its radius, and \
            then of 1/512. The jet's speed is that of its tip, from one radius below the pool's \
            surface up to it, in units of sqrt(sigma / (rho R)). The fit is that of Deike et al. \
            (2018), about which their own results scatter by tens of percent.",
    body: bursting,
};

pub const LONG_BUBBLE: Study = Study {
    name: "long_bubble",
    title: "Refinement: long bubble in a tube",
    about: "A bubble at Ca = 0.005 on the liquid's mean speed, and Re = 10. Its film starts a fifth too \
            thick, and is measured at the bubble's middle after two radii of travel. The reference is \
            a sharp-interface solution of Stokes flow by finite elements, from \
            comphy-lab/bretherton-drops-bubbles-fem.",
    body: long_bubble,
};

pub const TIP_STREAMING: Study = Study {
    name: "tip_streaming",
    title: "Refinement: tip streaming",
    about: "A drop with a coverage of 0.04 in an extension at Ca = 0.16, with a finest cell of 1/256 of \
            its radius, and then of 1/512. The thread's radius is taken 3.5 radii from the drop's \
            centre, when its tip is at 4.4.",
    body: tip_streaming,
};

/// The case with its own 6 levels, and with one more.
fn with_one_more_level<'a>(sheet: &mut Sheet<'a>, run: &Run) -> [&'a Output; 2] {
    let finer = run.clone().label("finer").set("refinement.levels", 7).takes(3.0 * run.seconds);
    [sheet.run(run.clone()), sheet.run(finer)]
}

/// Deike's fit, `Ca = 19 ((1 + 2.2 Bo) La (500^(-1/2) - La^(-1/2)))^(-3/4)`, times `sqrt(La)`.
fn jet_speed(laplace: f64, bond: f64) -> f64 {
    let excess = laplace * (500f64.sqrt().recip() - laplace.sqrt().recip());
    19.0 * ((1.0 + 2.2 * bond) * excess).powf(-0.75) * laplace.sqrt()
}

fn bursting(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    let outputs = with_one_more_level(sheet, &Run::of("bursting_bubble").takes(100.0));
    // The probe starts four radii below the surface.
    let [coarse, fine] =
        outputs.map(|output| output.history.curve("tip", "t").within(3.0..=4.0).slope().recip());
    sheet.check(
        "speed of the jet",
        fine,
        WithinPercent(25.0, jet_speed(5000.0, 0.03)),
        "Deike's fit",
    );
    sheet.check("its change with one more level", fine / coarse - 1.0, Percent(5.0), "convergence");
    check_masses(sheet, &outputs);
    let height = |output: &Output| output.series("tip").map(|_, tip| tip - 4.0);
    sheet
        .plot("The surface on the axis", "t", "height")
        .line("6 levels", height(outputs[0]))
        .line("7 levels", height(outputs[1]));
}

fn long_bubble(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    let output = sheet.run(Run::of("checks/long_bubble").takes(100.0));
    let film = output.series("middle").map(|_, radius| 1.0 - radius);
    sheet.check("thickness of the film", film.last(), WithinPercent(3.0, 0.0368), SHARP);
    check_masses(sheet, &[output]);
    let reference = film.map(|_, _| 0.0368);
    sheet.plot("Film", "t", "thickness").line("computed", film).over(SHARP, reference);
}

fn tip_streaming(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    let outputs = with_one_more_level(sheet, &Run::of("tip_streaming").takes(100.0));
    let [coarse, fine] = outputs.map(|output| output.history.curve("tip", "thread").at(4.4));
    sheet.check("radius of the thread", fine, Between(0.0, 0.1), "a thread has formed");
    sheet.check(
        "its change with one more level",
        fine / coarse - 1.0,
        Percent(10.0),
        "convergence",
    );
    check_masses(sheet, &outputs);
    sheet
        .plot("Shape at the end", "z", "r")
        .dots("6 levels", outputs[0].interface.curve("y", "x"))
        .dots("7 levels", outputs[1].interface.curve("y", "x"));
}
