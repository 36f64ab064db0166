//! Claiming a directory, and the files that are written whole.

use std::fs::{self, File};

use tensio_io::{Case, CellCounts, Existing, OutputDir, OutputError, Status, Summary};

use crate::{common, contours, fresh, names, read, write};

const OURS: [&str; 19] = [
    "series.csv",
    "drops.csv",
    "interface.csv",
    "case.ron",
    "summary.json",
    "report.html",
    "frames.jsonl",
    "checkpoint.bin",
    "checkpoint.previous.bin",
    "checkpoint.damaged.bin",
    "fields.pvd",
    "interface.pvd",
    "fields/fields_00000.vti",
    "fields/fields_00001.pvti",
    "fields/fields_00001_0012.vti",
    "fields/fields_00002.vtu",
    "fields/fields_00003.pvtu",
    "fields/fields_00003_0001.vtu",
    "interface/interface_100000.vtp",
];
const THEIRS: [&str; 7] = [
    "notes.txt",
    "notes.txt.partial",
    "checkpoint.mine.bin",
    "fields/fields_00000_mine.vti",
    "fields/fields_00000_1.vti",
    "fields/fields_00000_0001.pvtu",
    "fields/fields_00000.vti.bak",
];

fn fill(directory: &OutputDir) {
    for file in OURS {
        write(directory, file, "");
        write(directory, &format!("{file}.partial"), "");
    }
    THEIRS.iter().for_each(|file| write(directory, file, ""));
}

#[test]
fn the_final_files_hold_what_they_were_given() {
    let (_scratch, directory) = fresh();
    let case = common::with(&[]).unwrap();
    directory.write_case(&case).unwrap();
    assert_eq!(Case::load(directory.case_path(), &[]), Ok(case));

    directory.write_interface(&contours()).unwrap();
    assert!(
        read(&directory, "interface.csv").starts_with("drop,x,y,gamma,sigma\n0,0.0,0.1,0.5,1e-9\n")
    );

    let summary = Summary {
        status: Status::Failed { error: "diverged".into() },
        t: 1.5,
        steps: 3,
        cells: 6,
        wall_seconds: 0.5,
        threads: 2,
        ranks: 4,
        version: "1".into(),
        parameters: vec![("We".into(), "2".into()), ("Re".into(), "10".into())],
        warnings: vec!["coarse".into()],
        stage_seconds: vec![("z".into(), 0.25), ("a".into(), 0.125)],
        stage_bytes: Vec::new(),
        messages: Vec::new(),
        iterations: Vec::new(),
    };
    directory.write_summary(&summary).unwrap();
    assert_eq!(
        read(&directory, "summary.json").replace([' ', '\n', '"'], ""),
        "{status:failed,error:diverged,t:1.5,steps:3,cells:6,wall_seconds:0.5,threads:2,ranks:4,\
         version:1,parameters:{We:2,Re:10},warnings:[coarse],stage_seconds:{z:0.25,a:0.125},\
         mean_cells:6,peak_cells:6}"
    );
    directory.write_summary_with(&summary, CellCounts { mean: 20.5, peak: 24 }).unwrap();
    let text = read(&directory, "summary.json").replace([' ', '\n', '"'], "");
    assert!(text.contains(",cells:6,") && text.ends_with(",mean_cells:20.5,peak_cells:24}"));
    directory.write_summary(&Summary { status: Status::Interrupted, ..summary }).unwrap();
    assert!(read(&directory, "summary.json").contains(r#""status": "interrupted""#));
}

#[test]
fn earlier_results_go_only_when_asked_and_other_files_stay() {
    let (_scratch, directory) = fresh();
    let path = directory.path().to_owned();
    fill(&directory);
    assert!(matches!(OutputDir::create(&path, Existing::Replace), Err(OutputError::InUse { .. })));
    drop(directory);

    let refused = OutputDir::create(&path, Existing::Refuse);
    assert!(matches!(refused, Err(OutputError::NotEmpty { .. })));
    assert!(OURS.iter().all(|file| path.join(file).exists()));
    let directory = OutputDir::create(&path, Existing::Replace).unwrap();
    assert!(THEIRS.iter().all(|file| path.join(file).exists()));
    assert_eq!((names(&directory, ".").len(), names(&directory, "fields").len()), (4, 4));
}

#[test]
fn reopening_removes_only_our_partial_files() {
    let (_scratch, directory) = fresh();
    let path = directory.path().to_owned();
    fill(&directory);
    assert!(matches!(OutputDir::reopen(&path), Err(OutputError::InUse { .. })));
    assert!(path.join("checkpoint.bin.partial").exists());
    drop(directory);

    OutputDir::reopen(&path).unwrap();
    assert!(OURS.iter().chain(&THEIRS).all(|file| path.join(file).exists()));
    assert!(OURS.iter().all(|file| !path.join(format!("{file}.partial")).exists()));
    assert!(matches!(OutputDir::reopen(path.join("none")), Err(OutputError::Missing { .. })));
}

#[test]
fn a_failure_names_the_path() {
    let (_scratch, directory) = fresh();
    write(&directory, "taken", "");
    let error = OutputDir::create(directory.path().join("taken"), Existing::Replace).unwrap_err();
    assert!(error.to_string().contains("taken: cannot write"), "{error}");
}

#[test]
fn the_lock_is_on_a_regular_file_that_goes_with_it() {
    let (_scratch, directory) = fresh();
    let (path, lock) = (directory.path().to_owned(), directory.path().join(".tensio.lock"));
    assert!(directory.lock_failure().is_none());
    assert!(File::open(&lock).unwrap().try_lock().is_err());
    drop(directory);
    assert!(!lock.exists());

    // This is all that a run on another machine shows.
    let other = File::create(&lock).unwrap();
    other.try_lock().unwrap();
    assert!(matches!(OutputDir::reopen(&path), Err(OutputError::InUse { .. })));
    // A killed run leaves the file.
    drop(other);
    assert!(lock.exists());
    assert!(OutputDir::create(&path, Existing::Refuse).unwrap().lock_failure().is_none());
}

#[test]
#[cfg(unix)]
fn the_lock_of_the_first_release_is_heeded() {
    let scratch = tempfile::tempdir().unwrap();
    let other = File::open(scratch.path()).unwrap();
    other.try_lock().unwrap();
    assert!(matches!(OutputDir::reopen(scratch.path()), Err(OutputError::InUse { .. })));
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
}

#[test]
fn a_directory_that_cannot_be_locked_says_so_and_is_written() {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join(".tensio.lock")).unwrap();
    let directory = OutputDir::create(scratch.path(), Existing::Refuse).unwrap();
    assert!(directory.lock_failure().is_some());
    directory.write_interface(&contours()).unwrap();
}
