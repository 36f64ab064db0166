//! Break-up and merging with surfactant.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "topology",
    title: "Break-up and merging",
    about: "A long laden filament pinches off, and two nearly saturated drops merge, which packs \
            their surfactant beyond saturation. Both runs must get through the event with their \
            masses intact, counting what leaves by the open sides.",
    body,
};

/// The least tension of the equation of state in `merging_drops.ron`, less round-off.
const FLOOR: f64 = 0.05 - 1e-12;

fn body(sheet: &mut Sheet) {
    let filament = sheet.run(Run::of("pinch_off").takes(6.0));
    let pair = sheet.run(Run::of("merging_drops").takes(3.0));

    let (pieces, drops) = (filament.series("drops"), pair.series("drops"));
    sheet.check("break-up: drops gained", pieces.max() - pieces.first(), AtLeast(1.0), "pinch-off");
    sheet.check("merging: drops at the start", drops.first(), Exactly(2.0), "set-up");
    sheet.check("merging: drops at the end", drops.last(), Exactly(1.0), "coalescence");
    let events = [("break-up", filament), ("merging", pair)];
    for (event, output) in events {
        for (what, error) in
            [("phase", output.phase_error()), ("surfactant", output.surfactant_error())]
        {
            let name = format!("{event}: {what} mass error");
            sheet.check(name, error.max_abs(), AtMost(1e-11), CONSERVATION);
        }
    }
    let coverage = pair.series("gamma_max");
    sheet.check("merging: largest Gamma", coverage.max(), AtLeast(1.0), "saturation is reached");
    let tension = pair.interface.curve("gamma", "sigma").min();
    sheet.check(
        "merging: least tension at the end",
        tension,
        Between(FLOOR, 1.0),
        "Langmuir's floor",
    );

    for (event, output) in events {
        let outline = output.interface.curve("y", "x");
        let mirrored = outline.points().iter().flat_map(|&(z, r)| [(z, r), (z, -r)]);
        sheet
            .plot(format!("Shape after {event}"), "z", "r")
            .equal_axes()
            .dots("interface", mirrored.collect());
    }
    sheet.plot("Number of drops", "t", "drops").line("break-up", pieces).line("merging", drops);
    sheet
        .plot("Largest Gamma", "t", "Gamma")
        .line("break-up", filament.series("gamma_max"))
        .line("merging", coverage);
}
