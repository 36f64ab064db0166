//! The members of a sweep: every combination of the varied values, and a name for each.

use std::collections::HashSet;
use std::hash::Hasher;

use tensio_io::Member;

use super::values::{MOST_MEMBERS, Variation};
use crate::error::Error;

/// Longer names of members are cut, and told apart by a checksum.
const LONGEST_NAME: usize = 80;

/// Keys that change together: the first value of each, then the second of each, and so on.
pub(crate) type Paired = Vec<Variation>;

pub(super) fn keys(axes: &[Paired]) -> Vec<String> {
    axes.iter().flatten().map(|variation| variation.key.clone()).collect()
}

/// Every combination of the `axes`, the last fastest.
pub(super) fn members(axes: &[Paired]) -> Result<Vec<Member>, Error> {
    let keys = keys(axes);
    if let Some((_, key)) =
        keys.iter().enumerate().find(|(number, key)| keys[..*number].contains(key))
    {
        return Err(Error::Usage(format!("--vary {key} is given twice; list its values once")));
    }
    let mut grid: Vec<Vec<String>> = vec![Vec::new()];
    for axis in axes {
        let (first, count) = (&axis[0].key, axis[0].values.len());
        if let Some(Variation { key, values }) =
            axis.iter().find(|other| other.values.len() != count)
        {
            return Err(Error::Usage(format!(
                "--with {key} has {} values, and --vary {first} has {count}; give one for each",
                values.len()
            )));
        }
        if grid.len() * count > MOST_MEMBERS {
            return Err(Error::Usage(format!(
                "the sweep has over {MOST_MEMBERS} members; vary less"
            )));
        }
        let extended = |row: &Vec<String>, index: usize| {
            let values = axis.iter().map(|variation| &variation.values[index]);
            row.iter().chain(values).cloned().collect()
        };
        grid = grid.iter().flat_map(|row| (0..count).map(|index| extended(row, index))).collect();
    }
    let mut names = HashSet::new();
    if let Some(twice) = grid.iter().find(|values| !names.insert(*values)) {
        let settings: Vec<String> = settings(&keys, twice).collect();
        return Err(Error::Usage(format!("a value is given twice: {}", settings.join(", "))));
    }
    let member =
        |values: Vec<String>| Member { directory: name(&keys, &values), values, error: None };
    Ok(grid.into_iter().map(member).collect())
}

/// `KEY=VALUE` for each of a member's values.
pub(super) fn settings(keys: &[String], values: &[String]) -> impl Iterator<Item = String> {
    keys.iter().zip(values).map(|(key, value)| format!("{key}={value}"))
}

/// It depends on the member's values alone, so a sweep can be widened and run again.
fn name(keys: &[String], values: &[String]) -> String {
    let whole = settings(keys, values).collect::<Vec<String>>().join(",");
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "=,._+-".contains(letter);
    if whole.len() <= LONGEST_NAME && whole.chars().all(is_plain) && !whole.ends_with('.') {
        return whole;
    }
    let words: Vec<&str> =
        whole.split(|letter| !is_plain(letter)).filter(|word| !word.is_empty()).collect();
    let mut checksum = crc32fast::Hasher::new();
    checksum.write(whole.as_bytes());
    format!("{:.LONGEST_NAME$}~{:08x}", words.join("_"), checksum.finalize())
}
