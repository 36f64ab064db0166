//! How a domain is cut into one block per rank.

use std::ops::Range;

use crate::boundary::Side;
use crate::end::End;
use crate::layout::{PADDING, indices};
use crate::team::Team;

/// Cells along each edge of a tile, the unit of which bands and blocks are made.
/// The last tile of an axis also takes the cells left over.
pub(crate) const TILE: usize = 4;

/// The blocks form a grid of their own, numbered with the first axis fastest.
#[derive(Clone, Debug)]
pub(crate) struct Partition<const D: usize> {
    pub team: Team,
    /// Per axis, the first cell of each block, then the number of cells.
    cuts: [Vec<usize>; D],
    /// Which block along each axis is this rank's.
    place: [usize; D],
}

impl<const D: usize> Partition<D> {
    pub(crate) fn whole(cells: [usize; D]) -> Self {
        Self { team: Team::default(), cuts: cells.map(|count| vec![0, count]), place: [0; D] }
    }

    /// One box of a domain, for this rank alone. Nothing fills the ghosts between it and the rest.
    pub(crate) fn around(domain: [usize; D], offset: [usize; D], cells: [usize; D]) -> Self {
        let cuts = std::array::from_fn(|axis| {
            let mut cuts = vec![0, offset[axis], offset[axis] + cells[axis], domain[axis]];
            cuts.dedup();
            cuts
        });
        Self { team: Team::default(), cuts, place: offset.map(|first| usize::from(first > 0)) }
    }

    /// The split whose largest block, with its ghosts, is smallest. Blocks hold whole tiles, so
    /// the band does not depend on the split. `None` if there are too many ranks for that.
    pub(crate) fn among(team: Team, cells: [usize; D]) -> Option<Self> {
        let tiles = cells.map(|count| (count / TILE).max(1));
        let cut = |parts: [usize; D]| -> [Vec<usize>; D] {
            std::array::from_fn(|axis| {
                let starts =
                    (0..parts[axis]).map(|part| (part * tiles[axis]).div_ceil(parts[axis]));
                starts.map(|tile| TILE * tile).chain([cells[axis]]).collect()
            })
        };
        let largest_block = |cuts: &[Vec<usize>; D]| -> f64 {
            let widest = |cuts: &Vec<usize>| widths(cuts).max().unwrap_or(0) + 2 * PADDING;
            cuts.iter().map(|cuts| widest(cuts) as f64).product()
        };
        let size = team.size();
        let divisors: Vec<usize> = (1..=size).filter(|&parts| size.is_multiple_of(parts)).collect();
        // Among equally good splits `max_by` takes the last one. That cuts the last axes, which keeps
        // the rows long for the vectorised loops.
        let cuts = indices([0; D], [divisors.len(); D])
            .map(|choice| choice.map(|number| divisors[number]))
            .filter(|parts| parts.iter().product::<usize>() == size)
            .filter(|parts| (0..D).all(|axis| parts[axis] <= tiles[axis]))
            .map(cut)
            .max_by(|a, b| largest_block(b).total_cmp(&largest_block(a)))?;
        let mut partition = Self { team, cuts, place: [0; D] };
        partition.place = partition.places().nth(partition.team.rank())?;
        Some(partition)
    }

    fn parts(&self) -> [usize; D] {
        self.cuts.each_ref().map(|cuts| cuts.len() - 1)
    }

    fn places(&self) -> impl Iterator<Item = [usize; D]> + use<D> {
        indices([0; D], self.parts())
    }

    fn block_at(&self, place: [usize; D]) -> [Range<usize>; D] {
        std::array::from_fn(|axis| self.cuts[axis][place[axis]]..self.cuts[axis][place[axis] + 1])
    }

    /// The cells of this rank's block.
    pub(crate) fn block(&self) -> [Range<usize>; D] {
        self.block_at(self.place)
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = [Range<usize>; D]> {
        self.places().map(|place| self.block_at(place))
    }

    pub(crate) fn domain(&self) -> [usize; D] {
        self.cuts.each_ref().map(|cuts| cuts[cuts.len() - 1])
    }

    pub(crate) fn narrowest(&self) -> usize {
        let split = self.cuts.iter().filter(|cuts| cuts.len() > 2);
        split.flat_map(|cuts| widths(cuts)).min().unwrap_or(usize::MAX)
    }

    pub(crate) fn is_split(&self, axis: usize) -> bool {
        self.cuts[axis].len() > 2
    }

    /// The same blocks, in which cell number `i` has become number `renumber(i)`.
    pub(crate) fn renumbered(&self, renumber: impl Fn(usize) -> usize) -> Self {
        let cuts = self.cuts.each_ref().map(|cuts| cuts.iter().map(|&cut| renumber(cut)).collect());
        Self { cuts, ..self.clone() }
    }

    /// Whether this rank's block is the last towards `side`.
    pub(crate) fn is_outermost(&self, side: Side) -> bool {
        let last = self.parts()[side.axis] - 1;
        self.place[side.axis] == if side.end == End::Lower { 0 } else { last }
    }

    /// The rank of the next block towards `side`, as if the axis were periodic.
    pub(crate) fn beyond(&self, side: Side) -> usize {
        let (parts, mut place) = (self.parts(), self.place);
        let step = if side.end == End::Lower { parts[side.axis] - 1 } else { 1 };
        place[side.axis] = (place[side.axis] + step) % parts[side.axis];
        (0..D).rev().fold(0, |rank, axis| rank * parts[axis] + place[axis])
    }
}

fn widths(cuts: &[usize]) -> impl Iterator<Item = usize> {
    cuts.windows(2).map(|pair| pair[1] - pair[0])
}
