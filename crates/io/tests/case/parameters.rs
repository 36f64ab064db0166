//! Parameters, and formulas in place of numbers.

use crate::common::{DROP, with};
use tensio_io::{Case, CaseError, Shape};

const SHEAR: &str = r#"Case(
    version: 1,
    parameters: {"rate": 2000, "R": 50e-6, "speed": "rate * 2 * R", "n": 16, "floor": -3, "strain": 4},
    domain: (geometry: Planar, lower: ["-4 * R", "-2 * R"], upper: ["4 * R", "2 * R"], cells: ["8 * n", "4 * n"]),
    boundaries: (left: Periodic, right: Periodic, bottom: MovingWall(velocity: ["-speed", 0]), top: MovingWall(velocity: [speed, 0])),
    fluids: Dimensionless(reynolds: "floor^2 + floor(1.5)", weber: 1/4),
    initial: (shapes: [Sphere(center: [0, 0], radius: "R")], velocity: ["rate * y", 0]),
    time: (end: "strain / rate", stop_when: "deformation > 1 / strain or drops > 1"),
)"#;

fn read(text: &str, settings: &[&str]) -> Result<Case, CaseError> {
    let overrides: Result<Vec<_>, _> = settings.iter().map(|text| text.parse()).collect();
    Case::parse("shear.ron", text, &overrides?)
}

#[test]
fn one_parameter_changes_all_that_depends_on_it() {
    let case = read(SHEAR, &["parameters.rate=200", "parameters.n=2*4"]).unwrap();
    assert_eq!(case.domain.cells, [64, 32]);
    assert_eq!(case.time.end, 0.02);
    assert_eq!(case.initial.velocity[0].eval([0.0, 0.5, 0.0], 0.0), 100.0);
    let wall = |side: &tensio_io::Boundary| side.velocity().unwrap()[0].as_constant().unwrap();
    let speed = 200.0 * 2.0 * 50e-6;
    assert_eq!([wall(&case.boundaries.bottom), wall(&case.boundaries.top)], [-speed, speed]);
    assert!(matches!(case.initial.shapes[0], Shape::Sphere { radius: 50e-6, .. }));
    let fluids = case.fluids.as_ref().unwrap().properties(2);
    assert_eq!((fluids.inner.viscosity, fluids.surface_tension.as_constant()), (0.1, Some(4.0)));
    assert_eq!(case.parameters().nth(2), Some(("speed", speed)));
}

#[test]
fn a_written_case_still_follows_its_parameters() {
    let written = read(SHEAR, &["output.series_every=1e-5"]).unwrap().to_ron();
    let again = read(&written, &[]).unwrap();
    assert_eq!(again.to_ron(), written);
    let changed = ["parameters.rate=300", "parameters.R=1e-3", "output.series_every=1e-5"];
    assert_eq!(read(&written, &changed).unwrap(), read(SHEAR, &changed).unwrap());
}

#[test]
fn a_value_that_a_program_changed_is_written_as_changed() {
    let mut case = read(SHEAR, &[]).unwrap();
    case.time.end = 0.125;
    case.initial.velocity[0] = "y".parse().unwrap();
    assert_eq!(read(&case.to_ron(), &[]).unwrap(), case);
}

#[test]
fn a_resumed_run_may_change_a_parameter_of_its_end_alone() {
    let original = read(SHEAR, &[]).unwrap();
    let resumed = |setting| read(SHEAR, &[setting]).unwrap().resumable_from(&original);
    assert_eq!(resumed("parameters.strain=8"), Ok(()));
    assert_eq!(resumed("time.stop_when=None"), Ok(()));
    assert_eq!(resumed("parameters.rate=8").unwrap_err().field(), "boundaries.bottom.velocity.0");
}

#[test]
fn the_stop_condition_reads_columns_and_parameters() {
    let case = read(SHEAR, &[]).unwrap();
    let stops = |case: &Case, column: &str, value: f64| {
        let cell = |name: &String| if name == column { value } else { 0.0 };
        case.stops_at(&case.series_columns().iter().map(cell).collect::<Vec<_>>())
    };
    assert!(stops(&case, "deformation", 0.26) && !stops(&case, "deformation", 0.24));
    assert!(stops(&case, "drops", 2.0) && !stops(&case, "drops", 1.0));
    let probed =
        with(&["output.probes=[Neck(\"x\")]", "time.stop_when=x > 0 and x_y <= 1"]).unwrap();
    assert!(stops(&probed, "x", 0.5) && !stops(&probed, "x_y", 0.5));
}

#[test]
fn a_bad_parameter_names_its_field_and_cause() {
    for (setting, field, cause) in [
        ("parameters.rat=200", "parameters.rat", "did you mean `rate`"),
        ("parameters.rate=speed", "parameters.rate", "before it is used"),
        ("parameters.rate=x", "parameters.rate", "not the position"),
        ("parameters.rate=noise(1)", "parameters.rate", "position"),
        ("parameters.rate=1/0", "parameters.rate", "finite"),
        ("parameters.rate=[1, 2]", "parameters.rate", "one number"),
        ("parameters.t=1", "parameters.t", "already"),
        ("parameters.n=1.1", "domain.cells.0", "comes to 8.8"),
        ("parameters.n=-1", "domain.cells.0", "positive whole"),
        ("time.end=2 * rte", "time.end", "did you mean `rate`"),
        ("time.stop_when=drop > 1", "time.stop_when", "did you mean `drops`"),
        ("time.stop_when=rate > 1", "time.stop_when", "no column"),
        ("parameters.drops=1", "time.stop_when", "both a column and a parameter"),
    ] {
        let error = read(SHEAR, &[setting]).unwrap_err();
        assert_eq!(error.field(), field, "{error}");
        assert!(
            error.to_string().contains(cause) && error.to_string().contains("--set"),
            "{error}"
        );
    }
    let twice = read(&SHEAR.replace("\"n\": 16", "\"n\": 16, \"n\": 8"), &[]).unwrap_err();
    assert!(
        twice.to_string().starts_with("shear.ron:3: parameters.n: this parameter is given twice")
    );
}

#[test]
fn a_setting_may_add_a_parameter_that_another_uses() {
    assert_eq!(with(&["parameters.last=3", "time.end=2 * last"]).unwrap().time.end, 6.0);
    let unused = DROP.replace("version: 1,", "version: 1, parameters: (spare: 1),");
    assert_eq!(read(&unused, &[]).unwrap().idle_settings(), [""; 0]);
    assert_eq!(
        read(&unused, &["parameters.spare=2"]).unwrap().idle_settings(),
        ["parameters.spare"]
    );
    assert!(read(&unused, &["spare=2"]).unwrap_err().remedy().contains("`parameters.spare`"));

    let covered = unused.replace("initial: 0.6", "initial: spare / 2");
    let settings = ["parameters.spare=0.5", "initial.shapes.0.radius=1", "initial.from=out"];
    assert_eq!(read(&covered, &settings[..2]).unwrap().idle_settings(), [""; 0]);
    assert_eq!(
        read(&covered, &settings).unwrap().idle_settings(),
        ["initial.shapes.0.radius", "parameters.spare"]
    );
}
