//! A multigrid V-cycle with a red-black Gauss-Seidel smoother, in single precision.
//!
//! The cycle is symmetric, so it can precondition conjugate gradients. On a refined grid each level
//! smooths only its own cells, covered or not, with the coarser leaves held fixed (Brandt 1977).

use std::ops::RangeInclusive;

use tensio_mesh::{Cell, CellField, Colour, Ghost, Grid, Interpolation, kernel};

use crate::coefficients::Coefficients;
use crate::hierarchy::{hierarchy, is_gathered};
use crate::network::Network;
use crate::refined_levels::{RefinedLevels, conduct};
use crate::transfer::{prolong, restrict, take_block};

/// This many of the finest levels take the fewest passes. Chosen: they hold nearly all the cells, so
/// further passes cost most there.
const FINE_LEVELS: usize = 3;

const COLOURS: [Colour; 2] = [Colour::Red, Colour::Black];

/// One level's unknowns.
#[derive(Clone, Debug)]
struct Unknowns<const D: usize> {
    x: CellField<D, f32>,
    scratch: CellField<D, f32>,
}

impl<const D: usize> Unknowns<D> {
    fn new(grid: &Grid<D>) -> Self {
        Self { x: CellField::new(grid), scratch: CellField::new(grid) }
    }

    /// The smoothing before the coarse correction.
    fn presmooth<const SINK: bool>(
        &mut self,
        level: &Coefficients<D>,
        b: &CellField<D, f32>,
        passes: usize,
    ) {
        self.start(level, b);
        (1..2 * passes.max(1)).for_each(|sweep| self.smooth::<SINK>(level, b, COLOURS[sweep % 2]));
    }

    /// That after it, in the reverse order.
    fn postsmooth<const SINK: bool>(
        &mut self,
        level: &Coefficients<D>,
        b: &CellField<D, f32>,
        passes: usize,
    ) {
        (0..2 * passes.max(1))
            .rev()
            .for_each(|sweep| self.smooth::<SINK>(level, b, COLOURS[sweep % 2]));
    }

    /// From other blocks and across periodic sides; beyond the other sides they stay zero.
    fn fill_ghosts(&mut self, grid: &Grid<D>) {
        grid.fill_ghosts(&mut self.x, 1, |_, _| Ghost::Kept);
    }

    /// A red sweep from `x = 0`.
    fn start(&mut self, level: &Coefficients<D>, b: &CellField<D, f32>) {
        let Coefficients { grid, gain, .. } = level;
        let red = kernel!(|c| grid.has_colour::<f32>(c, Colour::Red) * gain[c] * b[c]);
        grid.cells().fill(&mut self.x, red);
    }

    /// `x += gain (b - A x)` on the cells of one colour. Computing both colours and keeping one
    /// vectorises better than striding over one.
    fn smooth<const SINK: bool>(
        &mut self,
        level: &Coefficients<D>,
        b: &CellField<D, f32>,
        colour: Colour,
    ) {
        let Coefficients { grid, gain, .. } = level;
        self.fill_ghosts(grid);
        let Self { x, scratch } = self;
        grid.cells().fill(
            scratch,
            kernel!(|c: Cell<D>| {
                let change = gain[c] * (b[c] - level.apply::<SINK, f32>(x, c));
                x[c] + grid.has_colour::<f32>(c, colour) * change
            }),
        );
        std::mem::swap(x, scratch);
    }

    fn residual<const SINK: bool>(
        &mut self,
        level: &Coefficients<D>,
        b: &CellField<D, f32>,
    ) -> &mut CellField<D, f32> {
        self.fill_ghosts(&level.grid);
        let Self { x, scratch } = self;
        level.grid.cells().fill(scratch, kernel!(|c| b[c] - level.apply::<SINK, f32>(x, c)));
        scratch
    }
}

/// The work space of a V-cycle. It serves any [`Network`] on its grid.
#[derive(Clone, Debug)]
pub struct Multigrid<const D: usize> {
    passes: RangeInclusive<usize>,
    unknowns: Vec<Unknowns<D>>,
    /// The right sides of all levels but the finest.
    sources: Vec<CellField<D, f32>>,
    refined: Option<RefinedUnknowns<D>>,
}

/// The further work space on a refined grid.
#[derive(Clone, Debug)]
struct RefinedUnknowns<const D: usize> {
    /// From level 1 up.
    unknowns: Vec<Unknowns<D>>,
    /// From level 0 up.
    sources: Vec<CellField<D, f32>>,
    /// On the leaves.
    solution: CellField<D, f32>,
}

impl<const D: usize> Multigrid<D> {
    /// The work space for cycles that relax each colour `passes` times on each side of the
    /// coarse correction: the fewest on the finest levels, and one more on each coarser one. That
    /// costs little, and keeps the convergence from slowing as levels are added.
    pub fn new(grid: &Grid<D>, passes: RangeInclusive<usize>) -> Self {
        let refined = grid.is_refined().then(|| RefinedUnknowns {
            unknowns: grid.single_levels().iter().map(Unknowns::new).collect(),
            sources: [grid.base()].iter().chain(grid.single_levels()).map(CellField::new).collect(),
            solution: CellField::new(grid),
        });
        Self {
            passes,
            refined,
            unknowns: hierarchy(grid).map(|grid| Unknowns::new(&grid)).collect(),
            sources: hierarchy(grid).skip(1).map(|grid| CellField::new(&grid)).collect(),
        }
    }

