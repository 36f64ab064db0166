//! Water and air, with an interface that changes its level in a fast stream of the air.

use super::super::prelude::*;
use super::check_masses;

pub const STUDY: Study = Study {
    name: "refined_orifice",
    title: "Refinement: bubble from an orifice",
    about: "Air enters water through an orifice of 1 mm, on an odd grid, until a bubble detaches. The \
            interface has 8 cells per radius of the orifice, and two more levels where it needs them. \
            In the reference all of it has 16.",
    body,
};

fn body(sheet: &mut Sheet) {
    let run = Run::of("checks/orifice").takes(12.0);
    let graded = sheet.run(run.clone());
    let even = sheet.run(run.label("even").set("refinement", "(levels:4)"));
    for (name, column) in [("time of detachment", "t"), ("volume by then", "volume")] {
        let error = graded.series(column).last() / even.series(column).last() - 1.0;
        sheet.check(format!("{name}: error"), error, Percent(2.0), "one level on the interface");
    }
    sheet.check(
        "bodies of air at the end",
        graded.series("drops").last(),
        Exactly(2.0),
        "detachment",
    );
    check_masses(sheet, &[graded, even]);
    sheet
        .plot("Shape at the end", "z", "r")
        .dots("levels 3 to 5", graded.interface.curve("y", "x"))
        .dots("level 4", even.interface.curve("y", "x"));
}
