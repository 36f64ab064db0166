//! Drops from a T-junction.

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "t_junction",
    title: "Solids: a T-junction in the squeezing regime",
    about: "Channels of equal width w and depth w/2 meet at Ca = 0.005, with 24 cells per width. The carrier wets the \
            walls fully. A drop's volume is what flows in between the first pinch-off and the second. The reference \
            is a model, which van Steijn, Kleijn and Kreutzer checked by experiment. It runs only under --full.",
    body,
};

/// For these channels, `V / (depth w^2) = FILLED + SQUEEZED Q_drop / Q_carrier`.
const FILLED: f64 = 1.0095;
const SQUEEZED: f64 = 1.5359;

fn body(sheet: &mut Sheet) {
    if !sheet.is_full() {
        return;
    }
    for (ratio, end) in [(0.5, 7.0), (1.0, 5.0)] {
        let run = Run::of("checks/t_junction_3d").label(ratio).set("parameters.ratio", ratio);
        let output = sheet.run(run.set("time.end", end).takes(200.0));
        let drops = output.series("drops");
        let mut pinches =
            drops.points().windows(2).filter(|pair| pair[1].1 > pair[0].1).map(|pair| pair[1].0);
        let period =
            pinches.next().zip(pinches.next()).map_or(f64::NAN, |(first, second)| second - first);
        let name = format!("flow ratio {ratio}: volume of a drop over depth w^2");
        sheet.check(
            name,
            ratio * period,
            WithinPercent(20.0, FILLED + SQUEEZED * ratio),
            "van Steijn et al.",
        );
        sheet.check(
            format!("flow ratio {ratio}: mass error"),
            output.mass_error(),
            AtMost(1e-11),
            CONSERVATION,
        );
    }
}
