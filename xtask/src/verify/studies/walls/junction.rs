//! Drops from a T-junction.

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "t_junction",
    title: "Solids: a T-junction in the squeezing regime",
    about: "Channels of equal width w and depth w/2 meet at We = 0.01, with 24 cells per width. The carrier wets the \
            walls fully. A drop's volume is what flows in between the first pinch-off and the second. The reference \
            is a model, which van Steijn, Kleijn and Kreutzer checked by experiment. It is the limit of a small Ca, \
            and knows no viscous stress. The study runs only under --full.",
    body,
};

/// For these channels, `V / (depth w^2) = FILLED + SQUEEZED Q_drop / Q_carrier`.
const FILLED: f64 = 1.0095;
const SQUEEZED: f64 = 1.5359;
/// The capillary number of the carrier at which the model holds.
const SMALL: f64 = 0.001;

fn body(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    for (capillary, ratio, end) in [(SMALL, 0.5, 8.0), (SMALL, 1.0, 5.5), (5.0 * SMALL, 1.0, 4.0)] {
        let run = Run::of("checks/t_junction_3d")
            .label(ratio)
            .set("parameters.ratio", ratio)
            .set("parameters.Ca", capillary);
        let output = sheet.run(run.set("time.end", end).takes(50.0 * end));
        let drops = output.series("drops");
        let mut pinches =
            drops.points().windows(2).filter(|pair| pair[1].1 > pair[0].1).map(|pair| pair[1].0);
        let period =
            pinches.next().zip(pinches.next()).map_or(f64::NAN, |(first, second)| second - first);
        let name = format!("Ca = {capillary}, flow ratio {ratio}");
        let row = sheet.check(
            format!("{name}: volume of a drop over depth w^2"),
            ratio * period,
            WithinPercent(20.0, FILLED + SQUEEZED * ratio),
            "van Steijn et al.",
        );
        if capillary > SMALL {
            row.shortfall();
        }
        sheet.check(
            format!("{name}: mass error"),
            output.mass_error(),
            AtMost(1e-11),
            CONSERVATION,
        );
    }
}
