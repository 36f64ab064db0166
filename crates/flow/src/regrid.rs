//! Taking a flow to another grid.
//!
//! An interpolation takes no account of mass. Where an interface changes its level, the wind beside a drop would
//! enter the water with water's inertia, and wrinkle it. So a new face that holds the heavy fluid is interpolated from
//! that fluid's velocity alone, continued into the light one.

use tensio_linsolve::SolveError;
use tensio_mesh::{
    Face, FaceField, Ghost, Grid, Interpolation, REACH, Regridding, kernel, sum_axes,
};
use tensio_phasefield::Interface;

use crate::boundaries::VelocityBoundaries;
use crate::mass_advection::CONTRAST;
use crate::projection::{Accuracy, Projection};
use crate::solids::advection::close;
use crate::state::FlowState;

/// Each pass continues the heavy fluid by one face. An interpolation reaches this far.
const PASSES: usize = 2;

impl<const D: usize> FlowState<D> {
    /// `interface` has just moved, and the `boundaries` are those of the new grid. Even after an error, every field
    /// is on that grid.
    pub(crate) fn regrid(
        &mut self,
        regridding: &Regridding<D>,
        interface: &Interface<D>,
        boundaries: VelocityBoundaries<D>,
    ) -> Result<(), SolveError> {
        let grid = regridding.to();
        let has_contrast = self.mixture.lightest() * f64::from(CONTRAST) < 1.0;
        // An interface of one thickness keeps its level, so no new face lies on it.
        let lag = (interface.grading().varies() && has_contrast).then(|| {
            lag_behind_heavy_fluid(
                regridding.from(),
                &self.mixture.density,
                &self.momentum.velocity,
            )
        });
        self.boundaries = boundaries;
        self.momentum.regrid(regridding, &self.boundaries);
        self.mixture.regrid(grid, self.boundaries.slip(), interface);
        self.hydrostatic.regrid(grid);
        self.open_sides.regrid(grid, &self.hydrostatic);
        (self.forcing.body_force, self.forcing.acceleration) = (None, None);
        regridding.carry(&mut self.pressure, Interpolation::Conservative);
        let mut potential =
            std::mem::replace(&mut self.projection, Projection::new(grid)).potential;
        regridding.carry(&mut potential, Interpolation::Conservative);
        let outcome = lag.map_or(Ok(()), |lag| self.follow_heavy_fluid(regridding, lag));
        self.projection.potential = potential;
        outcome
    }

    /// Adds to each new face the `lag` of the old ones, by the heavy fluid's share of its mass, and projects the
    /// result. Both time levels change alike, so that the fluid does not seem to accelerate.
    fn follow_heavy_fluid(
        &mut self,
        regridding: &Regridding<D>,
        mut lag: FaceField<D, f32>,
    ) -> Result<(), SolveError> {
        let (grid, Self { mixture, momentum, boundaries, projection, .. }) =
            (regridding.to(), self);
        let mut is_kept = FaceField::<D, f32>::new(regridding.from());
        is_kept.set_all(1.0);
        regridding.carry(&mut is_kept, Interpolation::Zero);
        regridding.carry(&mut lag, Interpolation::Conservative);
        let lightest = mixture.lightest() as f32;
        let heavy_share = kernel!(|f| (1.0 - lightest * mixture.specific_volume(f)).max(0.0));
        grid.faces()
            .update(&mut lag, kernel!(|f, lag: f32| (1.0 - is_kept[f]) * heavy_share(f) * lag));
        if grid.faces().largest(kernel!(|f| lag[f].abs())) == 0.0 {
            return Ok(());
        }

        let (u, changed) = (&mut momentum.velocity, &mut momentum.guess);
        changed.copy_from(u);
        grid.faces().update(changed, kernel!(|f, u| u + lag.at(f)));
        close(grid, changed);
        boundaries.complete(grid, changed, 0);
        let speed = grid.faces().largest(kernel!(|f| u[f].abs()));
        projection.set_density(grid, mixture);
        projection.apply(grid, changed, Accuracy::in_step(speed))?;
        grid.faces()
            .update(&mut momentum.previous, kernel!(|f, previous| previous + changed[f] - u[f]));
        std::mem::swap(u, changed);
        for velocity in [u, &mut momentum.previous] {
            boundaries.apply(grid, velocity, REACH);
        }
        Ok(())
    }
}

/// The velocity of the heavy fluid, continued into the light one, less `u`. A face takes the mean of those
/// neighbours that are over [`CONTRAST`] times denser, by their mass.
fn lag_behind_heavy_fluid<const D: usize>(
    grid: &Grid<D>,
    density: &FaceField<D, f32>,
    u: &FaceField<D>,
) -> FaceField<D, f32> {
    let (mut density, mut lag) = (density.clone(), FaceField::new(grid));
    let (mut next_density, mut next_lag) = (FaceField::new(grid), FaceField::new(grid));
    for _ in 0..PASSES {
        for field in [&mut density, &mut lag] {
            grid.fill_ghosts_across(field, 1, Interpolation::Constant, |_, _| Ghost::Even);
        }
        let continued = kernel!(|f: Face<D>, _, _| {
            let excess = kernel!(|next: Face<D>| (density[next] - CONTRAST * density[f]).max(0.0));
            let pull = kernel!(
                |next: Face<D>| excess(next) * ((u[next] - u[f]) as f32 + lag[next] - lag[f])
            );
            let mass = density[f]
                + sum_axes::<D, f32>(kernel!(|b| excess(f.shift(b, -1)) + excess(f.shift(b, 1))));
            let momentum =
                sum_axes::<D, f32>(kernel!(|b| pull(f.shift(b, -1)) + pull(f.shift(b, 1))));
            (mass, lag[f] + momentum / mass, ())
        });
        grid.faces().sweep_pair(&mut next_density, &mut next_lag, continued);
        std::mem::swap(&mut density, &mut next_density);
        std::mem::swap(&mut lag, &mut next_lag);
    }
    lag
}
