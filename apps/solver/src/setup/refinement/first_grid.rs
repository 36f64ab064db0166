//! The levels on which the initial shapes can be seen.

use tensio_io::{Case, Refinement};
use tensio_mesh::{Cell, CellField, Grid, Interpolation, Levels, Tile, indices};
use tensio_phasefield::{Shape, signed_distance};

use super::demand::Demand;
use super::sampling::{centre, searchable_level, tile_of};
use crate::setup::domain::thickness;
use crate::setup::input::BadValue;
use crate::setup::shapes::shapes;

/// The profile reaches this many eps from the interface.
const PROFILE_WIDTH: f64 = 7.0;

/// The levels from which a refined run starts: the interface's own along all of it, and finer ones where a
/// drop or a film would lie between the centres of those cells. They hold the `fixed` tiles too. `refined` makes the
/// grid for some.
pub(crate) fn first_levels<const D: usize, E: From<BadValue>>(
    case: &Case,
    base: &Grid<D>,
    refinement: &Refinement,
    fixed: &[Tile<D>],
    refined: &dyn Fn(Levels<D>) -> Result<Grid<D>, E>,
) -> Result<Levels<D>, E> {
    let (shapes, interface_level) = (shapes(case, base)?, refinement.interface_level());
    let mut demand = Demand { interface_level, ..Demand::default() };
    demand.add_interface(fixed.iter().copied());
    for shape in &shapes {
        demand.add_interface(hidden_parts(shape, base, refinement));
    }
    let wanted = |demand: &Demand<D>| demand.clone().shared(base.team()).wanted(base.bare_levels());
    let mut levels = wanted(&demand);
    for level in 0..refinement.levels {
        if level > levels.finest() {
            break;
        }
        let (grid, h) = (refined(levels.clone())?, base.spacing() * 0.5f64.powi(level as i32));
        // No point of a cell is further than its size from its centre.
        let reach =
            h + if level < interface_level { PROFILE_WIDTH * thickness(case).epsilon() } else { h };
        let mut distance = signed_distance(&grid, &shapes, reach);
        grid.mirror_across(&mut distance, 1, Interpolation::Constant);
        for (leaf, mut cells) in grid.leaves().filter(|(leaf, _)| leaf.level == level) {
            if level < interface_level && cells.any(|c| distance[c].abs() < reach) {
                demand.bulk.extend(levels.children(leaf));
            } else if cells.any(|c| hides_a_surface(&distance, c, h)) {
                demand.features.extend(levels.children(leaf));
            }
        }
        levels = wanted(&demand);
    }
    Ok(levels)
}

/// The steps from a cell to itself and to all that touch it.
fn steps<const D: usize>() -> impl Iterator<Item = [isize; D]> {
    indices([0; D], [3; D]).map(|place| place.map(|i| i as isize - 1))
}

/// Whether a surface may pass through a cell of size `h`, although no neighbour lies on its other side.
fn hides_a_surface<const D: usize>(distance: &CellField<D>, c: Cell<D>, h: f64) -> bool {
    let beside = |steps: [isize; D]| (0..D).fold(c, |c, axis| c.shift(axis, steps[axis]));
    distance[c].abs() <= 0.5 * h * (D as f64).sqrt()
        && steps().all(|steps| (distance[beside(steps)] > 0.0) == (distance[c] > 0.0))
}

/// Tiles at a shape that the distances on a coarse grid could miss. A shape that is known only by its sign is
/// searched for on a fine one. Each rank searches its own block.
fn hidden_parts<const D: usize>(
    shape: &Shape<D>,
    base: &Grid<D>,
    refinement: &Refinement,
) -> Vec<Tile<D>> {
    let interface_level = refinement.interface_level();
    match shape {
        Shape::Ellipsoid { center, radii, .. } => {
            let least = radii.iter().copied().fold(f64::INFINITY, f64::min);
            let level = ((base.spacing() / least).log2().ceil() as usize)
                .clamp(interface_level, refinement.levels);
            let (inside, domain) = (base.wrap(*center), base.bare_levels().domain(level));
            let cell = |a: usize| {
                ((inside[a] - base.lower()[a]) / base.length(a) * domain[a] as f64) as usize
            };
            vec![tile_of(level, std::array::from_fn(|a| cell(a).min(domain[a] - 1)))]
        }
        Shape::Implicit(value) => {
            let level =
                searchable_level(base.domain_counts().iter().product(), D, refinement.levels);
            let lower = base.offset().map(|first| first << level);
            let upper: [usize; D] = std::array::from_fn(|a| lower[a] + (base.counts()[a] << level));
            let has_both_signs = |level: usize, lower: [usize; D], upper: [usize; D]| {
                let mut signs =
                    indices(lower, upper).map(|cell| value(centre(base, level, cell)) > 0.0);
                signs.next().is_some_and(|sign| signs.any(|other| other != sign))
            };
            // Whether the cells of a level, in and around a tile, see the surface.
            let sees = |coarser: usize, tile: Tile<D>| {
                let (first, domain) = (tile.first_cell(), base.bare_levels().domain(coarser));
                let lower = first.map(|i| (i >> (level - coarser)).saturating_sub(1));
                let upper = std::array::from_fn(|a| {
                    (((first[a] + Tile::<D>::CELLS) >> (level - coarser)) + 2).min(domain[a])
                });
                has_both_signs(coarser, lower, upper)
            };
            let is_cut = |tile: &Tile<D>| {
                let first = tile.first_cell();
                has_both_signs(
                    level,
                    first,
                    std::array::from_fn(|a| (first[a] + Tile::<D>::CELLS + 1).min(upper[a])),
                )
            };
            let tiles = indices(
                tile_of(level, lower).index,
                upper.map(|end| end.div_ceil(Tile::<D>::CELLS)),
            );
            let visible = |tile: Tile<D>| {
                tile.ancestor(
                    (interface_level..level).find(|&coarser| sees(coarser, tile)).unwrap_or(level),
                )
            };
            tiles.map(|index| Tile { level, index }).filter(is_cut).map(visible).collect()
        }
        _ => Vec::new(),
    }
}
