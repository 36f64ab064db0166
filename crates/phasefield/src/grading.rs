//! How the thickness of the interface follows the size of the cells.
//!
//! The profile is a fixed number of cells thick, so each level beyond the interface's own halves eps. But
//! phi and c must be continuous where two levels meet. So eps does not jump there: it tapers, over the
//! first [`TAPER`] cells of the finer level. It also changes gradually in time. A regridding leaves it as it
//! is, and a level is removed only once the profile on it is wide enough for the coarser one.

use tensio_mesh::{
    Archive, Cell, CellField, Edge, Face, Factor, Grid, Interpolation, Largest, Levels, REACH,
    Regridding, Tile, kernel,
};

use crate::local_thickness::LocalThickness;
use crate::profile::Thickness;

/// eps halves over this many cells of the finer level. Chosen: a longer taper strains less a profile that
/// flows through it, and costs more cells.
pub const TAPER: usize = 12;
/// In time eps changes at most at the relaxation speed over this. The profile then lags as little as one
/// that flows through a taper at full speed.
const SLOWNESS: f64 = 25.0;
/// A level may be removed once eps is this share of what the coarser one needs. Chosen.
const WIDE_ENOUGH: f64 = 0.95;

/// The thickness of an interface, from place to place.
#[derive(Clone, Debug)]
pub struct Grading<const D: usize> {
    reference: Thickness,
    /// The level that has the reference thickness. Coarser ones have it too.
    level: usize,
    /// eps over the reference, and its inverse.
    stretch: Factor<D>,
    sharpness: Factor<D>,
    /// The stretch on the level that each cell is to have, if the thickness varies.
    least: Option<CellField<D, f32>>,
    /// Whether the stretch has reached its goal.
    is_settled: bool,
}

impl<const D: usize> Grading<D> {
    /// The same `thickness` everywhere, for an interface on `level` of the grid.
    pub fn uniform(grid: &Grid<D>, thickness: Thickness, level: usize) -> Self {
        let (stretch, sharpness) = (Factor::one(grid), Factor::one(grid));
        Self { reference: thickness, level, stretch, sharpness, least: None, is_settled: true }
    }

    /// `thickness` on `level`, and half as much on each finer one.
    pub fn varying(grid: &Grid<D>, thickness: Thickness, level: usize) -> Self {
        let mut grading = Self::uniform(grid, thickness, level);
        let mut least = CellField::new(grid);
        grid.cells().sites().for_each(|c| least[c] = grading.on_level(grid.level(c)) as f32);
        let mut stretch = CellField::new(grid);
        grid.cells().fill(&mut stretch, kernel!(|c| least.at(c)));
        (grading.stretch, grading.least) = (Factor::varying(stretch), Some(least));
        grading.complete(grid);
        (0..2 * TAPER).for_each(|_| grading.approach_goal(grid, f64::INFINITY));
        grading
    }

    /// The thickness where the stretch is 1.
    #[inline(always)]
    pub fn reference(&self) -> Thickness {
        self.reference
    }

    /// The level that has that thickness.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The size of the cells on that level.
    pub fn spacing(&self, grid: &Grid<D>) -> f64 {
        grid.spacing() * 0.5f64.powi(self.level as i32)
    }

    /// The stretch on `level`, away from any taper.
    fn on_level(&self, level: usize) -> f64 {
        0.5f64.powi(level.saturating_sub(self.level) as i32)
    }

    /// The thickness on the level of a cell, away from any taper. It depends on the grid alone.
    pub fn nominal(&self, grid: &Grid<D>, c: Cell<D>) -> Thickness {
        self.reference.times(self.on_level(grid.level(c)))
    }

    /// The thickness in a cell.
    #[inline(always)]
    pub fn at(&self, c: Cell<D>) -> LocalThickness {
        let (stretch, sharpness) = (self.stretch.at(c), self.sharpness.at(c));
        LocalThickness { reference: self.reference, stretch, sharpness }
    }

    /// That on a face.
    #[inline(always)]
    pub fn on(&self, f: Face<D>) -> LocalThickness {
        self.between(f.below(), f.above())
    }

    /// That on an edge.
    #[inline(always)]
    pub fn along(&self, e: Edge<D>) -> LocalThickness {
        let [a, b] = e.axes();
        self.between(e.cell().shift(a, -1).shift(b, -1), e.cell())
    }

    #[inline(always)]
    fn between(&self, one: Cell<D>, other: Cell<D>) -> LocalThickness {
        let mean = kernel!(|factor: &Factor<D>| 0.5 * (factor.at(one) + factor.at(other)));
        let (stretch, sharpness) = (mean(&self.stretch), mean(&self.sharpness));
        LocalThickness { reference: self.reference, stretch, sharpness }
    }

    /// Whether the thickness may vary.
    pub fn varies(&self) -> bool {
        self.least.is_some()
    }

