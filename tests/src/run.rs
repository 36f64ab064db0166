//! A case, and the changes that a test makes to it.

use std::fmt::Display;
use std::fs;

use crate::{Call, Folder, Outcome, Table, workspace};

/// The values of `numerics.scheme`.
pub const SCHEMES: [&str; 2] = ["Enhanced", "Published"];

/// A case with its `--set` arguments.
#[derive(Clone, Debug)]
#[must_use]
pub struct Run {
    file_name: String,
    text: String,
    settings: Vec<String>,
    threads: usize,
}

impl Run {
    /// The file `cases/NAME.ron`, without its snapshots.
    pub fn case(name: &str) -> Self {
        let file_name = format!("{name}.ron");
        let text = fs::read_to_string(workspace().join("cases").join(&file_name)).expect(name);
        let file_name = file_name.replace('/', "_");
        Self { file_name, ..Self::file(&text) }.set("output.fields_every", 0)
    }

    /// A case of these sections.
    pub fn sections(sections: &str) -> Self {
        Self::file(&format!("Case(version: 1, {sections})"))
    }

    /// A file `input.ron` with this text.
    pub fn file(text: &str) -> Self {
        Self { file_name: "input.ron".into(), text: text.into(), settings: Vec::new(), threads: 1 }
    }

    /// Adds `--set KEY=VALUE`.
    pub fn set(mut self, key: &str, value: impl Display) -> Self {
        self.settings.push(format!("{key}={value}"));
        self
    }

    /// Sets `domain.cells`.
    pub fn cells<const D: usize>(self, cells: [usize; D]) -> Self {
        self.set("domain.cells", format!("{cells:?}"))
    }

    /// Sets `time.end`.
    pub fn until(self, end: f64) -> Self {
        self.set("time.end", end)
    }

    /// Takes `count` steps of length `step`, with a row after each.
    pub fn steps(self, count: u32, step: f64) -> Self {
        self.until(f64::from(count) * step).set("time.step", step).set("output.series_every", step)
    }

    /// Sets `numerics.scheme`.
    pub fn scheme(self, scheme: &str) -> Self {
        self.set("numerics.scheme", scheme)
    }

    /// Sets `--threads`, which is otherwise 1.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// `tensio check`.
    pub fn check(&self) -> Outcome {
        self.call_in(&Folder::new(), "check").attempt()
    }

    /// `tensio run`, which may fail.
    pub fn attempt(&self) -> Outcome {
        self.call().attempt()
    }

    /// `tensio run`, which must succeed.
    #[track_caller]
    pub fn complete(&self) -> Outcome {
        self.call().complete()
    }

    /// The `series.csv` of a run that must succeed.
    #[track_caller]
    pub fn series(&self) -> Table {
        self.complete().table("series.csv")
    }

    /// The command line of `tensio run`, in a new folder.
    pub fn call(&self) -> Call {
        self.call_in(&Folder::new(), "run")
    }

    /// Puts the case in `folder`, and gives the command line that applies `verb` to it.
    pub fn call_in(&self, folder: &Folder, verb: &str) -> Call {
        folder.write(&self.file_name, &self.text);
        let mut call = folder.call(&[verb, &self.file_name]);
        if verb != "check" {
            call = call.with(&["--out", "results"]).threads(self.threads);
        }
        self.settings.iter().fold(call, |call, setting| call.with(&["--set", setting]))
    }
}
