//! What a cell costs in three dimensions, against the same physics in two.

use anyhow::Result;

use super::report::{Report, decimal};
use super::target::Target;
use super::timer::Timer;
use super::timing::{SYSTEMS, Timing};
use crate::solver::{Run, Threads};
use crate::verify::limit::Limit::AtMost;

/// Cells per radius, and a step just below the stable one there.
const RESOLUTION: f64 = 16.0;
const STEP: f64 = 0.0125;
/// Past the jolt at the start.
pub const STEPS: u32 = 60;

fn brief(run: Run, steps: u32) -> Run {
    let end = f64::from(steps) * STEP;
    run.set("time.step", STEP)
        .set("time.end", end)
        .set("output.series_every", end)
        .set("output.probes", "[]")
}

/// The whole filament, in the middle of an open cube of `cells` along each edge.
pub fn cube(cells: u32, steps: u32) -> Run {
    let half = 0.5 * f64::from(cells) / RESOLUTION;
    let (lower, upper, counts) = ([-half; 3], [half; 3], [cells; 3]);
    let run = Run::of("filament")
        .label(format!("cube{cells}"))
        .set(
            "domain",
            format!("(geometry:Cartesian3d,lower:{lower:?},upper:{upper:?},cells:{counts:?})"),
        )
        .set("boundaries", "(left:Open,right:Open,bottom:Open,top:Open,back:Open,front:Open)")
        .set("initial.shapes", "[Capsule(from:[0,-2,0],to:[0,2,0],radius:1)]");
    brief(run, steps)
}

/// The same filament in the same box, as a body of revolution.
fn revolved(cells: u32) -> Run {
    let half = 0.5 * f64::from(cells) / RESOLUTION;
    let run = Run::of("filament").label("revolved").cells(cells / 2, cells);
    let run = run
        .set("domain.lower", format!("[0,{}]", -half))
        .set("domain.upper", format!("[{half},{half}]"));
    brief(run.set("boundaries.bottom", "Open"), STEPS)
}

/// The case's own box, most of which is far from the interface: as an octant, and revolved.
fn corner() -> [Run; 2] {
    let octant = Run::of("filament")
        .label("octant")
        .set("domain", "(geometry:Cartesian3d,lower:[0,0,0],upper:[5,8,5],cells:[80,128,80])")
        .set(
            "boundaries",
            "(left:Symmetry,right:Open,bottom:Symmetry,top:Open,back:Symmetry,front:Open)",
        )
        .set("initial.shapes", "[Capsule(from:[0,-2,0],to:[0,2,0],radius:1)]");
    [octant, Run::of("filament").label("quadrant").cells(80, 128)].map(|run| brief(run, STEPS))
}

/// A plane of `tiles` by `tiles` such boxes, each with the filament's section in it.
fn plane(cells: u32, tiles: u32) -> Run {
    let width = f64::from(cells) / RESOLUTION;
    let centre = |tile: u32| (f64::from(tile) + 0.5) * width;
    let shape = |number: u32| {
        let (x, y) = (centre(number % tiles), centre(number / tiles));
        format!("Capsule(from:[{x},{}],to:[{x},{}],radius:1)", y - 2.0, y + 2.0)
    };
    let shapes: Vec<String> = (0..tiles * tiles).map(shape).collect();
    let (upper, counts) = ([f64::from(tiles) * width; 2], [tiles * cells; 2]);
    let run = Run::of("filament")
        .label(format!("plane{tiles}"))
        .set("domain", format!("(geometry:Planar,lower:[0,0],upper:{upper:?},cells:{counts:?})"))
        .set("boundaries", "(left:Open,right:Open,bottom:Open,top:Open)")
        .set("initial.shapes", format!("[{}]", shapes.join(",")));
    brief(run, STEPS)
}

pub fn against_plane(timer: &mut Timer) -> Result<Report> {
    // Eleven by eleven sections have about as many cells as the cube.
    let [solid, tiled] =
        timer.alternate([(&cube(128, STEPS), Threads::One), (&plane(128, 11), Threads::One)])?;
    let twin = timer.best(&revolved(128))?;
    let [octant, quadrant] = timer.alternate(corner().each_ref().map(|run| (run, Threads::One)))?;
    let cost =
        |Timing { summary, .. }: &Timing| summary.per_cell_and_step(summary.solving_seconds());
    let row = |(name, timing): (&str, &Timing)| {
        let [viscous, pressure] =
            SYSTEMS.map(|name| decimal(timing.summary.iterations_per_step(name), 2));
        [
            name.into(),
            timing.summary.cells.to_string(),
            format!("{:.1}", cost(timing)),
            viscous,
            pressure,
        ]
    };
    let mut report = Report::default();
    report.table(
        ["grid", "cells", "ns/cell/step", "viscous iterations", "pressure iterations"],
        [
            ("3D", &solid),
            ("2D, as many cells", &tiled),
            ("axisymmetric", &*twin),
            ("3D, octant", &octant),
            ("axisymmetric, quadrant", &quadrant),
        ]
        .map(row),
    );
    let viscous = timer.best(&cube(128, 4).set("fluids.reynolds", 0.2))?;
    report.targets.extend([
        Target::new(
            "cost over that of as many cells in 2D",
            cost(&solid) / cost(&tiled),
            AtMost(2.0),
        ),
        Target::new(
            "cost over that of the axisymmetric run, which fits in the cache",
            cost(&solid) / cost(&twin),
            AtMost(2.0),
        ),
        Target::guarded(
            "cost of the octant over that of the quadrant",
            cost(&octant) / cost(&quadrant),
            AtMost(2.0),
            AtMost(2.6),
        ),
        Target::new("bytes per cell", solid.bytes_per_cell(), AtMost(500.0)),
        Target::guarded(
            "bytes per cell, Re = 0.2",
            viscous.bytes_per_cell(),
            AtMost(500.0),
            AtMost(560.0),
        ),
    ]);
    Ok(report)
}
