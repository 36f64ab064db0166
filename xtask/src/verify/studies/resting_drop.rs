//! A drop at rest, where any flow is numerical error.

use super::prelude::*;

pub const STUDY: Study = Study {
    name: "resting_drop",
    title: "Resting drop",
    about: "A planar drop with uniform surfactant at R/h = 32. The ratio is that of both density \
            and viscosity, outer over inner. Re is 10, except in the nearly inviscid run \
            (Oh = 0.001, ratio 0.1, to t = 50), where little damps the spurious flow.",
    body,
};

pub const RATIOS: [f64; 3] = [1.0, 0.1, 0.01];
const AT_REST: &str = "at rest";

pub fn drop(ratio: f64) -> Run {
    Run::of("resting_drop")
        .label(format!("ratio{ratio}"))
        .set("fluids.density_ratio", ratio)
        .set("fluids.viscosity_ratio", ratio)
}

fn body(sheet: &mut Sheet) {
    let viscous = RATIOS.map(|ratio| (format!("ratio {ratio}"), sheet.run(drop(ratio))));
    let inviscid = drop(0.1).label("inviscid").set("fluids.reynolds", 1000).set("time.end", 50);
    let inviscid = sheet.run(inviscid.takes(11.0)).series("max_speed");

    for (label, output) in &viscous {
        let error = jump_error(output).max_abs();
        sheet.check(format!("{label}: error of the pressure jump"), error, Percent(0.1), "Laplace");
        let speed = output.series("max_speed").at(5.0);
        sheet.check(format!("{label}: speed at t = 5"), speed, AtMost(2e-4), AT_REST);
    }
    sheet.check("Oh = 0.001: speed", inviscid.max(), AtMost(1e-3), AT_REST);
    let growth = inviscid.within(25.0..=50.0).max() / inviscid.within(0.0..=25.0).max();
    sheet.check(
        "Oh = 0.001: top speed after t = 25 over that before",
        growth,
        AtMost(1.0),
        "no growth",
    );

    let plot = sheet.plot("Pressure jump", "t", "relative error");
    for (label, output) in &viscous {
        plot.line(label, jump_error(output));
    }
    let plot = sheet.plot("Spurious speed", "t", "largest speed").scales(Linear, Log);
    for (label, output) in &viscous {
        plot.line(label, output.series("max_speed"));
    }
    sheet
        .plot("Spurious speed, nearly inviscid", "t", "largest speed")
        .scales(Linear, Log)
        .line("Oh = 0.001", inviscid);
}

/// The relative error of the pressure jump, once the first steps have built up a pressure.
fn jump_error(output: &Output) -> Curve {
    let tension = 1.0 + 0.2 * f64::ln(0.5);
    let error = |[t, inside, outside]: [f64; 3]| (t, (inside - outside) / tension - 1.0);
    output.history.derive(["t", "inside_pressure", "outside_pressure"], error).within(0.1..=5.0)
}
