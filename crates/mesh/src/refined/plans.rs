//! The moves that fill the ghosts of a refined grid.
//!
//! The ghosts of a block are the tiles around its leaves. A face between two leaves of one level belongs
//! to the upper one, and a face on a seam belongs to the coarse leaf.

use rustc_hash::FxHashSet;

use super::atlas::{Atlas, Holder};
use super::interpolation::{Across, Towards};
use super::levels::Tile;
use super::moves::{Landing, Move, Order, Part, Values};
use super::routes::Routes;
use super::tile_map::{Role, Scope};
use crate::end::End;
use crate::layout::PADDING;
use crate::real::Real;
use crate::team::Team;

/// The moves for one kind of site, in the order in which they are made.
#[derive(Clone, Debug, Default)]
pub(crate) struct GhostPlan<const D: usize> {
    /// From leaves of the same level and of the finer one.
    pub(super) direct: Routes<Move<D>>,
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
                            cells.direct.order(atlas, order);
                            faces.add_faces(atlas, scope, order);
                        }
                    }
                    Role::Coarser => {
                        let order = Order { towards: Towards::Finer, ..order };
                        cells.from_coarser.order(atlas, order);
                        if scope == Scope::Leaves {
                            faces.add_faces(atlas, scope, order);
                        }
                    }
                    _ => {
                        cells.direct.order(atlas, order);
                        faces.add_faces(atlas, scope, order);
                    }
                }
            }
        }
        [cells, faces]
    }

    /// Adds the faces of the tile in `order`.
    fn add_faces(&mut self, atlas: &Atlas<D>, scope: Scope, order: Order<D>) {
        for axis in 0..D {
            let [below, above] = [End::Lower, End::Upper]
                .map(|end| role_beside(atlas, scope, order.tile, axis, end).0);
            let (routes, seam) = match order.towards {
                Towards::Same => (&mut self.direct, None),
                Towards::Coarser => (&mut self.direct, Some(Role::Coarser)),
                Towards::Finer => (&mut self.from_coarser, Some(Role::Shared)),
            };
            let part = if Some(below) == seam { Part::InnerFaces(axis) } else { Part::Faces(axis) };
            routes.order(atlas, Order { part, ..order });
            if above == Role::Outside || (order.towards == Towards::Same && above != Role::Shared) {
                routes.order(atlas, Order { part: Part::Top(axis), ..order });
            }
            for (beside, part) in [(below, Part::Bottom(axis)), (above, Part::Top(axis))] {
                if order.towards == Towards::Finer && beside == Role::Shared {
                    self.seam_faces.order(atlas, Order { part, ..order });
                }
            }
        }
    }

    /// Fills the ghosts, but for those beyond the sides.
    pub(super) fn run<T: Real>(
        &self,
        team: &Team,
        field: Values<T, D>,
        depth: usize,
        across: Across,
    ) {
        let run = |routes: &Routes<Move<D>>| {
            routes.run(team, field, field, across.interpolation, Landing::Replace);
        };
        run(&self.direct);
        if across.sets_seam_faces {
            run(&self.seam_faces);
        }
        if depth > 0 {
            run(&self.from_coarser);
        }
    }
}
