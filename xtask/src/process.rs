//! Running a program to its end, and what that took.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use wait4::Wait4;

#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// The time on the clock, from start to exit.
    pub seconds: f64,
    /// The largest resident set. Linux never reports less than the parent's own peak, so this
    /// process must stay smaller than the programs it measures.
    pub peak_bytes: u64,
}

/// Sends all that the program prints to `log`; if it fails, the error quotes the last line.
pub fn complete(mut command: Command, log: &Path) -> Result<Usage> {
    let context = || format!("cannot create {}", log.display());
    if let Some(directory) = log.parent() {
        fs::create_dir_all(directory).with_context(context)?;
    }
    let file = File::create(log).with_context(context)?;
    command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file);

    let start = Instant::now();
    let ending = command.spawn().and_then(Wait4::wait4);
    let seconds = start.elapsed().as_secs_f64();

    let ending =
        ending.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    if !ending.status.success() {
        let log = fs::read_to_string(log).unwrap_or_default();
        let last_words = log.lines().rfind(|line| !line.trim().is_empty());
        bail!("{}: {}", ending.status, last_words.unwrap_or("no message"));
    }
    Ok(Usage { seconds, peak_bytes: ending.rusage.maxrss })
}
