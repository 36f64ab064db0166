//! Building and finding the `tensio` program.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

/// The root of the repository.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is in a workspace")
}

/// A command that starts the program, which is first brought up to date.
pub fn tensio() -> Command {
    static PROGRAM: LazyLock<PathBuf> = LazyLock::new(build);
    let mut command = Command::new(&*PROGRAM);
    command.env_remove("RUST_LOG");
    command
}

fn build() -> PathBuf {
    // A test is TARGET/PROFILE/deps/NAME, wherever the target directory has been put.
    let test = std::env::current_exe().expect("the test's own path");
    let folder = test.ancestors().nth(2).expect("a profile's folder");
    let profile = folder.file_name().and_then(|name| name.to_str()).expect("a profile's name");
    // Selecting the workspace and a test gives the dependencies the features that they have in
    // `cargo test --workspace`, after which there is nothing left to build.
    let build = Command::new(env!("CARGO"))
        .args(["build", "--workspace", "--bin", "tensio", "--test", "end_to_end"])
        .args(["--profile", if profile == "debug" { "dev" } else { profile }])
        .arg("--message-format=json-render-diagnostics")
        .arg("--target-dir")
        .arg(folder.parent().expect("a target directory"))
        .current_dir(workspace())
        .output()
        .expect("cargo starts");
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    String::from_utf8_lossy(&build.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["target"]["name"] == "tensio")
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .expect("cargo builds a program named tensio")
}
