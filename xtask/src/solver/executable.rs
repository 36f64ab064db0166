//! Building and finding the solver.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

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
        let digest = super::digest(std::fs::read(&path).with_context(context)?);
        Ok(Self { path, digest })
    }

    /// Builds the solver in release mode.
    pub fn build() -> Result<Self> {
        let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
        let build = Command::new(cargo)
            .args(["build", "--release", "-p", "tensio"])
            .arg("--message-format=json-render-diagnostics")
            .current_dir(crate::workspace())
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
}
