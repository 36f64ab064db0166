//! Finding the parts of the fluid that solids seal off from each other.

use super::bodies::Chamber;
use super::cutting::Cuts;
use crate::boundary::Side;
use crate::field::CellField;
use crate::grid::Grid;
use crate::refined::interpolation::Interpolation;
use crate::refined::tile_map::Role;
use crate::site::Cell;
use crate::team::Audience;

/// Numbers the chambers in the order of their first cells. Each wet cell starts with a label of its own, and
/// the least label spreads through the open faces: within a block at once, and between blocks in rounds.
pub(super) fn number_chambers<const D: usize>(grid: &Grid<D>, cuts: &mut Cuts<D>) {
    let Cuts { volume, aperture, chamber, .. } = cuts;
    let wet = || grid.cells().sites().filter(|&c| volume[c] > 0.0);
    let neighbours = |c: Cell<D>| {
        let beyond = move |Side { axis, end }: Side| {
            let way = Side { axis, end }.outward() as isize;
            (if way > 0 { c.upper(axis) } else { c.lower(axis) }, c.shift(axis, way))
        };
        Side::all(D).map(beyond).filter(|&(f, _)| aperture[f] > 0.0).map(|(_, next)| next)
    };
    // The parts within this rank's blocks, counted from 1.
    let (mut part, mut labels) = (CellField::<D>::new(grid), Vec::new());
    let mut borders: Vec<(usize, Cell<D>)> = Vec::new();
    for seed in wet() {
        if part[seed] > 0.0 {
            continue;
        }
        let (mut front, mut least) = (vec![seed], f64::INFINITY);
        let number = labels.len();
        part[seed] = (number + 1) as f64;
        while let Some(c) = front.pop() {
            least = least.min(first_label(grid, c));
            for next in neighbours(c) {
                if grid.role(next) != Role::Own {
                    borders.push((number, next));
                } else if part[next] == 0.0 {
                    part[next] = part[seed];
                    front.push(grid.recentred(next));
                }
            }
        }
        labels.push(least);
    }
    let mut label = CellField::<D>::new(grid);
    loop {
        wet().for_each(|c| label[c] = labels[part[c] as usize - 1]);
        grid.mirror_across(&mut label, 1, Interpolation::Constant);
        let mut has_changed = false;
        for &(number, ghost) in &borders {
            // The fine cells under a coarse ghost are joined, so their mean is their label.
            let beyond = label[ghost].round();
            has_changed |= beyond < labels[number];
            labels[number] = labels[number].min(beyond);
        }
        if !grid.team().any(has_changed) {
            break;
        }
    }
    let mut all = grid.team().gather(labels.clone(), Audience::All).concat();
    all.sort_by(f64::total_cmp);
    all.dedup();
    wet().for_each(|c| chamber[c] = all.partition_point(|&other| other <= label[c]) as f32);
}

/// The number of the finest cell at the lower corner of `c`, in the whole domain.
fn first_label<const D: usize>(grid: &Grid<D>, c: Cell<D>) -> f64 {
    let finest = (grid.cell_size(c) / grid.finest_spacing()).round();
    (0..D).rev().fold(0.0, |number, axis| {
        (number * grid.domain_count(c, axis) as f64 + grid.domain_index(c, axis) as f64) * finest
    })
}

/// The chambers of cuts that are [numbered](number_chambers).
pub(super) fn chambers<const D: usize>(grid: &Grid<D>, cuts: &Cuts<D>) -> Vec<Chamber<D>> {
    let number = |c: Cell<D>| (cuts.chamber[c] as usize).checked_sub(1);
    let highest = grid.cells().sites().fold(0.0, |most: f64, c| most.max(cuts.chamber.at(c)));
    let count = grid.team().largest(highest) as usize;
    let mut reaches = vec![0.0; 2 * D * count];
    for (k, side) in Side::all(D).enumerate() {
        let open = grid.faces_on(side).filter(|&f| cuts.aperture[f] > 0.0);
        open.filter_map(|f| number(side.cell(f, 0))).for_each(|n| reaches[2 * D * n + k] = 1.0);
    }
    grid.team().total_each(&mut reaches);
    let chamber = |(cells, reaches): (_, &[f64])| {
        let sides = Side::all(D).zip(reaches).filter(|&(_, &count)| count > 0.0);
        Chamber { cells, sides: sides.map(|(side, _)| side).collect() }
    };
    grid.cells()
        .divided(count, number)
        .into_iter()
        .zip(reaches.chunks(2 * D))
        .map(chamber)
        .collect()
}
