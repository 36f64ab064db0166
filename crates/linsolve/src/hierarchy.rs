//! The grids of a multigrid.

use tensio_mesh::Grid;

/// A split level of at most this many cells is gathered, and solved whole on every rank. Chosen: it
/// trades the messages of small levels against work that every rank repeats.
const GATHERED: usize = 4096;

/// The levels from level 0 of `grid` down. Each has half the cells of the last along each axis, rounding up,
/// down to a single cell. On a split grid one coarse level appears twice: split, and then whole.
pub(crate) fn hierarchy<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = Grid<D>> {
    let finest = cell_count(grid);
    std::iter::successors(Some(grid.base()), move |fine| {
        let is_coarse = cell_count(fine) <= GATHERED.min(finest - 1) || fine.narrowest_block() < 2;
        if is_split(fine) && is_coarse {
            return Some(fine.unsplit());
        }
        (cell_count(fine) > 1).then(|| fine.coarsened(2))
    })
}

pub(crate) fn cell_count<const D: usize>(grid: &Grid<D>) -> usize {
    grid.domain_counts().iter().product()
}

pub(crate) fn is_split<const D: usize>(grid: &Grid<D>) -> bool {
    grid.team().size() > 1
}

/// Whether the level after `fine` is the same one, unsplit.
pub(crate) fn is_gathered<const D: usize>(fine: &Grid<D>, next: &Grid<D>) -> bool {
    is_split(fine) && !is_split(next)
}
