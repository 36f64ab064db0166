//! Threads that pinch off.

use super::super::prelude::*;
use super::check_masses;

pub const PINCH_OFF: Study = Study {
    name: "pinch_off",
    title: "Refinement: pinch-off",
    about: "A neck is followed down to a thousandth of the thread's radius. Without viscosity it \
            thins as the 2/3 power of the time left (Day, Hinch and Lister 1998); the exponent is \
            fitted to its speed over the last decade. Under --full the grid is finer, \
            and a thread in Stokes flow, 1e5 times as viscous as its surroundings, is held to \
            Papageorgiou's speed over the same decade.",
    body: pinch_off,
};

pub const END_PINCHING: Study = Study {
    name: "end_pinching",
    title: "Refinement: end pinching",
    about: "A filament in air, 15 radii in half-length, at Oh = 0.001. The finest cell is 1/256 of \
            its radius, and then 1/512. Uniform grids point to t = 4.8, but on them the neck falsely \
            reopens. The laden filament has an initial coverage of 0.5, an elasticity of 0.3 and a \
            Peclet number of 1000. It escapes: its neck reopens while it is still 19 cells in radius.",
    body: end_pinching,
};

const LAST_DECADE: std::ops::RangeInclusive<f64> = 1e-3..=1e-2;
const PAPAGEORGIOU: f64 = 0.0709;

fn pinch_off(sheet: &mut Sheet) {
    let run = Run::of("checks/inviscid_pinch");
    let finer =
        run.clone().set("refinement.interface_level", 3).set("refinement.cells_per_radius", 12);
    let inviscid = sheet.run(sheet.quick_or_full(run.takes(8.0), finer.takes(40.0)));
    let exponent = inviscid.pinch_exponent(LAST_DECADE);
    sheet.check("inviscid: exponent", exponent, WithinPercent(5.0, 2.0 / 3.0), "self-similarity");
    sheet.check(
        "inviscid: last neck",
        inviscid.series("neck").last(),
        Between(1e-4, 1e-3),
        "set-up",
    );
    let mut outputs = vec![inviscid];
    sheet
        .plot("Inviscid thread", "neck", "speed of thinning")
        .scales(Log, Log)
        .dots("computed", inviscid.thinning().within(1e-3..=0.3))
        .over(
            "0.7 t^(2/3)",
            Curve::of(1e-3..=0.3, |neck| 2.0 / 3.0 * 0.7f64.powf(1.5) / neck.sqrt()),
        );
    if sheet.is_full() {
        let viscous = sheet.run(Run::of("checks/viscous_pinch").takes(400.0));
        let speed = -viscous.history.curve("neck", "t").within(LAST_DECADE).slope().recip();
        sheet.check(
            "Stokes: speed of thinning",
            speed,
            WithinPercent(5.0, PAPAGEORGIOU),
            "Papageorgiou",
        );
        sheet.check(
            "Stokes: last neck",
            viscous.series("neck").last(),
            Between(1e-4, 1e-3),
            "set-up",
        );
        sheet
            .plot("Thread in Stokes flow", "neck", "speed of thinning")
            .scales(Log, Linear)
            .dots("computed", viscous.thinning().within(1e-3..=0.1))
            .over("Papageorgiou", Curve::of(1e-3..=0.1, |_| PAPAGEORGIOU));
        outputs.push(viscous);
    }
    check_masses(sheet, &outputs);
}

fn end_pinching(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    let run = Run::of("checks/end_pinching").takes(60.0);
    let [coarse, fine] =
        [6, 7].map(|levels| sheet.run(run.clone().label(levels).set("refinement.levels", levels)));
    let surfactant = "(initial:0.5,peclet:1000,equation_of_state:Langmuir(elasticity:0.3))";
    let laden = sheet.run(run.label("laden").set("surfactant", surfactant).takes(25.0));

    let [time, finer_time] = [coarse, fine].map(|output| output.series("t").last());
    sheet.check("clean: drops at the end", fine.series("drops").last(), AtLeast(2.0), "pinch-off");
    sheet.check("clean: time of pinch-off", finer_time, WithinPercent(1.0, 4.8), "uniform grids");
    sheet.check(
        "clean: its change with one more level",
        finer_time / time - 1.0,
        Percent(0.5),
        "convergence",
    );
    sheet.check("laden: drops at t = 6", laden.series("drops").at(6.0), Exactly(1.0), "regression");
    sheet.check("laden: least neck", laden.series("neck").min(), Between(0.5, 0.7), "regression");
    check_masses(sheet, &[coarse, fine, laden]);
    sheet
        .plot("Neck", "t", "radius")
        .line("clean, 6 levels", coarse.series("neck"))
        .line("clean, 7 levels", fine.series("neck"))
        .line("laden", laden.series("neck"));
}
