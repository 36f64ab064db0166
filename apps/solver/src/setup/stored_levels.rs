//! A refined grid in a checkpoint.

use tensio_io::{Checkpoint, CheckpointError, RefinedLayout, StoredPatch};
use tensio_mesh::{Block, Grid, GridError, Levels, PADDING, Tile, Values, indices};

use super::stored::{first, stored, three};

/// How a checkpoint describes `grid`, if that is refined.
pub(crate) fn layout<const D: usize>(grid: &Grid<D>) -> Option<RefinedLayout> {
    let levels = grid.levels()?;
    let covered = |level: usize| {
        levels.covered(level).iter().map(|tile| three(tile.index).map(|i| i as u32)).collect()
    };
    let patch = |Block { rank, level, offset, cells }: Block<D>| StoredPatch {
        rank,
        level,
        offset: three(offset),
        cells: three(cells),
    };
    let patches = grid.stored_blocks().into_iter().map(patch).collect();
    Some(RefinedLayout::new((0..levels.finest()).map(covered).collect(), patches))
}

fn blocks<const D: usize>(layout: &RefinedLayout) -> Vec<Block<D>> {
    let block = |&StoredPatch { rank, level, offset, cells }: &StoredPatch| Block {
        rank,
        level,
        offset: first(offset),
        cells: first(cells),
    };
    layout.patches.iter().map(block).collect()
}

/// The grid of a checkpoint, on the domain of `base`. It has the same blocks if the ranks are as many. Without a
/// `layout` the run has been uniform so far, and the grid is level 0 alone.
pub(crate) fn grid<const D: usize>(
    base: &Grid<D>,
    layout: Option<&RefinedLayout>,
) -> Result<Grid<D>, GridError> {
    let mut levels = base.bare_levels();
    for (level, covered) in layout.iter().flat_map(|layout| &layout.covered).enumerate() {
        covered.iter().for_each(|index| {
            levels.cover(Tile { level, index: first(index.map(|i| i as usize)) })
        });
    }
    let stored = layout.map_or(Vec::new(), blocks);
    let ranks = stored.iter().filter(|block| block.level == 0).count();
    let blocks =
        if ranks == base.team().size() { stored } else { base.blocks_for(&levels, &|_| 1.0) };
    base.refined(levels, &blocks)
}

/// Consecutive values that pass from a stored rank's array to this rank's.
#[derive(Clone, Copy)]
struct Run {
    from: usize,
    to: usize,
    length: usize,
}

/// How this rank's arrays are put together from the stored ones.
pub(crate) struct Assembly(Source);

enum Source {
    /// They are this rank's, as they are.
    Whole(usize),
    /// Per stored rank, what each [pass](margins) takes.
    Pieces(Vec<[Vec<Run>; PASSES]>),
}

const PASSES: usize = 3;

/// For each pass, how far the boxes that it takes reach beyond a leaf, along each axis. A later pass has the last word:
/// first come all its ghosts, then those straight beside it, then the leaf. The faces on a leaf's upper side are stored
/// beside it, and another rank's ghosts hold them only in a corner, which may be stale.
fn margins<const D: usize>() -> [Vec<[usize; D]>; PASSES] {
    let along = |axis: usize| std::array::from_fn(|a| if a == axis { PADDING } else { 0 });
    [vec![[PADDING; D]], (0..D).map(along).collect(), vec![[0; D]]]
}

/// A block, and where it begins in its rank's arrays.
fn placed<const D: usize>(blocks: Vec<Block<D>>) -> Vec<(Block<D>, usize)> {
    let mut ends = vec![0; blocks.iter().map(|block| block.rank + 1).max().unwrap_or(0)];
    let place = |block: Block<D>| {
        let size: usize = block.cells.iter().map(|count| count + 2 * PADDING).product();
        ends[block.rank] += size;
        (block, ends[block.rank] - size)
    };
    blocks.into_iter().map(place).collect()
}

