//! Writing `tracks.csv`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::identity::{Identity, identities};
use crate::case::Case;
use crate::output::files::{is_present, replace_file_with};
use crate::output::names::{CASE_FILE, DROPS_FILE, TRACKS_FILE};
use crate::output::origin::Origin;
use crate::report::error::ReportError;
use crate::report::table::Table;

/// Writes `tracks.csv` from `drops.csv` in a run's output directory, and returns its path.
///
/// The run may be unfinished or still going. The file replaces an earlier one atomically. Nothing
/// is written, and the result is `None`, if a file of the user's has that name, or if `drops.csv`
/// is missing or lacks a column.
pub fn write_tracks(directory: &Path) -> Result<Option<PathBuf>, ReportError> {
    if !is_present(&directory.join(CASE_FILE))? {
        return Err(ReportError::NotARun { path: directory.into() });
    }
    if Origin::of(directory, TRACKS_FILE)? == Origin::User {
        return Ok(None);
    }
    let case = Case::load(directory.join(CASE_FILE), &[])?;
    let drops = Table::read(directory, DROPS_FILE)?;
    let (Some(t), Some(drop), Some(identities)) =
        (drops.column("t"), drops.column("drop"), identities(&drops, &case))
    else {
        return Ok(None);
    };
    let names: Vec<&str> = drops.names().filter(|name| !["t", "drop"].contains(name)).collect();
    let measurements: Vec<&[f64]> = names.iter().filter_map(|name| drops.column(name)).collect();
    let axes = case.domain.geometry.axes();

    let path = directory.join(TRACKS_FILE);
    replace_file_with(&path, |file| -> io::Result<()> {
        write!(file, "t,track,drop,{},", names.join(","))?;
        axes.iter().try_for_each(|axis| write!(file, "unwrapped_{axis},"))?;
        writeln!(file, "parents")?;
        for (row, Identity { track, unwrapped, parents }) in identities.iter().enumerate() {
            write!(file, "{:?},{track},{},", t[row], drop[row])?;
            for value in
                measurements.iter().map(|column| &column[row]).chain(&unwrapped[..axes.len()])
            {
                write!(file, "{value:?},")?;
            }
            let parents: Vec<String> = parents.iter().map(usize::to_string).collect();
            writeln!(file, "{}", parents.join(" "))?;
        }
        Ok(())
    })?;
    Ok(Some(path))
}