    /// The level that a cell is to have, if that is finer than the reference's; otherwise that one.
    pub(crate) fn goal_level(&self, c: Cell<D>) -> usize {
        self.level + self.least.as_ref().map_or(0, |least| -least[c].log2().round() as usize)
    }

    /// Lets the profile thicken wherever the grid is finer than the `wanted` levels.
    pub(crate) fn aim_for(&mut self, grid: &Grid<D>, wanted: &Levels<D>) {
        let Some(mut least) = self.least.take() else { return };
        for (tile, cells) in grid.leaves() {
            let stretch = self.on_level(wanted.leaf_over(tile).level) as f32;
            cells.for_each(|c| least[c] = stretch);
        }
        (self.least, self.is_settled) = (Some(least), false);
    }

    /// This rank's leaves on which the profile is still too thin for the coarser level.
    pub(crate) fn thin_leaves(&self, grid: &Grid<D>) -> Vec<Tile<D>> {
        let thin = grid.leaves().filter(|(tile, _)| tile.level > self.level).filter_map(
            |(tile, mut cells)| {
                let needed = WIDE_ENOUGH * self.on_level(tile.level - 1);
                cells.any(|c| self.stretch.at(c) < needed).then_some(tile)
            },
        );
        thin.collect()
    }

    /// Changes the thickness as fast as a profile that relaxes over this `distance`, a speed times a step,
    /// can follow.
    pub(crate) fn advance(&mut self, grid: &Grid<D>, distance: f64) {
        self.approach_goal(grid, distance / (SLOWNESS * self.reference.epsilon()));
    }

    /// Moves the stretch by at most `most` towards the least that its level and the taper from each
    /// neighbour allow. Repeated, this is a distance transform.
    fn approach_goal(&mut self, grid: &Grid<D>, most: f64) {
        let Self { stretch: old, least: Some(least), is_settled: false, .. } = &*self else {
            return;
        };
        let (mut next, slope) = (grid.scratch_cells(), (1u64 << self.level) as f64 / TAPER as f64);
        let Largest(change) = grid.cells().sweep(
            &mut next,
            kernel!(|c: Cell<D>, _| {
                let fall = slope * c.scale();
                // The largest of a line of three cells, whose middle is `off` axes away from `c`.
                let line = kernel!(|c: Cell<D>, off: usize| {
                    let ends = old.at(c.shift(0, -1)).max(old.at(c.shift(0, 1)));
                    let middle =
                        if off == 0 { 0.0 } else { old.at(c) - fall * (off as f64).sqrt() };
                    middle.max(ends - fall * (off as f64 + 1.0).sqrt())
                });
                let plane = kernel!(|c: Cell<D>, off: usize| {
                    line(c, off)
                        .max(line(c.shift(1, -1), off + 1))
                        .max(line(c.shift(1, 1), off + 1))
                });
                let beside = if D == 3 {
                    plane(c.shift(2, -1), 1).max(plane(c.shift(2, 1), 1))
                } else {
                    0.0
                };
                let goal = least.at(c).max(plane(c, 0)).max(beside);
                let new = goal.min(old.at(c) + most).max(old.at(c) - most);
                (new, Largest((new - old.at(c)).abs()))
            }),
        );
        self.stretch.change(|stretch| std::mem::swap(stretch, &mut next));
        self.complete(grid);
        self.is_settled = change == 0.0 && most > 0.0;
    }

    /// Fills the ghosts of the stretch, and derives the sharpness.
    fn complete(&mut self, grid: &Grid<D>) {
        self.stretch.change(|field| grid.mirror_across(field, REACH, Interpolation::Constant));
        if let Some(stretch) = self.stretch.field() {
            if self.sharpness.field().is_none() {
                self.sharpness = Factor::varying(CellField::new(grid));
            }
            self.sharpness.change(|sharpness| {
                grid.cells().fill(sharpness, kernel!(|c| stretch[c].recip()));
                grid.mirror_across(sharpness, REACH, Interpolation::Constant);
            });
        }
        self.is_settled = false;
    }

    /// Takes the thickness to another grid. Each level is then to stay, until it is [told](Grading::aim_for).
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        let grid = regridding.to();
        self.sharpness = Factor::one(grid);
        if !self.varies() {
            self.stretch = Factor::one(grid);
            return;
        }
        let mut least = CellField::new(grid);
        for (tile, cells) in grid.leaves() {
            let stretch = self.on_level(tile.level) as f32;
            cells.for_each(|c| least[c] = stretch);
        }
        self.stretch.change(|stretch| {
            regridding.carry(stretch, Interpolation::Conservative);
            grid.cells()
                .update(stretch, kernel!(|c, stretch: f64| stretch.max(least.at(c)).min(1.0)));
        });
        self.least = Some(least);
        self.complete(grid);
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.stretch.change(|field| field.archive("profile.stretch", archive));
        self.sharpness.change(|field| field.archive("profile.sharpness", archive));
        if let Some(least) = &mut self.least {
            least.archive("profile.least_stretch", archive);
            self.is_settled = false;
        }
    }
}
