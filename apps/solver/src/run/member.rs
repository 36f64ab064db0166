//! One of the runs of a sweep or a convergence study, which takes up whatever its directory holds.

use std::fmt;
use std::path::Path;

use tensio_io::{Case, Checkpoint, Existing, OutputDir, OutputError};

use super::control::Control;
use super::earlier::{Earlier, contents, is_present};
use super::start::{keep_source, resume_as, resumed_case, run};
use crate::error::{Error, agree};
use crate::model::simulation::Simulation;

/// A case, and the directory for it.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub case: &'a Case,
    pub path: &'a Path,
    pub existing: Existing,
}

/// What a member's directory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Found {
    NothingOfWorth,
    Unfinished,
    /// The same case with an earlier end.
    Shorter,
    Finished,
    OtherCase,
}

/// What was done with it.
impl fmt::Display for Found {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::NothingOfWorth | Self::OtherCase => "finished",
            Self::Unfinished => "resumed and finished",
            Self::Shorter => "extended",
            Self::Finished => "already finished",
        })
    }
}

impl Member<'_> {
    /// What its directory holds that must be kept.
    fn found(&self) -> Result<Found, Error> {
        let Self { case, path, existing } = *self;
        if existing == Existing::Replace {
            return Ok(Found::NothingOfWorth);
        }
        let has = |name: &str| is_present(&path.join(name));
        let earlier =
            contents(&path.join("case.ron"))?.and_then(|text| Case::parse("", text, &[]).ok());
        let is_same = earlier.as_ref() == Some(case);
        // Another step or condition would make another run, though `resume` allows it.
        let is_shorter = earlier.is_some_and(|earlier| {
            let (old, new) = (earlier.time, case.time);
            old.end < new.end
                && old.step == new.step
                && case.stops_like(&earlier)
                && case.resumable_from(&earlier).is_ok()
        });
        Ok(match (is_same, Earlier::read(path)?.status()) {
            (true, Some("completed")) if has("report.html")? => Found::Finished,
            (true, _) => Found::Unfinished,
            (false, Some("failed")) => Found::NothingOfWorth,
            (false, _) if is_shorter => Found::Shorter,
            (false, _) if has("series.csv")? || has("checkpoint.bin")? => Found::OtherCase,
            (false, _) => Found::NothingOfWorth,
        })
    }

    /// Refuses a directory that the member could not use, and changes nothing.
    pub(super) fn check(&self) -> Result<(), Error> {
        keep_source(self.case, self.path)?;
        match self.found()? {
            Found::NothingOfWorth => OutputDir::check_replaceable(self.path, self.case),
            Found::OtherCase => Err(OutputError::NotEmpty { path: self.path.into() }),
            Found::Unfinished | Found::Shorter | Found::Finished => Ok(()),
        }
        .map_err(Error::Directory)
    }

    /// Brings the run to its end. Returns what it found there.
    pub(super) fn finish(
        &self,
        control: &Control,
        progress: &mut dyn FnMut(&Simulation),
    ) -> Result<Found, Error> {
        let (Self { case, path, .. }, found) = (*self, agree(&control.team, self.found())?);
        match found {
            Found::Finished => {}
            Found::Unfinished | Found::Shorter => {
                let choose = |checkpoint: Option<&Checkpoint>| {
                    case.resumable_from(&resumed_case(path, checkpoint, &[])?)?;
                    Ok(case.clone())
                };
                resume_as(path, &choose, control, progress)?;
            }
            Found::NothingOfWorth => run(case, path, Existing::Replace, control, progress)?,
            // It has come there since the check.
            Found::OtherCase => run(case, path, Existing::Refuse, control, progress)?,
        }
        Ok(found)
    }
}
