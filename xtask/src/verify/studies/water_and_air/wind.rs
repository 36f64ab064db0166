//! Momentum between water and air.

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "wind",
    title: "Water drop in a wind",
    about: "A drop of 1 mm diameter stands for 8 ms in a wind of 1 m/s, in a periodic box; or it \
            moves at that speed through still air, which must come to the same. The drag of Schiller \
            and Naumann would change its speed by 0.0096 m/s, and the sudden start adds some. The \
            momentum's drift is relative to what the drop gains.",
    body,
};

const RADIUS: f64 = 5e-4;
const EXPECTED: f64 = 0.011;
const DRAG: &str = "drag of a sphere";
const DROP_DENSITY: f64 = 1000.0;

#[derive(Clone, Copy)]
enum Observer {
    Drop,
    Air,
}

impl Observer {
    fn name(self) -> &'static str {
        match self {
            Self::Drop => "drop at rest",
            Self::Air => "air at rest",
        }
    }

    /// The wind along y, given the formula for the distance from the drop's centre.
    fn wind(self, distance: &str) -> String {
        let offset = match self {
            Self::Drop => 0,
            Self::Air => 1,
        };
        format!(r#""0.5 * (1 + tanh(({distance} - 0.0007) / 0.000025)) - {offset}""#)
    }

    fn run(self, resolution: u32) -> Run {
        Run::of("checks/drop_in_wind")
            .grid_around(RADIUS, &[0.0; 2], &[8.0, 20.0], resolution)
            .set("initial.velocity", format!("[0,{}]", self.wind("hypot(x, y - 0.003)")))
            .takes(50.0 * relative_cost(resolution))
    }
}

fn gain(output: &Output) -> Curve {
    let speed = output.series("velocity_y");
    speed.map(|_, now| now - speed.first())
}

fn drift(output: &Output) -> f64 {
    let momentum = output.budget.series("momentum_y");
    let exchanged = DROP_DENSITY * output.series("volume").first() * gain(output).last();
    momentum.map(|_, now| now - momentum.first()).max_abs() / exchanged
}

fn body(sheet: &mut Sheet) {
    let mut curves = Vec::new();
    for resolution in sheet.quick_or_full(vec![8, 16], vec![8, 16, 32]) {
        let gains = [Observer::Drop, Observer::Air].map(|observer| {
            let output = sheet.run(observer.run(resolution));
            let name = format!("R/h = {resolution}, {}", observer.name());
            let limit = if resolution == 8 { Above(0.0) } else { WithinPercent(25.0, EXPECTED) };
            sheet.check(format!("{name}: speed gained"), gain(output).last(), limit, DRAG);
            let row = sheet.check(
                format!("{name}: drift of the momentum"),
                drift(output),
                Percent(2.0),
                CONSERVATION,
            );
            if resolution == 8 {
                row.shortfall();
            }
            curves.push((name, gain(output)));
            gain(output).last()
        });
        if resolution > 8 {
            let name = format!("R/h = {resolution}: difference between the frames");
            sheet.check(name, gains[1] / gains[0] - 1.0, Percent(10.0), "Galilean invariance");
        }
    }
    if sheet.is_full() {
        let wind = Observer::Air.wind("hypot(hypot(x, z), y - 0.003)");
        let run = Run::of("checks/drop_in_wind")
            .quarter("Slip")
            .grid_around(RADIUS, &[0.0; 3], &[6.0, 20.0, 6.0], 8)
            .set("initial.shapes.0.center", "[0,0.003,0]")
            .set("initial.velocity", format!("[0,{wind},0]"));
        let (output, name) = (sheet.run(run.takes(40.0)), "three dimensions, R/h = 8");
        sheet.check(
            format!("{name}: speed gained"),
            gain(output).last(),
            WithinPercent(25.0, EXPECTED),
            DRAG,
        );
        curves.push((name.into(), gain(output)));
    }
    let plot = sheet.plot("Speed gained", "t", "m/s");
    for (name, curve) in curves {
        plot.line(name, curve);
    }
}
