//! All that one rank derives from the atlas: its storage, its sites and its plans.

use std::sync::{Arc, OnceLock};

use super::atlas::{Atlas, Holder};
use super::interpolation::Across;
use super::levels::Tile;
use super::moves::Move;
use super::moving::Transfer;
use super::plans::{GhostPlan, lies_on};
use super::routes::Routes;
use super::seam_plan::{Seam, seams};
use super::tile_map::{Around, Marks, Role, Scope, Seen, TileMap};
use crate::boundary::Side;
use crate::cell_box::CellBox;
use crate::end::End;
use crate::field::Field;
use crate::layout::{Layout, Storage};
use crate::real::Real;
use crate::region::Region;
use crate::site::Location;
use crate::team::Team;

/// The moves between all tiles of a single level and the cells that they cover.
#[derive(Debug, Default)]
pub(super) struct Family<const D: usize> {
    pub cells_to_parents: Routes<Move<D>>,
    pub faces_to_parents: Routes<Move<D>>,
    pub cells_from_parents: Routes<Move<D>>,
}

#[derive(Debug)]
pub(crate) struct Tiling<const D: usize> {
    pub atlas: Arc<Atlas<D>>,
    pub storage: Arc<Storage<D>>,
    pub team: Team,
    pub(super) scope: Scope,
    /// One for each block.
    pub maps: Vec<TileMap<D>>,
    /// For cells, and for faces.
    pub(super) plans: [GhostPlan<D>; 2],
    pub(super) seams: Routes<Seam<D>>,
    /// Empty unless the scope is a single level.
    pub(super) family: Family<D>,
    /// The cells of each of this rank's leaves.
    pub own_boxes: Vec<CellBox<D>>,
    /// For each leaf of the domain, those that touch it.
    neighbours: OnceLock<Vec<Vec<u32>>>,
    /// Per side, the leaves' faces on it.
    on_sides: Vec<Vec<CellBox<D>>>,
}

impl<const D: usize> Tiling<D> {
    /// A block that lies outside the `scope` keeps its number, and has no cells.
    pub(super) fn new(atlas: Arc<Atlas<D>>, team: &Team, scope: Scope) -> Self {
        let layout = |Holder { block, .. }: Holder<D>| {
            let cells = if scope.includes(block.level) { block.cells } else { [0; D] };
            Layout::of_box(atlas.levels.domain(0), block.level, block.offset, cells)
        };
        let (mut own_boxes, mut on_sides) = (Vec::new(), vec![Vec::new(); 2 * D]);
        for Holder { block, number } in
            atlas.own_holders().filter(|h| scope.includes(h.block.level))
        {
            for tile in block.tiles().filter(|&tile| scope.role(&atlas, tile) == Role::Shared) {
                let (first, cells) = (tile.first_cell(), atlas.levels.cells_of(tile));
                let lower: [usize; D] =
                    std::array::from_fn(|axis| first[axis] - block.offset[axis]);
                let upper = std::array::from_fn(|axis| lower[axis] + cells[axis]);
                let cells = CellBox { block: number, lower, upper };
                own_boxes.push(cells);
                for (side, faces) in Side::all(D).zip(&mut on_sides) {
                    faces.extend(lies_on(&atlas, tile, side).then(|| cells.faces_on(side)));
                }
            }
        }
        let count = |cells: &CellBox<D>| -> usize {
            (0..D).map(|axis| cells.upper[axis] - cells.lower[axis]).product()
        };
        let blocks = atlas.own_holders().map(layout).collect();
        Self {
            storage: Arc::new(Storage::new(blocks, own_boxes.iter().map(count).sum())),
            team: team.clone(),
            scope,
            maps: atlas.own_holders().map(|holder| TileMap::new(&atlas, holder, scope)).collect(),
            plans: GhostPlan::pair(&atlas, scope),
            seams: if scope == Scope::Leaves { seams(&atlas) } else { Routes::default() },
            family: Family::default(),
            own_boxes,
            neighbours: OnceLock::new(),
            on_sides,
            atlas,
        }
    }

    /// Makes `region` the sites that `is_wanted`; see [`TileMap::cover`].
    pub(crate) fn cover<L: Location>(
        &self,
        region: &mut Region<L, D>,
        mark: &dyn Fn(Seen) -> Marks,
        is_wanted: &dyn Fn(usize, Around) -> bool,
    ) {
        region.clear();
        self.maps.iter().for_each(|map| map.cover(region, mark, is_wanted));
    }

    /// The sites that touch this rank's leaves.
    pub(crate) fn own_sites<L: Location>(&self) -> Region<L, D> {
        let mut region = Region::empty(&self.storage, &self.team, 0);
        let own = Marks(1);
        self.cover(&mut region, &|tile| own.given(tile.role == Role::Own), &|_, around| {
            around.all.has(own)
        });
        region
    }

    pub(crate) fn boxes_on(&self, side: Side) -> &[CellBox<D>] {
        &self.on_sides[2 * side.axis + usize::from(side.end == End::Upper)]
    }

    /// Fills the ghosts of a field at cells or faces, but for those beyond the sides. Edges have none.
    pub(crate) fn fill_ghosts<L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        depth: usize,
        across: Across,
    ) {
        // A single level has no coarser one in its fields.
        let depth = if self.scope == Scope::Leaves { depth } else { 0 };
        if let Some(plan) = self.plans.get(L::STAGGERED_AXES) {
            plan.run(&self.team, Transfer::to(&self.storage, field.values_mut()), depth, across);
        }
    }

    /// For each leaf of the domain, the numbers of those within a tile's width of it, on any level.
    pub(crate) fn neighbours(&self) -> &[Vec<u32>] {
        self.neighbours.get_or_init(|| {
            let atlas = &*self.atlas;
            let mut all: Vec<Vec<u32>> = vec![Vec::new(); atlas.leaves.len()];
            for (number, &tile) in atlas.leaves.iter().enumerate() {
                let [lower, upper] = atlas.levels.box_around(tile, Tile::<D>::CELLS);
                atlas.levels.each_within(tile.level, lower, upper, |beside, _| {
                    if let Some(leaf) = atlas.leaf(beside) {
                        all[number].push(leaf as u32);
                    } else if !atlas.levels.has(beside) {
                        // The coarse leaf sees only a covered tile here, and learns of this one now.
                        let coarse = atlas.leaf(beside.ancestor(tile.level - 1));
                        if let Some(coarse) = coarse.filter(|&c| !all[number].contains(&(c as u32)))
                        {
                            all[number].push(coarse as u32);
                            all[coarse].push(number as u32);
                        }
                    }
                });
            }
            all
        })
    }
}
