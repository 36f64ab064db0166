//! The levels that bring the initial shapes and the inlets to the interface's level.

use tensio_io::{Boundary, Case};
use tensio_mesh::{End, Grid, Levels, Side, Tile, indices};
use tensio_phasefield::{Shape, signed_distance};

use super::demand::Demand;
use crate::setup::domain::{self, thickness};
use crate::setup::imposed::moments;
use crate::setup::input::{BadValue, Input};
use crate::setup::shapes::shapes;

/// The profile reaches this many eps from the interface.
const PROFILE_WIDTH: f64 = 7.0;
/// A formula is searched for its zeros on the finest level that has at most this many cells.
const MOST_SAMPLES: usize = 1 << 22;

/// The levels from which a refined run starts. `refined` makes the grid for some.
pub(crate) fn first_levels<const D: usize, E: From<BadValue>>(
    case: &Case,
    base: &Grid<D>,
    interface_level: usize,
    refined: &dyn Fn(Levels<D>) -> Result<Grid<D>, E>,
) -> Result<Levels<D>, E> {
    let shapes = shapes(case, base)?;
    let mut demand = Demand { interface_level, ..Demand::default() };
    demand.profile = inlet_tiles(case, base, interface_level);
    shapes
        .iter()
        .for_each(|shape| demand.profile.extend(hidden_parts(shape, base, interface_level)));
    let mut levels = demand.clone().shared(base.team()).wanted(base.bare_levels());
    for level in 0..interface_level {
        let grid = refined(levels.clone())?;
        // No point of a cell is further than its size from its centre.
        let reach =
            PROFILE_WIDTH * thickness(case).epsilon() + base.spacing() * 0.5f64.powi(level as i32);
        let distance = signed_distance(&grid, &shapes, reach);
        for (leaf, mut cells) in grid.leaves().filter(|(leaf, _)| leaf.level == level) {
            if cells.any(|c| distance[c].abs() < reach) {
                demand.bulk.extend(levels.children(leaf));
            }
        }
        levels = demand.clone().shared(base.team()).wanted(base.bare_levels());
    }
    Ok(levels)
}

/// The finest level, up to `finest`, on which `cells` of level 0 along `axes` axes make few enough samples.
fn searchable_level(cells: usize, axes: usize, finest: usize) -> usize {
    let fits =
        |level: &usize| (cells as f64) * 2f64.powi((axes * level) as i32) <= MOST_SAMPLES as f64;
    (0..=finest).rev().find(fits).unwrap_or(0)
}

/// The centre of a cell of `level`.
fn centre<const D: usize>(base: &Grid<D>, level: usize, cell: [usize; D]) -> [f64; D] {
    let h = base.spacing() * 0.5f64.powi(level as i32);
    std::array::from_fn(|axis| base.lower()[axis] + (cell[axis] as f64 + 0.5) * h)
}

/// Tiles on the surface of a shape that is known only by its sign, so that it could hide between the centres
/// of coarse cells. Each rank searches its own block.
fn hidden_parts<const D: usize>(shape: &Shape<D>, base: &Grid<D>, finest: usize) -> Vec<Tile<D>> {
    let tile =
        |level: usize, cell: [usize; D]| Tile { level, index: cell.map(|i| i / Tile::<D>::CELLS) };
    match shape {
        Shape::Ellipsoid { center, .. } => {
            let (inside, domain) = (base.wrap(*center), base.bare_levels().domain(finest));
            let cell = |a: usize| {
                ((inside[a] - base.lower()[a]) / base.length(a) * domain[a] as f64) as usize
            };
            vec![tile(finest, std::array::from_fn(|a| cell(a).min(domain[a] - 1)))]
        }
        Shape::Implicit(value) => {
            let level = searchable_level(base.domain_counts().iter().product(), D, finest);
            let lower = base.offset().map(|first| first << level);
            let upper: [usize; D] = std::array::from_fn(|a| lower[a] + (base.counts()[a] << level));
            let is_inside = |cell: [usize; D]| value(centre(base, level, cell)) > 0.0;
            let is_cut = |first: [usize; D]| {
                let end = std::array::from_fn(|a| (first[a] + Tile::<D>::CELLS).min(upper[a]));
                let mut signs = indices(first, end).map(is_inside);
                signs.next().is_some_and(|sign| signs.any(|other| other != sign))
            };
            let tiles =
                indices(tile(level, lower).index, upper.map(|end| end.div_ceil(Tile::<D>::CELLS)));
            tiles
                .map(|index| Tile { level, index })
                .filter(|tile| is_cut(tile.first_cell()))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The tiles of `level` beside the sides through which an inlet brings the inner fluid at any time.
pub(super) fn inlet_tiles<const D: usize>(
    case: &Case,
    base: &Grid<D>,
    level: usize,
) -> Vec<Tile<D>> {
    let mut tiles = Vec::new();
    for side in Side::all(D) {
        let Boundary::TwoFluidInflow { inner, .. } = domain::side(case, side).boundary else {
            continue;
        };
        let (hole, times) =
            (Input::new("", &inner.level()), moments(std::slice::from_ref(inner), case.time.end));
        let times: Vec<f64> = times.collect();
        let faces =
            base.domain_counts().iter().product::<usize>() / base.domain_counts()[side.axis];
        let level = searchable_level(faces * times.len(), D - 1, level);
        let (mut lower, mut upper) = ([0; D], base.bare_levels().domain(level));
        lower[side.axis] = if side.end == End::Lower { 0 } else { upper[side.axis] - 1 };
        upper[side.axis] = lower[side.axis] + 1;
        let is_open = |cell: &[usize; D]| {
            let mut point = centre(base, level, *cell);
            point[side.axis] = base.side_position(side);
            times.iter().any(|&time| hole.at(point, time) > 0.0)
        };
        let open = indices(lower, upper).filter(is_open);
        tiles.extend(open.map(|cell| Tile { level, index: cell.map(|i| i / Tile::<D>::CELLS) }));
    }
    tiles.sort_unstable();
    tiles.dedup();
    tiles
}
