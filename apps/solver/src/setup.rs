//! From the words of a case to the objects of the numerical crates.

use tensio_flow::{Fluid, Fluids};
use tensio_io::{Boundary, Case, CaseError, Flow, Formula, Properties};
use tensio_mesh::{BoundaryKind, End, Geometry, Grid, Side, Team};
use tensio_phasefield::{Contour, Interface, Phase, Shape, Thickness};
use tensio_surfactant::{EquationOfState, Surfactant, TensionTable};

use crate::input::{BadValue, Input, Sampler};
use crate::scheme::Choices;

/// A validated case's vectors have one entry per axis.
pub(crate) fn vector<T: Copy, const D: usize>(entries: &[T]) -> [T; D] {
    std::array::from_fn(|axis| entries[axis])
}

pub(crate) fn side(case: &Case, side: Side) -> tensio_io::Side<'_> {
    case.boundaries.by_axis()[side.axis][usize::from(side.end == End::Upper)]
}

/// In degrees.
pub(crate) fn contact_angle(case: &Case, side: Side) -> f64 {
    case.contact_angle(side.axis, usize::from(side.end == End::Upper))
}

pub(crate) fn phase(phase: tensio_io::Phase) -> Phase {
    if phase == tensio_io::Phase::Inner { Phase::Inner } else { Phase::Outer }
}

/// Whether the box advances into the far field with this side, which then holds that fluid at its
/// own velocity. Between two sides that were both open, the drop would drag all the fluid along.
///
/// Such is each side towards which buoyancy or a throw may send the inner fluid. Where nothing tells
/// the way, both sides of the first followed axis are.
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
        is_shaken || [buoyancy, throw].iter().any(|urge| urge * Side { axis, end }.outward() > 0.0)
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

pub(crate) fn fluids<const D: usize>(properties: &Properties) -> Fluids<D> {
    let [inner, outer] = [&properties.inner, &properties.outer]
        .map(|fluid| Fluid { density: fluid.density, viscosity: fluid.viscosity });
    Fluids { inner, outer, gravity: vector(&properties.gravity) }
}

/// The fluids of a case whose flow is solved for.
pub(crate) fn solved_fluids(case: &Case) -> Option<Properties> {
    case.fluids
        .as_ref()
        .filter(|_| matches!(case.flow, Flow::NavierStokes))
        .map(|fluids| fluids.properties(case.domain.cells.len()))
}

pub(crate) fn shapes<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
) -> Result<Vec<Shape<'static, D>>, BadValue> {
    let shape = |(number, shape): (usize, &tensio_io::Shape)| match shape {
        tensio_io::Shape::Sphere { center, radius } => {
            Some(Ok(Shape::Sphere { center: vector(center), radius: *radius }))
        }
        tensio_io::Shape::Ellipsoid { center, radii } => {
            Some(Ok(Shape::Ellipsoid { center: vector(center), radii: vector(radii) }))
        }
        tensio_io::Shape::Capsule { from, to, radius } => {
            Some(Ok(Shape::Capsule { from: vector(from), to: vector(to), radius: *radius }))
        }
        tensio_io::Shape::Implicit(formula) => {
            let level = Input::new(format!("initial.shapes.{number}"), formula);
            let finite = Sampler::during(grid.team(), 0.0, |sampler| {
                grid.cells().sites().for_each(|c| _ = sampler.at(&level, grid.position(c)));
            });
            Some(finite.map(|()| Shape::Implicit(Box::new(move |point| level.at(point, 0.0)))))
        }
        _ => None,
    };
    case.initial.shapes.iter().enumerate().filter_map(shape).collect()
}

pub(crate) fn interface<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
) -> Result<Interface<D>, BadValue> {
    let thickness = Thickness::from_cahn(case.numerics.cahn() * grid.spacing());
    let is_far_field = |which: Side| is_leading(case, which);
    let mut interface =
        Interface::of_shapes_within(grid, thickness, &shapes(case, grid)?, is_far_field);
    for side in Side::all(D) {
        if grid.boundary(side) == BoundaryKind::Inflow && !interface.beyond(side).is_pure() {
            interface.pin(grid, side);
        }
        interface.set_contact_angle(grid, side, contact_angle(case, side));
    }
    Ok(interface)
}

pub(crate) fn equation_of_state(case: &Case) -> Option<EquationOfState> {
    match *case.surfactant.as_ref()?.equation_of_state.as_ref()? {
        tensio_io::EquationOfState::Langmuir { elasticity, floor } => {
            Some(EquationOfState::Langmuir { elasticity, floor })
        }
        tensio_io::EquationOfState::Linear { elasticity, floor } => {
            Some(EquationOfState::Linear { elasticity, floor })
        }
        tensio_io::EquationOfState::Frumkin { elasticity, interaction, floor } => {
            Some(EquationOfState::Frumkin { elasticity, interaction, floor })
        }
        tensio_io::EquationOfState::Table { ref coverage, ref tension } => {
            let points: Vec<[f64; 2]> =
                coverage.iter().zip(tension).map(|(&x, &y)| [x, y]).collect();
            Some(EquationOfState::Table(
                TensionTable::new(&points).expect("a valid case has a valid table"),
            ))
        }
        _ => None,
    }
}

pub(crate) fn surfactant<const D: usize>(
    case: &Case,
    (grid, interface): (&Grid<D>, &Interface<D>),
    (contour, choices): (&Contour<D>, &Choices),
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
    // A coverage that just reaches zero may round to a little less.
    let is_allowed = |point: &[f64; D]| {
        allowed.contains(&(initial.at(*point, 0.0) + 1e-3).min(initial.at(*point, 0.0).abs()))
    };
    let refusal = contour
        .points()
        .find(|point| !is_allowed(point))
        .map(|point| initial.refuse(point, 0.0, wanted));
    grid.team().agree(refusal.map_or(Ok(()), Err))?;
    let [density_ratio, viscosity_ratio] =
        solved_fluids(case).map_or([1.0; 2], |Properties { inner, outer, .. }| {
            [inner.density / outer.density, inner.viscosity / outer.viscosity]
        });
    // The far tails ask for points that are not quite on the interface, and hold next to nothing.
    let coverage = |point: [f64; D]| {
        Some(initial.at(point, 0.0)).filter(|g| g.is_finite()).map_or(0.0, |g| g.max(0.0))
    };
    let method = choices.surfactant(interface.thickness(), viscosity_ratio);
    let mut surfactant = Surfactant::new(grid, interface, given.diffusivity(), method, coverage);
    surfactant.set_density_ratio(interface, density_ratio);
    Ok(Some(surfactant))
}
