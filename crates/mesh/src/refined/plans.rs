//! The moves that fill the ghosts of a refined grid.
//!
//! The ghosts of a block are the tiles around its leaves. A face between two leaves of one level belongs
//! to the upper one, and a face on a seam belongs to the coarse leaf.

use rustc_hash::FxHashSet;

use super::atlas::{Atlas, Holder};
use super::interpolation::{Across, Interpolation, Towards};
use super::levels::Tile;
use super::moves::{Move, Order, Part};
use super::moving::Transfer;
use super::routes::Routes;
use super::tile_map::{Role, Scope};
use crate::boundary::Side;
use crate::end::End;
use crate::layout::PADDING;
use crate::real::Real;
use crate::team::Team;

/// The moves for one kind of site, in the order in which they are made.
#[derive(Clone, Debug, Default)]
pub(crate) struct GhostPlan<const D: usize> {
    pub(super) same_level: Routes<Move<D>>,
    /// From the finer leaves on a seam, which give the first two ghost layers, and from those behind them.
    pub(super) from_finer: [Routes<Move<D>>; 2],
    /// From the coarser level, whose stencils read what the first have written: the fine faces on the
    /// seams, and then the ghosts.
    pub(super) seam_faces: Routes<Move<D>>,
    pub(super) from_coarser: Routes<Move<D>>,
}

/// The role of the tile next to `tile` along `axis`.
pub(super) fn role_beside<const D: usize>(
    atlas: &Atlas<D>,
    scope: Scope,
    tile: Tile<D>,
    axis: usize,
    end: End,
) -> (Role, Option<Tile<D>>) {
    let mut cell = tile.first_cell().map(|cell| cell as isize);
    cell[axis] += if end == End::Lower { -1 } else { atlas.levels.cells_of(tile)[axis] as isize };
    let beside = atlas.levels.tile_of(tile.level, cell);
    (beside.map_or(Role::Outside, |tile| scope.role(atlas, tile)), beside)
}

/// The ghost tiles of a block, each with the shift of its periodic image.
fn ghost_tiles<const D: usize>(
    atlas: &Atlas<D>,
    scope: Scope,
    holder: Holder<D>,
) -> Vec<(Tile<D>, [isize; D])> {
    let is_leaf = |tile: &Tile<D>| scope.role(atlas, *tile) == Role::Shared;
    let own: Vec<Tile<D>> = holder.block.tiles().filter(is_leaf).collect();
    let mut known: FxHashSet<(Tile<D>, [isize; D])> =
        own.iter().map(|&tile| (tile, [0; D])).collect();
    let mut ghosts = Vec::new();
    for tile in own {
        let [lower, upper] = atlas.levels.box_around(tile, PADDING);
        atlas.levels.each_within(tile.level, lower, upper, |tile, shift| {
            if known.insert((tile, shift)) {
                ghosts.push((tile, shift));
            }
        });
    }
    ghosts
}

impl<const D: usize> GhostPlan<D> {
    /// The plans for cells and for faces.
    pub(super) fn pair(atlas: &Atlas<D>, scope: Scope) -> [Self; 2] {
        let [mut cells, mut faces]: [Self; 2] = Default::default();
        for &target in atlas.holders.iter().filter(|holder| scope.includes(holder.block.level)) {
            for (tile, shift) in ghost_tiles(atlas, scope, target) {
                let order =
                    Order { towards: Towards::Same, tile, part: Part::Cells, target, shift };
                match scope.role(atlas, tile) {
                    Role::Finer => {
                        let is_leaf = |child: &Tile<D>| !atlas.levels.is_covered(*child);
                        for tile in atlas.levels.children(tile).filter(is_leaf) {
                            let order = Order { towards: Towards::Coarser, tile, ..order };
                            let row = usize::from(!is_on_seam(atlas, tile));
                            cells.from_finer[row].order(atlas, order);
                            add_faces(&mut faces.from_finer[row], atlas, scope, order);
                        }
                    }
                    Role::Coarser => {
                        let order = Order { towards: Towards::Finer, ..order };
                        cells.from_coarser.order(atlas, order);
                        if scope == Scope::Leaves {
                            add_faces(&mut faces.from_coarser, atlas, scope, order);
                            add_seam_faces(&mut faces.seam_faces, atlas, order);
                        }
                    }
                    _ => {
                        cells.same_level.order(atlas, order);
                        add_faces(&mut faces.same_level, atlas, scope, order);
                    }
                }
            }
        }
        for Self { same_level, from_finer: [near, far], seam_faces, from_coarser } in
            [&mut cells, &mut faces]
        {
            [same_level, near, far, seam_faces, from_coarser].into_iter().for_each(Routes::sort);
        }
        [cells, faces]
    }

