//! Contact lines that move, or that a wall holds.

use std::f64::consts::{E, FRAC_PI_2, PI};

use super::super::prelude::*;
use crate::exact::cox::cox_function;

pub const STUDY: Study = Study {
    name: "moving_lines",
    title: "Contact lines: slip, the Cox-Voinov law, hysteresis and edges",
    about: "The capillary rise is Gruending et al.'s case Omega = 0.5, at 16 cells per half width, against the mean \
            of their three codes as the CRC 1194 benchmark has digitised them. The spreading drop is axisymmetric, \
            with 30 degrees at 1e-5 radii. A planar cap of water in air starts at 30 degrees on walls of 25 and 45, with a slip \
            length of 0.1 mm or a microscopic length of 1 nm. Cox's law is taken with Hocking's outer length for a flat cap, \
            a / (2 e^2), on a wall of 20 degrees while the apparent angle falls from 32 to 26, at R/h = 32. The planar drop on a slope \
            has angles of 110 and 70 degrees and R/h = 24, on a side and on a solid tilted by 20 degrees; its critical Bond \
            number is where its speed extrapolates to zero. A drop is slowly inflated on a pedestal with a right-angled edge \
            and a contact angle of 40 degrees, at R/h = 24.",
    body,
};

/// The time, and the height on the centre line in mm.
const RISE: [(f64, f64); 14] = [
    (0.03, 11.65),
    (0.06, 16.66),
    (0.09, 21.50),
    (0.12, 24.96),
    (0.17, 26.85),
    (0.22, 24.70),
    (0.26, 21.42),
    (0.3, 18.20),
    (0.36, 16.10),
    (0.42, 17.71),
    (0.48, 20.12),
    (0.54, 20.98),
    (0.62, 19.75),
    (0.69, 18.52),
];
const FINAL_HEIGHT: f64 = 19.16;

fn capillary_rise(sheet: &mut Sheet) {
    let height =
        sheet.run(Run::of("checks/rise_with_slip").takes(3.0)).series("height").map(|_, y| 1e3 * y);
    let error = largest(RISE.map(|(t, y)| (height.at(t) - y).abs() / FINAL_HEIGHT));
    sheet.check(
        "capillary rise: largest error over the final height",
        error,
        Percent(2.0),
        "Gruending et al.",
    );
    let plot = sheet.plot("Capillary rise", "t", "height in mm");
    plot.line("Tensio", height).dots("Gruending et al.", RISE.into_iter().collect());
}

fn spreading(sheet: &mut Sheet) {
    let drop = |resolution: u32, end: f64| {
        let run = Run::of("checks/cox_spreading").grid(&[0.0; 2], &[2.0, 1.25], resolution);
        run.set("time.end", end).takes(0.04 * end * relative_cost(resolution))
    };
    let end = sheet.quick_or_full(60.0, 400.0);
    let radii = [16, 32, 64].map(|resolution| sheet.run(drop(resolution, end)).series("radius"));
    let change = radii[0].relative_to(&radii[2]).max_abs();
    sheet.check(
        "spreading: change of the radius from R/h = 16 to 64",
        change,
        Percent(2.0),
        "no change",
    );
    let plot = sheet.plot("Spreading with a microscopic length", "t", "radius of the contact line");
    for (resolution, radius) in [16, 32, 64].iter().zip(radii) {
        plot.line(format!("R/h = {resolution}"), radius);
    }
}

fn water(sheet: &mut Sheet) {
    let laws = [
        ("with slip", "slip_lengths.bottom", 1e-4),
        ("by Cox's law", "contact_lines.bottom.microscopic_length", 1e-9),
    ];
    for (name, field, length) in laws {
        let changes = [25, 45].map(|angle| {
            let [coarse, fine] = [1, 2].map(|factor: u32| {
                let run = Run::of("checks/water_wedge").cells(96 * factor, 36 * factor);
                let run = run.set(field, length).set("contact_angles.bottom", angle);
                sheet.run(run.set("time.end", 0.02).label(angle)).series("height")
            });
            coarse.relative_to(&fine).max_abs()
        });
        let name = format!("water, {name}: change of the height from R/h = 24 to 48");
        sheet.check(name, largest(changes), Percent(2.0), "no change");
    }
}

