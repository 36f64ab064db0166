//! Initial shapes that are drawn up to a solid's surface.
//!
//! A face that lies on a solid is no interface, just as one on a side of the box is none. So a box of liquid as wide
//! as its channel is a slug that wets the walls, and one that ends level with a nozzle's plate leaves that plate dry.

use tensio_io::Case;
use tensio_mesh::{Cell, Grid};
use tensio_phasefield::Shape;

use super::bodies::Bodies;

/// A shape lies on a wall where the two surfaces are within this many cells: a file's numbers have few digits.
const ON_WALL: f64 = 0.02;
/// That must hold over more than this many cells each way along the wall, or it merely touches it.
const LEAST_EXTENT: f64 = 1.5;

/// The `shapes`, with those that lie on a solid continued into it.
pub(crate) fn off_walls<'a, const D: usize>(
    case: &'a Case,
    grid: &'a Grid<D>,
    shapes: Vec<Shape<'a, D>>,
) -> Vec<Shape<'a, D>> {
    let Some(solids) = grid.solids() else { return shapes };
    let (bodies, gap) = (Bodies::new(case, grid), ON_WALL * grid.finest_spacing());
    let lies_on_wall = |shape: &Shape<D>| {
        let level = shape.level(grid);
        let is_lined = |point: [f64; D]| {
            let under = |height: f64| bodies.lifted(point, height);
            let [on, above] = [0.0, gap].map(under);
            (level(above) > 0.0) != (level(std::array::from_fn(|a| 2.0 * on[a] - above[a])) > 0.0)
        };
        let is_lined_around = |&c: &Cell<D>| {
            let (centre, normal, h) = (grid.position(c), solids.normal(c), grid.cell_size(c));
            let across = (0..D).max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs()));
            let sunk = |axis: usize, way: f64| -> [f64; D] {
                let along = |a: usize| f64::from(a == axis) - normal[axis] * normal[a];
                let depth = solids.distance().at(c) + 0.5;
                std::array::from_fn(|a| centre[a] + h * (way * along(a) - depth * normal[a]))
            };
            let mut axes = (0..D).filter(|&axis| Some(axis) != across);
            axes.all(|axis| {
                is_lined(sunk(axis, LEAST_EXTENT)) && is_lined(sunk(axis, -LEAST_EXTENT))
            })
        };
        // A drop that rests on a wall is meant to have its interface there.
        let is_round = matches!(shape, Shape::Sphere { .. } | Shape::Ellipsoid { .. });
        !is_round && grid.team().any(solids.wall_cells().iter().any(is_lined_around))
    };
    let continued = |shape: Shape<'a, D>| {
        if !lies_on_wall(&shape) {
            return shape;
        }
        let (level, bodies) = (shape.into_level(grid), Bodies::new(case, grid));
        Shape::Implicit(Box::new(move |point| level(bodies.lifted(point, 2.0 * gap))))
    };
    shapes.into_iter().map(continued).collect()
}
