//! `report.html`, and `tensio report`.

use serde_json::Value;
use tensio_tests::{Folder, Outcome, Run, scenes};

use crate::endless;

/// The data that a page shows.
pub fn data(page: &str) -> Value {
    let rest = page.split_once(r#"<script id="data" type="application/json">"#).unwrap().1;
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// Calls `tensio report`, which must print the page's path.
fn report_again(folder: &Folder) -> Outcome {
    let outcome = folder.call(&["report", "results"]).complete();
    assert_eq!(outcome.stdout, "results/report.html\n");
    outcome
}

#[test]
fn the_page_of_a_finished_run_is_written_again_as_it_was() {
    for run in [scenes::falling(), scenes::sessile()] {
        let finished = run.complete();
        let (before, shown) = (finished.files(), data(&finished.text("report.html")));
        assert_eq!(shown["outcome"]["status"], "completed");
        let frames = shown["frames"].as_array().unwrap();
        assert_eq!(frames[0]["time"], 0.0);
        assert_eq!(frames.last().unwrap()["time"], shown["end"]);
        finished.folder.remove("results/report.html");
        report_again(&finished.folder).files().assert_same("reported", &before);
    }
}

#[test]
fn the_page_of_an_interrupted_run_says_so() {
    let mut running = endless().call().start();
    running.wait_for_rows(3);
    running.signal("INT");
    let stopped = running.finish();
    let page = stopped.text("report.html");
    assert_eq!(data(&page)["outcome"]["status"], "interrupted");
    assert!(report_again(&stopped.folder).text("report.html") == page);
}

#[test]
fn a_running_or_killed_run_is_reported_as_far_as_it_got() {
    let mut running = endless().call().start();
    running.wait_for_rows(3);
    let folder = running.folder().clone();
    let steps = |page: &str| data(page)["outcome"]["steps"].as_u64().unwrap() as usize;
    assert!(steps(&report_again(&folder).text("report.html")) >= 4);
    assert!(running.kill());
    let page = report_again(&folder).text("report.html");
    assert_eq!(steps(&page), 2 * (folder.rows("results/series.csv") - 1));
    assert_eq!(data(&page)["outcome"]["status"], "running");
}

#[test]
fn a_shorter_sweep_keeps_the_earlier_members_and_is_reported_again_as_it_was() {
    let folder = Folder::new();
    let sweep = |run: Run, values| run.call_in(&folder, "sweep").with(&["--vary", values]);
    let run = || scenes::sheared().until(2.0 * scenes::STEP);
    let statuses = |outcome: &Outcome| {
        let members = data(&outcome.text("report.html"))["members"].take();
        assert_eq!(folder.rows("results/summary.csv"), members.as_array().unwrap().len());
        Vec::from_iter(members.as_array().unwrap().iter().map(|member| member["status"].clone()))
    };
    sweep(run(), "fluids.weber=1,4").complete();
    assert_eq!(statuses(&sweep(run(), "fluids.weber=2").complete()), ["completed"; 3]);

    let changed = run().set("fluids.reynolds", 7);
    let forced = sweep(changed, "fluids.weber=2").with(&["--force"]).complete();
    assert_eq!(statuses(&forced), ["outdated", "completed", "outdated"]);
    let before = forced.files();
    folder.remove("results/report.html");
    report_again(&folder).files().assert_same("reported", &before);
}

#[test]
fn a_directory_that_is_no_run_gets_no_page() {
    let folder = Folder::new();
    let report = folder.call(&["report", "results"]);
    report.attempt().assert_ends(2, &["results", "help:"]);
    folder.write("results/notes.txt", "mine");
    let refused = report.attempt();
    refused.assert_ends(2, &["results", "help:"]);
    assert_eq!(refused.files().names(), ["notes.txt"]);
}

#[test]
fn titles_and_probe_names_stay_text() {
    let title = r#"</title></script><marquee a="b">&amp; <!-- ]]> {data} é"#;
    let name = r#"a,"b" </script><marquee>"#;
    let run = scenes::sheared().set("title", format!("{title:?}"));
    let probes = format!("[Crossing(name: {name:?}, from: [0, 0], toward: [0, 1])]");
    let first = run.set("output.probes", probes).complete();
    let outcome = first.folder.resume().set("time.end", 0.125).complete();

    let page = outcome.text("report.html");
    assert_eq!(data(&page)["title"], title);
    assert!(page.contains("<title>&lt;/title&gt;") && page.contains("&amp;amp;"));
    assert!(data(&page)["series"].to_string().contains(&Value::from(name).to_string()));
    for file in outcome.files().names() {
        if [".html", ".pvd", ".vti", ".vtp"].iter().any(|ending| file.ends_with(ending)) {
            assert!(!outcome.text(file).contains("<marquee"), "{file}");
        }
    }
    assert!(outcome.table("series.csv").last(name) > 0.5);
}

#[test]
fn a_probe_name_that_a_spreadsheet_would_evaluate_is_refused() {
    let run = scenes::sheared().set("output.probes", r#"[Point(name: "=1+1", at: [0, 0])]"#);
    run.attempt().assert_ends(2, &["output.probes.0.name"]);
}

/// Fails if a page could load anything.
pub fn assert_self_contained(page: &str) {
    let page = page.replace("http://www.w3.org/2000/svg", "the name of SVG");
    let page = page.replace("http://www.w3.org/1999/xlink", "the name of its links");
    for reference in ["://", " src=", "<link", "@import", "fetch(", "XMLHttpRequest"] {
        assert!(!page.contains(reference), "{reference}");
    }
    assert!(page.contains("default-src 'none'"));
}

#[test]
fn the_page_needs_no_network() {
    assert_self_contained(&scenes::nozzle().complete().text("report.html"));
}
