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
