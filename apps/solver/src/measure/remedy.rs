//! What a warning advises.

use tensio_io::Case;

/// The fields that give the whole interface finer cells.
pub(super) fn finer_interface(case: &Case) -> &'static str {
    match case.refinement() {
        None => "domain.cells",
        Some(given) if given.interface_level() < given.levels => "refinement.interface_level",
        Some(_) => "refinement.levels or domain.cells",
    }
}

/// The field that gives a neck, a film or a small drop finer cells.
pub(super) fn finer_features(case: &Case) -> &'static str {
    if case.refinement().is_some() { "refinement.levels" } else { "domain.cells" }
}
