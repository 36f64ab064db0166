//! `series.csv`.

use std::{fs::File, path::PathBuf};

use super::OutputError;

/// Columns that hold counts.
const COUNTS: [&str; 2] = ["step", "drops"];

/// Appends rows to `series.csv`. Made by [`OutputDir::series`](super::OutputDir::series).
#[derive(Debug)]
pub struct SeriesWriter {
    path: PathBuf,
    columns: Vec<String>,
    file: csv::Writer<File>,
}

impl SeriesWriter {
    pub(super) fn create(path: PathBuf, columns: &[impl AsRef<str>]) -> Result<Self, OutputError> {
        let file = File::create(&path).map_err(|cause| OutputError::io(&path, cause))?;
        let columns: Vec<String> = columns.iter().map(|name| name.as_ref().into()).collect();
        let mut writer =
            Self { path, columns: columns.clone(), file: csv::Writer::from_writer(file) };
        writer.write_record(&columns)?;
        Ok(writer)
    }

    /// Writes one value per column, with the fewest digits that read back exactly, and flushes.
    /// The columns `step` and `drops` are written as integers.
    pub fn write_row(&mut self, values: &[f64]) -> Result<(), OutputError> {
        if values.len() != self.columns.len() {
            let problem =
                format!("a row has {} values for {} columns", values.len(), self.columns.len());
            return Err(OutputError::data(&self.path, problem));
        }
        let format = |(column, value): (&String, &f64)| {
            if COUNTS.contains(&column.as_str()) {
                format!("{value:.0}")
            } else {
                format!("{value:?}")
            }
        };
        let record: Vec<String> = self.columns.iter().zip(values).map(format).collect();
        self.write_record(&record)
    }

    fn write_record(&mut self, record: &[String]) -> Result<(), OutputError> {
        self.file.write_record(record).map_err(|cause| OutputError::io(&self.path, cause))?;
        self.file.flush().map_err(|cause| OutputError::io(&self.path, cause))
    }
}
