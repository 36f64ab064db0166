//! Density and viscosity across the interface.

use tensio_discretization::{edge_mean, mean};
use tensio_mesh::{
    Archive, AtCell, AtEdge, AtFace, Cell, CellField, Edge, EdgeField, Face, FaceField, Grid,
    Region, kernel,
};
use tensio_phasefield::{Interface, StressProfile};

use crate::fluids::{Fluid, Fluids};

/// The steps by which the properties pass, linearly, from the outer fluid's to the inner one's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blending {
    /// phi, for both.
    Phase,
    /// Its [own step](tensio_phasefield::Thickness::density_step) for the density, and the [`StressProfile`] for the viscosity.
    Sharpened,
}

impl Blending {
    /// Sets the inner fluid's share of the density in `cells`, with `phi` for the interface's own.
    pub(crate) fn fill_fraction<const D: usize>(
        self,
        cells: &Region<AtCell, D>,
        interface: &Interface<D>,
        phi: &CellField<D>,
        fraction: &mut CellField<D, f32>,
    ) {
        let (thickness, psi) = (interface.thickness(), interface.psi());
        match self {
            Self::Sharpened => {
                cells.fill(fraction, kernel!(|c| thickness.density_step(psi[c]) as f32))
            }
            Self::Phase => cells.fill(fraction, kernel!(|c| phi[c].clamp(0.0, 1.0) as f32)),
        }
    }
}

/// The properties over those of `reference`, where the equations need them.
#[derive(Clone, Debug)]
pub(crate) struct Mixture<const D: usize> {
    pub fluids: Fluids<D>,
    pub reference: Fluid,
    blending: Blending,
    /// With [`Blending::Sharpened`].
    stress_profile: Option<StressProfile>,
    /// The share of inner fluid in the density.
    pub fraction: CellField<D, f32>,
    pub density: FaceField<D, f32>,
    /// Times the metric weight.
    pub cell_viscosity: CellField<D, f32>,
    /// Times the metric weight.
    pub edge_viscosity: EdgeField<D, f32>,
}

/// The sites at which the properties are to be mixed.
#[derive(Clone, Copy)]
pub(crate) struct Sites<'a, const D: usize>(
    &'a Region<AtCell, D>,
    &'a Region<AtFace, D>,
    &'a Region<AtEdge, D>,
);

impl<'a, const D: usize> Sites<'a, D> {
    pub(crate) fn near(interface: &'a Interface<D>) -> Self {
        let band = interface.band();
        Self(band.cells(), band.faces(), band.edges())
    }
}

impl<const D: usize> Mixture<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        fluids: Fluids<D>,
        blending: Blending,
        interface: &Interface<D>,
    ) -> Self {
        let mut mixture = Self {
            fluids,
            reference: fluids.largest(),
            blending,
            stress_profile: (blending == Blending::Sharpened)
                .then(|| fluids.stress_profile(interface.thickness())),
            fraction: CellField::new(grid),
            density: FaceField::new(grid),
            cell_viscosity: CellField::new(grid),
            edge_viscosity: EdgeField::new(grid),
        };
        mixture.density.set_all(1.0);
        let everywhere = Sites(grid.cells(), grid.faces(), grid.edges());
        mixture.mix_density(grid, everywhere, interface, interface.phi());
        mixture.mix_viscosity(grid, everywhere, interface.psi());
        mixture
    }

    /// Beyond the band the properties are those that its tails left there.
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.fraction.archive("mixture.fraction", archive);
        self.density.archive("mixture.density", archive);
        self.cell_viscosity.archive("mixture.cell_viscosity", archive);
        self.edge_viscosity.archive("mixture.edge_viscosity", archive);
    }

    #[inline(always)]
    pub(crate) fn specific_volume(&self, f: Face<D>) -> f32 {
        self.density[f].recip()
    }

    pub(crate) fn has_uniform_density(&self) -> bool {
        self.fluids.inner.density == self.fluids.outer.density
    }

    pub(crate) fn is_sharpened(&self) -> bool {
        self.blending == Blending::Sharpened
    }

    /// The smaller density.
    pub(crate) fn lightest(&self) -> f64 {
        self.fluids.inner.density.min(self.fluids.outer.density) / self.reference.density
    }

    /// The density as a function of the share of inner fluid.
    pub(crate) fn density_law(&self) -> impl Fn(f64) -> f64 + Copy + use<D> {
        self.linear(|fluid| fluid.density)
    }

    /// Follows the interface, whose phase field is taken as `phi`.
    pub(crate) fn update(&mut self, grid: &Grid<D>, interface: &Interface<D>, phi: &CellField<D>) {
        self.mix_density(grid, Sites::near(interface), interface, phi);
        if self.fluids.inner.viscosity != self.fluids.outer.viscosity {
            self.mix_viscosity(grid, Sites::near(interface), interface.psi());
        }
    }

    /// The property over its reference, as a function of the share of inner fluid.
    fn linear(&self, property: fn(Fluid) -> f64) -> impl Fn(f64) -> f64 + Copy + use<D> {
        let [inner, outer] = [self.fluids.inner, self.fluids.outer]
            .map(|fluid| property(fluid) / property(self.reference));
        kernel!(move |share: f64| (1.0 - share) * outer + share * inner)
    }

    fn mix_density(
        &mut self,
        grid: &Grid<D>,
        Sites(cells, faces, _): Sites<D>,
        interface: &Interface<D>,
        phi: &CellField<D>,
    ) {
        let (rho, varies) = (self.density_law(), !self.has_uniform_density());
        let Self { blending, fraction, density, .. } = self;
        blending.fill_fraction(cells, interface, phi, fraction);
        grid.mirror(fraction, 1);
        if varies {
            faces.fill(density, kernel!(|f| rho(mean(fraction, f)) as f32));
        }
    }

    /// After [`Mixture::mix_density`].
    fn mix_viscosity(
        &mut self,
        grid: &Grid<D>,
        Sites(cells, _, edges): Sites<D>,
        psi: &CellField<D>,
    ) {
        let mu = self.linear(|fluid| fluid.viscosity);
        let Self { fraction, cell_viscosity, edge_viscosity, .. } = self;
        let at_cell =
            kernel!(|c: Cell<D>, share: f64| (grid.weight::<f64, _>(c) * mu(share)) as f32);
        let at_edge =
            kernel!(|e: Edge<D>, share: f64| (grid.weight::<f64, _>(e) * mu(share)) as f32);
        if let Some(profile) = self.stress_profile {
            cells.fill(cell_viscosity, kernel!(|c| at_cell(c, profile.step(psi[c]))));
            edges.fill(edge_viscosity, kernel!(|e| at_edge(e, profile.step(edge_mean(psi, e)))));
        } else {
            cells.fill(cell_viscosity, kernel!(|c| at_cell(c, fraction.at(c))));
            edges.fill(edge_viscosity, kernel!(|e| at_edge(e, edge_mean(fraction, e))));
        }
        grid.mirror(cell_viscosity, 1);
    }
}
