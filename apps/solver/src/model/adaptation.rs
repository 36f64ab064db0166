//! When a refined grid is reviewed, and what becomes of it.

use std::collections::HashSet;

use tensio_io::{Case, Refinement};
use tensio_mesh::{Archive, Grid, GridError, Levels, Tile};

use super::symptom::Symptom;
use crate::setup::memory::Allowance;
use crate::setup::refinement::{Criteria, Demand, State};
use crate::setup::solids::hidden_surface;

/// The grid is reviewed once the flow may have crossed this many cells,
const TRAVEL: f64 = 2.0;
/// or after this many steps. Both are chosen together with the margins of a [`Demand`].
const MOST_STEPS: f64 = 16.0;
/// A grid that has all that is needed is replaced once this share of its tiles could go. Chosen: a new grid
/// costs a few steps.
const SURPLUS: f64 = 0.1;
/// A tile of the interface takes about this many times the work of one in the bulk.
const INTERFACE_WORK: f64 = 4.0;

/// What a review decides.
pub(crate) struct Verdict<const D: usize> {
    /// The levels that the thickness of the profile is to prepare for.
    pub wanted: Levels<D>,
    pub next: Option<Grid<D>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Adaptation<const D: usize> {
    criteria: Criteria<D>,
    allowance: Allowance,
    /// Cells crossed and steps taken since the last review.
    travel: f64,
    steps: f64,
    /// The cells in use now, their sum over all steps, and the most in any step.
    cells: f64,
    cell_steps: f64,
    peak_cells: f64,
}

impl<const D: usize> Adaptation<D> {
    pub(crate) fn new(case: &Case, refinement: &Refinement, base: &Grid<D>) -> Self {
        Self {
            criteria: Criteria::new(case, refinement, base),
            allowance: Allowance::new(case, base.team()),
            travel: 0.0,
            steps: 0.0,
            cells: 0.0,
            cell_steps: 0.0,
            peak_cells: 0.0,
        }
    }

    /// The tiles that every grid must have.
    pub(crate) fn fixed_tiles(&self) -> &[Tile<D>] {
        &self.criteria.fixed
    }

    /// `steps` have been taken so far.
    pub(crate) fn archive(&mut self, steps: u64, archive: &mut dyn Archive) {
        if !archive.has("refinement.steps") {
            // The run has been uniform, and its first review is due.
            (self.steps, self.cell_steps) = (MOST_STEPS, self.cells * steps as f64);
            return;
        }
        self.criteria.archive(archive);
        archive.number("refinement.travel", &mut self.travel);
        archive.number("refinement.steps", &mut self.steps);
        archive.number("refinement.cell_steps", &mut self.cell_steps);
        archive.number("refinement.peak_cells", &mut self.peak_cells);
    }

    /// Takes note of a new grid.
    pub(crate) fn count(&mut self, grid: &Grid<D>) {
        self.cells = grid.cell_count() as f64;
    }

    /// Takes note of a step in which the flow crossed at most so many cells.
    pub(crate) fn add_step(&mut self, courant: f64) {
        (self.travel, self.steps) = (self.travel + courant, self.steps + 1.0);
        (self.cell_steps, self.peak_cells) =
            (self.cell_steps + self.cells, self.peak_cells.max(self.cells));
    }

    /// The mean number of cells over so many `steps`, and the largest.
    pub(crate) fn cell_counts(&self, steps: u64) -> [f64; 2] {
        if steps == 0 { [self.cells; 2] } else { [self.cell_steps / steps as f64, self.peak_cells] }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.travel >= TRAVEL || self.steps >= MOST_STEPS
    }

    /// Reviews the grid of a state. A failure changes nothing.
    pub(crate) fn review(&mut self, state: State<D>) -> Result<Verdict<D>, Symptom> {
        let (grid, demand) = (state.grid, self.criteria.demand(state)?);
        let (bare, wanted) = (grid.bare_levels(), demand.wanted(grid.bare_levels()));
        let present = grid.levels().unwrap_or(&bare);
        let next = demand.attainable(wanted.clone(), present);
        let is_better = !present.includes(&demand.needed(bare.clone()))
            || next.finest() < present.finest()
            || (next.covered_count() as f64) < (1.0 - SURPLUS) * present.covered_count() as f64;
        let next = (is_better && next != *present)
            .then(|| self.grid_for(grid, next, &demand))
            .transpose()?;
        (self.travel, self.steps) = (0.0, 0.0);
        self.criteria.remember(&demand, state.time);
        Ok(Verdict { wanted, next })
    }

    /// A finer grid on which to start again, if the first state needs one.
    pub(crate) fn finer_start(
        &self,
        base: &Grid<D>,
        state: State<D>,
    ) -> Result<Option<Grid<D>>, Symptom> {
        let (bare, demand) = (base.bare_levels(), self.criteria.demand(state)?);
        let present = state.grid.levels().unwrap_or(&bare);
        let is_enough = present.includes(&demand.needed(bare.clone()));
        (!is_enough)
            .then(|| self.grid_for(state.grid, demand.wanted(present.clone()), &demand))
            .transpose()
    }

    /// The domain of `grid` with these `levels`, if that fits in the memory.
    pub(crate) fn grid_for(
        &self,
        grid: &Grid<D>,
        levels: Levels<D>,
        demand: &Demand<D>,
    ) -> Result<Grid<D>, Symptom> {
        let busy: HashSet<Tile<D>> =
            demand.profile.iter().filter(|_| grid.team().size() > 1).copied().collect();
        let work = |tile: Tile<D>| {
            let is_busy = tile.level >= demand.interface_level
                && busy.contains(&tile.ancestor(demand.interface_level));
            if is_busy && !levels.is_covered(tile) { INTERFACE_WORK } else { 1.0 }
        };
        let blocks = grid.blocks_for(&levels, &work);
        self.allowance.admit(grid.team(), &blocks).map_err(Symptom::Memory)?;
        match grid.refined(levels, &blocks) {
            Err(GridError::Solids) => Err(hidden_surface().into()),
            refined => Ok(refined.expect("nested levels fit their own blocks")),
        }
    }
}
