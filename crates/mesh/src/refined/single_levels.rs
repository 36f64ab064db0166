//! Each level of a refined grid as a grid of its own, with its covered cells: what a multigrid works on.
//!
//! The ghosts of such a grid are filled only from its own level.

use super::interpolation::{Interpolation, Towards};
use super::moves::{Move, Order, Part};
use super::moving::{Landing, Transfer};
use super::plans::lies_on;
use super::routes::Routes;
use super::seams::Seams;
use super::tile_map::Scope;
use super::tiling::{Family, Tiling};
use crate::boundary::Side;
use crate::field::{CellField, Field};
use crate::grid::Grid;
use crate::real::Real;
use crate::site::{Location, components};
use crate::slices;

impl<const D: usize> Grid<D> {
    /// Level 0, as a uniform grid.
    #[must_use]
    pub fn base(&self) -> Self {
        // A clone shares the regions, which in three dimensions are as large as a field.
        if self.is_refined() {
            self.with_partition(1, self.partition().clone())
        } else {
            self.clone()
        }
    }

    /// The levels from 1 on.
    pub fn single_levels(&self) -> &[Self] {
        self.single_levels_cell().get_or_init(|| {
            let Some(whole) = self.tiling().filter(|tiling| tiling.scope == Scope::Leaves) else {
                return Vec::new();
            };
            let level = |level: usize| self.with_tiling(single_level(whole, level));
            (1..=whole.atlas.levels.finest()).map(level).collect()
        })
    }

    /// Copies the values of this single level, or [base](Grid::base), from a field of the `whole` grid.
    pub fn take_from<L: Location, T: Real>(
        &self,
        part: &mut Field<L, D, T>,
        whole: &Grid<D>,
        field: &Field<L, D, T>,
    ) {
        copy_common(whole, field, self, part);
    }

    /// Copies them back.
    pub fn give_to<L: Location, T: Real>(
        &self,
        part: &Field<L, D, T>,
        whole: &Grid<D>,
        field: &mut Field<L, D, T>,
    ) {
        copy_common(self, part, whole, field);
    }

    /// Sets the covered sites of `coarse`, on the level `below` this single one, from `fine`.
    pub fn restrict<L: Location, T: Real>(
        &self,
        fine: &Field<L, D, T>,
        below: &Grid<D>,
        coarse: &mut Field<L, D, T>,
        interpolation: Interpolation,
    ) {
        let Some(Tiling { family, team, .. }) = self.tiling().map(AsRef::as_ref) else { return };
        let routes = [&family.cells_to_parents, &family.faces_to_parents][L::STAGGERED_AXES];
        let mut transfer =
            Transfer::to(below.storage(), coarse.values_mut()).from(self.storage(), fine.values());
        routes.run(team, &mut transfer, interpolation);
    }

    /// Adds to each cell of `fine` its parent's value in `coarse`, on the level `below` this single one,
    /// and gives that value to the ghosts beyond the seams.
    pub fn add_parents<T: Real>(
        &self,
        fine: &mut CellField<D, T>,
        below: &Grid<D>,
        coarse: &CellField<D, T>,
    ) {
        let Some(Tiling { family, plans, team, .. }) = self.tiling().map(AsRef::as_ref) else {
            return;
        };
        for (routes, landing) in
            [(&family.cells_from_parents, Landing::Add), (&plans[0].from_coarser, Landing::Replace)]
        {
            let transfer = Transfer::to(self.storage(), fine.values_mut())
                .from(below.storage(), coarse.values());
            routes.run(team, &mut transfer.landing(landing), Interpolation::Constant);
        }
    }

    /// The seams between this single level and the one `below` it.
    pub fn seams_with<'a>(&'a self, below: &'a Grid<D>) -> Seams<'a, D> {
        Seams::new(self.tiling().map(|tiling| &tiling.seams), self, below)
    }
}

/// Copies the blocks that both grids store.
fn copy_common<L: Location, T: Real, const D: usize>(
    source: &Grid<D>,
    from: &Field<L, D, T>,
    target: &Grid<D>,
    to: &mut Field<L, D, T>,
) {
    let pairs = source.storage().blocks.iter().zip(&target.storage().blocks);
    for (source, target) in pairs.filter(|(source, target)| source.cells() == target.cells()) {
        for component in 0..components::<L, D>() {
            let values = &from.component(component)[source.stored()];
            slices::copy(values, &mut to.component_mut(component)[target.stored()]);
        }
    }
}

fn single_level<const D: usize>(whole: &Tiling<D>, level: usize) -> Tiling<D> {
    let (atlas, mut family) = (&*whole.atlas, Family::default());
    for parent in atlas.levels.covered(level - 1) {
        for tile in atlas.levels.children(parent) {
            let add = |routes: &mut Routes<Move<D>>, towards: Towards, part: Part| {
                let target = atlas.holder(if towards == Towards::Finer { tile } else { parent });
                routes.order(atlas, Order { towards, tile, part, target, shift: [0; D] });
            };
            add(&mut family.cells_to_parents, Towards::Coarser, Part::Cells);
            add(&mut family.cells_from_parents, Towards::Finer, Part::Cells);
            for axis in 0..D {
                add(&mut family.faces_to_parents, Towards::Coarser, Part::Faces(axis));
                if lies_on(atlas, tile, Side::pair(axis)[1]) {
                    add(&mut family.faces_to_parents, Towards::Coarser, Part::Top(axis));
                }
            }
        }
    }
    let Family { cells_to_parents, faces_to_parents, cells_from_parents } = &mut family;
    [cells_to_parents, faces_to_parents, cells_from_parents].into_iter().for_each(Routes::sort);
    let mut tiling = Tiling::new(whole.atlas.clone(), &whole.team, Scope::Level(level));
    tiling.family = family;
    tiling.seams = whole.seams.selected(|seam| (seam.level == level).then_some(*seam));
    tiling
}
