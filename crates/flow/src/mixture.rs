//! Density and viscosity across the interface.

use tensio_discretization::mean;
use tensio_mesh::{Cell, CellField, Edge, EdgeField, FaceField, Grid, kernel};
use tensio_phasefield::sharpened;

use crate::fluids::{Fluid, Fluids};

/// The share of inner fluid, as a function of phi, by which properties are mixed linearly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blending {
    /// phi itself.
    Phase,
    /// The profile of half the width; see [`sharpened`].
    Sharpened,
}

impl Blending {
    #[inline(always)]
    pub(crate) fn fraction(self, phi: f64) -> f64 {
        match self {
            Self::Phase => phi.clamp(0.0, 1.0),
            Self::Sharpened => sharpened(phi),
        }
    }
}

/// The properties over those of `reference`, where the equations need them.
#[derive(Clone, Debug)]
pub(crate) struct Mixture<const D: usize> {
    pub fluids: Fluids<D>,
    pub reference: Fluid,
    pub fraction: CellField<D>,
    pub density: FaceField<D, f32>,
    pub specific_volume: FaceField<D, f32>,
    /// Times the metric weight.
    pub cell_viscosity: CellField<D, f32>,
    /// Times the metric weight.
    pub edge_viscosity: EdgeField<D, f32>,
}

impl<const D: usize> Mixture<D> {
    pub(crate) fn new(grid: &Grid<D>, fluids: Fluids<D>) -> Self {
        Self {
            fluids,
            reference: fluids.largest(),
            fraction: CellField::new(grid),
            density: FaceField::new(grid),
            specific_volume: FaceField::new(grid),
            cell_viscosity: CellField::new(grid),
            edge_viscosity: EdgeField::new(grid),
        }
    }

    pub(crate) fn has_uniform_density(&self) -> bool {
        self.fluids.inner.density == self.fluids.outer.density
    }

    pub(crate) fn is_uniform(&self) -> bool {
        self.fluids.inner == self.fluids.outer
    }

    /// Mixes the fluids by `share(cell)` of the inner one.
    pub(crate) fn update(&mut self, grid: &Grid<D>, share: impl Fn(Cell<D>) -> f64 + Sync) {
        let Self { fluids, reference, fraction, density, specific_volume, cell_viscosity, edge_viscosity } = self;
        let mix = |property: fn(Fluid) -> f64| {
            let [inner, outer] = [fluids.inner, fluids.outer].map(|fluid| property(fluid) / property(*reference));
            kernel!(move |fraction: f64| outer + fraction * (inner - outer))
        };
        let (rho, mu) = (mix(|fluid| fluid.density), mix(|fluid| fluid.viscosity));
        grid.cells().sweep_pair(
            fraction,
            cell_viscosity,
            kernel!(|c, _, _| {
                let share = share(c);
                (share, (grid.weight::<f64, _>(c) * mu(share)) as f32, ())
            }),
        );
        grid.mirror(fraction, 1);
        grid.mirror(cell_viscosity, 1);
        grid.faces().sweep_pair(
            density,
            specific_volume,
            kernel!(|f, _, _| {
                let density = rho(mean(fraction, f)) as f32;
                (density, density.recip(), ())
            }),
        );
        grid.edges().fill(
            edge_viscosity,
            kernel!(|e: Edge<D>| {
                let [a, b] = e.axes();
                let face = e.cell().lower(a);
                let share = 0.5 * (mean(fraction, face) + mean(fraction, face.shift(b, -1)));
                (grid.weight::<f64, _>(e) * mu(share)) as f32
            }),
        );
    }
}
