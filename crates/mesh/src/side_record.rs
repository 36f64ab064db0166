//! What was known of each face on a side at one time, for the grids that come after.

use crate::boundary::Side;
use crate::grid::Grid;
use crate::side_table::{SideCell, SideTable};

/// How a [`SideRecord`] serves a face of another size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recall {
    /// With the values of one face that overlaps it. For codes, which cannot be blended.
    Nearest,
    /// With the mean of finer faces, or the limited linear interpolant of coarser ones.
    Linear,
}

/// `N` numbers for each face on a side of a refined grid. A uniform grid never changes, so its record is
/// empty.
#[derive(Clone, Debug)]
pub struct SideRecord<const D: usize, const N: usize>(Option<(Side, SideTable<D, N>)>);

impl<const D: usize, const N: usize> SideRecord<D, N> {
    /// Records `values`, which follow [`Grid::faces_on`]. All ranks must call it.
    pub fn new(grid: &Grid<D>, side: Side, values: impl Iterator<Item = [f64; N]>) -> Self {
        Self(grid.is_refined().then(|| {
            let mut table = SideTable::new(grid, side);
            table.gather(grid, grid.faces_on(side).zip(values));
            (side, table)
        }))
    }

    /// The values for the [faces](Grid::faces_on) of another grid on the same domain.
    pub fn recall(&self, grid: &Grid<D>, how: Recall) -> Vec<[f64; N]> {
        let Some((side, table)) = &self.0 else { return Vec::new() };
        let at = |cell: SideCell<D>| match how {
            Recall::Nearest => table.entries[last_over(table, cell)],
            Recall::Linear => interpolated(table, *side, cell),
        };
        grid.faces_on(*side).map(|face| at(SideCell::of(grid, face))).collect()
    }
}

fn last_over<const D: usize, const N: usize>(table: &SideTable<D, N>, cell: SideCell<D>) -> usize {
    let mut last = 0;
    table.each_over(cell, &mut |number, _| last = number);
    last
}

/// The mean over a cell. Equal values give exactly that value.
fn mean<const D: usize, const N: usize>(table: &SideTable<D, N>, cell: SideCell<D>) -> [f64; N] {
    let any = table.entries[last_over(table, cell)];
    let mut mean = any;
    table.each_over(cell, &mut |number, share| {
        (0..N).for_each(|k| mean[k] += share * (table.entries[number][k] - any[k]));
    });
    mean
}

fn interpolated<const D: usize, const N: usize>(
    table: &SideTable<D, N>,
    side: Side,
    cell: SideCell<D>,
) -> [f64; N] {
    let (own, coarse) = (mean(table, cell), table.cell(last_over(table, cell)));
    let Some(levels) = cell.level.checked_sub(coarse.level) else { return own };
    let mut values = own;
    for axis in (0..D).filter(|&axis| axis != side.axis) {
        let centre = (cell.index[axis] as f64 + 0.5) / (1u64 << levels) as f64;
        let offset = centre - (coarse.index[axis] as f64 + 0.5);
        let [below, above] = [-1, 1]
            .map(|steps| table.step(coarse, axis, steps).map_or(own, |next| mean(table, next)));
        for k in 0..N {
            let (before, after) = (own[k] - below[k], above[k] - own[k]);
            values[k] += offset * after.max(before.min(0.0)).min(before.max(0.0));
        }
    }
    values
}
