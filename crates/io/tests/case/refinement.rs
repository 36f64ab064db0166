//! The section `refinement`.

use crate::common::with;
use tensio_io::Case;

/// The case with these settings, once it has been seen to read back equal.
fn accepted(settings: &[&str]) -> Case {
    let case = with(settings).unwrap();
    assert_eq!(Case::parse("case.ron", case.to_ron(), &[]).as_ref(), Ok(&case));
    case
}

#[test]
fn each_level_halves_the_cell() {
    let sizes = |case: &Case| [case.interface_cell_size(), case.finest_cell_size()];
    assert_eq!(sizes(&accepted(&[])), [0.125; 2]);
    assert_eq!(sizes(&accepted(&["refinement.levels=3"])), [0.125 / 8.0; 2]);
    let case = accepted(&["refinement=(levels: 3, interface_level: 1)"]);
    assert_eq!(sizes(&case), [0.125 / 2.0, 0.125 / 8.0]);
}

#[test]
fn a_uniform_case_is_written_without_the_section() {
    assert!(!accepted(&[]).to_ron().contains("refinement"));
}

#[test]
fn no_levels_turn_the_refinement_off() {
    let case =
        accepted(&["refinement=(levels: 0, interface_level: 2)", "numerics.scheme=Published"]);
    assert_eq!((case.refinement(), case.interface_cell_size()), (None, 0.125));
}

#[test]
fn a_written_case_states_its_defaults_and_its_interface_follows_the_levels() {
    let case = accepted(&["refinement.levels=2"]);
    let (text, refinement) = (case.to_ron(), case.refinement().unwrap());
    assert!(text.contains(&format!("tolerance: {:?},", refinement.tolerance())), "{text}");
    assert_eq!(refinement.least_level, None);
    let deeper = Case::parse("case.ron", text, &["refinement.levels=5".parse().unwrap()]).unwrap();
    assert_eq!(deeper.refinement().unwrap().interface_level(), 5);
}

#[test]
fn the_fields_take_parameters_and_the_least_level_is_a_formula() {
    let case = accepted(&[
        "parameters={\"n\": 3}",
        "refinement=(levels: \"n + 1\", least_level: \"n * (x < t)\")",
    ]);
    let refinement = case.refinement().unwrap();
    let level = |time: f64| refinement.least_level.as_ref().unwrap().eval([1.0, 0.0, 0.0], time);
    assert_eq!((refinement.levels, level(0.5), level(2.0)), (4, 0.0, 3.0));
}

#[test]
fn a_fault_names_its_field() {
    let far = "domain=(geometry: Planar, lower: [1e7, -2], upper: [10000008, 2], cells: [64, 32])";
    let faults: [(&[&str], &str, &str); 10] = [
        (&["refinement.levels=17"], "refinement.levels", "too many"),
        (&["refinement=(tolerance: 1)"], "refinement.levels", "missing"),
        (&["refinement.interface_level=3"], "refinement.interface_level", "beyond the finest"),
        (&["refinement.tolerance=0"], "refinement.tolerance", "positive"),
        (&["refinement.cells_per_radius=3.9"], "refinement.cells_per_radius", "range"),
        (&["refinement.least_level=z"], "refinement.least_level", "`z`"),
        (&["refinement.levels=16", "domain.cells=[16384,8192]"], "refinement.levels", "2^30"),
        (&["refinement.levels=16", far], "refinement.levels", "double precision"),
        (&["numerics.scheme=Published"], "numerics.scheme", "uniform grid"),
        (&["numerics.capillary=Csf"], "numerics.capillary", "uniform grid"),
    ];
    for (settings, field, problem) in faults {
        let error = with(&[&["refinement.levels=2"], settings].concat()).unwrap_err();
        assert!(error.field() == field && error.problem().contains(problem), "{error}");
    }
    accepted(&["refinement.levels=16", "domain.cells=[16382,8191]"]);
}

#[test]
fn a_resumed_run_may_add_levels_beyond_the_interface() {
    let [uniform, two, three] =
        [&[][..], &["refinement.levels=2"], &["refinement.levels=3"]].map(accepted);
    assert_eq!(accepted(&["refinement.levels=2", "time.end=20"]).resumable_from(&two), Ok(()));
    let deeper = ["refinement.levels=3", "refinement.interface_level=2", "refinement.tolerance=1"];
    assert_eq!(accepted(&deeper).resumable_from(&two), Ok(()));
    let first = accepted(&["refinement.levels=3", "refinement.interface_level=0"]);
    assert_eq!(first.resumable_from(&uniform), Ok(()));
    assert_eq!(three.resumable_from(&two).unwrap_err().field(), "refinement.interface_level");
    assert_eq!(two.resumable_from(&uniform).unwrap_err().field(), "refinement.interface_level");
    assert_eq!(uniform.resumable_from(&two).unwrap_err().field(), "refinement.levels");
    assert_eq!(two.resumable_from(&accepted(&deeper)).unwrap_err().field(), "refinement.levels");
}
