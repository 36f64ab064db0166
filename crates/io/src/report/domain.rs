//! The box of a case, as the pictures need it.

use serde::Serialize;

use crate::case::Case;

/// The domain along one axis.
#[derive(Debug, Serialize)]
pub(super) struct DomainAxis {
    /// As in the names of the columns, also when axisymmetric.
    name: &'static str,
    range: [f64; 2],
    cells: usize,
    /// The kind of boundary at each end.
    sides: [String; 2],
}

pub(super) fn axes(case: &Case) -> Vec<DomainAxis> {
    let domain = &case.domain;
    let named = domain.geometry.axes().iter().zip(case.boundaries.by_axis());
    let axes = named.enumerate().map(|(axis, (name, sides))| DomainAxis {
        name,
        range: [domain.lower[axis], domain.upper[axis]],
        cells: domain.cells[axis],
        sides: sides.map(|side| side.boundary.name()),
    });
    axes.collect()
}
