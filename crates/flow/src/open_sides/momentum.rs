//! What an open side adds to the momentum equation beside its pressure: the inertia of the fluid
//! outside, a shear stress, and the tangential momentum of what enters.

use tensio_mesh::{Face, FaceField, Grid, Side, kernel};

use crate::mixture::Mixture;
use crate::open_sides::openings::{OpenSides, Opening};

/// The added density fades once the outflow passes the speed scale over this number. Chosen: a smaller
/// number lets a jet of air leave with more energy than it has.
const OUTFLOW_FADING: f64 = 2.0;

impl<const D: usize> OpenSides<D> {
    /// Raises the density of each face on a side to that of the fluid outside. Otherwise the pressure
    /// of water outside would accelerate air inside far faster than water could follow. A thread of air
    /// takes the density of the water that its continuation must displace.
    ///
    /// The added density is `(rho_outside - rho_inside) / (1 + w^2)^2`, where w is the outflow relative
    /// to the `frame`, in units of a part of `speed`. It must fade, or a jet of air would carry out the
    /// kinetic energy of water. It fades slowly, since one face that is far lighter than its neighbours
    /// would take all the flow of a projection.
    pub(crate) fn add_inertia(
        &self,
        grid: &Grid<D>,
        mixture: &mut Mixture<D>,
        u: &FaceField<D>,
        frame: [f64; D],
        speed: f64,
    ) {
        let law = mixture.density_law();
        self.each_face(
            grid,
            kernel!(|side: Side, face: Face<D>, opening: &Opening<D>| {
                let inside = law(mixture.fraction.at(side.cell(face, 0)));
                let outflow = (OUTFLOW_FADING * side.outward() * (u[face] - frame[side.axis])
                    / speed)
                    .max(0.0);
                let outside = law(opening.entering).max(law(opening.ambient));
                let added = (outside - inside).max(0.0) / (1.0 + outflow * outflow).powi(2);
                mixture.density[face] = (inside + added) as f32;
            }),
        );
    }

    /// Calls `visit` with each tangential face beside a side, and the shear stress `h mu du_n/ds` that
    /// the side exerts on it. u_n is the flow across the side, s runs along it, and mu is in units of the
    /// reference viscosity, times the metric weight.
    ///
    /// That stress lets a channel's profile leave undisturbed. At a corner between open sides, or at a
    /// jump in viscosity, it would feed a viscous eddy, so there the side is free of shear.
    pub(crate) fn tractions(
        &self,
        grid: &Grid<D>,
        mixture: &Mixture<D>,
        u: &FaceField<D>,
        mut visit: impl FnMut(Face<D>, f64),
    ) {
        self.each_face(
            grid,
            kernel!(|side: Side, face: Face<D>, opening: &Opening<D>| {
                for axis in (0..D).filter(|&axis| axis != side.axis && opening.shear_weight > 0.0) {
                    let stress = mixture.edge_viscosity.at(face.lower_edge(axis))
                        * (u[face] - u[face.shift(axis, -1)]);
                    visit(
                        side.cell(face, 0).lower(axis),
                        side.outward() * opening.shear_weight * stress,
                    );
                }
            }),
        );
    }

    /// Adds to `velocity` what the [tractions](OpenSides::tractions) of `u` do over a time of `step`.
    pub(crate) fn add_shear(
        &self,
        grid: &Grid<D>,
        mixture: &Mixture<D>,
        u: &FaceField<D>,
        step: f64,
        velocity: &mut FaceField<D>,
    ) {
        let scale = step * mixture.reference.viscosity
            / (mixture.reference.density * grid.spacing().powi(2));
        self.tractions(grid, mixture, u, |f, traction| {
            velocity[f] +=
                scale * traction * grid.inverse_weight::<f64, _>(f) / mixture.density.at(f);
        });
    }

    /// Where fluid enters, moves the tangential `velocity` beside the side towards the far field's:
    /// `du/dt = u_in (u_far - u) / h`, by an implicit Euler `step`. The advection stencil cannot do this,
    /// since the ghosts only mirror the inside.
    pub(crate) fn add_inflow_advection(
        &self,
        grid: &Grid<D>,
        carrier: &FaceField<D>,
        frame: [f64; D],
        step: f64,
        velocity: &mut FaceField<D>,
    ) {
        self.each_face(
            grid,
            kernel!(|side: Side, face: Face<D>, opening: &Opening<D>| {
                for axis in (0..D).filter(|&axis| axis != side.axis) {
                    let across =
                        0.5 * (carrier[face] + carrier[face.shift(axis, -1)]) - frame[side.axis];
                    let courant = (-side.outward() * across).max(0.0) * step / grid.cell_size(face);
                    let along = side.cell(face, 0).lower(axis);
                    velocity[along] +=
                        courant / (1.0 + courant) * (opening.velocity[axis] - velocity[along]);
                }
            }),
        );
    }
}
