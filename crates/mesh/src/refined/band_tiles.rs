//! Which leaves of a refined grid belong to a band.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::interpolation::{Interpolation, Towards};
use super::moves::Move;
use super::moving::Transfer;
use super::plans::{GhostPlan, lies_on};
use super::routes::Routes;
use super::seam_plan::Seam;
use super::tile_map::{Marks, Role, Seen};
use super::tiling::Tiling;
use crate::boundary::Side;
use crate::cell_box::CellBox;
use crate::cover::Cover;
use crate::end::End;
use crate::field::CellField;
use crate::layout::{REACH, indices, rows};
use crate::partition::TILE;
use crate::real::Real;
use crate::region::Region;
use crate::site::{Cell, Face, Location, Site};
use crate::team::Audience;

/// Threads share a search of more leaves than this. Chosen.
const THREADED: usize = 2048;

/// Every rank knows the whole band, so that both ends of a route agree on what passes along it.
#[derive(Clone, Debug)]
pub(crate) struct BandTiles<const D: usize> {
    tiling: Arc<Tiling<D>>,
    /// For each leaf of the domain.
    is_chosen: Vec<bool>,
    /// The moves from those leaves.
    plan: GhostPlan<D>,
    pub seams: Routes<Seam<D>>,
    /// For each of this rank's blocks, whether it holds any of them, if only as ghosts.
    pub is_reached: Vec<bool>,
}

impl<const D: usize> BandTiles<D> {
    /// All leaves.
    pub(crate) fn new(tiling: &Arc<Tiling<D>>) -> Self {
        let is_chosen = vec![true; tiling.atlas.leaves.len()];
        let (plan, seams, is_reached) = Default::default();
        Self { tiling: tiling.clone(), is_chosen, plan, seams, is_reached }
    }

    /// Chooses the leaves that hold one of `values`, or a seed, and `margin` cells around them. Returns
    /// whether that changes the band.
    pub(crate) fn follow(
        &mut self,
        field: &CellField<D>,
        values: Range<f64>,
        margin: usize,
        seeds: &mut dyn Iterator<Item = Cell<D>>,
    ) -> bool {
        let Tiling { storage, maps, .. } = &*self.tiling;
        let holds_one = |cells: &CellBox<D>| {
            let (layout, length) = (&storage.blocks[cells.block], cells.upper[0] - cells.lower[0]);
            rows(cells.lower, cells.upper).any(|row| {
                let row = &field.values()[layout.linear(row)..][..length];
                row.iter().fold(false, |hit, value| hit | values.contains(value))
            })
        };
        let mut hits = self.own_leaves_where(&holds_one);
        hits.extend(
            seeds.filter_map(|c| maps[c.block()].at(std::array::from_fn(|a| c.index(a))).leaf),
        );
        self.choose(hits, margin.div_ceil(TILE))
    }

    /// Chooses the leaves on which `mask` is positive.
    pub(crate) fn restore(&mut self, mask: &CellField<D, f32>) {
        let blocks = &self.tiling.storage.blocks;
        let is_set =
            |cells: &CellBox<D>| mask.values()[blocks[cells.block].linear(cells.lower)] > 0.0;
        self.choose(self.own_leaves_where(&is_set), 0);
    }

    fn own_leaves_where(&self, holds: &(dyn Fn(&CellBox<D>) -> bool + Sync)) -> Vec<u32> {
        let (boxes, first) = (&self.tiling.own_boxes, self.tiling.atlas.own_leaves.start);
        let hit =
            |(number, cells): (usize, &CellBox<D>)| holds(cells).then_some((first + number) as u32);
        match boxes.len() > THREADED && rayon::current_num_threads() > 1 {
            true => {
                boxes.par_iter().enumerate().with_min_len(THREADED / 2).filter_map(hit).collect()
            }
            false => boxes.iter().enumerate().filter_map(hit).collect(),
        }
    }

    /// Chooses the `hits` of all ranks, and so many `rings` of leaves around them.
    fn choose(&mut self, hits: Vec<u32>, rings: usize) -> bool {
        let mut front = self.tiling.team.gather(hits, Audience::All).concat();
        let (mut chosen, neighbours) =
            (vec![false; self.is_chosen.len()], self.tiling.neighbours());
        front.iter().for_each(|&leaf| chosen[leaf as usize] = true);
        for _ in 0..rings {
            let around = front.iter().flat_map(|&leaf| &neighbours[leaf as usize]).copied();
            front = around
                .filter(|&leaf| !std::mem::replace(&mut chosen[leaf as usize], true))
                .collect();
            if front.is_empty() {
                break;
            }
        }
        std::mem::replace(&mut self.is_chosen, chosen) != self.is_chosen
    }

