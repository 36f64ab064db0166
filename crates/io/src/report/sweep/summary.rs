//! Writing a sweep's `summary.csv`, and reading back which members it lists.

use std::collections::HashSet;
use std::path::Path;

use super::member::{Member, OUTDATED, Row};
use crate::output::names::SWEEP_SUMMARY_FILE;
use crate::report::error::ReportError;
use crate::report::input::read_input;
use crate::report::table::all_names;

/// The columns that follow those of the keys.
const VERDICT: [&str; 4] = ["status", "error", "steps", "wall_seconds"];

/// What a summary says of its sweep.
pub(super) struct Listing {
    pub keys: Vec<String>,
    pub entries: Vec<Entry>,
}

/// A member as it was when the summary was written.
pub(super) struct Entry {
    pub member: Member,
    pub is_outdated: bool,
    pub steps: Option<u64>,
}

/// The summary in a directory, if there is one.
pub(super) fn read(directory: &Path) -> Result<Option<Listing>, ReportError> {
    let contents = read_input(directory, SWEEP_SUMMARY_FILE)?;
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(&contents[..]);
    let mut lines = (reader.records().filter_map(Result::ok))
        .map(|record| Vec::from_iter(record.iter().map(from_text)));
    let header = lines.next().unwrap_or_default();
    let verdict = header.windows(VERDICT.len()).position(|names| names == VERDICT);
    let Some(verdict) = verdict.filter(|_| header[0] == "directory") else { return Ok(None) };

    let key = |column: &String| match column.strip_prefix("key.") {
        Some(key) if key == "directory" || VERDICT.contains(&key) => key.into(),
        _ => column.clone(),
    };
    let entry = |fields: Vec<String>| {
        let [status, error, steps, ..] = fields.get(verdict..)? else { return None };
        let member = Member {
            directory: fields[0].clone(),
            values: fields[1..verdict].into(),
            error: (!error.is_empty()).then(|| error.clone()),
        };
        Some(Entry { member, is_outdated: status == OUTDATED, steps: steps.parse().ok() })
    };
    let keys = header[1..verdict].iter().map(key).collect();
    Ok(Some(Listing { keys, entries: lines.filter_map(entry).collect() }))
}

pub(super) fn to_csv(keys: &[String], rows: &[Row]) -> csv::Result<Vec<u8>> {
    let columns = all_names(&rows.iter().map(|row| &row.series).collect::<Vec<_>>());
    let mut file = csv::Writer::from_writer(Vec::new());
    file.write_record(header(keys, &columns))?;

    for row in rows {
        let verdict = [&row.status, &row.error].map(|text| text.as_deref().unwrap_or_default());
        let texts = [row.directory].into_iter().chain(row.values.iter().copied()).chain(verdict);
        let cost = [row.steps.map(|steps| steps as f64), row.wall_seconds];
        let numbers = cost.into_iter().chain(columns.iter().map(|name| row.series.last(name)));
        let numbers = numbers.map(|number| number.map(as_number).unwrap_or_default());
        let warnings = as_text(&row.warnings.join(" | "));
        file.write_record(texts.map(as_text).chain(numbers).chain([warnings]))?;
    }
    Ok(file.into_inner().map_err(|cause| cause.into_error())?)
}

/// The names of the summary's columns, each different from all others.
pub(super) fn header(keys: &[String], series: &[&str]) -> Vec<String> {
    let (first, verdict) = (["directory"], VERDICT);
    let fixed = || first.iter().chain(&verdict).map(|&name| String::from(name));
    let keys: Vec<String> = keys.iter().map(|key| as_text(key)).collect();
    let series: Vec<String> = series.iter().map(|name| as_text(name)).collect();

    // The first to ask for a name keeps it. A later one takes a name that nobody asks for.
    let wanted: HashSet<String> = keys.iter().chain(&series).cloned().collect();
    let mut taken: HashSet<String> = fixed().collect();
    let mut unique = |prefix: &str, mut name: String| {
        if taken.contains(&name) {
            while taken.contains(&name) || wanted.contains(&name) {
                name = format!("{prefix}.{name}");
            }
        }
        taken.insert(name.clone());
        name
    };
    let mut names: Vec<String> = first.map(String::from).into();
    names.extend(keys.into_iter().map(|key| unique("key", key)));
    names.extend(verdict.map(String::from));
    names.extend(series.into_iter().map(|name| unique("series", name)));
    // Last, since a probe named `warnings` had its column before this one existed.
    names.push(unique("sweep", "warnings".into()));
    names
}

/// The fewest digits that read back exactly, with counts as integers.
fn as_number(number: f64) -> String {
    let text = format!("{number:?}");
    text.strip_suffix(".0").unwrap_or(&text).into()
}

/// Text that a spreadsheet does not evaluate.
fn as_text(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@'])
            && !text.trim().parse().is_ok_and(f64::is_finite);
    if is_formula { format!("'{text}") } else { text.into() }
}

/// The reverse of [`as_text`].
fn from_text(field: &str) -> String {
    field.strip_prefix('\'').filter(|text| as_text(text) == field).unwrap_or(field).into()
}
