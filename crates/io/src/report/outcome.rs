//! Reading `summary.json`.

use std::fmt;
use std::path::Path;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use super::error::ReportError;
use super::input::read_input;
use crate::output::names::SUMMARY_FILE;

/// What the summary says of a run. Any part may be absent.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Outcome {
    pub status: Option<String>,
    pub error: Option<String>,
    pub t: Option<f64>,
    pub steps: Option<u64>,
    pub wall_seconds: Option<f64>,
    mean_cells: Option<f64>,
    peak_cells: Option<u64>,
    threads: Option<u64>,
    version: Option<String>,
    #[serde(deserialize_with = "in_order")]
    parameters: Vec<(String, String)>,
    pub warnings: Vec<String>,
}

impl Outcome {
    /// A missing summary says nothing, and a damaged one only warns that it is.
    pub fn read(directory: &Path) -> Result<Self, ReportError> {
        let contents = read_input(directory, SUMMARY_FILE)?;
        if contents.is_empty() {
            return Ok(Self::default());
        }
        Ok(serde_json::from_slice(&contents).unwrap_or_else(|cause| Self {
            warnings: vec![format!("summary.json is damaged and was left out: {cause}")],
            ..Self::default()
        }))
    }
}

/// A map's entries as text, in the order of the file.
fn in_order<'de, D: Deserializer<'de>>(map: D) -> Result<Vec<(String, String)>, D::Error> {
    struct Entries;

    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, String)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map of names to text")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let mut entries = Vec::new();
            while let Some((name, value)) = map.next_entry::<String, Value>()? {
                entries.push((name, value.as_str().map_or_else(|| value.to_string(), Into::into)));
            }
            Ok(entries)
        }
    }

    map.deserialize_map(Entries)
}