impl Assembly {
    pub(crate) fn new<const D: usize>(
        grid: &Grid<D>,
        levels: &Levels<D>,
        layout: &RefinedLayout,
    ) -> Self {
        let (rank, stored) = (grid.team().rank(), blocks(layout));
        if stored == grid.stored_blocks() {
            return Self(Source::Whole(rank));
        }
        let (stored, mut own) = (placed(stored), placed(grid.stored_blocks()));
        own.retain(|(block, _)| block.rank == rank);
        let mut pieces: Vec<[Vec<Run>; PASSES]> = Vec::new();
        let boxes: Vec<(usize, [usize; D])> = (0..)
            .zip(margins())
            .flat_map(|(pass, margins)| margins.into_iter().map(move |margin| (pass, margin)))
            .collect();
        for &source @ (block, _) in &stored {
            pieces.resize_with(pieces.len().max(block.rank + 1), Default::default);
            for leaf in block.tiles().filter(|&tile| levels.has(tile) && !levels.is_covered(tile)) {
                for &(pass, margin) in &boxes {
                    // Indices count from the first ghost of the domain.
                    let (first, cells) = (leaf.first_cell(), levels.cells_of(leaf));
                    let lower = std::array::from_fn(|a| first[a] + PADDING - margin[a]);
                    let upper = std::array::from_fn(|a| first[a] + cells[a] + PADDING + margin[a]);
                    for &target in own.iter().filter(|(target, _)| target.level == block.level) {
                        add_runs(&mut pieces[block.rank][pass], source, target, lower, upper);
                    }
                }
            }
        }
        Self(Source::Pieces(pieces))
    }

    pub(crate) fn read(
        &self,
        checkpoint: &mut Checkpoint,
        name: &str,
        values: Values<'_>,
    ) -> Result<(), CheckpointError> {
        match (&self.0, values) {
            (Source::Whole(rank), values) => checkpoint.read_rank(name, *rank, stored(values)),
            (Source::Pieces(pieces), Values::Single(values)) => {
                assemble(checkpoint, pieces, values, |file, rank, all| {
                    file.read_rank(name, rank, tensio_io::Values::Single(all))
                })
            }
            (Source::Pieces(pieces), Values::Double(values)) => {
                assemble(checkpoint, pieces, values, |file, rank, all| {
                    file.read_rank(name, rank, tensio_io::Values::Double(all))
                })
            }
        }
    }
}

/// Adds the rows of the box `lower..upper` that the `target` block stores.
fn add_runs<const D: usize>(
    runs: &mut Vec<Run>,
    source: (Block<D>, usize),
    target: (Block<D>, usize),
    mut lower: [usize; D],
    mut upper: [usize; D],
) {
    let Block { offset, cells, .. } = target.0;
    for axis in 0..D {
        lower[axis] = lower[axis].max(offset[axis]);
        upper[axis] = upper[axis].min(offset[axis] + cells[axis] + 2 * PADDING);
    }
    let length = upper[0].saturating_sub(lower[0]);
    upper[0] = upper[0].min(lower[0] + 1);
    for row in indices(lower, upper) {
        let [from, to] = [source, target].map(|(block, first)| {
            let along = |place: usize, a: usize| {
                place * (block.cells[a] + 2 * PADDING) + row[a] - block.offset[a]
            };
            first + (0..D).rev().fold(0, along)
        });
        runs.push(Run { from, to, length });
    }
}

fn assemble<T: Copy + Default>(
    checkpoint: &mut Checkpoint,
    pieces: &[[Vec<Run>; PASSES]],
    values: &mut [T],
    read: impl Fn(&mut Checkpoint, usize, &mut [T]) -> Result<(), CheckpointError>,
) -> Result<(), CheckpointError> {
    for pass in 0..PASSES {
        for (rank, runs) in pieces.iter().enumerate().filter(|(_, runs)| !runs[pass].is_empty()) {
            let mut all = vec![T::default(); checkpoint.rank_length(rank)?];
            read(checkpoint, rank, &mut all)?;
            for &Run { from, to, length } in &runs[pass] {
                values[to..to + length].copy_from_slice(&all[from..from + length]);
            }
        }
    }
    Ok(())
}
