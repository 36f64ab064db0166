//! The list of the places where a fine leaf meets a coarse one.

use super::atlas::{Atlas, Holder};
use super::plans::role_beside;
use super::routes::Routes;
use super::tile_map::{Role, Scope};
use crate::boundary::Side;
use crate::cell_box::CellBox;
use crate::end::End;

/// One side of a fine leaf, beyond which a coarse leaf lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seam<const D: usize> {
    /// Which side of the fine leaf it is.
    pub side: Side,
    /// The fine leaf's level.
    pub level: usize,
    /// The faces, on the fine level and on the coarse one.
    pub fine: CellBox<D>,
    pub coarse: CellBox<D>,
    /// The numbers of the two leaves.
    pub leaves: [usize; 2],
}

pub(super) fn seams<const D: usize>(atlas: &Atlas<D>) -> Routes<Seam<D>> {
    let mut routes = Routes::default();
    let in_block = |Holder { block, number }: Holder<D>, first: [usize; D], cells: [usize; D]| {
        let lower: [usize; D] = std::array::from_fn(|axis| first[axis] - block.offset[axis]);
        CellBox { block: number, lower, upper: std::array::from_fn(|a| lower[a] + cells[a]) }
    };
    for (number, &tile) in atlas.leaves.iter().enumerate().filter(|(_, tile)| tile.level > 0) {
        for side in Side::all(D) {
            let (Role::Coarser, Some(beside)) =
                role_beside(atlas, Scope::Leaves, tile, side.axis, side.end)
            else {
                continue;
            };
            let parent = beside.ancestor(tile.level - 1);
            let (fine, coarse) = (atlas.holder(tile), atlas.holder(parent));
            let [first, cells] = [beside.first_cell(), atlas.levels.cells_of(beside)]
                .map(|fine| fine.map(|i| i / 2));
            let opposite = Side::pair(side.axis)[usize::from(side.end == End::Lower)];
            let seam = Seam {
                side,
                level: tile.level,
                fine: in_block(fine, tile.first_cell(), atlas.levels.cells_of(tile)).faces_on(side),
                coarse: in_block(coarse, first, cells).faces_on(opposite),
                leaves: [number, atlas.leaf(parent).expect("nested levels meet at leaves")],
            };
            routes.add(atlas.rank, [fine.block.rank, coarse.block.rank], seam);
        }
    }
    routes
}
