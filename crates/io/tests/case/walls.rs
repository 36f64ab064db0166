//! Solids, slip, contact lines and angles that vary.

use crate::common::with;
use tensio_io::{Case, ContactAngles, Fill, Formula, Probe, Shape};

const POST: &str = "solids.0.shape=Sphere(center: [1, 0], radius: 0.5)";
const LINE: &str = "contact_lines.bottom=(advancing: 110, receding: 70, microscopic_length: 1e-9)";
const GRAINS: &str = "solids.0.shape=Random(count: 20, radius: 0.2, seed: 3)";
const THREE_DIMENSIONS: &[&str] = &[
    "domain=(geometry: Cartesian3d, lower: [0, 0, 0], upper: [1, 1, 1], cells: [8, 8, 8])",
    "boundaries=(left: Slip, right: Slip, bottom: Slip, top: Slip, back: NoSlip, front: NoSlip)",
    "initial=()",
];

/// The case, once it has been seen to read back from its own text.
fn accepted(settings: &[&str]) -> Case {
    let case = with(settings).unwrap();
    let again = Case::parse("again", case.to_ron(), &[]).unwrap();
    assert_eq!((&again, again.to_ron()), (&case, case.to_ron()));
    case
}

#[test]
fn a_solid_needs_only_its_shape() {
    let solid = &accepted(&[POST]).solids[0];
    assert_eq!(solid.shape, Shape::Sphere { center: vec![1.0, 0.0], radius: 0.5 });
    assert_eq!((solid.contact_angle.as_constant(), solid.slip_length), (Some(90.0), 0.0));
    assert!(solid.contact_line.is_empty() && solid.fills == Fill::Inside);

    let solid = &accepted(&[r#"solids=[(
        shape: Box(lower: [-1, -1], upper: [9, 1]), fills: Outside, slip_length: 0.01,
        contact_angle: "60 + x", contact_line: (receding: "40 - y", microscopic_length: 1e-6),
    )]"#])
    .solids[0];
    let (line, at) = (&solid.contact_line, [2.0, 1.0, 0.0]);
    assert_eq!((solid.fills, solid.slip_length), (Fill::Outside, 0.01));
    assert_eq!(solid.contact_angle.eval(at, 0.0), 62.0);
    assert_eq!(line.receding.as_ref().unwrap().eval(at, 0.0), 39.0);
    assert_eq!((&line.advancing, line.microscopic_length), (&None, Some(1e-6)));
}

#[test]
fn each_side_has_its_own_slip_and_contact_line() {
    let slips = ["slip_lengths=(back: 0.1, front: 0.2, left: 0)", LINE, "contact_lines.top=()"];
    let case = accepted(&[THREE_DIMENSIONS, &slips].concat());
    let lengths = [0, 1, 2, 3].map(|axis| [0, 1].map(|end| case.slip_length(axis, end)));
    assert_eq!(lengths, [[0.0; 2], [0.0; 2], [0.1, 0.2], [0.0; 2]]);
    let line = case.contact_line(1, 0).unwrap();
    assert_eq!((&line.advancing, &line.receding), (&Some(110.0.into()), &Some(70.0.into())));
    assert_eq!([case.contact_line(1, 1), case.contact_line(0, 0)], [None; 2]);
}

