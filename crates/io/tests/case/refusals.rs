//! Cases that must be refused, with the place and the cause.

use crate::common::{DROP, with};
use tensio_io::Case;

const AXISYMMETRIC: &str = "domain.geometry=Axisymmetric";
const ON_AXIS: &str = "boundaries=(left: Axis, right: Open, bottom: Slip, top: Slip)";
const PHYSICAL: &str = "fluids=Physical(inner: (density: 1, viscosity: 1), outer: (density: 1, viscosity: 1), surface_tension: 1)";

#[test]
fn a_slip_in_the_file_names_its_line_and_cause() {
    for (right, wrong, line, cause) in [
        ("reynolds", "renolds", 7, "did you mean `reynolds`"),
        ("NoSlip", "Noslip", 6, "letter case"),
        ("Case(", "case(", 2, "letter case"),
        ("0.6", "0,6", 8, "decimal comma"),
        ("[4, 0]", "[4,5, 0]", 9, "decimal comma"),
        ("-2", "−2", 5, "typographic minus"),
        ("\"Café\"", "“Café”", 4, "typographic quote"),
        ("\"y\"", "\"y +\"", 9, "character 4"),
        ("weber: 2", "weber = 2", 7, "`weber: value`"),
        ("weber: 2", "weber: 2, weber: 3", 7, "twice"),
        (", weber: 2", "", 7, "fluids.weber: this field is missing"),
        ("version: 1,", "version: 1", 3, "commas"),
        ("version: 1,", "version: 2, novelty: 1,", 3, "not supported"),
        ("peclet: 10", "peclet: 10, diffusivity: 1", 8, "both"),
        ("[64, 32]", "[64, 64]", 5, "[64, 32]"),
    ] {
        let message =
            Case::parse("drop.ron", DROP.replace(right, wrong), &[]).unwrap_err().to_string();
        assert!(message.starts_with(&format!("drop.ron:{line}: ")), "{message}");
        assert!(message.contains(cause) && message.contains("help: "), "{message}");
    }
}

