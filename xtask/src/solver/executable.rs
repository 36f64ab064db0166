//! Building, finding and starting the solver.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::Run;
use crate::process::{self, Usage};

/// How many threads the solver is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Threads {
    One = 1,
    Two = 2,
}

/// The solver's program file.
pub struct Executable {
    pub path: PathBuf,
    /// Changes whenever the program does.
    pub digest: String,
}

impl Executable {
    pub fn at(path: &Path) -> Result<Self> {
        let context = || format!("cannot read the solver {}", path.display());
        let path = path.canonicalize().with_context(context)?;
        // Streamed, to keep this process small: see `Usage::peak_bytes`.
        let mut digest = Sha256::new();
        let mut file = File::open(&path).with_context(context)?;
        std::io::copy(&mut file, &mut digest).with_context(context)?;
        Ok(Self { path, digest: format!("{:x}", digest.finalize()) })
    }

    /// Builds the solver in release mode.
    pub fn build() -> Result<Self> {
        let build = crate::workspace::cargo()
            .args(["build", "--release", "-p", "tensio"])
            .arg("--message-format=json-render-diagnostics")
            .stderr(Stdio::inherit())
            .output()
            .context("cannot start cargo")?;
        ensure!(build.status.success(), "the solver does not build");
        let path = String::from_utf8_lossy(&build.stdout)
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .filter(|message| message["target"]["name"] == "tensio")
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("cargo built no program named tensio")?;
        Self::at(&path)
    }

    /// Makes a run in `directory`, an absolute path, and leaves its log beside that.
    pub fn launch(&self, run: &Run, threads: Threads, directory: &Path) -> Result<Usage> {
        // Files of an earlier run must not pass for this one's.
        if directory.exists() {
            fs::remove_dir_all(directory)?;
        }
        let mut command = Command::new(&self.path);
        command
            .current_dir(crate::workspace::root())
            .arg(run.command)
            .arg(run.case_file())
            .arg("--out")
            .arg(directory)
            .args(["--threads", &(threads as u8).to_string(), "--quiet", "--force"])
            .args(run.arguments());
        if let Some(share) = run.step_share {
            command.args(["--set", &format!("time.step={}", share * self.automatic_step(run)?)]);
        }
        process::complete(command, &directory.with_added_extension("log"))
    }

    /// The step that `tensio check` announces.
    fn automatic_step(&self, run: &Run) -> Result<f64> {
        let check = Command::new(&self.path)
            .current_dir(crate::workspace::root())
            .arg("check")
            .arg(run.case_file())
            .args(run.arguments())
            .output()
            .context("cannot start the solver")?;
        String::from_utf8_lossy(&check.stdout)
            .lines()
            .find_map(|line| {
                line.strip_prefix("time step")?.split_whitespace().next()?.parse().ok()
            })
            .context("check printed no time step")
    }
}
