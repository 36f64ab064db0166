//! Finding the members whose results are those of another case.

use std::collections::BTreeSet;

use serde_json::Value;

use super::member::{OUTDATED, Row};
use crate::case::{Case, Override};

/// The fields that change no result.
const HARMLESS: [&str; 4] =
    ["title", "output.series_every", "output.fields_every", "output.checkpoint_every"];

/// How many fields a warning names.
const MAX_NAMED: usize = 5;

/// Marks each row whose case differs in more than the keys from that of the first `current` one.
/// That one runs first, so it is of the present case even while others wait to be replaced.
pub(super) fn mark_outdated(rows: &mut [Row], keys: &[String], current: &[usize]) {
    let mut candidates: Vec<&Row> = current.iter().map(|&number| &rows[number]).collect();
    // The directory of a member that was refused may still hold an earlier run, and a later end
    // need not have reached one that stopped early.
    candidates.sort_by_key(|row| (row.has_status("failed"), row.has_stopped_before(f64::INFINITY)));
    let Some((model, case)) = candidates.iter().find_map(|row| Some((row, row.case.as_ref()?)))
    else {
        return;
    };
    let (name, expected, end) = (model.directory, fields(case), case.time.end);
    let settings = keys.iter().zip(&model.values).map(|(key, value)| format!("{key}={value}"));
    let settings: Vec<Override> = settings.filter_map(|setting| setting.parse().ok()).collect();

    for row in rows.iter_mut().filter(|row| row.case_file.is_file()) {
        // With the model's values, whatever the keys decide is the same in both.
        let as_model = Case::load(&row.case_file, &settings).ok();
        let doubt = match as_model.as_ref().or(row.case.as_ref()) {
            Some(case) => {
                let mut paths = BTreeSet::new();
                collect_differences("", &expected, &fields(case), &mut paths);
                let unreached = row.has_stopped_before(end).then_some("time.end");
                let free = || keys.iter().map(String::as_str).chain(HARMLESS).chain(unreached);
                paths.retain(|path| !free().any(|field| is_within(path, field)));
                paths.retain(|path| !keys.iter().any(|key| is_read_from(path, key)));
                if paths.is_empty() {
                    continue;
                }
                let more = if paths.len() > MAX_NAMED { " and more" } else { "" };
                let named = Vec::from_iter(paths.into_iter().take(MAX_NAMED)).join(", ");
                format!("its case also differs from that of {name} in {named}{more}")
            }
            None => format!("its case.ron is not valid, so it may differ from that of {name}"),
        };
        row.warnings.insert(0, doubt);
        if !row.has_status("failed") {
            row.status = Some(OUTDATED.into());
        }
    }
}

/// A case as a tree, so that a field added to the format is compared without being listed here.
pub(super) fn fields(case: &Case) -> Value {
    serde_json::to_value(case).unwrap_or_default()
}

/// The name and the contents of an enum's variant, which a dotted path passes over.
pub(super) fn variant(value: &Value) -> Option<(&String, &Value)> {
    let (name, inner) = value.as_object().filter(|fields| fields.len() == 1)?.iter().next()?;
    (name.starts_with(char::is_uppercase) && !inner.is_number()).then_some((name, inner))
}

fn is_within(path: &str, field: &str) -> bool {
    path.strip_prefix(field).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether `key` is a shape's file, and `path` a part of what a case holds in its place.
fn is_read_from(path: &str, key: &str) -> bool {
    key.strip_suffix(".file").is_some_and(|shape| {
        ["surface", "points"].iter().any(|content| is_within(path, &format!("{shape}.{content}")))
    })
}

/// Adds the dotted paths of the parts in which two values at `path` differ.
fn collect_differences(path: &str, a: &Value, b: &Value, paths: &mut BTreeSet<String>) {
    let below = |step: &str| if path.is_empty() { step.into() } else { format!("{path}.{step}") };
    match (variant(a), variant(b), a, b) {
        _ if a == b => {}
        (Some((first, a)), Some((second, b)), ..) if first == second => {
            collect_differences(path, a, b, paths);
        }
        (None, None, Value::Object(first), Value::Object(second)) => {
            for name in first.keys().chain(second.keys()).collect::<BTreeSet<_>>() {
                collect_differences(&below(name), &a[name], &b[name], paths);
            }
        }
        (.., Value::Array(first), Value::Array(second)) if first.len() == second.len() => {
            for (index, (a, b)) in first.iter().zip(second).enumerate() {
                collect_differences(&below(&index.to_string()), a, b, paths);
            }
        }
        _ => drop(paths.insert(path.into())),
    }
}
