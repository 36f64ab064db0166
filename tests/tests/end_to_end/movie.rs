//! `tensio movie`. What its pictures show is tested with `tensio-io`.

use tensio_tests::{Folder, Outcome, scenes};

fn finished() -> Folder {
    scenes::sheared().complete().folder
}

fn movie(folder: &Folder, flags: &[&str]) -> Outcome {
    folder.call(&["movie", "results"]).with(flags).attempt()
}

#[test]
fn a_run_gives_a_gif_or_what_the_ending_asks_for() {
    let folder = finished();
    assert_eq!(movie(&folder, &[]).stdout.trim(), "results/movie.gif");
    assert!(folder.read("results/movie.gif").starts_with(b"GIF89a"));
    let flags =
        ["--out", "talk/a.PNG", "--width", "301", "--field", "pressure", "--region", "interface"];
    movie(&folder, &flags).assert_ends(0, &[]);
    let png = folder.read("talk/a.PNG");
    assert!(png.starts_with(b"\x89PNG") && png[16..20] == 301_u32.to_be_bytes());
}

#[test]
fn a_three_dimensional_run_can_be_turned() {
    let folder = scenes::sessile().complete().folder;
    movie(&folder, &["--width", "200"]).assert_ends(0, &[]);
    movie(&folder, &["--width", "200", "--view", "-60,45", "--out", "b.gif"]).assert_ends(0, &[]);
    assert!(folder.read("b.gif") != folder.read("results/movie.gif"));
    movie(&folder, &["--view", "0,100"]).assert_ends(2, &["elevation"]);
}

#[test]
fn what_cannot_be_done_is_refused_with_a_remedy() {
    let folder = finished();
    for (flags, phrase) in [
        (["--out", "a.avi"], ".apng"),
        (["--out", "results/series.csv"], ".gif"),
        (["--width", "5"], "100 to 4096"),
        (["--fps", "nan"], "0.1 to 50"),
        (["--view", "0,0"], "three-dimensional"),
        (["--field", "concentration"], "soluble"),
    ] {
        movie(&folder, &flags).assert_ends(2, &[phrase, "help:"]);
    }
    folder.call(&["movie", "nowhere"]).attempt().assert_ends(2, &["nowhere", "case.ron"]);
    folder.remove("results/frames.jsonl");
    movie(&folder, &[]).assert_ends(2, &["frames.jsonl", "no frames"]);
    assert!(!folder.results().join("movie.gif").exists());
}

#[test]
fn a_sweep_is_refused_with_the_name_of_a_member() {
    let folder = Folder::new();
    scenes::sheared().call_in(&folder, "sweep").with(&["--vary", "fluids.weber=1,2"]).complete();
    let outcome = movie(&folder, &[]);
    outcome.assert_ends(2, &["sweep", "tensio movie"]);
    let member = outcome.stderr.split('"').nth(1).unwrap();
    folder.call(&["movie", member, "--width", "100"]).complete();
}

#[test]
fn only_a_movie_of_ours_is_replaced_or_cleared() {
    let folder = finished();
    let rerun = || scenes::sheared().call_in(&folder, "run").with(&["--force"]).complete();
    folder.write("results/movie.gif", "GIF89a of a holiday");
    movie(&folder, &[]).assert_ends(2, &["movie.gif", "--force"]);
    rerun();
    assert_eq!(folder.read("results/movie.gif"), b"GIF89a of a holiday");

    movie(&folder, &["--force", "--width", "100"]).assert_ends(0, &[]);
    for name in ["results/movie.gif", "a.png", "a.png"] {
        movie(&folder, &["--out", name, "--width", "100"]).assert_ends(0, &[]);
    }
    rerun();
    assert!(!folder.results().join("movie.gif").exists());
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_movie() {
    let folder = finished();
    movie(&folder, &["--width", "100"]).assert_ends(0, &[]);
    let earlier = folder.read("results/movie.gif");
    let outcome = folder.call(&["movie", "results"]).file_size_limit(4096).attempt();
    outcome.assert_ends(1, &["movie.gif", "cannot write"]);
    assert!(folder.read("results/movie.gif") == earlier);
    assert!(!folder.results().join("movie.gif.partial").exists());
}

#[cfg(unix)]
#[test]
fn an_ffmpeg_that_is_missing_or_fails_is_named_and_leaves_nothing() {
    let folder = finished();
    let video = folder.call(&["movie", "results", "--out", "a.mp4"]);
    let missing = video.clone().after("export PATH=\"$PWD\"").attempt();
    missing.assert_ends(2, &["ffmpeg", "not on the PATH", ".gif"]);
    folder.write(
        "ffmpeg",
        "#!/bin/sh\necho half > a.mp4.partial; echo no such encoder >&2; exit 3\n",
    );
    let failed = video.after("chmod +x ffmpeg; export PATH=\"$PWD\"").attempt();
    failed.assert_ends(1, &["no such encoder", "ffmpeg failed"]);
    assert!(["a.mp4", "a.mp4.partial"].iter().all(|name| !folder.path().join(name).exists()));
}