    /// What `keep` makes of each move; see [`Routes::selected`].
    pub(super) fn selected(&self, keep: &dyn Fn(&Move<D>) -> Option<Move<D>>) -> Self {
        Self {
            same_level: self.same_level.selected(keep),
            from_finer: self.from_finer.each_ref().map(|routes| routes.selected(keep)),
            seam_faces: self.seam_faces.selected(keep),
            from_coarser: self.from_coarser.selected(keep),
        }
    }

    /// The moves that end on this rank.
    pub(super) fn incoming(&self) -> impl Iterator<Item = &Move<D>> {
        let Self { same_level, from_finer: [near, far], seam_faces, from_coarser } = self;
        [same_level, near, far, seam_faces, from_coarser].into_iter().flat_map(Routes::incoming)
    }

    /// Fills the ghosts, but for those beyond the sides.
    pub(super) fn run<T: Real>(
        &self,
        team: &Team,
        mut field: Transfer<T, D>,
        depth: usize,
        across: Across,
    ) {
        let mut run = |routes: &Routes<Move<D>>| routes.run(team, &mut field, across.interpolation);
        run(&self.same_level);
        if across.interpolation == Interpolation::Own {
            return;
        }
        let [near, far] = &self.from_finer;
        if depth > 0 || (across.sets_seam_faces && across.interpolation.is_wide()) {
            run(near);
        }
        if depth > 1 {
            run(far);
        }
        if across.sets_seam_faces {
            run(&self.seam_faces);
        }
        if depth > 0 {
            run(&self.from_coarser);
        }
    }
}

/// Whether a tile touches a coarser leaf, if only at a corner.
fn is_on_seam<const D: usize>(atlas: &Atlas<D>, tile: Tile<D>) -> bool {
    let ([lower, upper], mut is_on_seam) = (atlas.levels.box_around(tile, 2), false);
    let [lower, upper] = [lower.map(|i| i.div_euclid(2)), upper.map(|i| i.div_euclid(2))];
    atlas.levels.each_within(tile.level - 1, lower, upper, |parent, _| {
        is_on_seam = is_on_seam || !atlas.levels.is_covered(parent);
    });
    is_on_seam
}

/// Adds the faces of the tile in `order`, but for those on a seam.
fn add_faces<const D: usize>(
    routes: &mut Routes<Move<D>>,
    atlas: &Atlas<D>,
    scope: Scope,
    order: Order<D>,
) {
    for axis in 0..D {
        let beside = |end: End| role_beside(atlas, scope, order.tile, axis, end).0;
        let is_on_seam = match order.towards {
            Towards::Same => false,
            Towards::Coarser => beside(End::Lower) == Role::Coarser,
            Towards::Finer => beside(End::Lower) == Role::Shared,
        };
        let part = if is_on_seam { Part::InnerFaces(axis) } else { Part::Faces(axis) };
        routes.order(atlas, Order { part, ..order });
        let has_top = match order.towards {
            Towards::Same => beside(End::Upper) != Role::Shared,
            _ => lies_on(atlas, order.tile, Side::pair(axis)[1]),
        };
        if has_top {
            routes.order(atlas, Order { part: Part::Top(axis), ..order });
        }
    }
}

/// Adds the faces that the ghost tile in `order` shares with leaves of its own level.
fn add_seam_faces<const D: usize>(routes: &mut Routes<Move<D>>, atlas: &Atlas<D>, order: Order<D>) {
    for Side { axis, end } in Side::all(D) {
        if role_beside(atlas, Scope::Leaves, order.tile, axis, end).0 == Role::Shared {
            let part = if end == End::Lower { Part::Bottom(axis) } else { Part::Top(axis) };
            routes.order(atlas, Order { part, ..order });
        }
    }
}

/// Whether a tile lies on a side that is not periodic.
pub(crate) fn lies_on<const D: usize>(atlas: &Atlas<D>, tile: Tile<D>, side: Side) -> bool {
    let (axis, levels) = (side.axis, &atlas.levels);
    let is_outermost = match side.end {
        End::Lower => tile.index[axis] == 0,
        End::Upper => {
            tile.first_cell()[axis] + levels.cells_of(tile)[axis] == levels.domain(tile.level)[axis]
        }
    };
    is_outermost && !levels.is_periodic(axis)
}
