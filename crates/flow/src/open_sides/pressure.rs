//! The pressure on the open sides.
//!
//! Less the solver's [`Hydrostatic`] pressure, a far field has
//!
//! `p = own column - rho (u_n^2 - u_far^2) / 2 + capillary pressure`.
//!
//! The first term is what the side's own hydrostatic pressure exceeds the solver's by. The second acts
//! where fluid is drawn in faster than the far field moves. By Bernoulli's law, the pressure then falls
//! by the kinetic energy that the fluid gains; otherwise such a flow would feed itself (Dong,
//! Karniadakis & Chryssostomidis 2014). A reservoir has its given pressure in place of the first two.
//! The third acts [inside a drop](super::cut_drops) that the side cuts.

use tensio_mesh::{CellField, Face, FaceField, Grid, Interpolation, Side, kernel};
use tensio_phasefield::Interface;

use crate::boundaries::VelocityBoundaries;
use crate::fluids::Fluids;
use crate::hydrostatic::{Hydrostatic, reduced_gravity_pressure};
use crate::mixture::Mixture;
use crate::open_sides::cut_drops::CutFace;
use crate::open_sides::openings::{OpenSide, OpenSides, Opening};
use crate::solids::advection::intrinsic;
use crate::surface_force::SurfaceForce;

/// Between these distances from a jump in viscosity, in eps, a side begins to bear shear. Chosen:
/// nearer, the stress can feed an eddy; further, less of a channel's profile leaves undisturbed.
const SHEAR_RANGE: [f64; 2] = [6.0, 12.0];

/// The flow inside the domain, from which the pressure on the sides follows.
#[derive(Clone, Copy)]
pub(crate) struct Interior<'a, const D: usize> {
    pub interface: &'a Interface<D>,
    pub mixture: &'a Mixture<D>,
    pub hydrostatic: &'a Hydrostatic<D>,
    pub force: &'a SurfaceForce<D>,
    pub velocity: &'a FaceField<D>,
    /// The latest pressure.
    pub pressure: &'a CellField<D>,
    /// The velocity of the grid.
    pub frame: [f64; D],
}

impl<const D: usize> OpenSides<D> {
    /// Finds the pressure on every side, and where each bears shear.
    pub(crate) fn update(
        &mut self,
        grid: &Grid<D>,
        boundaries: &VelocityBoundaries<D>,
        interior: Interior<D>,
    ) {
        for open in &mut self.0 {
            open.update_openings(grid, boundaries, interior);
            if let Some(jump) = interior.force.pressure_jump() {
                open.add_capillary_pressure(grid, interior, jump);
            }
        }
    }

    /// Fills one layer of ghosts, so that the mean across each open face is its pressure.
    pub(crate) fn fill_pressure_ghosts(&self, grid: &Grid<D>, pressure: &mut CellField<D>) {
        grid.mirror_across(pressure, 1, Interpolation::Constant);
        self.each_face(
            grid,
            kernel!(|side: Side, face: Face<D>, opening: &Opening<D>| {
                pressure[side.cell(face, -1)] =
                    2.0 * opening.pressure - pressure[side.cell(face, 0)];
            }),
        );
    }
}

impl<const D: usize> OpenSide<D> {
    /// Sets each opening's shear weight, and all of its pressure but the capillary one.
    fn update_openings(
        &mut self,
        grid: &Grid<D>,
        boundaries: &VelocityBoundaries<D>,
        interior: Interior<D>,
    ) {
        let Interior { interface, mixture, hydrostatic, force, velocity, .. } = interior;
        let Fluids { inner, outer, gravity } = mixture.fluids;
        let (side, reservoir) = (self.side, boundaries.reservoir(self.side));
        for (number, opening) in self.openings.iter_mut().enumerate() {
            let face = opening.face(grid, side);
            let c = side.cell(face, 0);
            // `g . dx` from the centre of the cell inside to the face.
            let half_cell = 0.5 * side.outward() * grid.cell_size(c) * gravity[side.axis];
            opening.pressure = if let Some(reservoir) = reservoir {
                reservoir.pressures[number]
                    - hydrostatic.pressure(grid, gravity, c)
                    - half_cell * mixture.reference.density * hydrostatic.density(face)
            } else {
                let inward = |q: f64| (-side.outward() * intrinsic(grid, face, q)).max(0.0).powi(2);
                let excess =
                    (inward(velocity[face]) - inward(opening.velocity[side.axis])).max(0.0);
                let column: f64 = (0..D).map(|axis| gravity[axis] * opening.head[axis]).sum();
                column - 0.5 * mixture.reference.density * mixture.density.at(face) * excess
            };
            opening.shear_weight = match (self.has_corner, inner.viscosity == outer.viscosity) {
                (true, _) => 0.0,
                (false, true) => 1.0,
                (false, false) => interface.grading().at(c).ramp(interface.psi()[c], SHEAR_RANGE),
            };
            // The density from `add_inertia` stands for fluid outside, whose weight the far field
            // bears. This pressure cancels that weight on the face.
            let inside = mixture.density_law()(mixture.fraction.at(c)) as f32;
            let added = if mixture.has_uniform_density() {
                0.0
            } else {
                f64::from(mixture.density[face] - inside)
            };
            opening.pressure += half_cell * mixture.reference.density * added;
            opening.pressure += reduced_gravity_pressure(grid, interface, force.buoyancy(), c);
        }
    }

    /// Adds the pressure inside the drops that the side cuts, whose Laplace pressure is `jump`.
    fn add_capillary_pressure(
        &mut self,
        grid: &Grid<D>,
        interior: Interior<D>,
        jump: &CellField<D, f32>,
    ) {
        let Interior { mixture, velocity, pressure, frame, .. } = interior;
        let (side, Self { openings, drops, .. }) = (self.side, self);
        let cut = |opening: &Opening<D>| {
            let face = opening.face(grid, side);
            let c = side.cell(face, 0);
            CutFace {
                face,
                inner: if grid.is_open(face) { mixture.fraction.at(c) } else { opening.ambient },
                ambient: opening.ambient,
                is_fed: (opening.entering - opening.ambient).abs() > 0.5,
                overpressure: pressure[c] - opening.pressure,
                jump: jump.at(c),
                outflow: side.outward() * (velocity[face] - frame[side.axis]),
            }
        };
        if drops.find(grid, || openings.iter().map(cut)) {
            for opening in openings {
                opening.pressure += drops.pressure(grid, cut(opening));
            }
        }
    }
}