    /// One cycle from zero for the right side `b`.
    pub fn cycle<const SINK: bool>(&mut self, network: &Network<D, SINK>, b: &CellField<D, f32>) {
        let (fewest, most) = (*self.passes.start(), *self.passes.end());
        let passes = |depth: usize| (fewest + (depth + 1).saturating_sub(FINE_LEVELS)).min(most);
        let Self { unknowns, sources, refined, .. } = self;
        let Some((work, levels)) = refined.as_mut().zip(network.refined.as_ref()) else {
            return v_cycle::<D, SINK>(&network.levels, unknowns, sources, b, 0, &passes);
        };
        let base = &network.levels[0].grid;
        work.descend::<SINK>(levels, base, b, fewest);
        v_cycle::<D, SINK>(&network.levels, unknowns, sources, &work.sources[0], 0, &passes);
        work.ascend::<SINK>(levels, base, &unknowns[0].x, fewest);
    }

    /// The result of the last cycle. Beyond a side that is not periodic it is zero.
    #[inline(always)]
    pub fn solution(&self) -> &CellField<D, f32> {
        self.refined.as_ref().map_or(&self.unknowns[0].x, |refined| &refined.solution)
    }
}

impl<const D: usize> RefinedUnknowns<D> {
    /// Smooths each level from the finest to level 1, and leaves the right side of level 0.
    fn descend<const SINK: bool>(
        &mut self,
        RefinedLevels { leaves, levels }: &RefinedLevels<D>,
        base: &Grid<D>,
        b: &CellField<D, f32>,
        passes: usize,
    ) {
        let grid = |level: usize| level.checked_sub(1).map_or(base, |number| &levels[number].grid);
        for (level, source) in self.sources.iter_mut().enumerate() {
            grid(level).take_from(source, &leaves.grid, b);
        }
        for (below, (level, here)) in levels.iter().zip(&mut self.unknowns).enumerate().rev() {
            let [coarse, source, ..] = &mut self.sources[below..] else { break };
            // Beyond the seams the correction is zero so far.
            here.x.set_all(0.0);
            here.scratch.set_all(0.0);
            here.presmooth::<SINK>(level, source, passes);
            let residual = here.residual::<SINK>(level, source);
            level.grid.restrict(residual, grid(below), coarse, Interpolation::Sum);
            let seams = level.grid.seams_with(grid(below));
            conduct(seams, &level.k, &here.x, kernel!(|c, gained| coarse[c] += gained as f32));
        }
    }

    /// Corrects and smooths each level in turn, from the solution `x` on level 0.
    fn ascend<const SINK: bool>(
        &mut self,
        RefinedLevels { leaves, levels }: &RefinedLevels<D>,
        base: &Grid<D>,
        x: &CellField<D, f32>,
        passes: usize,
    ) {
        let (mut below, mut coarse) = (base, x);
        base.give_to(coarse, &leaves.grid, &mut self.solution);
        for ((level, here), source) in levels.iter().zip(&mut self.unknowns).zip(&self.sources[1..])
        {
            level.grid.add_parents(&mut here.x, below, coarse);
            // A sweep swaps the two fields, so both need the values beyond the seams.
            here.scratch.copy_from(&here.x);
            here.postsmooth::<SINK>(level, source, passes);
            level.grid.give_to(&here.x, &leaves.grid, &mut self.solution);
            (below, coarse) = (&level.grid, &here.x);
        }
    }
}

/// Smooths on the first of `levels`, corrects from the others, and smooths again in the reverse order.
/// `depth` counts the coarsenings so far, and `passes(depth)` is the number of passes there.
fn v_cycle<const D: usize, const SINK: bool>(
    levels: &[Coefficients<D>],
    unknowns: &mut [Unknowns<D>],
    sources: &mut [CellField<D, f32>],
    b: &CellField<D, f32>,
    depth: usize,
    passes: &dyn Fn(usize) -> usize,
) {
    let ([level, coarser @ ..], [here, below @ ..]) = (levels, unknowns) else { return };
    let [source, later_sources @ ..] = sources else { return here.start(level, b) };
    if is_gathered(&level.grid, &coarser[0].grid) {
        level.grid.assemble_into(b, &coarser[0].grid, source);
        v_cycle::<D, SINK>(coarser, below, later_sources, source, depth, passes);
        return take_block(&below[0].x, &level.grid, &mut here.x);
    }
    here.presmooth::<SINK>(level, b, passes(depth));
    restrict(&level.grid, here.residual::<SINK>(level, b), &coarser[0].grid, source);
    v_cycle::<D, SINK>(coarser, below, later_sources, source, depth + 1, passes);
    prolong(&coarser[0].grid, &mut below[0].x, &level.grid, &mut here.x);
    here.postsmooth::<SINK>(level, b, passes(depth));
}
