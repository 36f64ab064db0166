//! Where the time of one run went, and how near each stage comes to the speed of the memory.

use anyhow::Result;

use super::bandwidth::Bandwidth;
use super::report::{Report, decimal, percent};
use super::timing::{STAGES, SYSTEMS, Summary, Timing};

pub fn describe(report: &mut Report, timing: &Timing, memory: Bandwidth) -> Result<()> {
    let Timing { usage, summary, .. } = timing;
    // A small case lives in the caches, so it can outrun the main memory.
    let alike = Bandwidth::over(usage.peak_bytes)?;
    let iterations = SYSTEMS
        .map(|system| format!("{system} {}", decimal(summary.iterations_per_step(system), 2)));
    let megabytes = usage.peak_bytes as f64 / 1e6;
    report.facts([
        ("wall time", format!("{:.2} s", usage.seconds)),
        (
            "work",
            format!(
                "{} steps on {:.0} cells, to t = {}",
                summary.steps,
                summary.mean_cells(),
                summary.t
            ),
        ),
        ("per cell and step", format!("{:.1} ns, without the setup", summary.cost())),
        ("iterations per step", iterations.join(", ")),
        (
            "peak memory",
            format!("{:.0} bytes per cell, {megabytes:.1} MB", timing.bytes_per_cell()),
        ),
        ("triad of that size", alike.to_string()),
    ]);

    let row = |stage: &str| {
        let (seconds, speed) = (summary.seconds(stage), summary.bytes_per_second(stage));
        let nearness =
            |triad: Bandwidth| percent(speed.map(|speed| speed / triad.bytes_per_second));
        [
            stage.into(),
            format!("{seconds:.3}"),
            percent(Some(seconds / summary.total_seconds())),
            format!("{:.1}", summary.per_cell_and_step(seconds)),
            decimal(speed.map(|speed| speed / 1e9), 1),
            nearness(alike),
            nearness(memory),
        ]
    };
    report.table(
        ["stage", "seconds", "share", "ns/cell/step", "GB/s", "of that triad", "of memory's"],
        stages(summary).into_iter().map(row),
    );
    Ok(())
}

/// The stages that took any time: the known ones in their order, then any others.
fn stages(summary: &Summary) -> Vec<&str> {
    let names = summary.stage_seconds.keys().map(String::as_str);
    let mut stages: Vec<_> = names.filter(|stage| summary.seconds(stage) > 0.0).collect();
    let place = |stage| STAGES.iter().position(|&known| known == stage).unwrap_or(STAGES.len());
    stages.sort_by_key(|&stage| (place(stage), stage));
    stages
}
