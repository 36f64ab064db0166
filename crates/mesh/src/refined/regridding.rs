//! Taking fields from one refined grid to the next.

use super::interpolation::{Interpolation, Towards};
use super::moves::{Move, Order, Part};
use super::moving::Transfer;
use super::routes::Routes;
use super::tile_map::{Role, Scope};
use crate::field::{CellField, FaceField, Field};
use crate::ghosts::Ghost;
use crate::grid::Grid;
use crate::layout::indices;
use crate::real::Real;
use crate::site::{Cell, Face, Location, Site};

/// The change from one refined grid to another.
#[derive(Debug)]
pub struct Regridding<'a, const D: usize> {
    old: &'a Grid<D>,
    new: &'a Grid<D>,
    /// For cells and for faces: the interpolated values, and then those that were there.
    moves: [[Routes<Move<D>>; 2]; 2],
    /// The first fine cell of each coarse one that this rank has refined.
    families: Vec<Cell<D>>,
}

impl<'a, const D: usize> Regridding<'a, D> {
    /// Between grids that differ nowhere by [more than one level](crate::Levels::limit_change_from).
    pub fn new(old: &'a Grid<D>, new: &'a Grid<D>) -> Self {
        let mut regridding = Self::blank(old, new);
        let Some((before, after)) = old.tiling().zip(new.tiling()) else { return regridding };
        let atlas = &*before.atlas;
        for &leaf in &after.atlas.leaves {
            let target = after.atlas.holder(leaf);
            let mut add = |towards: Towards, tile| {
                let [cells, faces] = regridding
                    .moves
                    .each_mut()
                    .map(|rounds| &mut rounds[usize::from(towards != Towards::Finer)]);
                let order = Order { towards, tile, part: Part::Cells, target, shift: [0; D] };
                cells.order(atlas, order);
                for part in (0..D).flat_map(|axis| [Part::Faces(axis), Part::Top(axis)]) {
                    faces.order(atlas, Order { part, ..order });
                }
            };
            match Scope::Leaves.role(atlas, leaf) {
                Role::Finer => {
                    atlas.levels.children(leaf).for_each(|child| add(Towards::Coarser, child))
                }
                Role::Coarser => add(Towards::Finer, leaf),
                _ => add(Towards::Same, leaf),
            }
        }
        for (cells, &leaf) in
            after.own_boxes.iter().zip(&after.atlas.leaves[after.atlas.own_leaves.clone()])
        {
            if !atlas.levels.has(leaf) {
                let layout = new.storage().blocks[cells.block];
                let parents = indices(cells.lower.map(|i| i / 2), cells.upper.map(|i| i / 2));
                let first = |parent: [usize; D]| Site::row(layout, 0, parent.map(|i| 2 * i), 1)(0);
                regridding.families.extend(parents.map(first));
            }
        }
        regridding
    }

    /// Between any two grids. It leaves zeros in every field, for a checkpoint to overwrite.
    pub fn blank(old: &'a Grid<D>, new: &'a Grid<D>) -> Self {
        Self { old, new, moves: Default::default(), families: Vec::new() }
    }

    /// The grid before.
    pub fn from(&self) -> &'a Grid<D> {
        self.old
    }

    /// The grid after.
    pub fn to(&self) -> &'a Grid<D> {
        self.new
    }

    /// Moves a field at cells or faces to the new grid, where its ghosts are not yet filled.
    pub fn carry<L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        interpolation: Interpolation,
    ) {
        let mut old = std::mem::replace(field, Field::new(self.new));
        self.old.fill_ghosts_across(&mut old, 1, interpolation, |_, _| Ghost::Kept);
        let mut transfer = Transfer::to(self.new.storage(), field.values_mut())
            .from(self.old.storage(), old.values());
        for routes in self.moves.get(L::STAGGERED_AXES).into_iter().flatten() {
            routes.run(self.new.team(), &mut transfer, interpolation);
        }
    }

    /// [`Regridding::carry`] for a velocity. Each new cell has the divergence of the one that it refines.
    pub fn carry_velocity(&self, u: &mut FaceField<D>) {
        self.carry(u, Interpolation::Conservative);
        self.new.fill_ghosts(u, 0, |_, _| Ghost::Kept);
        self.families.iter().for_each(|&first| level_divergence(self.new, u, first, [2; D]));
        self.new.seams().match_fluxes(u);
    }

    /// Shares out anew what each refined cell held, which a [constant](Interpolation::Constant) carry has
    /// spread evenly. Each fine cell gets its `estimate`, and a share by `capacity` of what those miss.
    pub fn share_out(
        &self,
        amount: &mut CellField<D>,
        estimate: &dyn Fn(Cell<D>) -> f64,
        capacity: &dyn Fn(Cell<D>) -> f64,
    ) {
        for &first in &self.families {
            let total = |value: &dyn Fn(Cell<D>) -> f64| -> f64 {
                cells_from(first, [2; D]).map(|c| self.new.weight::<f64, _>(c) * value(c)).sum()
            };
            let (missing, room) = (total(&|c| amount[c] - estimate(c)), total(capacity));
            if room > 0.0 {
                for c in cells_from(first, [2; D]) {
                    amount[c] = estimate(c) + missing * (capacity(c) / room);
                }
            }
        }
    }
}

fn cells_from<const D: usize>(first: Cell<D>, counts: [usize; D]) -> impl Iterator<Item = Cell<D>> {
    indices([0; D], counts)
        .map(move |steps| (0..D).fold(first, |c, axis| c.shift(axis, steps[axis] as isize)))
}

/// Gives the two halves of a box the same divergence, by a uniform change on the faces between them, and
/// goes on within each half. The faces around the box keep their values.
fn level_divergence<const D: usize>(
    grid: &Grid<D>,
    u: &mut FaceField<D>,
    first: Cell<D>,
    mut counts: [usize; D],
) {
    let Some(axis) = counts.iter().position(|&count| count == 2) else { return };
    counts[axis] = 1;
    let halves = [first, first.shift(axis, 1)];
    let weight = |f: Face<D>| grid.weight::<f64, _>(f);
    let [(lower, lower_volume), (upper, upper_volume)] = halves.map(|half| {
        let outflow = |c: Cell<D>| -> f64 {
            (0..D)
                .map(|a| weight(c.upper(a)) * u[c.upper(a)] - weight(c.lower(a)) * u[c.lower(a)])
                .sum()
        };
        cells_from(half, counts).fold((0.0, 0.0), |(sum, volume), c| {
            (sum + outflow(c), volume + grid.weight::<f64, _>(c))
        })
    });
    let excess = (lower * upper_volume - upper * lower_volume) / (lower_volume + upper_volume);
    let between = || cells_from(first, counts).map(|c| c.upper(axis));
    let change = excess / between().map(weight).sum::<f64>();
    between().for_each(|f| u[f] -= change);
    halves.into_iter().for_each(|half| level_divergence(grid, u, half, counts));
}
