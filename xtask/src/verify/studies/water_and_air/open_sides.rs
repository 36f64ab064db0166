//! Interfaces that reach the sides of the box.

use std::f64::consts::PI;

use super::super::prelude::*;
use super::{AIR, AT_REST, FROM_NOWHERE, GRAVITY, TENSION, WATER};

pub const STUDY: Study = Study {
    name: "open_sides",
    title: "Open sides",
    about: "A bubble rises out of a tank. A laden drop and a laden bubble are carried out of the box at \
            R/h = 16, and are measured until their last quarter of a radius leaves. A jet runs through the \
            box. A rippled surface meets an open side, a pool lies between two, and water rises into a \
            gap from below and from above its final height.",
    body,
};

const NO_SOURCE: &str = "no source";
const UNIFORM: &str = "uniform motion";

fn body(sheet: &mut Sheet) {
    let outputs = [
        rising_bubble(sheet),
        carried_out(sheet),
        jet(sheet),
        surfaces(sheet),
        capillary_rise(sheet),
    ];
    let warnings = outputs.concat().iter().map(|output| output.warnings_of(FROM_NOWHERE)).sum();
    sheet.check(
        "warnings that energy has appeared, in all these runs",
        warnings,
        Exactly(0.0),
        NO_SOURCE,
    );
}

fn rising_bubble<'a>(sheet: &mut Sheet<'a>) -> Vec<&'a Output> {
    let output = sheet.run(Run::of("checks/bubble_leaves").takes(5.0));
    // Its surface energy, and the work of its buoyancy on the way to the top.
    let (radius, rise) = (1e-3, 5e-3);
    let available =
        4.0 * PI * radius * radius * (TENSION + WATER.density * GRAVITY * rise * radius / 3.0);
    let (kinetic, volume) = (output.series("kinetic_energy"), output.series("volume"));
    sheet.check(
        "rising bubble: kinetic energy over all there is",
        kinetic.max() / available,
        AtMost(1.0),
        NO_SOURCE,
    );
    sheet.check(
        "rising bubble: volume left behind",
        volume.last() / volume.first(),
        Percent(1.0),
        "it leaves",
    );
    sheet.plot("Rising bubble", "t", "kinetic energy, J").line("in the box", kinetic);
    vec![output]
}

fn carried_out<'a>(sheet: &mut Sheet<'a>) -> Vec<&'a Output> {
    let drop = Run::of("checks/leaving_drop");
    let runs = [
        ("drop", drop.clone()),
        ("planar drop", drop.clone().planar()),
        ("bubble", drop.fluids(AIR, WATER)),
    ];
    let (wind, coverage, leaving) = (0.5, 0.5, 0.0..=0.0055);
    let mut speeds = Vec::new();
    let outputs = runs.map(|(name, run)| {
        let output = sheet.run(run);
        let error = |column: &str, exact: f64| {
            output.series(column).within(leaving.clone()).map(|_, value| value / exact - 1.0)
        };
        let uneven =
            largest(["gamma_min", "gamma_max"].map(|column| error(column, coverage).max_abs()));
        sheet.check(
            format!("carried {name}: change of speed"),
            error("velocity_y", wind).max_abs(),
            Percent(2.0),
            UNIFORM,
        );
        sheet.check(format!("carried {name}: change of coverage"), uneven, Percent(5.0), UNIFORM);
        speeds.push((name, error("velocity_y", wind)));
        output
    });
    let plot = sheet.plot("Carried out of the box", "t", "relative change of speed");
    for (name, speed) in speeds {
        plot.line(name, speed);
    }
    outputs.into()
}

fn jet<'a>(sheet: &mut Sheet<'a>) -> Vec<&'a Output> {
    let output =
        sheet.run(Run::of("checks/plug_jet").label("leaving").set("time.end", 30).takes(3.0));
    // A cylinder of radius 1 and length 10, at speed 1.
    let kinetic = output.series("kinetic_energy").within(15.0..=30.0).max();
    sheet.check(
        "jet: kinetic energy once it has left",
        kinetic,
        WithinPercent(5.0, 5.0 * PI),
        UNIFORM,
    );
    vec![output]
}

fn surfaces<'a>(sheet: &mut Sheet<'a>) -> Vec<&'a Output> {
    let ripple = sheet.run(
        Run::of("checks/ripple_in_tank").label("open").set("boundaries.right", "Open").takes(2.0),
    );
    let kinetic = ripple.series("kinetic_energy");
    let growth = kinetic.within(10.0..=100.0).max() / kinetic.within(0.0..=10.0).max();
    sheet.check("surface at a side: later energy over the first", growth, AtMost(1.0), NO_SOURCE);
    let pool = sheet.run(Run::of("checks/pool_between_open_sides").set("time.end", 50));
    let level = pool.series("level");
    sheet.check("pool: change of its level", level.drift().max_abs(), Percent(0.1), AT_REST);
    vec![ripple, pool]
}

fn capillary_rise<'a>(sheet: &mut Sheet<'a>) -> Vec<&'a Output> {
    let half_gap = 5e-4;
    let jurin =
        TENSION * 30_f64.to_radians().cos() / ((WATER.density - AIR.density) * GRAVITY * half_gap);
    let starts = [4, 18].map(|millimetres| {
        let surface = format!(r#"[Implicit("{millimetres}e-3 - y")]"#);
        let run =
            Run::of("checks/capillary_rise").label(millimetres).set("initial.shapes", surface);
        (format!("from {millimetres} mm"), sheet.run(run.takes(25.0)))
    });
    let height = |output: &Output| output.series("volume").map(|_, area| area / half_gap);
    for (name, output) in &starts {
        let name = format!("capillary rise {name}: mean height");
        sheet.check(name, height(output).last(), WithinPercent(2.0, jurin), "Jurin");
    }
    let plot = sheet.plot("Capillary rise", "t", "mean height, m");
    for (name, output) in &starts {
        plot.line(name, height(output));
    }
    plot.over("Jurin", Curve::of(0.0..=1.0, |_| jurin));
    starts.map(|(_, output)| output).into()
}
