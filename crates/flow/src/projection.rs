//! Making a velocity free of divergence.

use tensio_discretization::divergence;
use tensio_linsolve::{Poisson, SolveError};
use tensio_mesh::{
    AtCell, BoundaryKind, CellField, Face, FaceField, Grid, Largest, Scratch, kernel,
};

use crate::boundaries::VelocityBoundaries;
use crate::mixture::Mixture;
use crate::solids::advection::close;

/// A step's projection leaves this share of the divergence that it finds. It and the finest bound
/// were loosened tenfold, to these values, without a change in the results.
const STEP_REDUCTION: f64 = 1e-2;
/// It need not bring `h div u` below this share of the flow's speed.
const STEP_FINEST: f64 = 1e-6;
/// It must bring `h div u` below this share. Chosen: a smaller one costs cycles in fast transients.
const STEP_COARSEST: f64 = 2e-5;
/// The first projection is made once, so it can afford to come close to rounding.
const START_REDUCTION: f64 = 1e-10;
const START_FINEST: f64 = 1e-13;
/// On a refined grid a projection disturbs the fine faces of a seam in proportion to its own size. So a large
/// one is repeated this many times, each of which leaves about a quarter of that.
pub(crate) const SEAM_ROUNDS: usize = 12;

/// How much divergence a projection may leave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// As a share of the largest that it found.
    reduction: f64,
    /// Bounds on `h div u`, which overrule the share.
    finest: f64,
    coarsest: f64,
}

impl Accuracy {
    /// For a field `u` that no earlier step has prepared.
    pub(crate) fn at_start<const D: usize>(grid: &Grid<D>, u: &FaceField<D>) -> Self {
        let speed = grid.faces().largest(kernel!(|f| u[f].abs()));
        Self { reduction: START_REDUCTION, finest: START_FINEST * speed, coarsest: f64::INFINITY }
    }

    /// This accuracy, in one of several rounds that each leave more than a hundredth.
    pub(crate) fn in_round(self) -> Self {
        Self { reduction: STEP_REDUCTION, ..self }
    }

    /// For the predicted velocity of a step, whose scale is `speed`.
    pub(crate) fn in_step(speed: f64) -> Self {
        Self {
            reduction: STEP_REDUCTION,
            finest: STEP_FINEST * speed,
            coarsest: STEP_COARSEST * speed,
        }
    }
}

/// Finds the potential for which `u - h grad(potential) / rho` is free of divergence, with rho over
/// the reference density and h the cell size of level 0.
#[derive(Clone, Debug)]
pub(crate) struct Projection<const D: usize> {
    poisson: Poisson<D>,
    /// The last solution, from which the next solve starts.
    pub potential: CellField<D>,
}

impl<const D: usize> Projection<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        Self {
            poisson: Poisson::new(grid, |side| grid.boundary(side) == BoundaryKind::Open),
            potential: CellField::new(grid),
        }
    }

    /// Whether a side fixes the level of the pressure.
    pub(crate) fn is_anchored(&self) -> bool {
        self.poisson.is_anchored()
    }

    pub(crate) fn set_density(&mut self, grid: &Grid<D>, mixture: &Mixture<D>) {
        self.set_specific_volume(grid, kernel!(|f| mixture.specific_volume(f)));
    }

    pub(crate) fn set_specific_volume(
        &mut self,
        grid: &Grid<D>,
        volume: impl Fn(Face<D>) -> f32 + Sync,
    ) {
        self.poisson.set_coefficient(grid, volume);
    }

    /// Imposes the `boundaries` on a field that no earlier step has prepared, and projects it.
    pub(crate) fn apply_at_start(
        &mut self,
        grid: &Grid<D>,
        boundaries: &VelocityBoundaries<D>,
        u: &mut FaceField<D>,
    ) -> Result<(), SolveError> {
        close(grid, u);
        for round in 0..if grid.is_refined() { SEAM_ROUNDS / 3 } else { 1 } {
            if round > 0 {
                self.potential.set_all(0.0);
            }
            boundaries.complete(grid, u, 0);
            self.apply(grid, u, Accuracy::at_start(grid, u))?;
        }
        Ok(())
    }

    /// `u` must hold its values on the sides. Returns the number of iterations, and `-h div u` as it
    /// was before.
    pub(crate) fn apply<'a>(
        &mut self,
        grid: &'a Grid<D>,
        u: &mut FaceField<D>,
        accuracy: Accuracy,
    ) -> Result<(usize, Scratch<'a, AtCell, D, f32>), SolveError> {
        let (Self { poisson, potential }, mut compression) = (self, grid.scratch());
        let largest = grid.cells().sweep(
            &mut compression,
            kernel!(|c, _| {
                let compression = -grid.spacing() * divergence(grid, c, kernel!(|f| u[f]));
                (compression as f32, Largest(compression.abs() * c.scale()))
            }),
        );
        let tolerance =
            (accuracy.reduction * largest.0).min(accuracy.coarsest).max(accuracy.finest);
        let iterations = poisson.solve(grid, potential, &compression, tolerance)?;
        grid.faces().update(u, kernel!(|f, u| u - poisson.flux(grid, potential, f)));
        grid.seams().match_fluxes(u);
        Ok((iterations, compression))
    }
}
