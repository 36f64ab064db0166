//! Cases that nobody chose, on a refined grid.

use super::super::prelude::*;
use super::super::water_and_air::random_case::{FIRST_WALLED, RandomCase, random_case};
use super::super::water_and_air::regimes::{Shortfall, check_conservation, check_energy};

pub const STUDY: Study = Study {
    name: "refined_regimes",
    title: "Refinement: random regimes",
    about: "Those of the first 32 random regimes (240 under --full) and the first 10 with real walls (80) that have two dimensions, with one more level wherever the \
            interface has fewer than 8 cells per radius or gap, and in a stripe that sweeps through \
            the box. Each must finish, keep its masses and gain no energy.",
    body,
};

fn body(sheet: &mut Sheet) {
    let refinement =
        r#"(levels:1,interface_level:0,cells_per_radius:8,least_level:"sin(x + y - t) > 0.9")"#;
    let refine = |case: RandomCase| {
        let seconds = 5.0 * case.run.seconds;
        RandomCase {
            run: case.run.label("refined").set("refinement", refinement).takes(seconds),
            ..case
        }
    };
    let cases: Vec<RandomCase> = (0..sheet.quick_or_full(32, 240))
        .chain(FIRST_WALLED..FIRST_WALLED + sheet.quick_or_full(10, 80))
        .map(random_case)
        .filter(|case| case.axes == 2)
        .map(refine)
        .collect();
    check_conservation(sheet, &cases);
    check_energy(sheet, &cases, "", Shortfall::None);
}
