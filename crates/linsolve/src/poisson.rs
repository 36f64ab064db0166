//! The Poisson equation with a variable coefficient, by multigrid and conjugate gradients.

use std::ops::RangeInclusive;

use tensio_mesh::{
    AtCell, Cell, CellField, Chamber, Face, Ghost, Grid, Interpolation, Largest, Real, Region,
    Side, Solids, Total, kernel,
};

use crate::coefficients::Coefficients;
use crate::conjugate_gradient::{ConjugateGradient, Operator, Preconditioner};
use crate::error::SolveError;
use crate::multigrid::Multigrid;
use crate::network::Network;
use crate::refined_levels::conduct;

const MOST_ITERATIONS: usize = 500;
/// After this many iterations without a solution, the solver goes on in double precision. Chosen: at
/// a contrast of 1000, eight digits take at most 16.
const MOST_SINGLE_ITERATIONS: usize = 50;
/// Single precision holds about seven digits. So after reducing the residual by this much, the
/// iteration restarts from a residual that is taken in double precision.
const SINGLE_REDUCTION: f64 = 1e-5;
const MOST_STARTS: usize = 5;
/// The residual's mean is removed only after this many cycles. That costs two passes over the grid,
/// and most solutions end before rounding matters.
const EARLY_CYCLES: usize = 2;
/// The smoother's passes on the finest levels, and on the coarsest. Chosen: more passes make each
/// cycle dearer, and save iterations.
const PASSES: RangeInclusive<usize> = 2..=4;
/// The residual is divided by its size, or by this if the source and the tolerance are both zero.
const SMALLEST_UNIT: f64 = 1e-150;

/// Solves `-h^2 div(coefficient grad x) = source`, where h is the cell size of level 0.
///
/// `x` is zero on the sides that are named as fixed; through the others, unless periodic, there
/// is no flux. With no fixed side the mean of the source is ignored, and `x` is known up to a
/// constant. The error is of second order, and of first order where the levels of a refined grid meet.
///
/// Nothing passes into [solids](Grid::solids): each flux is taken over its face's aperture. The source
/// is then per volume of the whole cell, and zero in a dry one.
#[derive(Clone, Debug)]
pub struct Poisson<const D: usize> {
    anchored: bool,
    total_weight: f64,
    /// The number and the total weight of each chamber between solids that has no fixed side.
    floating: Vec<(usize, f64)>,
    network: Network<D, false>,
    multigrid: Multigrid<D>,
}

impl<const D: usize> Poisson<D> {
    /// The solver for a coefficient of 1.
    pub fn new(grid: &Grid<D>, is_fixed: impl Fn(Side) -> bool) -> Self {
        let chambers = grid.solids().map_or(&[][..], Solids::chambers).iter().enumerate();
        let floating = chambers
            .filter(|(_, chamber)| !chamber.sides.iter().any(|&side| is_fixed(side)))
            .map(|(number, chamber)| (number, total_weight(grid, &chamber.cells)));
        let mut solver = Self {
            floating: floating.collect(),
            anchored: Side::all(D).any(|side| !grid.is_periodic(side.axis) && is_fixed(side)),
            total_weight: total_weight(grid, grid.cells()),
            network: Network::new(grid, is_fixed),
            multigrid: Multigrid::new(grid, PASSES),
        };
        solver.set_coefficient(grid, kernel!(|_| 1.0));
        solver
    }

    /// Whether a side is fixed.
    pub fn is_anchored(&self) -> bool {
        self.anchored
    }

    /// Sets the coefficient, which is positive and within a few powers of ten of 1.
    pub fn set_coefficient(&mut self, grid: &Grid<D>, coefficient: impl Fn(Face<D>) -> f32 + Sync) {
        let aperture = grid.apertures();
        let area = kernel!(|f| grid.conduction_weight::<f32, _>(f) * aperture.at(f) as f32);
        self.network.set(kernel!(|f| area(f) * coefficient(f)), |_| 0.0);
    }

