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
    /// As many as there would be at the interface's level; absent if the grid is uniform.
    #[serde(skip_serializing_if = "Option::is_none")]
    interface_cells: Option<usize>,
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
        interface_cells: case.refinement().map(|it| domain.cells[axis] << it.interface_level()),
        sides: sides.map(|side| side.boundary.name()),
    });
    axes.collect()
}
