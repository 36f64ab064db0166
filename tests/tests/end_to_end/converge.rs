//! `tensio converge`.

use std::collections::HashMap;
use std::f64::consts::PI;

use tensio_tests::{Call, Folder, Outcome, Run, Table, assert_near};

use crate::report::{assert_self_contained, data};

type Row = HashMap<String, String>;

/// Gamma = (1 - exp(-2 t) cos(theta)) / 2 on the unit sphere.
fn sphere() -> Run {
    Run::case("sphere_diffusion").cells([16, 32]).until(0.4)
}

fn converge(run: &Run, folder: &Folder) -> Call {
    run.call_in(folder, "converge")
}

fn row(outcome: &Outcome, column: &str) -> Row {
    let mut table = csv::Reader::from_path(outcome.directory().join("convergence.csv")).unwrap();
    assert!(table.headers().unwrap().iter().take(4).eq(["column", "value", "error", "order"]));
    table
        .deserialize::<Row>()
        .map(Result::unwrap)
        .find(|row| row["column"] == column)
        .expect(column)
}

/// The bar holds `truth`, and is no wider than `widest`.
#[track_caller]
pub fn assert_holds(outcome: &Outcome, column: &str, truth: f64, widest: f64) {
    let [value, error] = ["value", "error"].map(|name| row(outcome, column)[name].parse().unwrap());
    assert_near(column, value, truth, error);
    assert!(error < widest, "{column}: {error}");
}

#[test]
fn the_bars_hold_the_exact_solution() {
    let outcome = converge(&sphere(), &Folder::new()).complete();
    assert_holds(&outcome, "gamma_max", 0.5 + 0.5 * f64::exp(-0.8), 5e-3);
    // The integral of phi is 1.6% too large even on the finest of these grids.
    assert_holds(&outcome, "phase_mass", 4.0 * PI / 3.0, 0.1);
    let mass = row(&outcome, "phase_mass");
    assert_near("its order", mass["order"].parse().unwrap(), 2.0, 0.05);
    assert_near("its limit", mass["value"].parse().unwrap(), 4.0 * PI / 3.0, 2e-3);
    assert_eq!(
        [&mass["verdict"], &row(&outcome, "centroid_y")["verdict"]],
        ["converging", "settled"]
    );
    assert!(
        outcome.stdout.contains("phase_mass") && !outcome.stderr.contains("not converging"),
        "{}",
        outcome.stderr
    );

    // The coarsest run is the case itself, and the fixed step shrinks with the cells.
    let series = |grid: &str| Table::read(&outcome.directory().join(grid).join("series.csv"));
    series("coarse").assert_agrees("the case as given", &sphere().series(), 0.0);
    assert_eq!(
        ["coarse", "medium", "fine"].map(|grid| series(grid).last("step")),
        [40.0, 60.0, 90.0]
    );
    let page = outcome.text("report.html");
    assert_eq!(data(&page)["runs"][2]["cells"], "36 x 72");
    assert_self_contained(&page);
}

#[test]
fn counts_with_no_common_factor_keep_their_cells_square() {
    let odd = sphere()
        .set("domain.upper", "[1.7, 1.7]")
        .set("domain.lower.1", -1.6)
        .cells([17, 33])
        .until(0.02);
    let page = converge(&odd, &Folder::new()).complete().text("report.html");
    assert_eq!(
        [1, 2].map(|grid| data(&page)["runs"][grid]["cells"].clone()),
        ["34 x 66", "51 x 99"]
    );
}

/// The speed at the centre of a line source grows as 1 / h.
#[test]
fn a_result_without_a_limit_is_said_not_to_converge() {
    let singular = sphere().set("flow.velocity", "[0, \"1e-3 / x\"]").until(0.02);
    let outcome = converge(&singular, &Folder::new()).with(&["--quiet"]).complete();
    let speed = row(&outcome, "max_speed");
    assert_eq!((speed["verdict"].as_str(), &speed["value"]), ("not converging", &speed["fine"]));
    assert_near("its order", speed["order"].parse().unwrap(), -1.0, 1e-6);
    assert!(
        outcome.stderr.contains("not converging in") && outcome.stderr.contains("max_speed"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn the_time_of_an_event_gets_a_bar() {
    let run = sphere()
        .until(1.0)
        .set("output.series_every", 0.002)
        .set("time.stop_when", "gamma_max < 0.75");
    assert_holds(&converge(&run, &Folder::new()).complete(), "t", 0.5 * f64::ln(2.0), 0.02);
    let sparse = converge(&run.set("output.series_every", 0.1), &Folder::new()).complete();
    assert_holds(&sparse, "t", 0.5 * f64::ln(2.0), 0.11);
    assert!(
        row(&sparse, "t")["verdict"] == "undersampled"
            && sparse.stderr.contains("shorter output.series_every")
    );
}

#[test]
fn a_study_is_extended_or_reported_again_but_replaces_nothing_else() {
    let folder = Folder::new();
    converge(&sphere().until(0.2), &folder).complete();
    let extended = converge(&sphere(), &folder).complete();
    assert!(extended.stderr.contains("from t = 0.2 to 0.4"), "{}", extended.stderr);
    let table = extended.text("convergence.csv");
    assert_eq!(table, converge(&sphere(), &Folder::new()).complete().text("convergence.csv"));

    folder.remove("results/report.html");
    assert!(
        folder.call(&["report", "results"]).complete().text("report.html").contains("gamma_max")
    );
    converge(&sphere().set("surfactant.diffusivity", 2), &folder)
        .attempt()
        .assert_ends(2, &["--force"]);
    assert_eq!(extended.text("convergence.csv"), table);
    folder.write("results/convergence.csv", "mine");
    converge(&sphere(), &folder).with(&["--force"]).attempt().assert_ends(2, &["convergence.csv"]);
    assert_eq!(folder.read("results/convergence.csv"), b"mine");
}