    /// `h coefficient grad x` at a face, exactly as the equation has it, for a solution `x`. On the coarse
    /// face of a seam it is zero; [match](tensio_mesh::Seams::match_fluxes) that to the fine ones.
    #[inline(always)]
    pub fn flux(&self, grid: &Grid<D>, x: &CellField<D>, f: Face<D>) -> f64 {
        let k = self.network.finest().k[f].wide();
        k * f.scale() * grid.inverse_weight::<f64, _>(f) * (x[f.above()] - x[f.below()])
    }

    /// Improves `x` until the two sides of the equation differ nowhere by more than `tolerance`
    /// over the cell's [scale](tensio_mesh::Site::scale), and returns the number of iterations. The ghosts of `x` belong to the solver: they start
    /// as a new field has them, or as the last solution left them.
    pub fn solve<T: Real>(
        &mut self,
        grid: &Grid<D>,
        x: &mut CellField<D>,
        source: &CellField<D, T>,
        tolerance: f64,
    ) -> Result<usize, SolveError> {
        let (Largest(largest), Total(total)) = grid.cells().reduce(kernel!(|c| {
            (
                Largest(source[c].wide().abs() * c.scale()),
                Total(grid.weight::<f64, _>(c) * source[c].wide()),
            )
        }));
        // Between solids, the cycles remove each chamber's own mean.
        let is_closed = !self.anchored && grid.solids().is_none();
        let mean = if is_closed { total / self.total_weight } else { 0.0 };
        let right_side = kernel!(|c| grid.weight::<f64, _>(c) * (source[c].wide() - mean));
        let unit = largest.max(tolerance).max(SMALLEST_UNIT);
        match self.iterate::<f32>(grid, x, right_side, unit, tolerance, MOST_SINGLE_ITERATIONS) {
            // In a pocket whose coefficient is a million times its surroundings', single precision
            // cannot hold both the level of x and its differences.
            Err(SolveError::Stalled { iterations, .. }) => Ok(iterations
                + self.iterate::<f64>(grid, x, right_side, unit, tolerance, MOST_ITERATIONS)?),
            outcome => outcome,
        }
    }

    /// Conjugate gradients in the precision `T`, on a residual of about the size `unit`.
    fn iterate<T: Real>(
        &mut self,
        grid: &Grid<D>,
        x: &mut CellField<D>,
        right_side: impl Fn(Cell<D>) -> f64 + Sync,
        mut unit: f64,
        tolerance: f64,
        most_iterations: usize,
    ) -> Result<usize, SolveError>
    where
        for<'a> VCycle<'a, D>: Preconditioner<AtCell, D, T>,
    {
        let closed_weight =
            (!self.anchored && grid.solids().is_none()).then_some(self.total_weight);
        let Self { network, multigrid, floating, .. } = self;
        let chambers = grid.solids().map_or(&[][..], Solids::chambers);
        let (level, mut iteration) =
            (network.finest(), ConjugateGradient::new(grid, most_iterations));
        let mut iterations = 0;
        for _ in 0..MOST_STARTS {
            grid.fill_ghosts_across(x, 1, Interpolation::Constant, |_, _| Ghost::Kept);
            let residual = kernel!(|c| right_side(c) - level.apply::<false, f64>(x, c));
            let error = iteration.start(level, kernel!(|c| T::of(residual(c) * unit.recip())));
            let error = unit * iteration.complete_start(level, x, unit).unwrap_or(error);
            let target = tolerance.max(SINGLE_REDUCTION * error);
            let mut cycle =
                VCycle { multigrid, network, closed_weight, chambers, floating, cycles: 0 };
            iterations += iteration.solve_scaled(level, &mut cycle, x, unit, target / unit)?;
            if target == tolerance {
                grid.fill_ghosts_across(x, 1, Interpolation::Constant, |_, _| Ghost::Kept);
                return Ok(iterations);
            }
            unit = target;
        }
        Err(SolveError::Stalled { iterations, excess: unit / tolerance })
    }
}

