//! One call of the program, and what it leaves.

use std::fmt::Display;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{Table, tensio, workspace};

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
    pub fn cells(self, cells: [usize; 2]) -> Self {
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
        self.call("check", &[])
    }

    /// `tensio run`, which may fail.
    pub fn attempt(&self) -> Outcome {
        self.call("run", &["--out", "results", "--threads", &self.threads.to_string()])
    }

    /// `tensio run`, which must succeed.
    #[track_caller]
    pub fn complete(&self) -> Outcome {
        let outcome = self.attempt();
        assert_eq!(outcome.status, 0, "{} {:?}\n{}", self.file_name, self.settings, outcome.stderr);
        outcome
    }

    /// The `series.csv` of a run that must succeed.
    #[track_caller]
    pub fn series(&self) -> Table {
        self.complete().table("series.csv")
    }

    fn call(&self, verb: &str, options: &[&str]) -> Outcome {
        let folder = TempDir::new().expect("a temporary directory");
        fs::write(folder.path().join(&self.file_name), &self.text).expect("the case is written");
        let mut command = tensio();
        command.current_dir(folder.path()).args([verb, &self.file_name]).args(options);
        command.args(self.settings.iter().flat_map(|setting| ["--set", setting]));
        Outcome { folder: Some(folder), ..Outcome::of(&mut command) }
    }
}

/// What a call of the program left. It never holds the text of a panic.
#[derive(Debug)]
pub struct Outcome {
    /// The exit status.
    pub status: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
    folder: Option<TempDir>,
}

impl Outcome {
    /// Runs any command line to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the program starts");
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
        assert!(!stderr.contains("panicked") && !stderr.contains("BACKTRACE"), "{stderr}");
        let status = output.status.code().expect("no signal ends the program");
        Self { status, stdout, stderr, folder: None }
    }

    /// The output directory of a [`Run`].
    pub fn directory(&self) -> PathBuf {
        self.folder.as_ref().expect("the outcome of a Run").path().join("results")
    }

    /// A text file of the output directory.
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.directory().join(name)).expect(name)
    }

    /// A CSV file of the output directory.
    pub fn table(&self, name: &str) -> Table {
        Table::read(&self.directory().join(name))
    }

    /// `summary.json`.
    pub fn summary(&self) -> serde_json::Value {
        serde_json::from_str(&self.text("summary.json")).expect("summary.json is JSON")
    }

    /// Fails unless the status is `status` and standard error holds all of `phrases`.
    #[track_caller]
    pub fn assert_ends(&self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, status, "expected {phrases:?}:\n{}", self.stderr);
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no `{phrase}` in:\n{}", self.stderr);
        }
    }
}
