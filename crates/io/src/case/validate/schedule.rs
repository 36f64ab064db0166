//! Checks of the times and the probes.

use std::collections::HashSet;

use super::values::{Checked, not_negative, positive, refuse, vector};
use crate::case::definition::Case;
use crate::case::domain::Domain;
use crate::case::schedule::Probe;
use crate::case::spelling::excerpt;

const MAX_OUTPUTS: f64 = 1e7;
const MAX_STEPS: f64 = 1e12;

pub(super) fn times(case: &Case) -> Checked {
    let end = case.time.end;
    positive("time.end", end)?;
    let interval = |field: &str, interval: f64, limit: f64, things: &str| {
        positive(field, interval)?;
        if end / interval > limit {
            return refuse(
                field,
                format!("gives {:.1e} {things}, more than the limit of {limit:e}", end / interval),
                format!("give at least {:?}; it is in simulated time", end / limit),
            );
        }
        Ok(())
    };
    if let Some(step) = case.time.step {
        interval("time.step", step, MAX_STEPS, "steps")?;
    }
    interval("output.series_every", case.output.series_every, MAX_OUTPUTS, "rows")?;
    if case.output.series_steps == Some(0) {
        return refuse("output.series_steps", "is 0", "give 1 or more, or leave it out");
    }
    for (field, every, things) in [
        ("output.fields_every", case.output.fields_every, "snapshots"),
        ("output.checkpoint_every", case.output.checkpoint_every, "checkpoints"),
    ] {
        not_negative(field, every)?;
        if every > 0.0 {
            interval(field, every, MAX_OUTPUTS, things)?;
        }
    }
    Ok(())
}

pub(super) fn probes(case: &Case) -> Checked {
    let mut columns: HashSet<String> = case.standard_columns().into_iter().collect();
    for (index, probe) in case.output.probes.iter().enumerate() {
        let field = |name: &str| format!("output.probes.{index}.{name}");
        match probe {
            Probe::Point { at, .. } => inside(&field("at"), at, &case.domain)?,
            Probe::Crossing { from, toward, .. } => {
                inside(&field("from"), from, &case.domain)?;
                vector(&field("toward"), toward, case.domain.geometry)?;
                if !toward.iter().map(|x| x * x).sum::<f64>().is_normal() {
                    let problem = "has zero or an extreme length, so it gives no direction";
                    let along_x = &[1, 0, 0][..toward.len()];
                    let remedy = format!("give a direction such as {along_x:?}");
                    return refuse(&field("toward"), problem, remedy);
                }
            }
            Probe::Force { solid, .. } => existing_solid(&field("solid"), *solid, case)?,
            Probe::Neck { .. } | Probe::Extent { .. } | Probe::Inclination { .. } => {}
        }
        let name = probe.name();
        // A spreadsheet takes a cell that begins with one of these four for a formula.
        if name.trim().is_empty()
            || name.starts_with(['=', '+', '-', '@'])
            || name.contains(char::is_control)
        {
            return refuse(
                &field("name"),
                format!("\"{}\" cannot name a column", excerpt(name)),
                "give one line of text that does not begin with = + - or @",
            );
        }
        if let Some(column) =
            case.probe_columns(probe).into_iter().find(|column| !columns.insert(column.clone()))
        {
            let problem = format!("series.csv already has a column `{}`", excerpt(&column));
            return refuse(&field("name"), problem, "give the probe another name");
        }
    }
    Ok(())
}

pub(super) fn stop_condition(case: &Case) -> Checked {
    match case.stop_condition() {
        Some(Err(error)) => refuse("time.stop_when", error.problem, error.remedy),
        Some(Ok(stop)) if stop.is_constant() => refuse(
            "time.stop_when",
            "names no column of series.csv, so it cannot change during the run",
            "write a condition such as \"drops > 1\"",
        ),
        _ => Ok(()),
    }
}

fn existing_solid(field: &str, solid: usize, case: &Case) -> Checked {
    match case.solids.len() {
        0 => refuse(field, "the case has no solids", "add one to `solids`, or remove the probe"),
        count if solid >= count => refuse(
            field,
            format!("there is no solid {solid} in a list of {count}"),
            "give its position in `solids`, counted from 0",
        ),
        _ => Ok(()),
    }
}

fn inside(field: &str, point: &[f64], domain: &Domain) -> Checked {
    vector(field, point, domain.geometry)?;
    let Domain { lower, upper, .. } = domain;
    if (0..point.len()).any(|axis| point[axis] < lower[axis] || point[axis] > upper[axis]) {
        let remedy = format!("give a point between {lower:?} and {upper:?}");
        return refuse(field, format!("{point:?} is outside the domain"), remedy);
    }
    Ok(())
}
