//! The case's formula for the clean tension, and its equation of state.

use tensio_io::{Case, Properties};
use tensio_mesh::{CellField, Grid, kernel};
use tensio_phasefield::Interface;
use tensio_surfactant::{EquationOfState, Stiffness, Surfactant};

use super::fluids::equation_of_state;
use super::input::{BadValue, Input};

#[derive(Clone, Debug)]
pub(crate) struct TensionLaw {
    pub clean: Input,
    pub equation_of_state: Option<EquationOfState>,
}

impl TensionLaw {
    pub(crate) fn new(case: &Case, properties: &Properties) -> Self {
        Self {
            clean: Input::new("fluids.surface_tension", &properties.surface_tension),
            equation_of_state: equation_of_state(case),
        }
    }

    pub(crate) fn at<const D: usize>(&self, point: [f64; D], time: f64, gamma: f64) -> f64 {
        self.clean.at(point, time)
            * self.equation_of_state.as_ref().map_or(1.0, |state| state.relative_tension(gamma))
    }

    /// Sets `tension` in the band. Returns the stiffness of the interface.
    pub(crate) fn fill<const D: usize>(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        surfactant: Option<&Surfactant<D>>,
        time: f64,
        tension: &mut CellField<D>,
    ) -> Result<Stiffness, BadValue> {
        let cells = interface.band().cells();
        if let Some(clean) = self.clean.formula.as_constant() {
            cells.fill(tension, kernel!(|_| clean));
        } else {
            let is_usable = |value: f64| (0.0..f64::INFINITY).contains(&value);
            let sampled = cells.sites().try_for_each(|c| {
                let clean = self.clean.at(grid.position(c), time);
                if interface.is_near(c) && !is_usable(clean) {
                    return Err(self.clean.refuse(grid.position(c), time, "finite and at least 0"));
                }
                tension[c] = if is_usable(clean) { clean } else { 0.0 };
                Ok(())
            });
            grid.team().agree(sampled)?;
        }
        if let (Some(law), Some(surfactant)) = (&self.equation_of_state, surfactant) {
            return Ok(surfactant.lower_tension(grid, interface, law, tension));
        }
        interface.band().mirror(grid, tension, 1);
        Ok(Stiffness::of_clean(interface, tension))
    }
}