#[test]
fn only_an_angle_that_varies_is_a_formula() {
    let mut case = accepted(&[r#"contact_angles=(bottom: "60 + 10 * x", top: "360 / 2")"#]);
    assert_eq!(case.contact_angle_formula(1, 0).unwrap().eval([3.0, 0.0, 0.0], 0.0), 90.0);
    assert_eq!((case.contact_angle_formula(1, 1), case.contact_angle(1, 1)), (None, 180.0));
    let copy: ContactAngles = case.contact_angles;
    assert_eq!((copy.bottom, copy.top, copy.left), (None, Some(180.0), Some(90.0)));
    assert_ne!(copy, accepted(&["contact_angles=(bottom: 60 + x, top: 180)"]).contact_angles);
    assert_eq!(ron::from_str::<Case>(&ron::to_string(&case).unwrap()).unwrap(), case);

    case.contact_angles.bottom = Some(0.0);
    assert_eq!((case.contact_angle_formula(1, 0), case.contact_angle(1, 0)), (None, 0.0));
    assert_eq!(case, accepted(&["contact_angles=(bottom: 0, top: 180)"]));

    let rough = accepted(&["contact_angles.top=90 + 20 * noise(1, 0.5)"]);
    assert!(rough.contact_angle_formula(1, 1).is_some_and(Formula::depends_on_position));
}

#[test]
fn a_case_without_the_new_fields_does_not_mention_them() {
    let text = accepted(&[r#"contact_angles=(bottom: "30 + 30", top: 45)"#]).to_ron();
    let section = "    contact_angles: (\n        left: 90.0,\n        right: 90.0,\n        \
        bottom: \"30 + 30\",\n        top: 45.0,\n    ),\n    fluids:";
    assert!(text.contains(section), "{text}");
}

#[test]
fn parameters_still_reach_the_walls_from_a_written_case() {
    let text = accepted(&[
        "parameters.a=10",
        POST,
        "solids.0.slip_length=a / 100",
        "solids.0.contact_line.advancing=90 + a",
        "slip_lengths.top=a / 1000",
        "contact_angles=(bottom: a * x, top: 2 * a)",
    ])
    .to_ron();
    let case = Case::parse("again", text, &["parameters.a=20".parse().unwrap()]).unwrap();
    let advancing = case.solids[0].contact_line.advancing.as_ref().unwrap();
    assert_eq!((case.solids[0].slip_length, advancing.as_constant()), (0.2, Some(110.0)));
    assert_eq!((case.slip_length(1, 1), case.contact_angle(1, 1)), (0.02, 40.0));
    assert_eq!(case.contact_angle_formula(1, 0).unwrap().eval([3.0, 0.0, 0.0], 0.0), 60.0);
    assert!(case.idle_settings().is_empty());
}

#[test]
fn a_force_has_a_column_for_each_axis() {
    let case = accepted(&[POST, "output.probes=[Force(\"drag\")]"]);
    assert!(matches!(case.output.probes[0], Probe::Force { solid: 0, .. }));
    assert!(case.series_columns().join(" ").ends_with("drops drag_x drag_y"));
    let ball =
        ["solids.0.shape=Implicit(\"0.1 - z\")", "output.probes=[Force(name: \"f\", solid: 0)]"];
    let case = accepted(&[THREE_DIMENSIONS, &ball].concat());
    assert!(case.series_columns().join(" ").ends_with("drops f_x f_y f_z"));
}

#[test]
fn random_grains_keep_apart_and_do_not_coincide_with_drops() {
    let sphere = |(index, shape): (usize, Shape)| match shape {
        Shape::Sphere { center, radius } => (index, center, radius),
        other => panic!("{other:?}"),
    };
    let case = accepted(&[GRAINS, &POST.replace(".0.", ".1.")]);
    let grains: Vec<_> = case.solid_bodies().unwrap().into_iter().map(sphere).collect();
    let owners: Vec<usize> = grains.iter().map(|grain| grain.0).collect();
    assert_eq!(owners, [vec![0; 20], vec![1]].concat());
    for (number, (_, centre, radius)) in grains.iter().enumerate() {
        for (_, other, other_radius) in &grains[..number] {
            let distance = (centre[0] - other[0]).hypot(centre[1] - other[1]);
            assert!(distance >= radius + other_radius + 0.199);
        }
    }
    let both = accepted(&[GRAINS, &GRAINS.replace("solids.0.shape", "initial.shapes.0")]);
    let drops = both.bodies().unwrap();
    assert!(both.solid_bodies().unwrap().iter().all(|grain| !drops.contains(grain)));
    let vessel = "solids.1=(shape: Sphere(center: [4, 0], radius: 4), fills: Outside)";
    assert_eq!(accepted(&[GRAINS, vessel]).solid_bodies().unwrap().len(), 21);
}

#[test]
fn the_field_that_is_set_wrongly_is_refused_with_its_cause() {
    let force = "output.probes=[Force(name: \"f\")]";
    let cases: &[(&[&str], &str, &str)] = &[
        (&[POST], "solids.0.shape.center=[0, 0, 0]", "needs 2 entries"),
        (&[POST], "solids.0.shape.radius=0", "positive"),
        (&[POST], "solids.0.slip_length=-1", "negative"),
        (&[POST], "solids.0.contact_angle=181", "0 to 180 degrees"),
        (&[POST], "solids.0.contact_angle=90 + t", "in time"),
        (&[POST], "solids.0.contact_angle=90 + z", "`z`"),
        (&[POST], "solids.0.contact_angle=90 + gamma", "gamma"),
        (&[POST], "solids.0.contact_line.advancing=80", "stands in for `receding`"),
        (&[POST], "solids.0.contact_line.receding=100", "stands in for `advancing`"),
        (&[POST], "solids.0.angle=60", "did you mean `contact_angle`"),
        (&[POST], "solids.0.fills=outside", "`Outside`"),
        (&[], "solids.0=Sphere(center: [0, 0], radius: 1)", "(shape: Sphere(...))"),
        (&["solids.0.shape=Implicit(\"y\")"], "solids.0.shape.0=y - t", "at rest"),
        (&[GRAINS], "solids.0.shape.count=500", "grains do not fit"),
        (&[GRAINS], "solids.0.fills=Outside", "only in spheres"),
        (&[], "obstacles=[]", "did you mean `solids`"),
        (&[], "slip_length=1", "did you mean `slip_lengths`"),
        (&[], "slip_lengths=1", "(bottom: 1e-5)"),
        (&[], "slip_lengths.bottom=-1e-5", "negative"),
        (&[], "slip_lengths.left=1e-5", "`Periodic`"),
        (&[], "slip_lengths.back=0", "no such side"),
        (&["boundaries.top=Slip"], "slip_lengths.top=1", "no friction"),
        (&["flow=Prescribed(velocity: [1, 0])"], "slip_lengths.top=1", "no effect"),
        (&[], "contact_lines.left=(advancing: 100)", "`Periodic`"),
        (&[], "contact_lines.front=()", "no such side"),
        (&[], "contact_lines.top=100", "(advancing: 110, receding: 70)"),
        (&[LINE], "contact_lines.bottom.receding=111", "above the advancing"),
        (&[LINE], "contact_lines.bottom.advancing=NaN", "out of range"),
        (&[LINE], "contact_lines.bottom.receding=t", "in time"),
        (&[LINE], "contact_lines.bottom.microscopic_length=0", "positive"),
        (&["contact_angles.top=120"], "contact_lines.top.advancing=110", "contact angle, 120"),
        (&[], "contact_angles.top=60 + t", "in time"),
        (&[], "contact_angles.top=60 + gamma", "gamma"),
        (&[], "contact_angles.left=60 + y", "`Periodic`"),
        (&[POST, force], "output.probes.0.solid=1", "no solid 1"),
    ];
    for &(valid, wrong, cause) in cases {
        let error = with(&[valid, &[wrong]].concat()).unwrap_err();
        assert_eq!(error.field(), wrong.split_once('=').unwrap().0, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(with(&[force]).unwrap_err().problem(), "the case has no solids");
}

#[test]
fn solids_and_contact_lines_need_the_default_methods() {
    for (setting, cause) in [
        ("numerics.scheme=Published", "`Published`"),
        ("numerics.capillary=Csf", "`Csf`"),
        ("flow=Prescribed(velocity: [1, 0])", "`Prescribed`"),
    ] {
        for (user, field) in [(POST, "solids"), (LINE, "contact_lines.bottom")] {
            let error = with(&[user, setting]).unwrap_err();
            assert!(error.field() == field && error.problem().contains(cause), "{error}");
        }
    }
    let error = with(&[POST, "frame=Following(axes: [X])"]).unwrap_err();
    assert!(error.field() == "solids" && error.problem().contains("follows"), "{error}");
}

#[test]
fn a_resumed_run_keeps_its_walls() {
    let walls = [POST, LINE, "slip_lengths.top=0.1", "contact_angles.top=60 + x"];
    let original = accepted(&walls);
    for change in [
        "solids.0.shape.radius=0.4",
        "contact_lines.bottom.receding=60",
        "slip_lengths.top=0.2",
        "contact_angles.top=60 - x",
    ] {
        let error = accepted(&[&walls[..], &[change]].concat()).resumable_from(&original);
        assert_eq!(error.unwrap_err().field(), change.split_once('=').unwrap().0);
    }
}
