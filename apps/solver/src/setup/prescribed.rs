//! A velocity given by formulas.

use tensio_io::Formula;
use tensio_mesh::{Face, FaceField, Ghost, Grid, kernel};

use super::input::{BadValue, Input};

#[derive(Clone, Debug)]
pub(crate) struct Prescribed<const D: usize> {
    formulas: [Input; D],
    pub velocity: FaceField<D>,
    /// The velocity within a step, for formulas that depend on time.
    within_step: Option<FaceField<D>>,
}

impl<const D: usize> Prescribed<D> {
    pub(crate) fn new(grid: &Grid<D>, formulas: &[Formula], time: f64) -> Result<Self, BadValue> {
        let within_step =
            formulas.iter().any(Formula::depends_on_time).then(|| FaceField::new(grid));
        let formulas = Input::vector("flow.velocity", formulas);
        let mut velocity = FaceField::new(grid);
        sample(grid, &formulas, time, &mut velocity)?;
        Ok(Self { formulas, velocity, within_step })
    }

    /// The velocity at `time` on another grid.
    pub(crate) fn regrid(&mut self, grid: &Grid<D>, time: f64) -> Result<(), BadValue> {
        self.within_step = self.within_step.as_ref().map(|_| FaceField::new(grid));
        self.velocity = FaceField::new(grid);
        sample(grid, &self.formulas, time, &mut self.velocity)
    }

    /// Moves on to the time `end`. Returns the velocity at this share of the way there.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        end: f64,
        share: f64,
    ) -> Result<&FaceField<D>, BadValue> {
        let Self { formulas, velocity, within_step } = self;
        let Some(within_step) = within_step else { return Ok(velocity) };
        std::mem::swap(velocity, within_step);
        sample(grid, formulas, end, velocity)?;
        grid.faces().update(within_step, kernel!(|f, start| start + share * (velocity[f] - start)));
        grid.fill_ghosts(within_step, 1, |_, _| Ghost::Linear);
        Ok(within_step)
    }
}

/// Sets `velocity` to the formulas' values, with one ghost layer.
pub(crate) fn sample<const D: usize>(
    grid: &Grid<D>,
    formulas: &[Input; D],
    time: f64,
    velocity: &mut FaceField<D>,
) -> Result<(), BadValue> {
    grid.faces().fill(velocity, |f: Face<D>| formulas[f.axis()].at(grid.position(f), time));
    if !grid.faces().sum(kernel!(|f| 0.0 * velocity[f])).is_finite() {
        let bad = grid.faces().sites().find(|&f| !velocity[f].is_finite());
        let refusal =
            bad.map(|f| formulas[f.axis()].refuse(grid.position(f), time, "a finite number"));
        grid.team().agree(refusal.map_or(Ok(()), Err))?;
    }
    grid.seams().match_fluxes(velocity);
    grid.fill_ghosts(velocity, 1, |_, _| Ghost::Linear);
    Ok(())
}
