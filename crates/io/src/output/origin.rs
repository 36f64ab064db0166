//! Whether Tensio wrote a file, judged by what it holds.
//!
//! The files are their own record: a list of them would be missing from older directories, and
//! would not notice that the user has put another file in the place of one.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::Value;

use super::error::OutputError;
use super::files::{is_present, unless_missing};
use super::names::{
    BUDGET_FILE, CASE_FILE, CONVERGENCE_FILE, DROPS_FILE, FRAMES_FILE, INTERFACE_FILE, LATEST_FILE,
    MOVIE_FILE, PREVIOUS_FILE, REPORT_FILE, SERIES_FILE, SOLIDS_FILE, SOLIDS_VTK_FILE,
    SUMMARY_FILE, SWEEP_SUMMARY_FILE, TRACKS_FILE,
};
use super::paraview::INDEX_START;
use super::snapshot_names::Kind;
use super::solids::JSON_START;
use super::vtk::SOLIDS_MARK;
use crate::case::{Case, MAX_CASE_BYTES};

/// The first bytes of a checkpoint.
pub(crate) const CHECKPOINT_MAGIC: [u8; 8] = *b"TENSIOCP";

/// The comment that a movie of any format holds near its start.
pub(crate) const MOVIE_MARK: &str = "Made by tensio movie";

/// How every release has begun a page. A new template must be added beside it.
const PAGE_START: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src "#;

/// Enough of a file to tell its kind.
const HEAD: usize = 1 << 16;

/// What stands under the name of an output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// No file, or one that holds nothing: a power cut can leave it empty or full of zeros.
    Nothing,
    /// A file as Tensio writes it, or the beginning of one.
    Tensio,
    /// Anything else.
    User,
}

impl Origin {
    /// Judges the file `name` in `directory`.
    pub fn of(directory: &Path, name: &str) -> Result<Self, OutputError> {
        Self::judge(&directory.join(name), name)
    }

    /// Judges a file of any name, in whose place a movie is to be written.
    pub fn of_movie(path: &Path) -> Result<Self, OutputError> {
        Self::judge(path, MOVIE_FILE)
    }

    /// Compares the file at `path` with what Tensio writes under `name`.
    fn judge(path: &Path, name: &str) -> Result<Self, OutputError> {
        let is_read_whole = [CASE_FILE, SUMMARY_FILE].contains(&name);
        let Some(bytes) = head(path, if is_read_whole { MAX_CASE_BYTES } else { HEAD })? else {
            return Ok(if is_present(path)? { Self::User } else { Self::Nothing });
        };
        if bytes.iter().all(|&byte| byte == 0) {
            return Ok(Self::Nothing);
        }
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
        Ok(if is_as_written(name, text.trim_end_matches('\0')) { Self::Tensio } else { Self::User })
    }
}

fn is_as_written(name: &str, text: &str) -> bool {
    let begins = |start: &str| text.starts_with(start) || start.starts_with(text);
    match name {
        CASE_FILE => Case::parse("", text, &[]).is_ok_and(|case| case.to_ron() == text),
        SERIES_FILE => begins("t,step,dt,phase_mass,"),
        DROPS_FILE => begins("t,drop,volume,area,"),
        TRACKS_FILE => begins("t,track,drop,volume,area,"),
        CONVERGENCE_FILE => begins("column,value,error,order,verdict,"),
        BUDGET_FILE => begins("t,momentum_x,momentum_y,"),
        INTERFACE_FILE => begins("drop,x,y,gamma,sigma\n") || begins("drop,x,y,z,gamma,sigma\n"),
        FRAMES_FILE => begins(r#"{"time":"#),
        SOLIDS_FILE => begins(JSON_START),
        SOLIDS_VTK_FILE => text.contains(SOLIDS_MARK),
        MOVIE_FILE => text.contains(MOVIE_MARK),
        REPORT_FILE => text.starts_with(PAGE_START),
        SUMMARY_FILE => match serde_json::from_str::<Value>(text) {
            Ok(summary) => ["ranks", "stage_seconds"].iter().all(|key| summary.get(key).is_some()),
            Err(cause) => cause.is_eof() && begins("{\n  \"status\": \""),
        },
        SWEEP_SUMMARY_FILE => {
            text.starts_with("directory,") && text.contains(",status,error,steps,wall_seconds")
        }
        LATEST_FILE | PREVIOUS_FILE => text.as_bytes().starts_with(&CHECKPOINT_MAGIC),
        _ => Kind::ALL.iter().any(|kind| kind.index() == name) && begins(INDEX_START),
    }
}

/// Whether a run has written to `directory`. One `case.ron` or `series.csv` may be a user's copy.
pub(super) fn holds_run(directory: &Path) -> Result<bool, OutputError> {
    let is_ours = |name| Ok::<_, OutputError>(Origin::of(directory, name)? == Origin::Tensio);
    // A run writes these two before all else.
    let has_begun = || {
        let series = is_present(&directory.join(SERIES_FILE))?
            && Origin::of(directory, SERIES_FILE)? != Origin::User;
        Ok::<_, OutputError>(series && is_ours(CASE_FILE)?)
    };
    Ok(is_ours(SUMMARY_FILE)? || is_ours(LATEST_FILE)? || is_ours(PREVIOUS_FILE)? || has_begun()?)
}

/// Whether the `case.ron` in `directory` states `case`, in whatever words.
pub(super) fn states(directory: &Path, case: &Case) -> Result<bool, OutputError> {
    let (bytes, text) = (head(&directory.join(CASE_FILE), MAX_CASE_BYTES + 1)?, case.to_ron());
    Ok(bytes.is_some_and(|bytes| {
        bytes == text.as_bytes()
            || Case::parse("", bytes, &[]).is_ok_and(|stated| stated.to_ron() == text)
    }))
}

/// Up to `limit` bytes of a file; `None` if no regular file is there.
fn head(path: &Path, limit: usize) -> Result<Option<Vec<u8>>, OutputError> {
    if !unless_missing(path, path.metadata())?.is_some_and(|found| found.is_file()) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit as u64).read_to_end(&mut bytes));
    Ok(unless_missing(path, read)?.map(|_| bytes))
}
