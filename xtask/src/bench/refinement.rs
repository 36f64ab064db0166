//! What refinement gains over a uniform grid, and what its cells, its levels and its memory cost.

use anyhow::Result;

use super::cases::deformation_error;
use super::report::Report;
use super::target::{Target, Verdict};
use super::timer::Timer;
use super::timing::Timing;
use crate::solver::{Run, Threads};
use crate::verify::limit::Limit::{AtLeast, AtMost};

/// The fewest cells per radius, in fours, at which both grids bring the drop in shear within its tolerance.
const SHEAR_RESOLUTION: u32 = 24;
const SHEAR_TOLERANCE: f64 = 1e-3;
const GAIN_OF_RANKS: &str = "gain of two ranks";

/// The bubble in its tank, for so many fixed steps.
fn brief(run: Run, steps: u32, step: f64) -> Run {
    let end = f64::from(steps) * step;
    run.set("time.step", step).set("time.end", end).set("output.series_every", end)
}

/// The same bubble at R/h = 32, whole, in a cube of 16 radii.
fn bubble_in_cube() -> Run {
    let run = Run::of("bubble_in_tank")
        .label("cube")
        .set("domain", "(geometry:Cartesian3d,lower:[-8,0,-8],upper:[8,16,8],cells:[32,32,32])")
        .set("boundaries", "(left:Slip,right:Slip,bottom:Slip,top:Slip,back:Slip,front:Slip)")
        .set("fluids.gravity", "[0,-0.5,0]")
        .set("initial.shapes", "[Sphere(center:[0,6,0],radius:1)]");
    brief(run, 32, 4e-3)
}

fn row(name: &str, Timing { summary, usage, .. }: &Timing) -> [String; 6] {
    [
        name.into(),
        format!("{:.0}", summary.mean_cells()),
        summary.steps.to_string(),
        format!("{:.2} s", usage.seconds),
        format!("{:.0}", summary.per_cell_and_step(summary.solving_seconds())),
        format!("{:.0} MB", usage.peak_bytes as f64 / 1e6),
    ]
}

const HEADINGS: [&str; 6] = ["run", "cells", "steps", "time", "ns/cell/step", "memory"];

pub fn against_uniform(timer: &mut Timer) -> Result<Report> {
    let on_one_thread = |[first, second]: [Run; 2]| {
        timer.alternate([(&first, Threads::One), (&second, Threads::One)])
    };
    let mut report = Report::default();

    let [x, y] = [12, 4].map(|radii| radii * SHEAR_RESOLUTION);
    let shear = Run::of("shear_drop").cells(x, y);
    let [uniform, refined] = on_one_thread([
        shear.clone(),
        shear.refined(x / 8, y / 8, 3).set("refinement.tolerance", 0.01),
    ])?;
    for (grid, timing) in [("uniform", &uniform), ("refined", &refined)] {
        let name = format!("shear, {grid}: error of the deformation");
        report.targets.push(Target::new(
            name,
            deformation_error(&timing.output),
            AtMost(SHEAR_TOLERANCE),
        ));
    }
    let lead = uniform.usage.seconds / refined.usage.seconds;
    report.targets.push(Target::guarded(
        "shear: times sooner than uniform",
        lead,
        AtLeast(1.5),
        AtLeast(0.7),
    ));

    // A uniform box just around the bubble has as much interface, on about as many cells.
    let tank = Run::of("bubble_in_tank").set("time.end", 2);
    let close = tank.clone().set("refinement", "None").grid(&[0.0, 4.0], &[2.25, 9.0], 32);
    let [close, tank] = on_one_thread([close, tank])?;
    let [theirs, ours] = [&close, &tank]
        .map(|Timing { summary, .. }| summary.per_cell_and_step(summary.solving_seconds()));
    report.targets.push(Target::new(
        "cost of a cell over the uniform grid's",
        ours / theirs,
        AtMost(2.0),
    ));

    let with_levels = |levels: u32| {
        brief(Run::of("bubble_in_tank").label(levels).set("refinement.levels", levels), 300, 5e-4)
    };
    let [five, six] = on_one_thread([5, 6].map(with_levels))?;
    let growth = six.summary.solving_seconds() / five.summary.solving_seconds();
    report.targets.push(Target::new("cost of a step with one more level", growth, AtMost(2.5)));

    let runs = [
        ("shear, uniform", &uniform),
        ("shear, refined", &refined),
        ("bubble, uniform", &close),
        ("bubble, 4 levels", &tank),
        ("bubble, 5 levels", &five),
        ("bubble, 6 levels", &six),
    ];
    report.table(HEADINGS, runs.map(|(name, timing)| row(name, timing)));
    Ok(report)
}

/// `launcher` starts `tensio-mpi` on `{}` ranks.
pub fn in_three_dimensions(timer: &Timer, launcher: Option<&str>) -> Result<Report> {
    let (mut report, run) = (Report::default(), bubble_in_cube());
    let gain =
        |one: &Timing, two: &Timing| one.summary.solving_seconds() / two.summary.solving_seconds();
    let [one, two] = timer.alternate([(&run, Threads::One), (&run, Threads::Two)])?;
    let mut rows = vec![row("one thread", &one), row("two threads", &two)];
    let mut gain_of_ranks = None;
    if let Some(launcher) = launcher {
        let timings =
            timer.launched(&run, &["1", "2"].map(|ranks| launcher.replace("{}", ranks)))?;
        rows.extend([row("one rank", &timings[0]), row("two ranks", &timings[1])]);
        gain_of_ranks = Some(gain(&timings[0], &timings[1]));
    }
    report.table(HEADINGS, rows);
    report.targets.extend([
        Target::new("memory, GB", one.usage.peak_bytes as f64 / 1e9, AtMost(4.0)),
        Target::new("gain of two threads", gain(&one, &two), AtLeast(1.5)),
        Target::identical("series.csv", &one.series, &two.series),
        Target::if_known(GAIN_OF_RANKS, gain_of_ranks, AtLeast(1.5), Verdict::NeedsMpi),
    ]);
    Ok(report)
}
