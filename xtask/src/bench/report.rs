//! What a benchmark found.

use std::fmt;

use super::target::Target;
use crate::columns::align;

#[derive(Default)]
pub struct Report {
    tables: Vec<String>,
    pub targets: Vec<Target>,
}

impl Report {
    pub fn table<const N: usize>(
        &mut self,
        headings: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows: Vec<_> = [headings.map(String::from)].into_iter().chain(rows).collect();
        self.tables.push(align(&rows));
    }

    /// A table of names and values, without headings.
    pub fn facts<'a>(&mut self, facts: impl IntoIterator<Item = (&'a str, String)>) {
        let rows: Vec<_> = facts.into_iter().map(|(name, value)| [name.into(), value]).collect();
        self.tables.push(align(&rows));
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tables.join("\n"))
    }
}

/// A number with this many decimals, or a dash.
pub fn decimal(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// A fraction in percent, or a dash.
pub fn percent(fraction: Option<f64>) -> String {
    fraction.map_or("-".into(), |fraction| format!("{:.1}%", 100.0 * fraction))
}
