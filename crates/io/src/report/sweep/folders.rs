//! Recognising members by the names of their directories, for when no summary lists them.
//!
//! A member's name is `KEY=VALUE,KEY=VALUE`. If that is too long or has letters unfit for a file
//! name, it is cut or stripped of them, and ends in `~` and a checksum.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde_json::Value;

use super::differences::{fields, variant};
use super::member::Member;
use crate::case::Case;
use crate::output::names::CASE_FILE;
use crate::report::error::ReportError;

/// The length to which a name is cut.
const LONGEST_NAME: usize = 80;

/// A run's directory that is named as a member.
pub(super) struct Folder {
    pub name: String,
    pub begun: SystemTime,
    case_file: PathBuf,
}

/// Those in a directory, by name.
pub(super) fn list(directory: &Path) -> Result<Vec<Folder>, ReportError> {
    let unreadable = |cause| ReportError::Read { path: directory.into(), cause };
    let mut folders = Vec::new();
    for entry in fs::read_dir(directory).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let case_file = entry.path().join(CASE_FILE);
        if let Ok(name) = entry.file_name().into_string()
            && name.contains('=')
            && let Ok(begun) = case_file.metadata().and_then(|file| file.modified())
        {
            folders.push(Folder { name, begun, case_file });
        }
    }
    folders.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(folders)
}

/// Where each of `keys` stands among `others`, if both hold the same ones.
pub(super) fn places(keys: &[String], others: &[String]) -> Option<Vec<usize>> {
    let place = |key| others.iter().position(|other| other == key);
    keys.iter().map(place).collect::<Option<_>>().filter(|_| keys.len() == others.len())
}

impl Folder {
    /// The keys that its name shows.
    pub fn keys(&self) -> Vec<String> {
        self.settings().map(|(key, _)| key.trim_start_matches('_').into()).collect()
    }

    fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.name.split(',').filter_map(|setting| setting.split_once('='))
    }

    /// This run as a member of a sweep of `keys`, if it is one.
    pub fn as_member(&self, keys: &[String]) -> Option<Member> {
        let named = self.keys();
        let values = match self.name.rsplit_once('~') {
            None => {
                let values: Vec<&str> = self.settings().map(|(_, value)| value).collect();
                places(keys, &named)?.into_iter().map(|place| values[place].into()).collect()
            }
            Some((stem, _)) => {
                if !(stem.len() == LONGEST_NAME && keys.starts_with(&named)) {
                    places(keys, &named)?;
                }
                let case = fields(&Case::load(&self.case_file, &[]).ok()?);
                keys.iter().map(|key| value_at(&case, key)).collect::<Option<_>>()?
            }
        };
        Some(Member { directory: self.name.clone(), values, error: None })
    }
}

/// A case's value of a key, in about the words of a case file.
fn value_at(case: &Value, key: &str) -> Option<String> {
    let child = |mut value: &Value, step: &str| -> Option<Value> {
        while let Some((_, inner)) = variant(value) {
            value = inner;
        }
        step.parse().map_or_else(|_| value.get(step), |index: usize| value.get(index)).cloned()
    };
    key.split('.').try_fold(case.clone(), |value, step| child(&value, step)).map(|it| in_words(&it))
}

fn in_words(value: &Value) -> String {
    let joined = |parts: Vec<String>| parts.join(",");
    match (value, variant(value)) {
        (_, Some((name, inner))) => format!("{name}{}", in_words(inner)),
        (Value::Object(fields), _) => {
            let field = |(name, value)| format!("{name}:{}", in_words(value));
            format!("({})", joined(fields.iter().map(field).collect()))
        }
        (Value::Array(items), _) => format!("[{}]", joined(items.iter().map(in_words).collect())),
        (Value::Null, _) => "None".into(),
        (Value::String(name), _) if name.starts_with(char::is_uppercase) => name.clone(),
        (Value::Number(number), _) => number.to_string().trim_end_matches(".0").into(),
        _ => value.to_string(),
    }
}
