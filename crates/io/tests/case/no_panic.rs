//! No input makes a parser panic, and whatever is accepted can be written and read back.

use crate::common::{DROP, with};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use tensio_io::{Case, CaseError, Formula};

const RON: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    ",",
    ":",
    "\"",
    "\\",
    "r#\"",
    "/*",
    "//",
    "#![",
    "\n",
    "-",
    ".",
    "0",
    "7",
    "1e308",
    "1e-320",
    "NaN",
    "None",
    "Some(",
    "Slip",
    "{",
    "}",
    " ",
    "*",
    "：",
    "é",
    "−",
    "18446744073709551615",
    "",
];
const FORMULA: &[&str] = &[
    "x", "t", "2", ".", "e", "-", "+", "*", "/", "^", "(", ")", ",", "sin(", "max(", " ", "é", "<",
    " or ", "if(", "noise(", "²",
];
const KEYS: &[&str] = &[
    "domain",
    "domain.cells",
    "domain.upper.0",
    "domain.cells.1",
    "fluids.reynolds",
    "surfactant.initial",
    "surfactant.peclet",
    "initial.shapes.0",
    "initial.shapes.0.0",
    "time.end",
    "contact_angles",
    "contact_angles.top",
    "slip_lengths.top",
    "contact_lines.top",
    "contact_lines.top.advancing",
    "solids",
    "solids.0.shape",
    "boundaries.back",
    "output.checkpoint_every",
    "output.probes.0",
    "title",
    "parameters",
    "parameters.a",
    "time.stop_when",
    "0",
];

fn soup(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

fn check(result: Result<Case, CaseError>) {
    match result {
        Ok(case) => assert_eq!(Case::parse("again", case.to_ron(), &[]), Ok(case)),
        Err(error) => {
            assert!(!error.remedy().is_empty() && error.to_string().contains(error.problem()))
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        check(Case::parse("bytes", &bytes, &[]));
        let text = String::from_utf8_lossy(&bytes);
        check(with(&[&text]));
        let _ = text.parse::<Formula>();
    }

    #[test]
    fn any_damage(at in any::<Index>(), length in 0..4usize, patch in soup(RON, 3)) {
        let mut bytes = DROP.as_bytes().to_vec();
        let start = at.index(bytes.len() - length);
        bytes.splice(start..start + length, patch.bytes());
        check(Case::parse("damaged", bytes, &[]));
    }

    #[test]
    fn any_override(key in select(KEYS), value in soup(RON, 4)) {
        check(with(&[&format!("{key}={value}")]));
    }

    #[test]
    fn any_formula(text in soup(FORMULA, 10)) {
        if let Ok(formula) = text.parse::<Formula>() {
            formula.eval([1.0, 2.0, 3.0], 4.0);
            formula.level().eval([1.0, 2.0, 3.0], 4.0);
        }
    }

    #[test]
    fn numbers_keep_every_digit(value in prop::num::f64::NORMAL, single in prop::num::f32::NORMAL) {
        let case = with(&[&format!("initial.velocity=[{value:?}, {single:?}]")]).unwrap();
        let expected = [value, format!("{single:?}").parse().unwrap()].map(Formula::from);
        assert_eq!(case.initial.velocity, expected);
        check(Ok(case));
    }
}
