//! Cases that must be read, and what they must mean.

use crate::common::{DROP, with};
use tensio_io::{Capillary, Case, EquationOfState, Shape};

#[test]
fn defaults_are_filled_in() {
    let case = with(&[]).unwrap();
    assert_eq!((case.output.series_every, case.output.fields_every), (0.09, 0.0));
    assert_eq!((case.domain.cell_size(), case.domain.cell_count()), (0.125, 2048));
    let numerics = case.numerics;
    assert_eq!((numerics.cahn(), numerics.capillary()), (0.5, Capillary::Curvature));
    assert!(case.surfactant.unwrap().marangoni);
}

#[test]
fn dimensionless_groups_become_properties() {
    let case =
        with(&["fluids.froude=4", "fluids.density_ratio=3", "fluids.viscosity_ratio=5"]).unwrap();
    let fluids = case.fluids.unwrap().properties(2);
    assert_eq!((fluids.inner.density, fluids.inner.viscosity), (1.0, 0.1));
    assert_eq!((fluids.outer.density, fluids.outer.viscosity), (3.0, 0.5));
    assert_eq!(fluids.surface_tension.as_constant(), Some(0.5));
    assert_eq!(fluids.gravity, [0.0, -0.25]);
}

#[test]
fn every_encoding_and_spelling_gives_the_same_case() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{DROP}");
    let variants: [Vec<u8>; 10] = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(DROP, u16::to_le_bytes),
        marked.into(),
        DROP.chars().map(|c| c as u8).collect(),
        DROP.replace('\n', "\r\n").into(),
        DROP.replace('\n', "\r").into(),
        DROP.replace(' ', "\u{a0}").into(),
        DROP.replace("peclet: 10", "peclet: Some(1e1)/* a /* b */ */").into(),
        format!("#![enable(implicit_some)]\n{}", DROP.replace("\"Café\"", "r#\"Café\"#")).into(),
    ];
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("ma gouttelette é.ron");
    for bytes in variants {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Case::load(&path, &[]), with(&[]));
    }
}

#[test]
fn overrides_reach_everywhere_and_the_last_wins() {
    let case = with(&[
        "time.end=-1",
        "time.end=5",
        "surfactant.equation_of_state.elasticity=0.5",
        "initial.shapes.0.radius=2",
        "initial.shapes.1=Implicit(\"1 - x\")",
        "output.probes.0=Point(name: \"a=b\", at: [1, 1])",
        "fluids=Physical(inner: (density: 1, viscosity: 1), outer: (density: 1, viscosity: 1), surface_tension: 0)",
        "fluids.inner.density=3",
    ])
    .unwrap();
    assert_eq!((case.time.end, case.output.series_every), (5.0, 0.05));
    assert!(matches!(
        case.initial.shapes[..],
        [Shape::Sphere { radius: 2.0, .. }, Shape::Implicit(_)]
    ));
    assert_eq!(case.series_columns()[20], "a=b_pressure");
    assert_eq!(case.fluids.unwrap().properties(2).inner.density, 3.0);
    let law = EquationOfState::Langmuir { elasticity: 0.5, floor: 0.05 };
    assert_eq!(case.surfactant.unwrap().equation_of_state, Some(law));
    assert_eq!(with(&["surfactant=None"]).unwrap().surfactant, None);
}

#[test]
fn diffusivity_and_peclet_replace_each_other() {
    let diffusivity = |settings| with(settings).unwrap().surfactant.unwrap().diffusivity();
    assert_eq!(diffusivity(&["surfactant.diffusivity=0"]), 0.0);
    assert_eq!(diffusivity(&["surfactant.diffusivity=3", "surfactant.peclet=4"]), 0.25);
    assert_eq!(diffusivity(&["surfactant.diffusivity=None"]), 0.1);
}

#[test]
fn a_written_case_reads_back_and_still_follows_the_scheme() {
    let case = with(&[r#"title="a \"b\" \\ cahn: None,\n""#, "initial.velocity.1=0.1"]).unwrap();
    let text = case.to_ron();
    assert_eq!(Case::parse("case.ron", &text, &[]), Ok(case));
    let published = ["numerics.scheme=Published".parse().unwrap()];
    let numerics = Case::parse("case.ron", &text, &published).unwrap().numerics;
    assert_eq!((numerics.cahn(), numerics.capillary()), (0.75, Capillary::Fecsf));
}

#[test]
fn a_tiny_or_far_off_domain_has_square_cells() {
    with(&["domain=(geometry: Planar, lower: [0, 0], upper: [97e-6, 61e-6], cells: [97, 61])"])
        .unwrap();
    with(&["domain=(geometry: Planar, lower: [1e3, 0], upper: [1000.00005, 5e-5], cells: [8, 8])"])
        .unwrap();
}
