//! How long the solver takes to compile.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::report::{Report, decimal};
use super::target::Target;
use crate::process::complete;
use crate::verify::limit::Limit::{self, AtMost};

/// A dependency whose build tells how fast the machine compiles. Seconds differ widely
/// between machines, so the guards are on multiples of its time. They were at most 8.4, 2.2 and 3.0.
const YARDSTICK: &str = "ndarray-linalg";

/// A build, its target in seconds and its guard in yardsticks.
struct Row {
    name: &'static str,
    seconds: f64,
    target: Limit,
    guard: Limit,
}

/// Cargo on two cores, with a target directory of its own and no compiler cache.
struct Cargo {
    target: PathBuf,
    log: PathBuf,
}

impl Cargo {
    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = crate::workspace::cargo();
        command.args(arguments).env("CARGO_TARGET_DIR", &self.target);
        command.env("CARGO_BUILD_JOBS", "2").env("RUSTC_WRAPPER", "").env_remove("TENSIO_AXES");
        command
    }

    fn seconds(&self, command: Command) -> Result<f64> {
        Ok(complete(command, &self.log)?.seconds)
    }

    fn clear(&self) -> Result<()> {
        if self.target.exists() {
            fs::remove_dir_all(&self.target)?;
        }
        Ok(())
    }

    /// The release build of a package and all that it needs.
    fn release(&self, package: &str) -> Result<f64> {
        self.clear()?;
        self.seconds(self.command(&["build", "--release", "--package", package]))
    }

    /// `cargo quick`, of `tensio-mesh` and all that imports it.
    fn quick(&self, axes: usize) -> Result<f64> {
        self.seconds(self.command(&["clean", "--profile=quick", "--package=tensio-mesh"]))?;
        let mut command = self.command(&["quick"]);
        command.env("TENSIO_AXES", axes.to_string());
        self.seconds(command)
    }
}

pub fn measure(directory: &Path) -> Result<Report> {
    // It gets cleared, so its name is not one that a folder of the user's would have.
    let target = directory.join("timed-build-target");
    let cargo = Cargo { target, log: directory.join("build.log") };
    cargo.seconds(cargo.command(&["fetch"]))?;
    let yardstick_before = cargo.release(YARDSTICK)?;
    let release = cargo.release("tensio")?;
    // The first quick build includes the dependencies.
    cargo.quick(2)?;
    let (plane, solid) = (cargo.quick(2)?, cargo.quick(3)?);
    let yardstick = 0.5 * (yardstick_before + cargo.release(YARDSTICK)?);
    cargo.clear()?;

    let rows = [
        Row { name: "release", seconds: release, target: AtMost(180.0), guard: AtMost(9.5) },
        Row { name: "quick, 2D", seconds: plane, target: AtMost(60.0), guard: AtMost(2.7) },
        Row { name: "quick, 3D", seconds: solid, target: AtMost(60.0), guard: AtMost(3.6) },
    ];
    let mut report = Report::default();
    report.facts([("yardstick", format!("{} s, for {YARDSTICK}", decimal(Some(yardstick), 1)))]);
    for Row { name, seconds, target, guard } in rows {
        let multiple = seconds / yardstick;
        report.targets.extend([
            Target::new(format!("{name}: seconds"), seconds, target),
            Target::required(&format!("{name}: yardsticks"), multiple, guard),
        ]);
    }
    Ok(report)
}
