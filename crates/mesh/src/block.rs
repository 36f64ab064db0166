//! A grid as one block of a domain that several ranks share.

use std::ops::Range;

use crate::boundary::Side;
use crate::cell_box::CellBox;
use crate::grid::{Grid, GridError};
use crate::kernel;
use crate::layout::{Layout, indices};
use crate::partition::Partition;
use crate::site::{Face, Site};
use crate::team::Team;

impl<const D: usize> Grid<D> {
    /// This rank's block of the domain.
    ///
    /// From then on every rank must make the same calls to fill ghosts and to reduce, in the same
    /// order. Those calls do all the communication.
    pub fn split(&self, team: &Team) -> Result<Self, GridError> {
        let partition = Partition::among(team.clone(), self.domain_counts());
        Ok(self.with_partition(1, partition.ok_or(GridError::Ranks(team.size()))?))
    }

    /// The whole domain, for this rank alone.
    #[must_use]
    pub fn unsplit(&self) -> Self {
        self.with_partition(1, Partition::whole(self.domain_counts()))
    }

    /// The ranks that share the domain.
    pub fn team(&self) -> &Team {
        &self.partition().team
    }

    /// The cells of each rank's block.
    pub fn blocks(&self) -> impl Iterator<Item = [Range<usize>; D]> {
        self.partition().blocks()
    }

    /// The fewest cells that any block has along an axis that is split.
    pub fn narrowest_block(&self) -> usize {
        self.partition().narrowest()
    }

    /// Whether neither another rank nor a periodic image lies beyond this side of a block.
    pub fn ends_at(&self, side: Side) -> bool {
        !self.is_periodic(side.axis)
            && self.storage().blocks.iter().any(|block| block.touches(side.axis, side.end))
    }

    /// This rank's faces on a side of the domain that is not periodic.
    #[inline(always)]
    pub fn faces_on(&self, side: Side) -> impl Iterator<Item = Face<D>> {
        let (whole, tiles) = match self.tiling() {
            Some(tiling) => (None, tiling.boxes_on(side)),
            None => {
                let cells = CellBox { block: 0, lower: [0; D], upper: self.counts() };
                (self.ends_at(side).then(|| cells.faces_on(side)), &[][..])
            }
        };
        whole.into_iter().chain(tiles.iter().copied()).flat_map(kernel!(move |faces: CellBox<
            D,
        >| {
            let layout = self.storage().blocks[faces.block];
            indices(faces.lower, faces.upper)
                .map(kernel!(move |index| Site::row(layout, side.axis, index, 1)(0)))
        }))
    }

    /// Whether `point` lies in this rank's cells. A point beyond a side is wrapped, or else moved onto
    /// the side, so exactly one rank owns any point.
    pub fn owns(&self, point: [f64; D]) -> bool {
        if let Some(tiling) = self.tiling() {
            return tiling.atlas.is_own(tiling.atlas.levels.leaf_at(self.cells_from_corner(point)));
        }
        let (point, domain, block) =
            (self.wrap(point), self.domain_counts(), self.partition().block());
        (0..D).all(|axis| {
            let cell = ((point[axis] - self.lower()[axis]) / self.spacing()) as usize;
            block[axis].contains(&cell.min(domain[axis] - 1))
        })
    }

    /// How many cells of level 0 `point` lies beyond the domain's corner, once it is wrapped.
    pub(crate) fn cells_from_corner(&self, point: [f64; D]) -> [f64; D] {
        let point = self.wrap(point);
        std::array::from_fn(|axis| (point[axis] - self.lower()[axis]) / self.spacing())
    }

    /// `value(point)` as the rank that [owns](Grid::owns) the point computes it, on every rank.
    pub fn ask_owner(&self, point: [f64; D], value: impl FnOnce([f64; D]) -> f64) -> f64 {
        self.team().total(if self.owns(point) { value(point) } else { 0.0 })
    }

    /// How many cells `point` lies beyond the block's lower corner, along each axis. Of its
    /// periodic images, the one nearest to the block counts.
    pub fn cells_to(&self, point: [f64; D]) -> [f64; D] {
        self.cells_into(&self.layout(), point)
    }

    pub(crate) fn cells_into(&self, block: &Layout<D>, point: [f64; D]) -> [f64; D] {
        let (lower, offset) = (self.lower(), block.offset.map(|i| i as f64));
        let h = self.spacing() * block.addressing().scale;
        let middle =
            std::array::from_fn(|a| lower[a] + (offset[a] + 0.5 * block.cells()[a] as f64) * h);
        let point = self.nearest_image(point, middle);
        std::array::from_fn(|axis| (point[axis] - lower[axis]) / h - offset[axis])
    }
}
