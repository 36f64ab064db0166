//! A case's initial shapes, and their sizes.

use tensio_io::{Case, Shape as Given};
use tensio_mesh::Grid;
use tensio_phasefield::{Shape, padded, signed_distance};

use super::imposed::largest;
use super::input::{BadValue, Input, Sampler, vector};

/// The depth in a surface of triangles is found out to this many cells of level 0. Further out it costs far more.
const SURFACE_REACH: f64 = 3.0;

/// The shapes that the run starts from, each with its position in `initial.shapes`.
pub(crate) fn bodies(case: &Case) -> Vec<(usize, Given)> {
    // A valid case has room for its random drops.
    if case.initial.from.is_some() { Vec::new() } else { case.bodies().unwrap_or_default() }
}

/// One shape for each of the [`bodies`].
pub(crate) fn shapes<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
) -> Result<Vec<Shape<'static, D>>, BadValue> {
    let checked = |(number, given): (usize, Given)| {
        if let Given::Implicit(formula) = &given {
            let level = Input::new(format!("initial.shapes.{number}"), &formula.level());
            Sampler::during(grid.team(), 0.0, |sampler| {
                grid.cells().sites().for_each(|c| _ = sampler.at(&level, grid.position(c)));
            })?;
        }
        Ok(shape(case, &given))
    };
    bodies(case).into_iter().map(checked).filter_map(Result::transpose).collect()
}

/// A single body. Reading a case has replaced the shapes that are none.
pub(crate) fn shape<const D: usize>(case: &Case, given: &Given) -> Option<Shape<'static, D>> {
    Some(match given {
        Given::Sphere { center, radius } => {
            Shape::Sphere { center: vector(center), radius: *radius }
        }
        Given::Ellipsoid { center, radii } => {
            Shape::Ellipsoid { center: vector(center), radii: vector(radii) }
        }
        Given::Capsule { from, to, radius } => {
            Shape::Capsule { from: vector(from), to: vector(to), radius: *radius }
        }
        Given::Box { lower, upper, .. } => {
            Shape::Box { lower: vector(lower), upper: vector(upper) }
        }
        Given::Polygon { points, .. } => {
            Shape::Polygon(points.iter().map(|point| vector(point)).collect())
        }
        Given::Implicit(formula) => {
            let level = formula.level();
            Shape::Implicit(Box::new(move |point| level.eval(padded(point), 0.0)))
        }
        Given::Mesh { surface, .. } => {
            let (surface, section) = (surface.clone(), surface.section_depth());
            let reach = SURFACE_REACH * case.domain.cell_size();
            Shape::Implicit(Box::new(move |point| {
                let point = std::array::from_fn(|a| point.get(a).copied().unwrap_or(section));
                surface.depth_within(point, reach)
            }))
        }
        _ => return None,
    })
}

/// The smallest radius of a shape, for the shapes that have one.
pub(crate) fn given_radius(shape: &Given) -> Option<f64> {
    match shape {
        Given::Sphere { radius, .. }
        | Given::Capsule { radius, .. }
        | Given::Random { radius, .. } => Some(*radius),
        Given::Ellipsoid { radii, .. } => radii.iter().copied().reduce(f64::min),
        _ => None,
    }
}

/// The radius of the largest ball in the thinnest box or polygon, if that is below `most`. Their flat faces
/// have no curvature, however close together they are.
pub(super) fn half_thickness<const D: usize>(case: &Case, grid: &Grid<D>, most: f64) -> f64 {
    let is_flat = |shape: &Given| matches!(shape, Given::Box { .. } | Given::Polygon { .. });
    if !case.initial.shapes.iter().any(is_flat) {
        return f64::INFINITY;
    }
    let depth = |shape| {
        let distance = signed_distance(grid, &[shape], most);
        grid.team().largest(largest(grid.cells().sites().map(|c| distance[c])))
    };
    let flat = shapes(case, grid)
        .unwrap_or_default()
        .into_iter()
        .filter(|shape| matches!(shape, Shape::Box { .. } | Shape::Polygon(_)));
    // The deepest cell's centre misses the middle by up to a cell.
    let thin =
        flat.map(depth).filter(|&depth| depth > 0.0 && depth + case.interface_cell_size() < most);
    thin.fold(f64::INFINITY, f64::min) + 0.5 * case.interface_cell_size()
}
