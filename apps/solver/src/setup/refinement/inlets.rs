//! The tiles at the holes through which the inner fluid enters.

use std::collections::HashSet;

use tensio_io::{Boundary, Case, Refinement};
use tensio_mesh::{End, Grid, Side, Tile, indices};

use super::sampling::{centre, searchable_level, tile_of};
use crate::setup::domain;
use crate::setup::imposed::moments;
use crate::setup::input::Input;

/// The tiles beside the sides through which an inlet brings the inner fluid at any time. They are of the
/// interface's level, or of a finer one if the hole has too few cells on that.
pub(super) fn inlet_tiles<const D: usize>(
    case: &Case,
    refinement: &Refinement,
    base: &Grid<D>,
) -> Vec<Tile<D>> {
    let mut tiles = Vec::new();
    for side in Side::all(D) {
        let Boundary::TwoFluidInflow { inner, .. } = domain::side(case, side).boundary else {
            continue;
        };
        let hole = Input::new("", &inner.level());
        let times: Vec<f64> = moments(std::slice::from_ref(inner), case.time.end).collect();
        let faces =
            base.domain_counts().iter().product::<usize>() / base.domain_counts()[side.axis];
        let searched = searchable_level(faces * times.len(), D - 1, refinement.levels);
        let (mut lower, mut upper) = ([0; D], base.bare_levels().domain(searched));
        lower[side.axis] = if side.end == End::Lower { 0 } else { upper[side.axis] - 1 };
        upper[side.axis] = lower[side.axis] + 1;
        let is_open = |cell: &[usize; D]| {
            let mut point = centre(base, searched, *cell);
            point[side.axis] = base.side_position(side);
            times.iter().any(|&time| hole.at(point, time) > 0.0)
        };
        let open: HashSet<[usize; D]> = indices(lower, upper).filter(is_open).collect();
        let widths = (0..D).filter(|&axis| axis != side.axis).map(|axis| width(base, &open, axis));
        let cells_per_radius = 0.5 * widths.min().unwrap_or(0) as f64;
        let spare = (cells_per_radius / refinement.cells_per_radius()).log2().floor() as usize;
        let level = searched.saturating_sub(spare).max(refinement.interface_level()).min(searched);
        tiles.extend(open.into_iter().map(|cell| tile_of(searched, cell).ancestor(level)));
    }
    tiles.sort_unstable();
    tiles.dedup();
    tiles
}

/// The longest run of `open` cells along `axis`, with its image in a mirror at the lower end.
fn width<const D: usize>(base: &Grid<D>, open: &HashSet<[usize; D]>, axis: usize) -> usize {
    let at = |mut cell: [usize; D], index: usize| {
        cell[axis] = index;
        open.contains(&cell)
    };
    let run = |&cell: &[usize; D]| {
        let images =
            1 + usize::from(cell[axis] == 0 && base.boundary(Side::pair(axis)[0]).is_mirror());
        images * (cell[axis]..).take_while(|&index| at(cell, index)).count()
    };
    let starts = open.iter().filter(|cell| cell[axis] == 0 || !at(**cell, cell[axis] - 1));
    starts.map(run).max().unwrap_or(0)
}
