//! Reading a CSV file of numbers that may still be growing.

use std::path::Path;

use super::error::ReportError;
use super::input::read_input;
use super::packed::finite_range;

/// Named columns of equal length.
#[derive(Debug)]
pub(super) struct Table {
    columns: Vec<(String, Vec<f64>)>,
}

impl Table {
    /// The whole rows of a file. A missing file has no columns.
    pub fn read(directory: &Path, name: &str) -> Result<Self, ReportError> {
        let contents = read_input(directory, name)?;
        // A last line without its end may stop in the middle of a number.
        let whole = contents.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(&contents[..whole]);
        let mut records = reader.byte_records().map_while(Result::ok);
        let header = records.next().unwrap_or_default();
        let mut columns: Vec<(String, Vec<f64>)> =
            header.iter().map(|name| (String::from_utf8_lossy(name).into(), Vec::new())).collect();

        for record in records.filter(|record| record.len() == header.len()) {
            let number = |field| str::from_utf8(field).ok()?.trim().parse().ok();
            for ((_, values), field) in columns.iter_mut().zip(&record) {
                values.push(number(field).unwrap_or(f64::NAN));
            }
        }
        Ok(Self { columns })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns.iter().find(|column| column.0 == name).map(|(_, values)| values.as_slice())
    }

    /// A column's value in the last row.
    pub fn last(&self, name: &str) -> Option<f64> {
        self.column(name)?.last().copied()
    }

    /// The largest finite magnitude in a column.
    pub fn largest(&self, name: &str) -> Option<f64> {
        finite_range(self.column(name)?.iter().map(|value| value.abs())).map(|[_, max]| max)
    }

    /// The first row in which a column means something: no step leads to the start.
    pub fn first_row(&self, name: &str) -> usize {
        usize::from(name == "dt" && self.column(name).and_then(<[f64]>::first) == Some(&0.0))
    }
}

/// The names of all the tables' columns, each once, in the order in which they first appear.
pub(super) fn all_names<'a>(tables: &[&'a Table]) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    tables.iter().flat_map(|table| table.names()).filter(|name| seen.insert(*name)).collect()
}
