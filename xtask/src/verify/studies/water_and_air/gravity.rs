//! Gravity waves on water under air.

use std::f64::consts::{PI, TAU};

use super::super::prelude::*;
use super::{AIR, GRAVITY, TENSION};

pub const STUDY: Study = Study {
    name: "gravity",
    title: "Gravity waves",
    about: "A closed tank, 1 m square and half full, on 32 by 32 cells. A ripple of 0.1 mm, half a \
            metre long, is left for 176 periods; the slowest sloshing mode, 1 cm high, for 100. Such \
            a wave's energy is the peak of its kinetic energy, which is compared between successive \
            tenths of the run.",
    body,
};

const THEORY: &str = "linear theory";
const DEPTH: f64 = 0.5;
/// A wave whose energy has fallen to this share is lost in rounding noise.
const NOISE: f64 = 1e-4;
const DENSITY: f64 = 1000.0;

fn frequency(wavenumber: f64) -> f64 {
    let restoring = (DENSITY - AIR.density) * GRAVITY + TENSION * wavenumber * wavenumber;
    (restoring * wavenumber * (wavenumber * DEPTH).tanh() / (DENSITY + AIR.density)).sqrt()
}

fn body(sheet: &mut Sheet) {
    let mut energies = Vec::new();
    for (name, amplitude, wavenumber, end) in
        [("ripple", 1e-4, 4.0 * PI, 100.0), ("sloshing", 1e-2, PI, 100.0 * TAU / frequency(PI))]
    {
        let surface = format!(r#"[Implicit("{DEPTH} + {amplitude} * cos({wavenumber} * x) - y")]"#);
        let run = Run::of("checks/ripple_in_tank").label(name).set("initial.shapes", surface);
        let output =
            sheet.run(run.set("time.end", end).set("output.series_every", 0.025).takes(3.0));

        let level = output.series("level").map(|_, level| (level - DEPTH) / amplitude);
        let peaks = output.series("kinetic_energy").peaks();
        let tenth =
            |k: u32| peaks.within(0.1 * end * f64::from(k)..=0.1 * end * f64::from(k + 1)).max();
        let growth = largest((1..10).map(|k| tenth(k) / tenth(k - 1).max(NOISE * tenth(0))));
        sheet.check(
            format!("{name}: energy over that a tenth earlier"),
            growth,
            AtMost(1.0),
            "no source",
        );
        let limit = WithinPercent(0.5, frequency(wavenumber));
        sheet.check(
            format!("{name}: frequency"),
            level.within(0.0..=0.5 * end).ringing()[1],
            limit,
            THEORY,
        );
        if name == "ripple" {
            let highest = level.within(0.1..=end).max_abs() / level.first();
            sheet.check("ripple: amplitude over the first", highest, AtMost(1.0), "no source");
        }
        energies.push((name, peaks.map(|_, energy| energy / peaks.first())));
    }
    let plot = sheet.plot("Peaks of the kinetic energy", "t", "over the first").scales(Linear, Log);
    for (name, energy) in energies {
        plot.line(name, energy);
    }
}