    /// Selects the moves and the seams of the chosen leaves.
    pub(crate) fn select_plans(&mut self) {
        let Self { tiling, is_chosen, .. } = &*self;
        let select = |entry: &Move<D>| {
            let leaf = entry.leaf.map(|leaf| leaf as usize).filter(|&leaf| is_chosen[leaf])?;
            let mut entry = *entry;
            entry.is_isolated = entry.towards == Towards::Finer
                && !tiling.neighbours()[leaf].iter().all(|&n| is_chosen[n as usize]);
            Some(entry)
        };
        let plan = tiling.plans[0].selected(&select);
        let mut is_reached = vec![false; tiling.maps.len()];
        self.own_boxes().for_each(|cells| is_reached[cells.block] = true);
        let arriving = plan.incoming();
        arriving.for_each(|entry| is_reached[entry.target().0] = true);
        let touches =
            |seam: &Seam<D>| seam.leaves.iter().any(|&leaf| is_chosen[leaf]).then_some(*seam);
        (self.seams, self.plan, self.is_reached) =
            (tiling.seams.selected(touches), plan, is_reached);
    }

    fn own_boxes(&self) -> impl Iterator<Item = CellBox<D>> {
        let flags = &self.is_chosen[self.tiling.atlas.own_leaves.clone()];
        self.tiling.own_boxes.iter().zip(flags).filter(|(_, is)| **is).map(|(cells, _)| *cells)
    }

    /// Makes `region` this rank's sites that touch the band, or else those that do not.
    pub(crate) fn cover<L: Location>(&self, region: &mut Region<L, D>, cover: Cover) {
        let touching = cover == Cover::Band;
        let (own, chosen) = (Marks(1), Marks(2));
        let is_chosen = |tile: Seen| tile.leaf.is_some_and(|leaf| self.is_chosen[leaf as usize]);
        self.tiling.cover(
            region,
            &|tile| own.given(tile.role == Role::Own) | chosen.given(is_chosen(tile)),
            &|_, around| around.all.has(own) && around.all.has(chosen) == touching,
        );
    }

    /// Fills the ghosts that stand for chosen leaves.
    pub(crate) fn fill_ghosts<T: Real>(
        &self,
        field: &mut CellField<D, T>,
        depth: usize,
        between: Interpolation,
    ) {
        let values = Transfer::to(&self.tiling.storage, field.values_mut());
        self.plan.run(&self.tiling.team, values, depth, between.into());
    }

    /// Whether one of this rank's chosen leaves lies on `side`.
    pub(crate) fn reaches(&self, side: Side) -> bool {
        let atlas = &*self.tiling.atlas;
        atlas
            .own_leaves
            .clone()
            .any(|leaf| self.is_chosen[leaf] && lies_on(atlas, atlas.leaves[leaf], side))
    }

    /// The faces on `side` of the ghosts that stand for chosen leaves, as far as a site reaches.
    pub(crate) fn ghost_faces_on(&self, side: Side) -> impl Iterator<Item = Face<D>> {
        let arriving = self.plan.incoming();
        arriving.flat_map(move |entry| {
            let (block, mut sites) = entry.target();
            let layout = self.tiling.storage.blocks[block];
            let (cells, [lower, upper]) = (layout.cells().map(|n| n as isize), sites[side.axis]);
            let layer = if side.end == End::Lower { 0 } else { cells[side.axis] };
            let is_on_side = layout.touches(side.axis, side.end) && [lower, upper].contains(&layer);
            sites[side.axis] = [layer, layer + isize::from(is_on_side)];
            let first = sites.map(|[lower, _]| lower.max(-(REACH as isize)));
            let counts = std::array::from_fn(|a| (sites[a][1] - first[a]).max(0) as usize);
            indices([0; D], counts).map(move |steps| {
                let index: [isize; D] = std::array::from_fn(|a| first[a] + steps[a] as isize);
                let start = std::array::from_fn(|a| index[a].clamp(0, cells[a]) as usize);
                let near: Face<D> = Site::row(layout, side.axis, start, 1)(0);
                (0..D).fold(near, |face, a| face.shift(a, index[a] - start[a] as isize))
            })
        })
    }
}
