//! What an interface offers of its walls.

use std::sync::Arc;

use tensio_mesh::{CellField, Grid, REACH, Side};

use super::law::{ContactLaw, Laws};
use super::line::{Line, LineDrive};
use super::shore::Coast;
use crate::interface::Interface;
use crate::sides::contact_angle::ContactAngle;
use crate::sides::contacts::Contact;
use crate::sides::line_means::InterfaceView;

/// A line's strain is measured with the ghosts that it shapes. So many rounds bring the two to agree.
const SETTLING_ROUNDS: usize = 4;

impl<const D: usize> Interface<D> {
    /// Has a side wetted by `law(position)`, in place of one [angle](Interface::set_contact_angle). If the law has
    /// hysteresis or a microscopic length, [advance](Interface::advance_contact_lines) the lines after each step.
    pub fn set_side_wetting(
        &mut self,
        grid: &Grid<D>,
        side: Side,
        law: impl Fn([f64; D]) -> ContactLaw + Send + Sync + 'static,
    ) {
        let laws = Laws(Arc::new(move |_, point| law(point)));
        let line = Line::new(grid, Coast::Side(side), laws, &self.psi);
        self.set_contact(grid, side, Contact::Angle(ContactAngle::with_line(grid, side, line)));
        self.mark_lines(grid);
    }

    /// Has the grid's solids wetted by `law(body, position)`, in place of an angle of 90 degrees.
    pub fn set_solid_wetting(
        &mut self,
        grid: &Grid<D>,
        law: impl Fn(usize, [f64; D]) -> ContactLaw + Send + Sync + 'static,
    ) {
        if let Some(solids) = &mut self.solids {
            solids.set_laws(grid, Laws(Arc::new(law)), &self.psi);
            for _ in 0..SETTLING_ROUNDS {
                self.measure_contacts(grid);
                self.refresh(grid);
            }
            self.mark_lines(grid);
        }
    }

    /// Changes the angles that depend on how the lines move, after the interface has taken a step.
    pub fn advance_contact_lines(&mut self, grid: &Grid<D>, drive: LineDrive<D>) {
        let Self { band, psi, grading, contacts, solids, .. } = self;
        for line in contacts.lines_mut().chain(solids.as_mut().map(|solids| &mut solids.line)) {
            line.advance(grid, InterfaceView { band, psi, grading }, drive);
        }
    }

    /// Adds to the [curvature](crate::curvature) in the band what the films on fully wetted walls resist with. Then
    /// continues it into the solids, and fills one ghost layer.
    pub fn complete_curvature(&self, grid: &Grid<D>, kappa: &mut CellField<D>) {
        for line in self.contacts.lines().chain(self.solids.as_ref().map(|solids| &solids.line)) {
            line.add_film_pressure(grid, self.view(), kappa);
        }
        if let Some(solids) = &self.solids {
            self.band.mirror(grid, kappa, REACH);
            solids.copy_into_ghosts(grid, kappa);
        }
        self.band.mirror(grid, kappa, 1);
    }
}
