//! Only what a run wrote is replaced, and never the input.

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};
use tensio_io::{Case, Existing, OutputDir, OutputError, Start};

use crate::common::{self, DROP};

const SERIES: &str = "t,step,dt,phase_mass,surfactant_mass\n0.0,0,0.0,1.0,1.0\n";
const SUMMARY: &str =
    "{\n  \"status\": \"running\",\n  \"ranks\": 1,\n  \"stage_seconds\": {}\n}\n";

fn holding(files: &[(&str, &str)]) -> TempDir {
    let scratch = tempdir().unwrap();
    for (name, text) in files {
        let path = scratch.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    scratch
}

/// The directory of a run of [`DROP`], with these files added or put in the place of its own.
fn earlier_run(files: &[(&str, &str)]) -> TempDir {
    let case = common::with(&[]).unwrap().to_ron();
    let own = [("case.ron", &*case), ("series.csv", SERIES), ("summary.json", SUMMARY)];
    holding(&[&own, files].concat())
}

fn another_case() -> Case {
    common::with(&["fluids.weber=3", "output.fields_every=1"]).unwrap()
}

fn listing(path: &Path) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(path).unwrap().map(Result::unwrap);
    let entry = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
    };
    let mut files: Vec<_> = entries.map(entry).collect();
    files.sort();
    files
}

fn force(path: &Path, case: &Case) -> Result<(), OutputError> {
    OutputDir::create_for_run(path, Existing::Replace, case)?.write_case(case)
}

#[track_caller]
fn assert_refused(path: &Path, case: &Case, name: &str, reason: &str) {
    let before = listing(path);
    let message = force(path, case).unwrap_err().to_string();
    assert!(message.contains(&format!("{name}: this file is {reason}")), "{message}");
    assert!(listing(path) == before, "{name}");
}

#[test]
fn derived_files_go_with_their_run_and_the_user_s_stay_without_stopping_one() {
    let ours = [
        ("tracks.csv", "t,track,drop,volume,area,x\n"),
        ("movie.gif", "GIF89a Made by tensio movie"),
    ];
    let scratch = earlier_run(&ours);
    force(scratch.path(), &another_case()).unwrap();
    assert!(ours.iter().all(|(name, _)| !scratch.path().join(name).exists()));

    let theirs = [("tracks.csv", "t,track,x\n"), ("movie.gif", "GIF89a of a holiday")];
    let scratch = earlier_run(&theirs);
    for start in [Start::Fresh, Start::After(0.0)] {
        let directory = OutputDir::reopen(scratch.path()).unwrap();
        directory.check_resumable(&common::with(&[]).unwrap(), start).unwrap();
    }
    force(scratch.path(), &another_case()).unwrap();
    for (name, text) in theirs {
        assert_eq!(fs::read_to_string(scratch.path().join(name)).unwrap(), text);
    }
}

#[test]
fn a_file_of_the_user_is_named_and_nothing_changes() {
    for file in [
        ("case.ron", DROP),
        ("series.csv", "t,radius\n0,1\n"),
        ("drops.csv", "t,drop,size\n"),
        ("budget.csv", "item,cost\n"),
        ("interface.csv", "x,y\n"),
        ("summary.json", "{\n  \"status\": \"completed\"\n}\n"),
        ("report.html", "<!DOCTYPE html>\n"),
        ("frames.jsonl", "{\"frame\":1}\n"),
        ("fields.pvd", "<VTKFile/>"),
        ("fields", "a file"),
    ] {
        for directory in [holding(&[file]), earlier_run(&[file])] {
            assert_refused(directory.path(), &another_case(), file.0, "in the way");
        }
    }
}

