//! Finding the apertures and volumes that solids leave.

use super::sections::{self, moved};
use super::survey::WALL_RANGE;
use crate::boundary::Side;
use crate::field::{CellField, FaceField};
use crate::ghosts::Ghost;
use crate::grid::Grid;
use crate::layout::REACH;
use crate::refined::interpolation::Interpolation;
use crate::site::{Cell, Face};

/// A share this close to 0 or 1 is rounded to it. So a wall on a line of the grid leaves no slivers.
const SLIVER: f64 = 1e-3;
/// A wall can touch only cells whose centres lie within this many cells of it.
const TOUCHING: f64 = 1.0;
/// Depths are sampled at least this many cells inside a side, since a shape may end on it.
const INSIDE_SIDES: f64 = 2e-3;
/// A body is identified this many cells under its surface.
const PROBING_DEPTH: f64 = 0.25;

/// How deep a point lies in the solids, which is negative in the fluid, and the number of the body in which
/// it lies deepest.
pub(super) type Bodies<'a, const D: usize> = &'a dyn Fn([f64; D]) -> (f64, usize);

/// The fields from which all others follow.
pub(super) struct Cuts<const D: usize> {
    pub distance: CellField<D, f32>,
    pub volume: CellField<D, f32>,
    pub aperture: FaceField<D, f32>,
    pub body: CellField<D, f32>,
    pub chamber: CellField<D, f32>,
}

fn rounded(share: f64) -> f32 {
    if (share - share.round()).abs() < SLIVER { share.round().abs() as f32 } else { share as f32 }
}

impl<const D: usize> Cuts<D> {
    pub(super) fn blank(grid: &Grid<D>) -> Self {
        let [distance, volume, body, chamber] = std::array::from_fn(|_| CellField::new(grid));
        Self { distance, volume, aperture: FaceField::new(grid), body, chamber }
    }

    /// Without chambers. `inside` is the signed distance into the solids.
    pub(super) fn new(grid: &Grid<D>, bodies: Bodies<D>, inside: &CellField<D>) -> Self {
        let (mut cuts, h) = (Self::blank(grid), grid.finest_spacing());
        let bodies = |point: [f64; D]| bodies(within(grid, point));
        let depth = |point: [f64; D]| bodies(point).0;
        for c in grid.cells().sites() {
            cuts.distance[c] = (-inside[c] / h).clamp(-WALL_RANGE, WALL_RANGE) as f32;
        }
        cuts.fill_ghosts(grid);
        let Self { distance, volume, aperture, body, .. } = &mut cuts;
        let is_touched = |c: Cell<D>| distance.at(c).abs() < TOUCHING;
        for f in grid.faces().sites() {
            aperture[f] = match is_touched(f.below()) || is_touched(f.above()) {
                true => rounded(sections::face(&depth, grid.position(f), f.axis(), h)),
                false => f32::from(distance[f.above()] + distance[f.below()] > 0.0),
            };
        }
        for c in grid.cells().sites() {
            let apertures =
                std::array::from_fn(|a| [c.lower(a), c.upper(a)].map(|f| aperture.at(f)));
            volume[c] = match is_touched(c) {
                true => rounded(sections::cell(&depth, grid.position(c), h, apertures)),
                false => f32::from(distance[c] > 0.0),
            };
            if distance.at(c).abs() < WALL_RANGE {
                let way = -0.5 * (distance.at(c) + PROBING_DEPTH).max(0.0) * h;
                let under = (0..D).fold(grid.position(c), |point, a| {
                    moved(
                        point,
                        a,
                        way * (distance.at(c.shift(a, 1)) - distance.at(c.shift(a, -1))),
                    )
                });
                body[c] = bodies(under).1 as f32;
            }
        }
        cuts.close_dry_cells(grid);
        cuts
    }

    /// Closes the faces of cells without volume, and empties the cells without an open face.
    fn close_dry_cells(&mut self, grid: &Grid<D>) {
        self.fill_ghosts(grid);
        let Self { volume, aperture, .. } = self;
        let is_closed = |f: &Face<D>| volume[f.below()].min(volume[f.above()]) == 0.0;
        grid.faces().sites().filter(is_closed).for_each(|f| aperture[f] = 0.0);
        self.fill_ghosts(grid);
        let Self { distance, volume, aperture, .. } = self;
        for c in grid.cells().sites() {
            if (0..D).all(|a| aperture[c.lower(a)] + aperture[c.upper(a)] == 0.0) {
                (volume[c], distance[c]) = (0.0, distance[c].min(0.0));
            }
        }
        self.fill_ghosts(grid);
    }

    pub(super) fn fill_ghosts(&mut self, grid: &Grid<D>) {
        let between = Interpolation::Constant;
        grid.fill_ghosts_across(&mut self.distance, REACH, between, |side, _| {
            if grid.boundary(side).is_mirror() { Ghost::Even } else { Ghost::Linear }
        });
        grid.fill_ghosts_across(&mut self.aperture, REACH, between, |_, _| Ghost::Even);
        for field in [&mut self.volume, &mut self.body, &mut self.chamber] {
            grid.mirror_across(field, REACH, between);
        }
    }
}

/// `point`, wrapped and kept off the sides.
fn within<const D: usize>(grid: &Grid<D>, point: [f64; D]) -> [f64; D] {
    let (point, margin) = (grid.wrap(point), INSIDE_SIDES * grid.finest_spacing());
    std::array::from_fn(|axis| {
        let [lower, upper] = Side::pair(axis).map(|side| grid.side_position(side));
        point[axis].clamp(lower + margin, upper - margin)
    })
}
