//! The force of the fluids on a solid.

use tensio_discretization::{cell_gradient, dot, gradient, unit};
use tensio_mesh::{Cell, CellField, Geometry, Grid, Solids};
use tensio_phasefield::Interface;

use crate::navier_stokes::NavierStokes;

/// The normal of the interface fades where the slope of psi is below this, which only guards against 0 / 0.
const LEAST_SLOPE: f64 = 1e-6;

impl<const D: usize> NavierStokes<D> {
    /// The force on the part of solid number `body` that the fluids touch: their pressure, their viscous stress,
    /// and the pull of the interface's `tension` along the contact lines. It is per depth in the plane, and its
    /// radial part is zero in an axisymmetric flow.
    pub fn force_on_solid(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        tension: &CellField<D>,
        body: usize,
    ) -> [f64; D] {
        let mut force = [0.0; D];
        let Some(solids) = grid.solids() else { return force };
        let (pressure, mixture) = (self.pressure(grid), &self.state.mixture);
        for &c in solids.wall_cells().iter().filter(|&&c| solids.body(c) == body) {
            let area = solids.wall_area(c).map(|area| area * grid.area_weight(c));
            let pull = line_tension(grid, solids, interface, tension, c, area);
            let pressure = pressure_on_wall(grid, solids, &pressure, c);
            (0..D).for_each(|axis| force[axis] += pull[axis] - pressure * area[axis]);
        }
        let viscosity = mixture.reference.viscosity / grid.spacing();
        for wall in self.state.boundaries.wall_faces().iter().filter(|wall| wall.body == body) {
            let share: f64 = self.state.boundaries.share(wall.face);
            force[wall.face.axis()] += viscosity * share * wall.drag(mixture, self.velocity());
        }
        grid.team().total_each(&mut force);
        if grid.geometry() == Geometry::Axisymmetric {
            force[0] = 0.0;
        }
        force.map(|force| force * grid.unit_volume() / grid.spacing())
    }
}

/// A wall cell's pressure, continued to the wall with its gradient on the open faces.
fn pressure_on_wall<const D: usize>(
    grid: &Grid<D>,
    solids: &Solids<D>,
    pressure: &CellField<D>,
    c: Cell<D>,
) -> f64 {
    let slope = std::array::from_fn(|axis| {
        let faces = [c.lower(axis), c.upper(axis)].map(|f| (solids.aperture().at(f), f));
        let open: f64 = faces.iter().map(|&(aperture, _)| aperture).sum();
        let sum: f64 = faces.iter().map(|&(share, f)| share * gradient(grid, pressure, f)).sum();
        if open > 0.0 { sum / open } else { 0.0 }
    });
    pressure[c] - solids.distance().at(c) * grid.cell_size(c) * dot(solids.normal(c), slope)
}

/// The capillary stress `sigma delta (I - nn)` on the wall in a cell, times that wall's `area`.
fn line_tension<const D: usize>(
    grid: &Grid<D>,
    solids: &Solids<D>,
    interface: &Interface<D>,
    tension: &CellField<D>,
    c: Cell<D>,
    area: [f64; D],
) -> [f64; D] {
    if !interface.band().holds(c) {
        return [0.0; D];
    }
    let (slope, thickness) = (cell_gradient(grid, interface.psi(), c), interface.grading().at(c));
    let rise = solids.distance().at(c) * grid.cell_size(c) * dot(solids.normal(c), slope);
    // delta is the slope of a step twice as wide as the density's. It is smooth over the cells, and leaves out the tails.
    let (on_wall, h) = (interface.psi()[c] - rise, grid.cell_size(c));
    let step = |way: f64| thickness.density_step(0.5 * (on_wall + way * h));
    let delta = (step(0.5) - step(-0.5)) / h;
    let (stress, n) = (tension[c] * delta * dot(slope, slope).sqrt(), unit(slope, LEAST_SLOPE));
    std::array::from_fn(|axis| stress * (area[axis] - n[axis] * dot(n, area)))
}
