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

/// A quarter of a water drop in air, at rest at 56 degrees on the box's bottom and on a dome. Both have the same area.
fn water_in_three_dimensions() -> [Run; 2] {
    let drop = |height: f64, radius: f64| {
        Run::of("checks/water_drop_on_solid")
            .set(
                "domain",
                "(geometry:Cartesian3d,lower:[0,0,0],upper:[2e-3,1.5e-3,2e-3],cells:[48,36,48])",
            )
            .set(
                "boundaries",
                "(left:Symmetry,right:Slip,bottom:NoSlip,top:Slip,back:Symmetry,front:Slip)",
            )
            .set("initial.shapes", format!("[Sphere(center:[0,{height},0],radius:{radius})]"))
            .set("output.probes", "[]")
            .set("time.end", 0.005)
    };
    let dome = "[(shape:Sphere(center:[0,-9.8e-3,0],radius:0.01),contact_angle:56)]";
    [
        drop(-1.0065e-3, 1.8e-3).label("side").set("solids", "[]").set("contact_angles.bottom", 56),
        drop(-6e-4, 1.6e-3).label("solid").set("solids", dome),
    ]
}

/// Each case without solids, and on the same grid with them.
fn pairs() -> [(&'static str, [Run; 2]); 5] {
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
        ("water on a dome, 3D", water_in_three_dimensions()),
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
        let name = format!("{case}: cost with solids over that without");
        report.targets.push(Target::required(&name, with / without, AtMost(1.4)));
    }
    report.table(["case", "ns/cell/step", "with solids"], rows);
    Ok(report)
}