#[test]
fn without_a_run_even_copies_of_results_are_the_users() {
    let case = common::with(&[]).unwrap().to_ron();
    for file in [
        ("case.ron", &*case),
        ("series.csv", SERIES),
        ("checkpoint.bin", "weights"),
        ("fields/fields_00000.vti", "<VTKFile/>"),
    ] {
        let name = file.0.trim_start_matches("fields/");
        assert_refused(holding(&[file]).path(), &another_case(), name, "in the way");
    }
}

#[test]
fn what_a_crash_left_of_a_run_is_replaced() {
    let directory = earlier_run(&[
        ("summary.json", &SUMMARY[..30]),
        ("drops.csv", "t,dr\0\0"),
        ("frames.jsonl", "\0\0\0"),
        ("report.html", ""),
        ("checkpoint.bin", "spoilt"),
        ("checkpoint.bin.partial", "half"),
        ("fields/fields_00000.vti", "half"),
    ]);
    force(directory.path(), &another_case()).unwrap();
    assert!(listing(directory.path()) == [("case.ron".into(), another_case().to_ron().into())]);
}

#[test]
fn an_input_in_the_directory_stays_as_it_is() {
    for directory in [holding(&[("case.ron", DROP)]), earlier_run(&[])] {
        let (path, input) = (directory.path(), directory.path().join("case.ron"));
        let before = fs::read(&input).unwrap();
        let changed = Case::load(&input, &["time.end=1".parse().unwrap()]).unwrap();
        assert_refused(path, &changed, "case.ron", "the input");
        force(path, &Case::load(&input, &[]).unwrap()).unwrap();
        assert!(listing(path) == [("case.ron".into(), before)]);
    }
}

#[test]
#[cfg(unix)]
fn an_input_is_known_under_any_name() {
    let (directory, links) = (earlier_run(&[]), tempdir().unwrap());
    let [soft, hard, folder] = ["soft", "hard", "folder"].map(|name| links.path().join(name));
    let input = directory.path().join("case.ron");
    std::os::unix::fs::symlink(&input, &soft).unwrap();
    std::os::unix::fs::symlink(directory.path(), &folder).unwrap();
    fs::hard_link(&input, &hard).unwrap();
    for name in [soft, hard, folder.join("case.ron")] {
        let case = Case::load(name, &["time.end=1".parse().unwrap()]).unwrap();
        assert_refused(directory.path(), &case, "case.ron", "the input");
    }
}

#[test]
fn a_sweep_removes_an_earlier_run_but_not_its_input_or_the_users_files() {
    let directory = earlier_run(&[("budget.csv", "item,cost\n")]);
    let case = Case::load(directory.path().join("case.ron"), &[]).unwrap();
    let claim = |existing| OutputDir::create_for_sweep(directory.path(), existing, &case).map(drop);
    claim(Existing::Replace).and_then(|()| claim(Existing::Refuse)).unwrap();
    let names: Vec<String> = listing(directory.path()).into_iter().map(|file| file.0).collect();
    assert_eq!(names, [".sweep", "budget.csv", "case.ron"]);

    fs::write(directory.path().join("summary.csv"), "mine").unwrap();
    assert!(matches!(claim(Existing::Replace), Err(OutputError::InTheWay { .. })));
}

#[test]
fn a_resumed_run_writes_over_none_of_the_users_files() {
    let check = |file, case: &Case, start| {
        let directory = earlier_run(&[file]);
        OutputDir::reopen(directory.path()).unwrap().check_resumable(case, start)
    };
    let (case, later) = (common::with(&[]).unwrap(), common::with(&["time.end=10"]).unwrap());
    let start = Start::After(1.0);
    check(("notes.txt", "mine"), &later, start).unwrap();
    check(("case.ron", DROP), &case, start).unwrap();
    assert!(matches!(check(("case.ron", DROP), &later, start), Err(OutputError::Input { .. })));
    for (name, start) in
        [("report.html", start), ("fields.pvd", start), ("series.csv", Start::Fresh)]
    {
        assert!(matches!(check((name, "mine"), &case, start), Err(OutputError::InTheWay { .. })));
    }
}
