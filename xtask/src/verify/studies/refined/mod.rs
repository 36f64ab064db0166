//! Studies of adaptive refinement.

pub mod coarse_base;
pub mod films_and_jets;
pub mod level_edges;
pub mod necks;
pub mod orifice;
pub mod regimes;

use super::prelude::*;

/// Checks that both masses are kept in all `outputs`, through every change of their grids.
fn check_masses(sheet: &mut Sheet, outputs: &[&Output]) {
    let error = largest(outputs.iter().map(|output| output.mass_error()));
    sheet.check("error of the masses", error, AtMost(1e-11), CONSERVATION);
}
