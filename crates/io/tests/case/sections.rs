//! Three dimensions, wetting, solubility, equations of state, and what a resumed run may change.

use crate::common::with;
use tensio_io::{Boundary, Case, EquationOfState, Phase};

const SOLID: &[&str] = &[
    "domain=(geometry: Cartesian3d, lower: [0, -2, 0], upper: [8, 2, 1], cells: [64, 32, 8])",
    "boundaries.top=Slip",
    "boundaries.back=Symmetry",
    "boundaries.front=NoSlip",
    "initial=(shapes: [Implicit(\"1 - z\")])",
];
const PHYSICAL: &str = "fluids=Physical(inner: (density: 1, viscosity: 1), outer: (density: 1, viscosity: 1), surface_tension: 1)";
const SOLUBLE: &str = "surfactant.soluble=(phase: Inner, initial: \"1 + x\", diffusivity: 0, adsorption: 2, desorption: 3, saturation: 4)";
const INFLOW: &str = "boundaries.bottom=Inflow(velocity: [0, 1])";
const FRUMKIN: &str = "surfactant.equation_of_state=Frumkin(elasticity: 0.2, interaction: -20)";
const TABLE: &str =
    "surfactant.equation_of_state=Table(coverage: [0, 0.5, 1.5], tension: [72, 72.1, 40])";

/// The case with these settings, once it has been seen to read back equal.
fn accepted(settings: &[&[&str]]) -> Case {
    let case = with(&settings.concat()).unwrap();
    assert_eq!(Case::parse("case.ron", case.to_ron(), &[]).as_ref(), Ok(&case));
    case
}

#[test]
fn defaults_have_three_entries_in_three_dimensions() {
    let case = accepted(&[SOLID, &["fluids.froude=4"]]);
    assert_eq!(case.initial.velocity, vec![0.0.into(); 3]);
    let [back, front] = case.boundaries.by_axis()[2];
    assert_eq!((back.field, front.boundary), ("boundaries.back", &Boundary::NoSlip));
    assert_eq!(case.fluids.unwrap().properties(3).gravity, [0.0, -0.25, 0.0]);
    assert_eq!(accepted(&[SOLID, &[PHYSICAL]]).fluids.unwrap().properties(3).gravity, [0.0; 3]);
    assert_eq!(accepted(&[&[PHYSICAL]]).fluids.unwrap().properties(2).gravity, [0.0; 2]);
}

#[test]
fn cells_that_are_not_cubes_get_a_suggestion() {
    let error = with(&[SOLID, &["domain.cells=[63, 32, 9]"]].concat()).unwrap_err();
    assert!(error.problem().contains("cubic"), "{error}");
    assert!(error.remedy().starts_with("use `cells: [64, 32, 8]`"), "{error}");
    let error = with(&[SOLID, &["domain.cells.2=16"]].concat()).unwrap_err();
    assert!(error.remedy().ends_with("or move the upper z to 2.0"), "{error}");
}

#[test]
fn the_columns_follow_the_geometry_and_the_solution() {
    let start = "t step dt phase_mass surfactant_mass phase_outflow surfactant_outflow volume area interface_surfactant";
    let end = "deformation max_speed kinetic_energy drops";
    let probe = "output.probes=[Crossing(name: \"c\", from: [0, 0], toward: [1, 0])]";
    assert_eq!(
        accepted(&[&[probe]]).series_columns().join(" "),
        format!(
            "{start} gamma_min gamma_max centroid_x centroid_y velocity_x velocity_y {end} c c_gamma"
        )
    );
    let probe = "output.probes=[Point(name: \"p\", at: [0, 0, 0])]";
    assert_eq!(
        accepted(&[SOLID, &[SOLUBLE, probe]]).series_columns().join(" "),
        format!(
            "{start} bulk_surfactant gamma_min gamma_max centroid_x centroid_y centroid_z \
             velocity_x velocity_y velocity_z {end} \
             p_pressure p_phi p_velocity_x p_velocity_y p_velocity_z p_concentration"
        )
    );
}

#[test]
fn each_side_has_its_own_contact_angle() {
    let angles = ["contact_angles.bottom=20", "contact_angles.front=160", "contact_angles.left=90"];
    let case = accepted(&[SOLID, &angles]);
    let angles = [0, 1, 2].map(|axis| [0, 1].map(|end| case.contact_angle(axis, end)));
    assert_eq!(angles, [[90.0, 90.0], [20.0, 90.0], [90.0, 160.0]]);
    assert_eq!(accepted(&[]).contact_angle(2, 0), 90.0);
}

