//! Raindrops against Gunn & Kinzer, J. Meteorol. 6 (1949) 243.

use super::super::prelude::*;
use super::{AIR, GRAVITY, WATER};
use crate::exact::drag;

pub const STUDY: Study = Study {
    name: "raindrop",
    title: "Raindrops",
    about: "Each drop is launched at its measured terminal speed, and the box follows it for 80 radii. \
            Its speed would take a hundred times as long to settle. So the drag is taken from its \
            acceleration over the last third, and the terminal speed is that at which this drag \
            would equal its weight, if it grew with the speed as a sphere's does.",
    body,
};

const MEASURED: &str = "Gunn and Kinzer";
const RADII_FALLEN: f64 = 80.0;

struct Raindrop {
    millimetres: f64,
    speed: f64,
    percent: f64,
}

impl Raindrop {
    fn radius(&self) -> f64 {
        5e-4 * self.millimetres
    }

    fn end(&self) -> f64 {
        RADII_FALLEN * self.radius() / self.speed
    }

    fn run(&self, resolution: u32) -> Run {
        Run::of("raindrop")
            .label(format!("{}mm", self.millimetres))
            .grid_around(self.radius(), &[0.0, -6.0], &[6.0, 12.0], resolution)
            .set("initial.shapes.0.radius", self.radius())
            .set("initial.inner_velocity", format!("[0,{}]", -self.speed))
            .set("time.end", self.end())
            .set("output.series_every", self.end() / 120.0)
            .takes(100.0 * relative_cost(resolution))
    }

    fn terminal_speed(&self, output: &Output) -> f64 {
        let velocity = output.series("velocity_y").within(self.end() / 1.5..=self.end());
        let drag_over_weight =
            1.0 + velocity.slope() / (GRAVITY * (1.0 - AIR.density / WATER.density));
        let reynolds = 2.0 * self.radius() * self.speed * AIR.density / AIR.viscosity;
        -velocity.mean() * drag_over_weight.powf(-drag::exponent(reynolds).recip())
    }
}

fn body(sheet: &mut Sheet) {
    let mut curves = Vec::new();
    for drop in [
        Raindrop { millimetres: 0.5, speed: 2.06, percent: 5.0 },
        Raindrop { millimetres: 1.0, speed: 4.03, percent: 10.0 },
    ] {
        for resolution in sheet.quick_or_full(vec![8, 16], vec![8, 16, 32]) {
            let output = sheet.run(drop.run(resolution));
            let name = format!("{} mm, R/h = {resolution}", drop.millimetres);
            sheet.check(
                format!("{name}: most drops"),
                output.series("drops").max(),
                Exactly(1.0),
                "it stays whole",
            );
            if resolution > 8 {
                // The boundary layer of the air is one or two cells thick at R/h = 16.
                let percent = if resolution == 16 { 2.0 * drop.percent } else { drop.percent };
                let limit = WithinPercent(percent, drop.speed);
                sheet.check(
                    format!("{name}: terminal speed"),
                    drop.terminal_speed(output),
                    limit,
                    MEASURED,
                );
            }
            let velocity = output.series("velocity_y");
            let scaled = velocity.points().iter().map(|(t, v)| (t / drop.end(), -v / drop.speed));
            curves.push((name, scaled.collect()));
        }
    }
    let plot = sheet.plot("Speed", "share of the run", "over the measured speed");
    for (name, curve) in curves {
        plot.line(name, curve);
    }
}
