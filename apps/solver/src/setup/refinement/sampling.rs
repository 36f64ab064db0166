//! Searching a formula on a level that does not exist yet.

use tensio_mesh::{Grid, Tile};

/// A formula is searched for its zeros on the finest level that has at most this many cells.
const MOST_SAMPLES: usize = 1 << 21;

/// The finest level, up to `finest`, on which `cells` of level 0 along `axes` axes make few enough samples.
pub(super) fn searchable_level(cells: usize, axes: usize, finest: usize) -> usize {
    let fits =
        |level: &usize| (cells as f64) * 2f64.powi((axes * level) as i32) <= MOST_SAMPLES as f64;
    (0..=finest).rev().find(fits).unwrap_or(0)
}

/// The centre of a cell of `level`.
pub(super) fn centre<const D: usize>(base: &Grid<D>, level: usize, cell: [usize; D]) -> [f64; D] {
    let h = base.spacing() * 0.5f64.powi(level as i32);
    std::array::from_fn(|axis| base.lower()[axis] + (cell[axis] as f64 + 0.5) * h)
}

/// The tile that holds a cell of `level`.
pub(super) fn tile_of<const D: usize>(level: usize, cell: [usize; D]) -> Tile<D> {
    Tile { level, index: cell.map(|i| i / Tile::<D>::CELLS) }
}
