//! What solids add to the cost of a cell and a step.

use anyhow::Result;

use super::report::Report;
use super::target::Target;
use super::timer::Timer;
use super::timing::Timing;
use crate::solver::{Run, Threads};
use crate::verify::limit::Limit::AtMost;

/// A drop on a wall, which is the box's bottom.
pub fn wetting() -> Run {
    Run::of("spreading_drop").grid(&[0.0; 2], &[2.0; 2], 48).set("time.end", 10)
}

/// Each case without solids, and on the same grid with them.
fn pairs() -> [(&'static str, [Run; 2]); 4] {
    let cylinder =
        Run::of("checks/cylinder_in_channel").set("time.end", 1).set("output.probes", "[]");
    let posts =
        "[(shape:Sphere(center:[-3,1],radius:0.5)),(shape:Sphere(center:[3,-1],radius:0.5))]";
    let dome = "[(shape:Sphere(center:[0,-3.5],radius:3.8),contact_angle:60)]";
    let raised = wetting().set("initial.shapes.0.center", "[0,0.2]");
    let bubble = Run::of("rising_bubble_3d").set("time.end", 0.3);
    let ball = "[(shape:Sphere(center:[0,0.9,0],radius:0.15),contact_angle:150)]";
    let pair =
        |plain: Run, solids: &str| [plain.clone(), plain.label("solid").set("solids", solids)];
    [
        ("cylinder", [cylinder.clone().label("empty").set("solids", "[]"), cylinder]),
        ("shear between posts", pair(Run::of("shear_drop"), posts)),
        ("drop on a dome", [wetting(), raised.label("solid").set("solids", dome)]),
        ("bubble under a ball, 3D", pair(bubble, ball)),
    ]
}

pub fn cost(timer: &mut Timer) -> Result<Report> {
    let (mut report, mut rows) = (Report::default(), Vec::new());
    for (case, [plain, solid]) in pairs() {
        let timings = timer.alternate([(&plain, Threads::One), (&solid, Threads::One)])?;
        let cost =
            |Timing { summary, .. }: &Timing| summary.per_cell_and_step(summary.solving_seconds());
        let [without, with] = timings.each_ref().map(cost);
        rows.push([case.into(), format!("{without:.0}"), format!("{with:.0}")]);
        report.targets.push(Target::guarded(
            &format!("{case}: cost with solids over that without"),
            with / without,
            AtMost(1.4),
            AtMost(1.8),
        ));
    }
    report.table(["case", "ns/cell/step", "with solids"], rows);
    Ok(report)
}
