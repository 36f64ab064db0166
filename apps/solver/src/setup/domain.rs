//! A case's grid and its sides.

use tensio_io::{Boundary, Case, CaseError, Formula};
use tensio_mesh::{BoundaryKind, End, Geometry, Grid, Side, Team};
use tensio_phasefield::{Grading, Thickness};

use super::fluids::solved_fluids;
use super::input::vector;

/// What the case says of a side.
pub(crate) fn side(case: &Case, side: Side) -> tensio_io::Side<'_> {
    case.boundaries.by_axis()[side.axis][usize::from(side.end == End::Upper)]
}

pub(crate) fn thickness(case: &Case) -> Thickness {
    Thickness::from_cahn(case.numerics.cahn() * case.interface_cell_size())
}

/// The thickness from place to place, at the start.
pub(crate) fn grading<const D: usize>(case: &Case, grid: &Grid<D>) -> Grading<D> {
    let [level, finest] =
        case.refinement().map_or([0; 2], |given| [given.interface_level(), given.levels]);
    match finest > level {
        true => Grading::varying(grid, thickness(case), level),
        false => Grading::uniform(grid, thickness(case), level),
    }
}

/// Whether this `Open` side is one with which a following box advances into the far field. Such a
/// side imposes the far field's velocity: between two sides that were both open, the drop would drag
/// all the fluid along.
///
/// A side leads if buoyancy or the initial velocity may send the inner fluid towards it. If no side
/// leads for that reason, both sides of the first followed axis do.
pub(crate) fn is_leading(case: &Case, which: Side) -> bool {
    let (axis, dimensions) = (which.axis, case.domain.cells.len());
    let is_open = |which: Side| *side(case, which).boundary == Boundary::Open;
    let Some(fluids) = solved_fluids(case) else { return false };
    if !case.frame.follows(axis) || !Side::pair(axis).into_iter().all(is_open) {
        return false;
    }
    let middle = std::array::from_fn(|a| match a < dimensions {
        true => 0.5 * (case.domain.lower[a] + case.domain.upper[a]),
        false => 0.0,
    });
    let heads_for = |Side { axis, end }: Side| {
        let given = |vector: &[Formula]| vector[axis].eval(middle, 0.0);
        let (acceleration, initial) = (case.forcing.acceleration.as_deref(), &case.initial);
        let weight = fluids.gravity[axis] + acceleration.map_or(0.0, given);
        let buoyancy = (fluids.inner.density - fluids.outer.density) * weight;
        let throw = initial
            .inner_velocity
            .as_deref()
            .map_or(0.0, |inner| given(inner) - given(&initial.velocity));
        let is_shaken = acceleration.is_some_and(|vector| vector[axis].as_constant().is_none());
        is_shaken || [buoyancy, throw].iter().any(|push| push * Side { axis, end }.outward() > 0.0)
    };
    let mut followed = Side::all(dimensions).filter(|side| case.frame.follows(side.axis));
    let first_axis = (0..dimensions).find(|&axis| case.frame.follows(axis));
    heads_for(which) || (first_axis == Some(axis) && !followed.any(heads_for))
}

pub(crate) fn grid<const D: usize>(case: &Case, team: &Team) -> Result<Grid<D>, CaseError> {
    let domain = &case.domain;
    let geometry = match domain.geometry {
        tensio_io::Geometry::Axisymmetric => Geometry::Axisymmetric,
        tensio_io::Geometry::Cartesian3d => Geometry::Cartesian3d,
        _ => Geometry::Planar,
    };
    let kind = |which: Side| match side(case, which).boundary {
        Boundary::Periodic => BoundaryKind::Periodic,
        Boundary::Slip => BoundaryKind::Slip,
        Boundary::Symmetry => BoundaryKind::Symmetry,
        Boundary::Axis => BoundaryKind::Axis,
        Boundary::Open if is_leading(case, which) => BoundaryKind::Inflow,
        Boundary::Open | Boundary::Reservoir { .. } => BoundaryKind::Open,
        boundary if boundary.is_inflow() => BoundaryKind::Inflow,
        _ => BoundaryKind::Wall,
    };
    Grid::new(geometry, vector(&domain.lower), domain.cell_size(), vector(&domain.cells), kind)
        .map_err(|error| {
            case.error("domain", error.to_string(), "correct the domain or its boundaries")
        })?
        .split(team)
        .map_err(|error| {
            case.error(
                "domain.cells",
                error.to_string(),
                "use fewer ranks, or a number with more factors",
            )
        })
}
