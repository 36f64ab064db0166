//! Air bubbles in water against Duineveld, J. Fluid Mech. 292 (1995) 325.

use super::super::prelude::*;
use super::{AIR, GRAVITY, WATER};
use crate::exact::drag;

pub const STUDY: Study = Study {
    name: "bubble_in_water",
    title: "Bubbles in water",
    about: "Each bubble rises from rest until its speed is steady, in a box that follows it. \
            Duineveld's speeds were read off a figure by a model, to about 0.002 m/s. The laden \
            bubble has a coverage of 0.5, whose elasticity is ample to stop its surface.",
    body,
};

const SURFACTANT: &str =
    "(initial:0.5,diffusivity:5e-10,equation_of_state:Langmuir(elasticity:0.2))";
const END: f64 = 0.11;

fn run(radius: f64, resolution: u32) -> Run {
    Run::of("bubble_in_water")
        .label(format!("{}mm", 1e3 * radius))
        .grid_around(radius, &[0.0, -8.0], &[8.0, 8.0], resolution)
        .set("initial.shapes.0.radius", radius)
        .set("time.end", END)
        .takes(200.0 * relative_cost(resolution))
}

fn rigid_speed(radius: f64) -> f64 {
    let stokes =
        2.0 * (WATER.density - AIR.density) * GRAVITY * radius * radius / (9.0 * WATER.viscosity);
    drag::terminal_speed(stokes, WATER.viscosity / (WATER.density * 2.0 * radius))
}

fn body(sheet: &mut Sheet) {
    // The boundary layer is a cell or two thick on the coarse grid, where the limits are doubled.
    let (resolution, slack) = sheet.quick_or_full((16, 2.0), (32, 1.0));
    let laden = run(5e-4, resolution).label("laden").set("surfactant", SURFACTANT);
    let bubbles = [
        ("clean, R = 0.5 mm", run(5e-4, resolution), 0.259, 3.0, "Duineveld"),
        ("clean, R = 0.7 mm", run(7e-4, resolution), 0.344, 3.0, "Duineveld"),
        ("laden, R = 0.5 mm", laden, rigid_speed(5e-4), 5.0, "rigid sphere"),
    ];
    let curves = bubbles.map(|(name, run, expected, percent, source)| {
        let velocity = sheet.run(run).series("velocity_y");
        let speed = velocity.within(0.9 * END..=END).mean();
        let limit = WithinPercent(slack * percent, expected);
        sheet.check(format!("{name}, R/h = {resolution}: speed"), speed, limit, source);
        (name, velocity, expected)
    });
    let plot = sheet.plot("Speed", "t", "m/s");
    for (name, velocity, expected) in curves {
        plot.line(name, velocity).over("reference", Curve::of(0.5 * END..=END, |_| expected));
    }
}
