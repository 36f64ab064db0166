//! The commands of the README and the tutorial, as they are printed.

use std::fs;

use tensio_tests::{Folder, workspace};

/// Gives each line of `page` that begins with `tensio`, in order, and fails at the first that does.
fn follow(page: &str) -> Folder {
    let text = fs::read_to_string(workspace().join(page)).unwrap();
    let commands: Vec<&str> = text.lines().filter(|line| line.starts_with("tensio ")).collect();
    assert!(commands.len() > 3, "{page}");
    let script = format!(
        "set -e; program=$1; tensio() {{ \"$program\" \"$@\"; }}\n{}\ntrue",
        commands.join("\n")
    );
    let folder = Folder::new();
    folder.call(&["--version"]).after(&script).complete();
    folder
}

#[test]
fn the_readme_leads_to_a_sweep_error_bars_and_a_movie() {
    let folder = follow("README.md");
    assert_eq!(folder.rows("out/rates/summary.csv"), 5);
    assert!(folder.rows("out/bars/convergence.csv") > 10);
    assert!(folder.read("out/oil/movie.gif").starts_with(b"GIF89a"));
}

#[test]
fn the_tutorial_runs_and_shows_the_case_that_it_runs() {
    let case = String::from_utf8(follow("docs/tutorial.md").read("oil.ron")).unwrap();
    let page = fs::read_to_string(workspace().join("docs/tutorial.md")).unwrap();
    assert!(page.contains(&case[case.find("Case(").unwrap()..]));
}
