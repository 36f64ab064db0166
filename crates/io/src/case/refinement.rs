//! Finer cells where the interface and the flow need them.

use serde::{Deserialize, Serialize};

use super::formula::Formula;

/// How the grid is refined. Level 0 is `domain.cells`, and each further level halves the cell.
///
/// A field that is `None` has its default; the method of the same name gives the value in use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Refinement {
    /// The finest level; with 0 the grid is uniform.
    pub levels: usize,
    /// The level that the whole interface has, at the least.
    pub interface_level: Option<usize>,
    /// The largest second difference of the velocity over a cell, as a share of the flow's speed,
    /// above which the bulk is refined, up to the interface's level.
    pub tolerance: Option<f64>,
    /// Levels beyond the interface's go where its least radius of curvature, or the thickness of a
    /// film or a gap, has fewer cells than this.
    pub cells_per_radius: Option<f64>,
    /// The level that the grid has at the least, by position and time. It is rounded down, and
    /// capped at `levels`.
    pub least_level: Option<Formula>,
}

impl Refinement {
    /// The most levels that a case may have.
    pub const MAX_LEVELS: usize = 16;
    /// The cells along each axis of a tile, which is the unit of refinement.
    pub const TILE: usize = 4;

    const DEFAULT_TOLERANCE: f64 = 0.002;
    const DEFAULT_CELLS_PER_RADIUS: f64 = 12.0;

    /// The level that the whole interface has, at the least: by default `levels`.
    pub fn interface_level(&self) -> usize {
        self.interface_level.unwrap_or(self.levels)
    }

    /// The second difference of the velocity, over the flow's speed, above which the bulk is refined.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(Self::DEFAULT_TOLERANCE)
    }

    /// The cells per radius of curvature, or per thickness, below which the interface is refined.
    pub fn cells_per_radius(&self) -> f64 {
        self.cells_per_radius.unwrap_or(Self::DEFAULT_CELLS_PER_RADIUS)
    }

    /// States the defaults, so that a run's `case.ron` means the same if they change. The
    /// interface's level stays unset, so that it follows a change of `levels`.
    pub(super) fn fill_in(&mut self) {
        self.tolerance = Some(self.tolerance());
        self.cells_per_radius = Some(self.cells_per_radius());
    }
}

/// The side of a cell at `level`, on a grid whose level 0 has cells of side `coarsest`.
pub(crate) fn cell_size_at(level: usize, coarsest: f64) -> f64 {
    libm::scalbn(coarsest, -i32::try_from(level).unwrap_or(i32::MAX))
}
