//! The two rising bubbles of Hysing et al., Int. J. Numer. Meth. Fluids 60 (2009) 1259.

use std::f64::consts::TAU;

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "rising_bubble",
    title: "Rising bubble",
    about: "The planar benchmark of Hysing et al. (2009) at h = 1/128. Case 1 has density and \
            viscosity ratios of 10 and stays compact. Case 2 has ratios of 1000 and 100 and a weak \
            tension, and trails thin skirts on which the published codes disagree.",
    body,
};

const HYSING: &str = "Hysing et al.";
pub const CENTROID: f64 = 1.0815;
pub const PEAK_VELOCITY: f64 = 0.2417;
const LEAST_CIRCULARITY: f64 = 0.9013;
const LIGHT_FIRST_PEAK: f64 = 0.2502;

fn body(sheet: &mut Sheet) {
    let compact = sheet.run(Run::of("rising_bubble").label("case1").takes(2.0));
    let light = Run::of("rising_bubble")
        .label("case2")
        .set("fluids.inner", "(density:1,viscosity:0.1)")
        .set("fluids.surface_tension", 1.96);
    let light = sheet.run(light.takes(3.0));

    let [height, light_height] = [compact, light].map(|output| output.series("centroid_y"));
    let [velocity, light_velocity] = [compact, light].map(|output| output.series("velocity_y"));
    // Half of the bubble is computed: 2 sqrt(pi A) / P with A and P doubled.
    let circularity = compact
        .history
        .derive(["t", "volume", "area"], |[t, area, length]| (t, (TAU * area).sqrt() / length));
    // The second peak comes near t = 2.
    let first_peak = light_velocity.within(0.0..=1.2).max();
    sheet.check("case 1: centroid at t = 3", height.at(3.0), Within(0.0015, CENTROID), HYSING);
    sheet.check("case 1: peak velocity", velocity.max(), WithinPercent(0.2, PEAK_VELOCITY), HYSING);
    sheet.check(
        "case 1: least circularity",
        circularity.min(),
        Within(0.002, LEAST_CIRCULARITY),
        HYSING,
    );
    sheet.check(
        "case 2: first peak of the velocity",
        first_peak,
        WithinPercent(1.0, LIGHT_FIRST_PEAK),
        HYSING,
    );
    sheet.check("case 2: centroid at t = 3", light_height.at(3.0), Between(1.12, 1.14), HYSING);

    let level = |times, value| Curve::of(times, |_| value);
    sheet
        .plot("Rise velocity", "t", "velocity")
        .line("case 1", velocity)
        .over("peak, Hysing et al.", level(0.6..=1.3, PEAK_VELOCITY))
        .line("case 2", light_velocity)
        .over("peak, Hysing et al.", level(0.4..=1.1, LIGHT_FIRST_PEAK));
    sheet
        .plot("Centroid", "t", "y")
        .line("case 1", height)
        .over("at t = 3, Hysing et al.", level(2.7..=3.0, CENTROID))
        .line("case 2", light_height);
    sheet
        .plot("Circularity", "t", "circularity")
        .line("case 1", circularity)
        .over("least, Hysing et al.", level(1.5..=2.3, LEAST_CIRCULARITY));
    sheet
        .plot("Right half at t = 3", "x", "y")
        .equal_axes()
        .dots("case 1", compact.interface.curve("x", "y"))
        .dots("case 2", light.interface.curve("x", "y"));
}
