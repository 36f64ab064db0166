//! The interface as the surfactant sees it over one step: its area density at both ends of the
//! step, and its shape and velocity in the middle.

use tensio_discretization::{cell_gradient, directional_derivative, dot, face_gradient, mean};
use tensio_mesh::{Cell, CellField, Face, FaceField, Grid, kernel, per_axis, sum_axes};
use tensio_phasefield::{Carrier, Interface};

#[derive(Clone, Debug)]
pub(crate) struct Sheet<const D: usize> {
    /// `|grad phi|` at the end of the step. Its integral across the interface is 1 even while
    /// the flow strains the profile.
    pub delta: CellField<D>,
    pub initial_delta: CellField<D>,
    /// In the middle of the step; zero on the edge of the band.
    pub face_delta: FaceField<D>,
    /// In the middle of the step.
    pub psi: CellField<D>,
    final_psi: CellField<D>,
    /// The carrier's velocity, drawn towards its value on the interface itself.
    pub velocity: FaceField<D>,
    /// A bound on the rate at which a diffusivity of 1 damps any mode.
    pub stiffness: f64,
}

/// `|grad psi|`, kept near 1 on ridges and in the tails.
#[inline(always)]
fn steepness<const D: usize>(slope: [f64; D]) -> f64 {
    dot(slope, slope).clamp(0.25, 4.0).sqrt()
}

#[inline(always)]
fn area_density<const D: usize>(grid: &Grid<D>, interface: &Interface<D>, c: Cell<D>) -> f64 {
    interface.thickness().delta(interface.phi()[c]) * steepness(cell_gradient(grid, interface.psi(), c))
}

impl<const D: usize> Sheet<D> {
    pub(crate) fn new(grid: &Grid<D>, interface: &Interface<D>) -> Self {
        let mut delta = CellField::new(grid);
        grid.cells().fill(&mut delta, kernel!(|c| area_density(grid, interface, c)));
        Self {
            delta,
            initial_delta: CellField::new(grid),
            face_delta: FaceField::new(grid),
            psi: interface.psi().clone(),
            final_psi: interface.psi().clone(),
            velocity: FaceField::new(grid),
            stiffness: 0.0,
        }
    }

    /// Takes up the step that `interface` has just made.
    pub(crate) fn follow(&mut self, grid: &Grid<D>, interface: &Interface<D>, carrier: Carrier<D>) {
        let Self { delta, initial_delta, face_delta, psi, final_psi, velocity, .. } = self;
        let (band, thickness, u) = (interface.band(), interface.thickness(), carrier.velocity);
        let cells = band.cells();
        cells.sweep_pair(delta, initial_delta, kernel!(|c, old, _| (area_density(grid, interface, c), old, ())));
        cells.sweep_pair(final_psi, psi, kernel!(|c, old, _| (interface.psi()[c], 0.5 * (old + interface.psi()[c]), ())));
        grid.mirror(delta, 1);
        grid.mirror(initial_delta, 1);
        grid.mirror(psi, 1);

        let reach = tensio_mesh::knob("CLARKC", 1.0) * 0.5 * (thickness.variance() + carrier.blur) / thickness.epsilon();
        // A little more than an equilibrium profile falls over half a cell. It binds in torn
        // tails only, where a nearly empty cell beside a full one would be very stiff.
        let steepest = 1.25 * (0.5 * grid.spacing() / thickness.epsilon()).exp();
        let middle = kernel!(|c| 0.5 * (delta[c] + initial_delta[c]));
        band.faces().sweep_pair(
            face_delta,
            velocity,
            kernel!(|f: Face<D>, _, _| {
                let (phi, slope) = (thickness.phase(mean(psi, f)), face_gradient(grid, psi, f));
                let steepness = steepness(slope);
                let n = per_axis(kernel!(|a| slope[a] * steepness.recip()));
                let drawn = u[f] + reach * (1.0 - 2.0 * phi) * directional_derivative(grid, u, n, f);
                let delta = (thickness.delta(phi) * steepness).min(steepest * middle(f.below()).min(middle(f.above())));
                let inside = f64::from(band.surrounds(f));
                (inside * delta, inside * drawn, ())
            }),
        );
        // Gershgorin's bound for the symmetrised operator, whose other entries are about 1.
        let bound = cells.largest(kernel!(|c: Cell<D>| {
            let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * face_delta[f]);
            let faces = sum_axes::<D, f64>(kernel!(|a| through(c.lower(a)) + through(c.upper(a))));
            (faces * grid.inverse_weight::<f64, _>(c) + 2.0 * D as f64 * middle(c)) / delta[c].min(initial_delta[c])
        }));
        self.stiffness = bound / grid.spacing().powi(2);
    }
}
