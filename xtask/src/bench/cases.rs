//! Whole cases, each timed together with its error: speed counts only at a given accuracy.

use std::rc::Rc;

use anyhow::{Result, ensure};

use super::bandwidth::Bandwidth;
use super::profile;
use super::report::Report;
use super::target::{Target, Verdict};
use super::timer::{Peer, Timer};
use super::timing::Timing;
use crate::solver::{Output, Run};
use crate::table::Table;
use crate::verify::limit::Limit::{AtLeast, AtMost};

/// The coarsest grids meant to bring these two cases within their tolerances.
const SHEAR_FINE_CELLS: [u32; 2] = [384, 128];
const BUBBLE_CELLS: [u32; 2] = [64, 256];

/// At t = 3, from Hysing et al., Int. J. Numer. Meth. Fluids 60 (2009) 1259.
const BUBBLE_CENTROID: f64 = 1.0815;
/// At t = 10, on a uniform grid with the same finest cell.
const TANK_CENTROID: f64 = 15.722;
/// The cells times the steps that Basilisk takes for the rising bubble at h = 1/128.
const BASILISK_BUBBLE_WORK: f64 = 64.0 * 256.0 * 1636.0;

pub struct Case {
    pub run: Run,
    accuracy: Accuracy,
    rival: Option<Rival>,
}

struct Accuracy {
    name: &'static str,
    error: fn(&Output) -> f64,
    tolerance: f64,
}

/// The program that `--peer` is taken to be, and by what factor it should be beaten.
struct Rival {
    name: &'static str,
    measure: Measure,
    factor: f64,
    /// For a known shortfall, the lead below which the benchmark fails.
    guard: Option<f64>,
}

enum Measure {
    WallTime,
    /// The rival solves another problem, with this many cells times steps.
    PerCellAndStep(f64),
}

pub fn shear() -> Case {
    Case {
        run: Run::as_written("shear_drop"),
        accuracy: deformation_within(0.008),
        rival: Some(Rival {
            name: "times faster than Basilisk at R/h = 32",
            measure: Measure::WallTime,
            factor: 30.0,
            guard: None,
        }),
    }
}

pub fn shear_fine() -> Case {
    let [x, y] = SHEAR_FINE_CELLS;
    Case {
        run: Run::as_written("shear_drop").label("fine").cells(x, y).set("time.end", 20),
        accuracy: deformation_within(0.001),
        rival: Some(Rival {
            name: "times faster than pyoomph",
            measure: Measure::WallTime,
            factor: 1.0,
            guard: None,
        }),
    }
}

pub fn bubble() -> Case {
    let [x, y] = BUBBLE_CELLS;
    Case {
        run: Run::as_written("rising_bubble").cells(x, y),
        accuracy: Accuracy {
            name: "error of the centroid",
            error: |output| (output.series("centroid_y").at(3.0) - BUBBLE_CENTROID).abs(),
            tolerance: 0.001,
        },
        rival: Some(Rival {
            name: "times faster than Basilisk at h = 1/128",
            measure: Measure::WallTime,
            factor: 4.0,
            guard: None,
        }),
    }
}

pub fn filament() -> Case {
    Case {
        run: Run::as_written("filament"),
        accuracy: tip(|output| distance(output, "filament_surfactant", "z_tip")),
        rival: Some(Rival {
            name: "times cheaper per cell and step than Basilisk's bubble",
            measure: Measure::PerCellAndStep(BASILISK_BUBBLE_WORK),
            factor: 5.0,
            guard: None,
        }),
    }
}

pub fn filament_clean() -> Case {
    Case {
        run: Run::as_written("filament").clean(),
        accuracy: tip(|output| distance(output, "filament_clean", "z_tip")),
        rival: None,
    }
}

