//! Migration in a gradient of surface tension, at three viscosity ratios.

use super::prelude::*;
use crate::exact::young::Migration;

pub const STUDY: Study = Study {
    name: "migration",
    title: "Migration in a tension gradient",
    about: "A drop swims towards lower tension, at R/h = 32 and viscosity ratios (inner over outer) \
            of 0.1, 1 and 10. The sides carry the unbounded flow, and with equal densities inertia \
            does not change the steady speed. That speed is the slope of the centroid's path over \
            the second half of the run.",
    body,
};

fn body(sheet: &mut Sheet) {
    let mut speeds = Vec::new();
    for viscosity_ratio in [0.1, 1.0, 10.0] {
        let exact = Migration { viscosity_ratio, tension_gradient: -0.1 };
        // Long enough to travel most of a radius.
        let end = (30.0 * (1.0 + viscosity_ratio)).round();
        let run = Run::of("migration")
            .label(format!("ratio{viscosity_ratio}"))
            .set("fluids.inner.viscosity", viscosity_ratio)
            .inflow(&["right", "bottom", "top"], &exact.outer_flow())
            .set("time.end", end)
            .set("output.series_every", end / 40.0)
            .takes(10.0);
        let path = sheet.run(run).series("centroid_y");

        let label = format!("viscosity ratio {viscosity_ratio}");
        let speed = path.within(0.5 * end..=end).slope();
        sheet.check(
            format!("{label}: speed"),
            speed,
            WithinPercent(1.0, exact.velocity()),
            "Young et al.",
        );

        let relative_speed = |pair: &[(f64, f64)]| {
            let [(before, from), (after, to)] = [pair[0], pair[1]];
            (0.5 * (before + after) / end, (to - from) / (after - before) / exact.velocity())
        };
        speeds.push((label, path.points().windows(2).map(relative_speed).collect::<Curve>()));
    }

    let plot =
        sheet.plot("Speed of the centroid", "t over the length of the run", "speed over Young's");
    for (label, speed) in speeds {
        plot.line(label, speed.within(0.1..=1.0));
    }
    plot.over("Young et al.", Curve::of(0.1..=1.0, |_| 1.0));
}
