//! The thickness that an interface should have if it lay at a given place of a refined grid.
//!
//! The profile is a fixed number of cells thick, so each level beyond the interface's own halves eps. But
//! phi and c must be continuous where two levels meet. So eps does not jump there: it tapers, over the
//! first [`TAPER`] cells of the finer level. It also changes gradually in time. A regridding leaves it as it
//! is, and a level is removed only once the profile on it is wide enough for the coarser one.
//!
//! A change of eps moves the level phi = 1/2 by `(pi^2 / 6) kappa` times the change of `eps^2`. A kink in eps
//! would thus be a kink in the interface, so the taper is eased at both ends.

use tensio_mesh::{
    Archive, Cell, CellField, Grid, Interpolation, Largest, Levels, REACH, Regridding, Tile, kernel,
};

/// eps halves over this many cells of the finer level. Chosen: a longer taper strains less a profile that
/// flows through it, and costs more cells.
pub const TAPER: usize = 12;
/// A level may be removed once eps is this share of what the coarser one needs. Chosen.
const WIDE_ENOUGH: f64 = 0.9;

/// Its fields are stretches: eps over that on the reference level.
#[derive(Clone, Debug)]
pub(crate) struct Taper<const D: usize> {
    /// The reference level. Coarser ones have its thickness too.
    level: usize,
    /// The stretch on the level that each cell is to have.
    least: CellField<D, f32>,
    /// It falls linearly from each level to the next.
    linear: CellField<D>,
    /// The same, with level ends, and with ghosts.
    pub eased: CellField<D, f32>,
    /// Whether the stretch has reached its goal.
    is_settled: bool,
}

/// The stretch on `level`, away from any taper.
pub(crate) fn stretch_on(level: usize, reference: usize) -> f64 {
    0.5f64.powi(level.saturating_sub(reference) as i32)
}

/// Rises from 0 to 1 as `t` does, with level ends.
#[inline(always)]
pub(crate) fn smooth_step(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A smooth step from each power of two to the next.
#[inline(always)]
fn ease(stretch: f64) -> f64 {
    let power_of_two = f64::from_bits(stretch.to_bits() & f64::INFINITY.to_bits());
    power_of_two * (1.0 + smooth_step(stretch / power_of_two - 1.0))
}

impl<const D: usize> Taper<D> {
    pub(crate) fn new(grid: &Grid<D>, level: usize) -> Self {
        let [least, eased] = [(); 2].map(|()| CellField::new(grid));
        let mut taper =
            Self { level, least, linear: CellField::new(grid), eased, is_settled: false };
        taper.aim(grid, &|tile| tile.level);
        taper.raise_to_least(grid);
        (0..3 * TAPER).for_each(|_| taper.advance(grid, f64::INFINITY));
        taper
    }

    /// The level that a cell is to have, if that is finer than the reference; otherwise that one.
    pub(crate) fn goal_level(&self, c: Cell<D>) -> usize {
        self.level + -self.least[c].log2().round() as usize
    }

    /// Lets the profile thicken wherever the grid is finer than the `wanted` levels.
    pub(crate) fn aim_for(&mut self, grid: &Grid<D>, wanted: &Levels<D>) {
        self.aim(grid, &|tile| wanted.leaf_over(tile).level);
    }

    fn aim(&mut self, grid: &Grid<D>, goal_level: &dyn Fn(Tile<D>) -> usize) {
        for (tile, cells) in grid.leaves() {
            let stretch = stretch_on(goal_level(tile), self.level) as f32;
            cells.for_each(|c| self.least[c] = stretch);
        }
        self.is_settled = false;
    }

    /// This rank's leaves on which the profile is still too thin for the coarser level.
    pub(crate) fn thin_leaves(&self, grid: &Grid<D>) -> Vec<Tile<D>> {
        let thin = grid.leaves().filter(|(tile, _)| tile.level > self.level).filter_map(
            |(tile, mut cells)| {
                let needed = WIDE_ENOUGH * stretch_on(tile.level - 1, self.level);
                cells.any(|c| self.linear[c] < needed).then_some(tile)
            },
        );
        thin.collect()
    }

    /// Moves the stretch by at most `most` towards the least that its level and the taper from each
    /// neighbour allow. Repeated, this is a distance transform.
    pub(crate) fn advance(&mut self, grid: &Grid<D>, most: f64) {
        if self.is_settled {
            return;
        }
        let Self { linear: old, least, level, .. } = &*self;
        let (mut next, slope) = (grid.scratch_cells(), (1u64 << level) as f64 / TAPER as f64);
        let Largest(change) = grid.cells().sweep(
            &mut next,
            kernel!(|c: Cell<D>, _| {
                let fall = slope * c.scale();
                // The largest of a line of three cells, whose middle is `off` axes away from `c`.
                let line = kernel!(|c: Cell<D>, off: usize| {
                    let ends = old[c.shift(0, -1)].max(old[c.shift(0, 1)]);
                    let middle = if off == 0 { 0.0 } else { old[c] - fall * (off as f64).sqrt() };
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
                let new = goal.min(old[c] + most).max(old[c] - most);
                (new, Largest((new - old[c]).abs()))
            }),
        );
        std::mem::swap(&mut self.linear, &mut next);
        self.complete(grid);
        self.is_settled = change == 0.0 && most > 0.0;
    }

    fn raise_to_least(&mut self, grid: &Grid<D>) {
        let Self { linear, least, .. } = self;
        grid.cells().update(linear, kernel!(|c, stretch: f64| stretch.max(least.at(c)).min(1.0)));
        self.complete(grid);
    }

    /// Fills the ghosts, and eases the taper.
    fn complete(&mut self, grid: &Grid<D>) {
        let Self { linear, eased, .. } = self;
        grid.mirror_across(linear, 1, Interpolation::Constant);
        grid.cells().fill(eased, kernel!(|c| ease(linear[c]) as f32));
        grid.mirror(eased, REACH);
    }

    /// Moves to another grid. Each level is then to stay, until it is [told](Taper::aim_for).
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        let grid = regridding.to();
        [self.least, self.eased] = [(); 2].map(|()| CellField::new(grid));
        self.aim(grid, &|tile| tile.level);
        regridding.carry(&mut self.linear, Interpolation::Conservative);
        self.raise_to_least(grid);
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.least.archive("taper.least", archive);
        self.linear.archive("taper.linear", archive);
        self.eased.archive("taper.eased", archive);
        self.is_settled = false;
    }
}
