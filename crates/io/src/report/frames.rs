//! `frames.jsonl`: the light record of a run, one frame to a line.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::ReportError;
use super::frame::{Frame, LevelRect, Slice};
use super::input::{read_if_present, read_input};
use super::record::{Record, StoredFrame};
use super::thin;
use crate::output::OutputError;
use crate::output::files::replace_file;
use crate::output::names::FRAMES_FILE;

/// The most that a report holds.
const MAX_FRAMES: usize = 200;
const MAX_BYTES: usize = 5_000_000;

/// Appends frames to `frames.jsonl`, rounded to what a picture can show.
#[derive(Debug)]
pub struct FrameWriter {
    path: PathBuf,
    file: File,
}

impl FrameWriter {
    /// Starts an empty file in `directory`, in place of any earlier one.
    pub fn create(directory: &Path) -> Result<Self, OutputError> {
        let path = directory.join(FRAMES_FILE);
        let file = File::create(&path).map_err(|cause| OutputError::io(&path, cause))?;
        Ok(Self { path, file })
    }

    /// Continues the file in `directory`, keeping its whole frames up to and including `time`.
    /// A missing file is started afresh.
    pub fn resume(directory: &Path, time: f64) -> Result<Self, OutputError> {
        let path = directory.join(FRAMES_FILE);
        let refused = |cause| OutputError::io(&path, cause);
        let contents = read_if_present(&path).map_err(|cause| OutputError::read(&path, cause))?;
        let kept: Vec<&str> = whole_frames(&contents)
            .map(|(line, _)| line)
            .filter(|line| exact_time(line).is_some_and(|written| written <= time))
            .collect();
        replace_file(&path, kept.concat())?;
        let file = File::options().append(true).open(&path).map_err(refused)?;
        Ok(Self { path, file })
    }

    /// Adds a frame, which has reached the operating system when this returns.
    ///
    /// A frame whose arrays do not match its counts or its connectivity is refused.
    pub fn write(&mut self, frame: &Frame) -> Result<(), OutputError> {
        self.write_with_levels(frame, &[], &[])
    }

    /// [`write`](Self::write) for a refined grid.
    ///
    /// Only the outline of each level's `rects` is stored; they may overlap, and come in any order.
    /// The `finer` slices, coarse to fine, sample smaller parts of the same plane, and are drawn
    /// over the frame's own.
    pub fn write_with_levels(
        &mut self,
        frame: &Frame,
        rects: &[LevelRect],
        finer: &[Slice],
    ) -> Result<(), OutputError> {
        let record = Record::new(frame, rects, finer)
            .map_err(|fault| OutputError::data(&self.path, fault))?;
        let mut line =
            serde_json::to_vec(&record).map_err(|cause| OutputError::data(&self.path, cause))?;
        line.push(b'\n');
        self.file.write_all(&line).map_err(|cause| OutputError::io(&self.path, cause))
    }
}

/// The frames of a run, evenly thinned to what a report can hold.
pub(super) fn read(directory: &Path) -> Result<Vec<Record>, ReportError> {
    let contents = read_input(directory, FRAMES_FILE)?;
    let frames: Vec<(&str, Record)> = whole_frames(&contents).collect();
    let choose = |count| thin::evenly(frames.len(), count);
    let fits =
        |&count: &usize| choose(count).map(|i| frames[i].0.len()).sum::<usize>() <= MAX_BYTES;
    let chosen: Vec<usize> = choose((2..=MAX_FRAMES).rev().find(fits).unwrap_or(2)).collect();
    let numbered = frames.into_iter().enumerate();
    Ok(numbered.filter(|(index, _)| chosen.contains(index)).map(|(_, frame)| frame.1).collect())
}

/// The whole frames of a run, at one pace.
pub(super) fn read_paced(directory: &Path) -> Result<Vec<StoredFrame>, ReportError> {
    let contents = read_input(directory, FRAMES_FILE)?;
    let frames: Vec<StoredFrame> =
        whole_frames(&contents).filter_map(|(_, record)| record.unpack()).collect();
    let kept = thin::at_one_pace(&Vec::from_iter(frames.iter().map(|frame| frame.time)));
    Ok(frames
        .into_iter()
        .enumerate()
        .filter(|(index, _)| kept.contains(index))
        .map(|(_, frame)| frame)
        .collect())
}

/// Each line that was written to its end and holds a frame, with that frame.
fn whole_frames(contents: &[u8]) -> impl Iterator<Item = (&str, Record)> {
    contents.split_inclusive(|&byte| byte == b'\n').filter_map(|line| {
        let line = str::from_utf8(line).ok().filter(|line| line.ends_with('\n'))?;
        Some((line, serde_json::from_str(line).ok()?))
    })
}

/// The time that opens a line. `serde_json` can miss a number's last bit, which would lose or
/// double the frame at the very time of a checkpoint.
fn exact_time(line: &str) -> Option<f64> {
    line.strip_prefix(r#"{"time":"#)?.split_once(',')?.0.parse().ok()
}