#[test]
fn an_invalid_setting_names_its_field() {
    let point = |name: &str| format!("Point(name: \"{name}\", at: [0, 0])");
    let twins = format!("output.probes=[{}, {}]", point("a"), point("a"));
    let cases: &[(&[&str], &str)] = &[
        (&["version=0"], "version"),
        (&["forcing.body_force=[1]"], "forcing.body_force"),
        (&["initial.inner_velocity=[1, 2, 3]"], "initial.inner_velocity"),
        (&["initial.inner_velocity=[0, 1]", "initial.shapes=[]"], "initial.inner_velocity"),
        (&["frame=Following(axes: [])"], "frame.axes"),
        (&["frame=Following(axes: [Z])"], "frame.axes.0"),
        (&["frame=Following(axes: [Y])"], "boundaries.bottom"),
        (&[AXISYMMETRIC, ON_AXIS, "forcing.balance_weight=true"], "forcing.balance_weight"),
        (&["domain.cells=[6, 3]"], "domain.cells.1"),
        (&["domain.cells=[9999999999999, 9999999999999]"], "domain.cells"),
        (&["domain.lower=[0]"], "domain.lower"),
        (&["domain.lower.0=NaN"], "domain.lower.0"),
        (&["domain.upper.1=-2"], "domain.upper.1"),
        (&["boundaries.right=Slip"], "boundaries.left"),
        (&["boundaries.bottom=Axis"], "boundaries.bottom"),
        (&["boundaries.top.velocity.1=\"t\""], "boundaries.top.velocity.1"),
        (&["boundaries.top=Inflow(velocity: [1])"], "boundaries.top.velocity"),
        (&[AXISYMMETRIC], "boundaries.left"),
        (&[AXISYMMETRIC, "domain.lower.0=1", "domain.upper.0=9"], "boundaries.left"),
        (&[AXISYMMETRIC, ON_AXIS, "domain.lower.0=-1"], "domain.lower.0"),
        (&[AXISYMMETRIC, ON_AXIS, PHYSICAL, "fluids.gravity=[1, 0]"], "fluids.gravity.0"),
        (&["fluids=None"], "fluids"),
        (&["fluids.weber=inf"], "fluids.weber"),
        (&[PHYSICAL, "fluids.outer.viscosity=0"], "fluids.outer.viscosity"),
        (&[PHYSICAL, "fluids.surface_tension=-1"], "fluids.surface_tension"),
        (&["flow=Prescribed(velocity: [0, \"z\"])"], "flow.velocity.1"),
        (&["surfactant.initial=1"], "surfactant.initial"),
        (&["surfactant.peclet=None"], "surfactant"),
        (&["surfactant.equation_of_state.floor=2"], "surfactant.equation_of_state.floor"),
        (&["initial.shapes.0.radius=0"], "initial.shapes.0.radius"),
        (&["initial.velocity.0=\"1/0\""], "initial.velocity.0"),
        (&["time.step=0"], "time.step"),
        (&["output.series_every=0"], "output.series_every"),
        (&["output.fields_every=1e-9"], "output.fields_every"),
        (&["output.probes=[Point(name: \"a\", at: [9, 0])]"], "output.probes.0.at"),
        (
            &["output.probes=[Crossing(name: \"a\", from: [0, 0], toward: [0, 0])]"],
            "output.probes.0.toward",
        ),
        (
            &["output.probes=[Crossing(name: \"area\", from: [0, 0], toward: [1, 0])]"],
            "output.probes.0.name",
        ),
        (&[&twins], "output.probes.1.name"),
        (&["numerics.cahn=0.1"], "numerics.cahn"),
        (&["numerics.phase_peclet=1"], "numerics.phase_peclet"),
    ];
    for (settings, field) in cases {
        let error = with(settings).unwrap_err();
        assert_eq!(error.field(), *field, "{error}");
        assert!(error.to_string().starts_with("drop.ron: --set "), "{error}");
    }
}

#[test]
fn blame_falls_on_the_override_or_the_line_at_fault() {
    let error = with(&["time.end=1", "domain.upper.0=9", "time.end=2"]).unwrap_err();
    assert!(error.to_string().contains("--set domain.upper.0=9: domain.cells"), "{error}");
    let overrides = ["time.end=1".parse().unwrap()];
    let error = Case::parse("drop.ron", DROP.replace("0.6", "1.6"), &overrides).unwrap_err();
    assert!(error.to_string().starts_with("drop.ron:8: "), "{error}");
}

#[test]
fn a_case_changed_from_rust_can_be_checked() {
    let mut case = with(&[]).unwrap();
    let error = case.error("initial.velocity.0", "is not finite", "mend it");
    assert!(error.to_string().starts_with("drop.ron:9: initial.velocity.0: is not finite"));
    case.domain.cells.clear();
    assert_eq!(case.validate().unwrap_err().field(), "domain.cells");
}

#[test]
fn size_and_nesting_are_limited() {
    for text in ["[".repeat(100_000), " ".repeat(17 << 20)] {
        assert!(Case::parse("big.ron", text, &[]).unwrap_err().problem().contains("limit"));
    }
}

#[test]
fn a_case_is_valid_only_if_it_can_be_read_back() {
    let mut case = crate::common::with(&[]).unwrap();
    case.initial.shapes = vec![case.initial.shapes[0].clone(); 14_000];
    assert!(case.to_ron().len() > 1 << 20);
    case.title += &"x".repeat((16 << 20) - case.to_ron().len());
    assert_eq!(case.validate(), Ok(()));
    assert!(Case::parse("case.ron", case.to_ron(), &[]).unwrap() == case);

    case.title.push('x');
    assert!(case.validate().unwrap_err().problem().contains("limit of 16 MiB"));
}
