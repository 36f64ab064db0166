//! This solver's time over that of an earlier build, on the same runs.

use anyhow::Result;

use super::report::{Report, decimal};
use super::target::{Target, Verdict};
use super::timer::Timer;
use super::{cases, solid, walls};
use crate::solver::Executable;
use crate::verify::limit::Limit::{self, AtMost};

const TARGET: Limit = AtMost(1.2);
/// Beside commit 6d59559 the bubble is at 1.24, and a ratio moves by 0.1 with the machine.
const GUARD: Limit = AtMost(1.4);

pub fn compare(timer: &Timer, baseline: Option<&Executable>) -> Result<Report> {
    let runs = [
        ("shear", cases::shear().run),
        ("bubble", cases::bubble().run),
        ("filament", cases::filament().run),
        ("clean filament", cases::filament_clean().run),
        ("wetting", walls::wetting()),
        ("cube", solid::cube(128, solid::STEPS)),
    ];
    let mut report = Report::default();
    let mut rows = Vec::new();
    for (case, run) in runs {
        let name = format!("{case}: time over the baseline's");
        let Some(baseline) = baseline else {
            report.targets.push(Target::if_known(&name, None, TARGET, Verdict::NeedsBaseline));
            continue;
        };
        let [ours, theirs] = timer.beside(&run, baseline)?.map(|timing| timing.usage.seconds);
        rows.push([case.into(), decimal(Some(ours), 2), decimal(Some(theirs), 2)]);
        report.targets.push(Target::guarded(&name, ours / theirs, TARGET, GUARD));
    }
    if !rows.is_empty() {
        report.table(["case", "seconds", "the baseline's"], rows);
    }
    Ok(report)
}
