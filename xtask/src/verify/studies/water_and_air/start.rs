//! The first steps of shapes at rest, whose forces are all but balanced.

use super::super::prelude::*;
use super::random_case::Dice;
use super::{AT_REST, WATER};
use crate::exact::monolayer::Fluid;

pub const STUDY: Study = Study {
    name: "start",
    title: "Starting from rest",
    about: "Where a pressure balances every force, the solvers are left with rounding noise, on which \
            they must not give up. Drops, bubbles and layers of seeded random sizes rest in closed boxes \
            of random grids, at density ratios from 1e2 to 1e6: 100 of them, or 600 under --full. A film \
            on a wall, drawn along by gravity, must reach its exact speed.",
    body,
};

fn resting(dice: &mut Dice) -> Run {
    let (cells, h) = ([dice.count(20..=70), dice.count(20..=70)], dice.logarithmic(1e-5..=1e-3));
    let [width, height] = cells.map(|count| h * f64::from(count));
    let size = dice.uniform(0.4..=0.7) * width.min(height);
    let light = Fluid {
        density: WATER.density / dice.pick(&[1e2, 832.0, 1e4, 1e5, 1e6]),
        viscosity: 1.8e-5,
    };
    let (inner, outer) = dice.pick(&[(WATER, light), (light, WATER)]);
    let shapes =
        [format!("[Sphere(center:[0,0],radius:{size})]"), format!(r#"[Implicit("{size} - y")]"#)];
    let run = Run::of("checks/viscous_drop_at_rest")
        .cells(cells[0], cells[1])
        .set("domain.upper", format!("[{width},{height}]"))
        .fluids(inner, outer)
        .set("fluids.surface_tension", super::TENSION)
        .set("initial.shapes", dice.pick(&shapes))
        .set("time.end", 3.0 * (WATER.density * h.powi(3) / super::TENSION).sqrt())
        .set("output.series_every", 1)
        .takes(0.03);
    dice.pick(&[run.clone().planar(), run])
}

fn body(sheet: &mut Sheet) {
    let mut dice = Dice::new(1);
    let weber: Vec<f64> = (0..sheet.quick_or_full(100, 600))
        .map(|_| {
            let output = sheet.run(resting(&mut dice));
            output.series("kinetic_energy").last() / output.budget.series("surface").first()
        })
        .collect();
    sheet.check("kinetic over surface energy, at its most", largest(weber), AtMost(1e-5), AT_REST);

    let film = sheet.run(Run::of("checks/film_will_not_start")).series("surface_velocity_x");
    sheet.check("film: speed of its surface", film.last(), WithinPercent(1.0, 0.5), "Nusselt");
    sheet.plot("Film", "t", "speed of the surface").line("16 cells deep", film);
}
