//! The interface and its surfactant at the start.

use tensio_discretization::interpolate;
use tensio_io::{Case, Properties};
use tensio_mesh::{BoundaryKind, Grid, Side};
use tensio_phasefield::{Contour, Interface};
use tensio_surfactant::{EquationOfState, Surfactant};

use super::domain::{grading, is_leading};
use super::fluids::{equation_of_state, solved_fluids};
use super::input::{BadValue, Input};
use super::scheme::Choices;
use super::seed::Seed;
use super::shapes::shapes;
use super::solids::off_walls;
use super::wetting::{wet_side, wet_solids};
use crate::notation::{Place, Short};

/// A coverage that just reaches zero on the exact shape may be this far below it on the contour.
const COVERAGE_ROUNDING: f64 = 1e-3;

pub(crate) fn interface<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    seed: Option<&Seed<D>>,
) -> Result<Interface<D>, BadValue> {
    let (is_far_field, grading) = (|which: Side| is_leading(case, which), grading(case, grid));
    let mut interface = match seed {
        Some(seed) => Interface::graded_under_way(grid, grading, &seed.distance, is_far_field),
        None => {
            let shapes = off_walls(case, grid, shapes(case, grid)?);
            Interface::graded(grid, grading, &shapes, is_far_field)
        }
    };
    wet_solids(case, grid, &mut interface)?;
    for side in Side::all(D) {
        if grid.boundary(side) == BoundaryKind::Inflow && !interface.beyond(side).is_pure() {
            interface.pin(grid, side);
        }
        wet_side(case, grid, side, &mut interface)?;
    }
    Ok(interface)
}

pub(crate) fn surfactant<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    interface: &Interface<D>,
    contour: &Contour<D>,
    choices: &Choices,
    seed: Option<&Seed<D>>,
) -> Result<Option<Surfactant<D>>, BadValue> {
    let Some(given) = &case.surfactant else { return Ok(None) };
    let state = equation_of_state(case);
    let initial = Input::new("surfactant.initial", &given.initial);
    let (allowed, wanted) = match state {
        Some(EquationOfState::Langmuir { .. } | EquationOfState::Frumkin { .. }) => {
            (0.0..1.0, "at least 0 and below 1 (saturation)")
        }
        _ if given.soluble.is_some() => (0.0..1f64.next_up(), "from 0 to 1 (saturation)"),
        _ => (0.0..f64::INFINITY, "finite and at least 0"),
    };
    let is_allowed =
        |coverage: f64| allowed.contains(&(coverage + COVERAGE_ROUNDING).min(coverage.abs()));
    let [density_ratio, viscosity_ratio] =
        solved_fluids(case).map_or([1.0; 2], |Properties { inner, outer, .. }| {
            [inner.density / outer.density, inner.viscosity / outer.viscosity]
        });
    let (diffusivity, method) =
        (given.diffusivity(), choices.surfactant(interface.thickness(), viscosity_ratio));
    let (mut surfactant, refusal) = if let Some(amount) = seed.and_then(|seed| seed.amount.as_ref())
    {
        let surfactant = Surfactant::with_amount(grid, interface, diffusivity, method, amount);
        let mut coverages =
            contour.points().map(|point| (point, interpolate(grid, surfactant.coverage(), point)));
        let refusal =
            coverages.find(|&(_, coverage)| !is_allowed(coverage)).map(|(point, coverage)| {
                BadValue {
                    field: "initial.from".into(),
                    problem: format!(
                        "has a coverage of {} at {}, which must be {wanted}",
                        Short(coverage),
                        Place(&point)
                    ),
                    remedy: "choose an equation of state that allows it, or start from another run"
                        .into(),
                }
            });
        (surfactant, refusal)
    } else {
        // The profile's far tails sample the formula off the interface, where it need not be valid. They
        // hold next to no surfactant, so an invalid value counts as zero.
        let coverage = |point: [f64; D]| {
            Some(initial.at(point, 0.0)).filter(|g| g.is_finite()).map_or(0.0, |g| g.max(0.0))
        };
        let invalid = contour.points().find(|&point| !is_allowed(initial.at(point, 0.0)));
        let refusal = invalid.map(|point| initial.refuse(point, 0.0, wanted));
        (Surfactant::new(grid, interface, diffusivity, method, coverage), refusal)
    };
    grid.team().agree(refusal.map_or(Ok(()), Err))?;
    surfactant.set_density_ratio(interface, density_ratio);
    Ok(Some(surfactant))
}