/// The tolerances of the refined cases are the errors that adaptive Basilisk makes at its best settings.
fn against_adaptive_basilisk(run: Run, accuracy: Accuracy, guard: Option<f64>) -> Case {
    let name = "times sooner than adaptive Basilisk";
    Case {
        run,
        accuracy,
        rival: Some(Rival { name, measure: Measure::WallTime, factor: 5.0, guard }),
    }
}

pub fn tank() -> Case {
    let run = Run::of("bubble_in_tank").refined(16, 16, 6).set("refinement.tolerance", 0.01);
    let error = |output: &Output| (output.series("centroid_y").at(10.0) - TANK_CENTROID).abs();
    against_adaptive_basilisk(
        run,
        Accuracy { name: "error of the centroid", error, tolerance: 0.048 },
        None,
    )
}

pub fn filament_refined() -> Case {
    let run = Run::of("filament").clean().refined(20, 32, 3).set("refinement.tolerance", 0.01);
    let accuracy = tip(|output| distance(output, "filament_clean", "z_tip"));
    against_adaptive_basilisk(run, Accuracy { tolerance: 0.0067, ..accuracy }, None)
}

pub fn pinch() -> Case {
    let error = |output: &Output| (output.pinch_exponent(1e-3..=1e-2) - 2.0 / 3.0).abs();
    let accuracy = Accuracy { name: "error of the exponent", error, tolerance: 0.0018 };
    against_adaptive_basilisk(Run::of("checks/inviscid_pinch"), accuracy, Some(0.15))
}

pub fn deformation_error(output: &Output) -> f64 {
    distance(output, "shear_surfactant", "deformation")
}

fn deformation_within(tolerance: f64) -> Accuracy {
    Accuracy { name: "error of the deformation", error: deformation_error, tolerance }
}

fn tip(error: fn(&Output) -> f64) -> Accuracy {
    Accuracy { name: "error of the tip's position", error, tolerance: 0.025 }
}

/// The largest difference of a column from its namesake in a reference file.
fn distance(output: &Output, file: &str, column: &str) -> f64 {
    output.series(column).distance(&Table::reference(file).series(column))
}

impl Case {
    pub fn measure(
        &self,
        timer: &mut Timer,
        peer: Option<&Peer>,
        memory: Bandwidth,
    ) -> Result<Report> {
        let (timing, peer_seconds) = match peer {
            Some(peer) => {
                let (timing, seconds) = timer.against(&self.run, peer)?;
                (Rc::new(timing), Some(seconds))
            }
            None => (timer.best(&self.run)?, None),
        };
        let Accuracy { name, error, tolerance } = self.accuracy;
        let error = error(&timing.output);
        ensure!(error.is_finite(), "the output does not give the {name}");

        let mut report = Report::default();
        profile::describe(&mut report, &timing, memory)?;
        let mut facts = vec![(name, format!("{error:.5}"))];
        if let Some(seconds) = peer_seconds {
            let ratio = seconds / timing.usage.seconds;
            facts.push(("peer's wall time", format!("{seconds:.2} s, {ratio:.2} times ours")));
        }
        report.facts(facts);

        report.targets.push(Target::new(name, error, AtMost(tolerance)));
        if let Some(Rival { name, measure, factor, guard }) = &self.rival {
            let lead = peer_seconds.map(|seconds| measure.lead(&timing, seconds));
            report.targets.push(match lead.zip(*guard) {
                Some((lead, guard)) => {
                    Target::guarded(name, lead, AtLeast(*factor), AtLeast(guard))
                }
                None => Target::if_known(name, lead, AtLeast(*factor), Verdict::NeedsPeer),
            });
        }
        Ok(report)
    }
}

impl Measure {
    /// The peer's cost over ours. Both include their setup.
    fn lead(&self, ours: &Timing, peer_seconds: f64) -> f64 {
        let ratio = peer_seconds / ours.usage.seconds;
        match self {
            Self::WallTime => ratio,
            Self::PerCellAndStep(work) => {
                ratio * (ours.summary.cells * ours.summary.steps) as f64 / work
            }
        }
    }
}