fn total_weight<const D: usize>(grid: &Grid<D>, cells: &Region<AtCell, D>) -> f64 {
    cells.sum(kernel!(|c| grid.weight(c)))
}

/// The equation times each cell's weight, which makes it symmetric.
impl<const D: usize, T: Real> Operator<AtCell, D, T> for Coefficients<D> {
    fn unknowns(&self) -> &Region<AtCell, D> {
        self.grid.cells()
    }

    fn fill_ghosts(&self, x: &mut CellField<D, T>) {
        self.grid.fill_ghosts_across(x, 1, Interpolation::Constant, |_, _| Ghost::Constant(0.0));
    }

    #[inline(always)]
    fn apply(&self, x: &CellField<D, T>, c: Cell<D>) -> T {
        self.apply::<false, T>(x, c)
    }

    #[inline(always)]
    fn error_scale(&self, c: Cell<D>) -> T {
        self.grid.inverse_weight::<T, _>(c) * T::of(c.scale())
    }

    fn apply_irregular(&self, x: &CellField<D, T>, add: &mut dyn FnMut(Cell<D>, f64)) -> bool {
        conduct(self.grid.seams(), &self.k, x, |c, gained| add(c, -gained));
        self.grid.is_refined()
    }
}

/// One multigrid cycle, as the preconditioner.
struct VCycle<'a, const D: usize> {
    multigrid: &'a mut Multigrid<D>,
    network: &'a Network<D, false>,
    /// The cells' total weight, if no side is fixed.
    closed_weight: Option<f64>,
    chambers: &'a [Chamber<D>],
    floating: &'a [(usize, f64)],
    cycles: usize,
}

impl<const D: usize> VCycle<'_, D> {
    /// In a closed box the equation has a solution only if the residual sums to zero. Rounding gives
    /// it a small mean, and the iteration would diverge once the rest of the residual is as small.
    fn remove_mean<T: Real>(&mut self, residual: &mut CellField<D, T>) {
        self.cycles += 1;
        let (grid, is_late) = (&self.network.finest().grid, self.cycles > EARLY_CYCLES);
        let whole = self.closed_weight.filter(|_| is_late).map(|weight| (grid.cells(), weight));
        let floating = self.floating.iter().filter(|_| is_late || self.cycles == 1);
        let chambers = floating.map(|&(number, weight)| (&self.chambers[number].cells, weight));
        for (cells, total_weight) in chambers.chain(whole) {
            let mean = T::of(cells.sum(kernel!(|c| residual.at(c))) / total_weight);
            cells.update(residual, kernel!(|c, r| r - grid.weight::<T, _>(c) * mean));
        }
    }
}

impl<const D: usize> Preconditioner<AtCell, D, f32> for VCycle<'_, D> {
    const IS_LOCAL: bool = false;

    fn prepare(&mut self, residual: &mut CellField<D, f32>, _: &mut CellField<D, f32>) {
        self.remove_mean(residual);
        self.multigrid.cycle(self.network, residual);
    }

    #[inline(always)]
    fn solution(&self, _: f32, _: f32, c: Cell<D>) -> f32 {
        self.multigrid.solution()[c]
    }
}

impl<const D: usize> Preconditioner<AtCell, D, f64> for VCycle<'_, D> {
    const IS_LOCAL: bool = false;

    fn prepare(&mut self, residual: &mut CellField<D>, _: &mut CellField<D>) {
        self.remove_mean(residual);
        let grid = &self.network.finest().grid;
        let rounded = &mut *grid.scratch_cells();
        grid.cells().fill(rounded, kernel!(|c| residual[c] as f32));
        self.multigrid.cycle(self.network, rounded);
    }

    #[inline(always)]
    fn solution(&self, _: f64, _: f64, c: Cell<D>) -> f64 {
        self.multigrid.solution().at(c)
    }
}
