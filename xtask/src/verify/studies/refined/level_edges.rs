//! Interfaces that should not move, where they pass from one level to the next.

use super::super::prelude::*;
use super::check_masses;

pub const STUDY: Study = Study {
    name: "level_edges",
    title: "Refinement: a level's edge across the interface",
    about: "A laden drop at rest, a flat pool of water under air, and a laden drop 1000 times denser \
            than its surroundings that a uniform flow carries round a periodic box: along the level's \
            edge, and at 45 degrees through it. A fixed part of each box has one more level, on which \
            the profile is half as thick; the drops have 16 cells per radius elsewhere. Speeds are the \
            largest at any time, less the carrying flow's, over those without that level. In the pool \
            both are rounding errors of the weight, which cancel by symmetry on the uniform grid.",
    body,
};

const UNIFORM: &str = "the uniform grid";

/// The run with one more level where a `condition` holds, and the run without it.
fn pair<'a>(sheet: &mut Sheet<'a>, run: Run, condition: &str) -> [&'a Output; 2] {
    let refinement =
        format!(r#"(levels:1,interface_level:0,cells_per_radius:4,least_level:"{condition}")"#);
    [sheet.run(run.clone().label("edge").set("refinement", refinement).takes(4.0)), sheet.run(run)]
}

fn body(sheet: &mut Sheet) {
    let resting = pair(sheet, Run::of("resting_drop").cells(32, 64), "y > 0.3");
    let pool = Run::of("checks/ripple_in_tank").set("initial.shapes", r#"[Implicit("y < 0.51")]"#);
    let pool = pair(sheet, pool.set("time.end", 10), "x > 0.55");
    let surfactant = "(initial:0.5,peclet:100,equation_of_state:Langmuir(elasticity:0.2))";
    let [along, through] = ["[1,0]", "[1,1]"].map(|velocity| {
        let run =
            Run::of("carried_drop").set("surfactant", surfactant).set("initial.velocity", velocity);
        pair(sheet, run, "y > 0.3 and y < 1.7")
    });

    let scenes = [
        ("resting drop", resting, 0.0),
        ("pool", pool, 0.0),
        ("carried along", along, 1.0),
        ("carried through", through, 2f64.sqrt()),
    ];
    for (name, outputs, flow) in scenes {
        let [refined, uniform] =
            outputs.map(|output| output.series("max_speed").map(|_, u| (u - flow).abs()));
        let ratio = refined.max() / uniform.max();
        let row = sheet.check(
            format!("{name}: speed over the uniform grid's"),
            ratio,
            AtMost(3.0),
            UNIFORM,
        );
        if ["pool", "carried through"].contains(&name) {
            row.shortfall();
        }
        if name == "resting drop" {
            // The largest speed is that of the start, which hides the currents that remain.
            let name = "resting drop: last speed over the uniform grid's";
            sheet.check(name, refined.last() / uniform.last(), AtMost(3.0), UNIFORM).shortfall();
        }
        if name == "pool" {
            sheet.check("pool: speed, m/s", refined.max(), AtMost(1e-5), "at rest");
        } else {
            let spread = |[t, least, most]: [f64; 3]| (t, (most - least) / (most + least));
            let spread = outputs[0].history.derive(["t", "gamma_min", "gamma_max"], spread).max();
            let row = sheet.check(
                format!("{name}: unevenness of the coverage"),
                spread,
                Percent(0.5),
                "uniform coverage",
            );
            if name == "carried through" {
                row.shortfall();
            }
        }
        sheet
            .plot(format!("Spurious speed: {name}"), "t", "speed")
            .line("with the edge", refined)
            .line("uniform", uniform);
    }
    check_masses(sheet, &scenes.map(|(_, [refined, _], _)| refined));
}
