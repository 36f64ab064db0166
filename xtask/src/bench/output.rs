//! The cost of writing fields as often as the cases ask for them.

use anyhow::Result;

use super::cases;
use super::report::{Report, percent};
use super::target::Target;
use super::timer::Timer;
use super::timing::OUTPUT;
use crate::verify::limit::Limit::Percent;

/// Compares the output stages of two runs: the difference of their wall times would be mostly noise.
pub fn cost(timer: &mut Timer) -> Result<Report> {
    let cases =
        [("shear", cases::shear()), ("bubble", cases::bubble()), ("filament", cases::filament())];
    let mut report = Report::default();
    let mut rows = Vec::new();
    for (name, case) in cases {
        let writing = timer.best(&case.run)?;
        let plain = timer.best(&case.run.without_fields())?;
        let [with, without] = [&writing, &plain].map(|timing| timing.summary.seconds(OUTPUT));
        let whole = writing.summary.total_seconds();
        // Noise can make the difference negative.
        let share = (with - without).max(0.0) / whole;
        rows.push([
            name.into(),
            format!("{whole:.2} s"),
            format!("{with:.3} s"),
            format!("{without:.3} s"),
            percent(Some(share)),
        ]);
        let name = format!("{name}: share of writing fields");
        report.targets.push(Target::new(name, share, Percent(5.0)));
    }
    report.table(["case", "whole run", "output stage", "without fields", "fields' share"], rows);
    Ok(report)
}
