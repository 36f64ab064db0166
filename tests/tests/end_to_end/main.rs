//! The `tensio` program, driven as its users drive it.

mod boundaries;
mod budget;
mod cases;
mod check;
mod checkpoints;
mod conservation;
mod contact_lines;
mod converge;
mod directory;
mod drops;
mod encodings;
mod equations_of_state;
mod errors;
mod example;
mod fixtures;
mod forcing;
mod frames;
mod groups;
mod inlets;
mod instructions;
mod interruption;
mod invariance;
mod memory;
mod movie;
mod output;
mod physics;
mod pinned_lines;
mod probes;
mod refinement;
mod regions;
mod report;
mod resume;
mod robustness;
mod seeds;
mod shapes;
mod solids;
mod soluble;
mod stop;
mod sweep;
mod three_dimensions;
mod tutorial;
mod wall_layers;
mod warnings;
mod water_and_air;
mod wetting;

use std::fs;

use tensio_tests::{Run, scenes, workspace};

/// The names of the files in `cases/`, in order.
fn case_names() -> Vec<String> {
    let files = fs::read_dir(workspace().join("cases")).unwrap().map(|entry| entry.unwrap());
    let mut names: Vec<String> = files
        .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".ron")?.into()))
        .collect();
    assert!(!names.is_empty());
    names.sort();
    names
}

/// What `tensio check` prints.
fn report(run: &Run) -> String {
    let outcome = run.check();
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

/// The first number after `label`.
fn fact(report: &str, label: &str) -> f64 {
    let line = report.lines().find_map(|line| line.strip_prefix(label)).expect(label);
    line.split_whitespace().find_map(|word| word.parse().ok()).expect(label)
}

/// A clean unit circle at rest in a closed box, at 12 cells per radius.
fn boxed_drop() -> Run {
    Run::sections(
        "domain: (geometry: Planar, lower: [-2, -2], upper: [2, 2], cells: [48, 48]),
        boundaries: (left: Slip, right: Slip, bottom: Slip, top: Slip),
        fluids: Dimensionless(reynolds: 10, weber: 1),
        initial: (shapes: [Sphere(center: [0, 0], radius: 1)]),
        time: (end: 1),
        output: (series_every: 0.1)",
    )
}

/// One fluid of unit properties between walls at y = 0 and y = 1, periodic along x.
fn channel() -> Run {
    Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [2, 1], cells: [46, 23]),
        boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: NoSlip),
        fluids: Dimensionless(reynolds: 1, weber: 1),
        time: (end: 2),
        output: (probes: [Point(name: "centre", at: [1, 0.5])])"#,
    )
}

const LANGMUIR: &str = "(initial: 0.5, peclet: 10, equation_of_state: Langmuir(elasticity: 0.2))";
const PERIODIC: &str = "(left: Periodic, right: Periodic, bottom: Periodic, top: Periodic)";

/// A run that goes on until it is stopped.
fn endless() -> Run {
    scenes::nozzle()
        .set("flow", "Prescribed(velocity: [0, 0])")
        .until(1e4)
        .set("output.fields_every", 0)
}

/// Repeats an attempt to stop a run on its way. On a busy machine the run may get to its end first.
fn until_caught<T>(attempt: impl Fn() -> Option<T>) -> T {
    (0..20).find_map(|_| attempt()).expect("the run is caught before its end")
}
