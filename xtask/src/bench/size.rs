//! What a large grid costs in time and in memory, and what a second thread gains on it.
//! All use the filament, which has both surfactant and a density ratio.

use anyhow::Result;

use super::cases;
use super::report::{Report, decimal};
use super::target::{Target, Verdict};
use super::timer::Timer;
use super::timing::{SYSTEMS, Timing};
use crate::solver::{Run, Threads};
use crate::verify::limit::Limit::{AtLeast, AtMost};

const BASE_CELLS: [u32; 2] = [160, 256];
/// Over 400,000 cells, and over ten times as many as `BASE_CELLS`.
const LARGE_CELLS: [u32; 2] = [520, 832];

/// The first automatic steps are short, so brief runs fix theirs, below the stable one.
const BRIEF_STEP: f64 = 5e-4;
const THREADS_STEPS: u32 = 135;
const MEMORY_STEPS: u32 = 10;
/// The end of the scaling run on the base grid. It is about 300 stable steps away.
const SCALING_END: f64 = 1.5;

/// Equal times differ by about this share from run to run.
const NOISE: f64 = 0.03;

/// The large grid for a few steps, with a row of the series after every 45, which is how many
/// automatic steps lie between the case's own rows on this grid.
fn brief(steps: u32) -> Run {
    let [x, y] = LARGE_CELLS;
    Run::of("filament")
        .label("brief")
        .cells(x, y)
        .set("time.step", BRIEF_STEP)
        .set("time.end", f64::from(steps) * BRIEF_STEP)
        .set("output.series_every", 45.0 * BRIEF_STEP)
}

pub fn threads(timer: &mut Timer) -> Result<Report> {
    let grids = [
        ("large", brief(THREADS_STEPS), 1.6),
        ("small", cases::bubble().run.without_fields(), 1.0 - NOISE),
    ];
    let mut report = Report::default();
    let mut rows = Vec::new();
    for (grid, run, least) in grids {
        let [one, two] = timer.alternate([(&run, Threads::One), (&run, Threads::Two)])?;
        let [alone, paired] = [&one, &two].map(|timing| timing.summary.stepping_seconds());
        rows.push([
            grid.into(),
            one.summary.cells.to_string(),
            one.summary.steps.to_string(),
            format!("{alone:.2} s"),
            format!("{paired:.2} s"),
            format!("{:.2}", alone / paired),
            format!("{:.2}", one.usage.seconds / two.usage.seconds),
        ]);
        report.targets.extend([
            Target::new(
                format!("{grid} grid: gain of two threads"),
                alone / paired,
                AtLeast(least),
            ),
            Target::identical(format!("{grid} grid: series.csv"), &one.series, &two.series),
        ]);
    }
    let headings =
        ["grid", "cells", "steps", "one thread", "two threads", "gain", "gain with the setup"];
    report.table(headings, rows);
    Ok(report)
}

pub fn scaling(timer: &mut Timer) -> Result<Report> {
    // The capillary limit on the step goes as h^(3/2), so both grids take about as many steps.
    let [base, large] = [BASE_CELLS, LARGE_CELLS].map(|[x, y]| {
        let end = SCALING_END * (f64::from(BASE_CELLS[0]) / f64::from(x)).powf(1.5);
        let run = Run::of("filament").label("scaling").cells(x, y);
        run.set("time.end", end).set("output.series_every", end / 2.0)
    });
    let timings = timer.alternate([(&base, Threads::One), (&large, Threads::One)])?;

    let row = |Timing { summary, .. }: &Timing| {
        let [viscous, pressure] = SYSTEMS.map(|name| decimal(summary.iterations_per_step(name), 2));
        [
            summary.cells.to_string(),
            summary.steps.to_string(),
            format!("{:.2e}", summary.t / summary.steps as f64),
            format!("{:.1}", summary.cost()),
            viscous,
            pressure,
        ]
    };
    let mut report = Report::default();
    report.table(
        [
            "cells",
            "steps",
            "mean step",
            "ns/cell/step",
            "viscous iterations",
            "pressure iterations",
        ],
        timings.iter().map(row),
    );

    let [base, large] = timings.map(|timing| timing.summary);
    let growth = large.cost() / base.cost();
    report.targets.push(Target::new("growth of the cost per cell and step", growth, AtMost(1.3)));
    for system in SYSTEMS {
        let counts = large.iterations_per_step(system).zip(base.iterations_per_step(system));
        let more = counts.map(|(large, base)| large - base);
        let name = format!("further {system} iterations per step");
        report.targets.push(match more {
            Some(more) => Target::guarded(&name, more, AtMost(0.0), AtMost(0.8)),
            None => Target::if_known(&name, None, AtMost(0.0), Verdict::NotReported),
        });
    }
    Ok(report)
}

pub fn memory(timer: &mut Timer) -> Result<Report> {
    let plain = brief(MEMORY_STEPS);
    let writing = plain.clone().set("output.fields_every", f64::from(MEMORY_STEPS) * BRIEF_STEP);
    let viscous = writing.clone().set("fluids.reynolds", 0.2);
    let mut report = Report::default();
    let mut rows = Vec::new();
    for (kind, run) in [("no fields", plain), ("fields", writing), ("fields, Re = 0.2", viscous)] {
        let timing = timer.best(&run)?;
        let bytes = timing.bytes_per_cell();
        rows.push([
            kind.into(),
            timing.summary.cells.to_string(),
            format!("{:.1} MB", timing.usage.peak_bytes as f64 / 1e6),
            format!("{bytes:.0}"),
        ]);
        let name = format!("bytes per cell, {kind}");
        report.targets.push(Target::new(name, bytes, AtMost(400.0)));
    }
    report.table(["run", "cells", "peak memory", "bytes per cell"], rows);
    Ok(report)
}