/// By the law, the line's speed is `(g(theta) - g(wall)) / ln(a / (2 e^2 l))`, at the radius a and the apparent angle.
fn cox_law(sheet: &mut Sheet) {
    let g = |theta: f64| cox_function(theta, 0.01) - cox_function(PI / 9.0, 0.01);
    for length in [1e-5, 1e-8_f64] {
        let run = Run::of("checks/cox_spreading")
            .label(format!("{length:e}"))
            .grid(&[0.0; 2], &[2.25, 0.875], 32)
            .set("contact_angles.bottom", 20)
            .set("contact_lines.bottom.microscopic_length", format!("{length:e}"))
            .set("initial.shapes", "[Sphere(center:[0,-1.8],radius:2.38)]")
            .set("time.end", (20.0 * -length.ln()).round());
        let output = sheet.run(run.takes(10.0));
        let radius = output.series("radius");
        let angle = output.series("height").combine(&radius, |h, a| 2.0 * (h / a).atan());
        let is_chosen = |&&(_, theta): &&(f64, f64)| (26.0..=32.0).contains(&theta.to_degrees());
        let times: Vec<f64> = angle.points().iter().filter(is_chosen).map(|&(t, _)| t).collect();
        let [from, to] =
            [times.first(), times.last()].map(|time| time.copied().unwrap_or(f64::NAN));
        let by_law =
            angle.combine(&radius, |theta, a| g(theta) / (a / (2.0 * E * E * length)).ln());
        let ratio =
            (radius.at(to) - radius.at(from)) / (to - from) / by_law.within(from..=to).mean();
        let name = format!("spreading from {length:e} radii: speed over that of Cox's law");
        sheet.check(name, ratio, WithinPercent(5.0, 1.0), "Cox");
    }
}

fn slope(sheet: &mut Sheet) {
    let critical = 2.0 * 70f64.to_radians().cos() / FRAC_PI_2;
    for (name, tilt) in [("side", 0.0), ("solid", 20f64.to_radians())] {
        let drop = |share: f64| {
            let (g, (sine, cosine)) = (share * critical, f64::sin_cos(tilt));
            let run = Run::of("checks/drop_on_slope")
                .label(format!("{name}-{share}"))
                .set("time.end", 25)
                .takes(3.0);
            let run = run.set(
                "fluids.gravity",
                format!("[{},{}]", g * (cosine - sine), -g * (sine + cosine)),
            );
            let solid = format!(
                r#"[(shape:Implicit("-{sine} * x - {cosine} * y"),contact_line:(advancing:110,receding:70))]"#
            );
            if tilt == 0.0 {
                run
            } else {
                run.grid(&[-1.5, -1.25], &[2.5, 1.5], 24).set("solids", solid)
            }
        };
        let [held, slow, fast] = [0.95, 1.05, 1.1]
            .map(|share| sheet.run(drop(share)).series("centroid_x").within(12.0..=25.0).slope());
        let onset = (1.05 - 0.05 * slow / (fast - slow)) * critical;
        sheet.check(
            format!("slope, {name}: critical Bond number"),
            onset,
            WithinPercent(5.0, critical),
            "force balance",
        );
        sheet.check(
            format!("slope, {name}: speed at 0.95 of it, over that at 1.05"),
            held / slow,
            Percent(1.0),
            "at rest",
        );
    }
}

/// By Gibbs, the line leaves the edge once the cap meets the top at the contact angle plus the edge's turn.
fn edge(sheet: &mut Sheet) {
    let output = sheet.run(Run::of("checks/drop_on_pedestal").takes(5.0));
    let angle = output.series("height").map(|_, height| 2.0 * height.atan().to_degrees());
    let depth = output.series("drop_min_y");
    let leaves = depth.points().iter().find(|&&(_, y)| y < -0.1).map_or(f64::NAN, |&(t, _)| t);
    sheet.check(
        "edge: the angle at which the line leaves it",
        angle.at(leaves),
        Within(5.0, 130.0),
        "Gibbs",
    );
}

fn body(sheet: &mut Sheet) {
    capillary_rise(sheet);
    spreading(sheet);
    water(sheet);
    cox_law(sheet);
    slope(sheet);
    edge(sheet);
}