#[test]
fn solutions_and_equations_of_state_are_read() {
    let case = accepted(&[&[SOLUBLE, FRUMKIN, INFLOW, "boundaries.bottom.concentration=\"t\""]]);
    let soluble = case.soluble().unwrap();
    assert_eq!((soluble.phase, soluble.adsorption, soluble.saturation), (Phase::Inner, 2.0, 4.0));
    assert!(matches!(case.boundaries.bottom, Boundary::Inflow { concentration: Some(_), .. }));
    let law = EquationOfState::Frumkin { elasticity: 0.2, interaction: -20.0, floor: 0.05 };
    assert_eq!(case.surfactant.unwrap().equation_of_state, Some(law));
    accepted(&[&[SOLUBLE, TABLE, INFLOW, "surfactant.initial=1"]]);
    accepted(&[&[TABLE, "surfactant.initial=1.2"]]);
}

#[test]
fn the_field_that_is_set_wrongly_is_the_one_refused() {
    let cases: &[(&[&str], &str)] = &[
        (&[], "boundaries.front=Slip"),
        (SOLID, "boundaries.back=None"),
        (SOLID, "boundaries.back=Periodic"),
        (SOLID, "boundaries.back=Axis"),
        (SOLID, "initial.velocity=[0, 0]"),
        (&[PHYSICAL], "fluids.gravity=[]"),
        (&[], "contact_angles.back=90"),
        (&[], "contact_angles.left=60"),
        (SOLID, "contact_angles.back=60"),
        (&[], "contact_angles.top=-0.1"),
        (&[], "contact_angles.top=180.1"),
        (&[], "contact_angles.top=NaN"),
        (&[INFLOW], "boundaries.bottom.concentration=1"),
        (&[INFLOW, SOLUBLE], "boundaries.bottom.concentration=-1"),
        (&[SOLUBLE], "surfactant.soluble.phase=Both"),
        (&[SOLUBLE], "surfactant.soluble.initial=-1"),
        (&[SOLUBLE], "surfactant.soluble.initial=\"z\""),
        (&[SOLUBLE], "surfactant.soluble.diffusivity=-1"),
        (&[SOLUBLE], "surfactant.soluble.adsorption=-1"),
        (&[SOLUBLE], "surfactant.soluble.desorption=inf"),
        (&[SOLUBLE], "surfactant.soluble.saturation=0"),
        (&[SOLUBLE, TABLE], "surfactant.initial=1.2"),
        (&[FRUMKIN], "surfactant.initial=1"),
        (&[FRUMKIN], "surfactant.equation_of_state.interaction=4"),
        (&[FRUMKIN], "surfactant.equation_of_state.interaction=-21"),
        (&[FRUMKIN], "surfactant.equation_of_state.interaction=NaN"),
        (&[FRUMKIN], "surfactant.equation_of_state.elasticity=-1"),
        (&[TABLE], "surfactant.equation_of_state.coverage=[0]"),
        (&[TABLE], "surfactant.equation_of_state.tension=[72, 60]"),
        (&[TABLE], "surfactant.equation_of_state.coverage.0=0.1"),
        (&[TABLE], "surfactant.equation_of_state.coverage.2=0.5"),
        (&[TABLE], "surfactant.equation_of_state.coverage.2=NaN"),
        (&[TABLE], "surfactant.equation_of_state.tension.0=0"),
        (&[TABLE], "surfactant.equation_of_state.tension.2=-1"),
        (&[], "output.checkpoint_every=-1"),
        (&[], "output.checkpoint_every=1e-9"),
    ];
    for &(valid, wrong) in cases {
        let error = with(&[valid, &[wrong]].concat()).unwrap_err();
        assert_eq!(error.field(), wrong.split_once('=').unwrap().0, "{error}");
    }
}

#[test]
fn a_resumed_run_may_change_only_its_title_and_times() {
    let original = accepted(&[]);
    let allowed = [
        "title=\"again\"",
        "time=(end: 20, step: 0.01)",
        "output=(series_every: 1, fields_every: 2, checkpoint_every: 3)",
        "contact_angles.top=90",
    ];
    assert_eq!(accepted(&[&allowed]).resumable_from(&original), Ok(()));
    for change in [
        "fluids.weber=3",
        PHYSICAL,
        SOLUBLE,
        "surfactant.diffusivity=0.2",
        "contact_angles.top=60",
        "boundaries.top.velocity.0=3",
        "initial.shapes.0.radius=0.5",
        "output.probes=[Point(name: \"p\", at: [0, 0])]",
    ] {
        let case = accepted(&[&allowed, &[change, "numerics.cahn=1"]]);
        let error = case.resumable_from(&original).unwrap_err();
        assert_eq!(error.field(), change.split_once('=').unwrap().0, "{error}");
    }
}
