//! Density and viscosity across the interface.

use tensio_discretization::{edge_mean, mean};
use tensio_mesh::{
    Archive, AtCell, AtEdge, AtFace, Cell, CellField, Edge, EdgeField, Face, FaceField, Ghost,
    Grid, Interpolation, Region, SeamFace, Seams, kernel,
};
use tensio_phasefield::{Interface, StressProfile};

use crate::fluids::{Fluid, Fluids};
use crate::method::Blending;
use crate::slip::SideSlip;

/// Sets `fraction` to the inner fluid's share of the density in `cells`. `phi` takes the place of the
/// interface's phase field.
pub(crate) fn fill_fraction<const D: usize>(
    blending: Blending,
    cells: &Region<AtCell, D>,
    interface: &Interface<D>,
    phi: &CellField<D>,
    fraction: &mut CellField<D, f32>,
) {
    match blending {
        Blending::Sharpened => cells.fill(fraction, kernel!(|c| interface.density_step(c) as f32)),
        Blending::Phase => cells.fill(fraction, kernel!(|c| phi[c].clamp(0.0, 1.0) as f32)),
    }
}

/// The step in which the viscosity is linear.
#[derive(Clone, Copy, Debug)]
enum ViscosityStep {
    /// The same as for the density.
    Fraction,
    /// The stress step F.
    Stress(StressProfile),
}

/// The density and the viscosity, in units of those of `reference`, at the sites where the equations
/// need them.
#[derive(Clone, Debug)]
pub(crate) struct Mixture<const D: usize> {
    pub fluids: Fluids<D>,
    pub reference: Fluid,
    blending: Blending,
    viscosity_step: ViscosityStep,
    slip: SideSlip<D>,
    /// The share of inner fluid in the density.
    pub fraction: CellField<D, f32>,
    pub density: FaceField<D, f32>,
    /// Times the [weight](Grid::conduction_weight).
    pub cell_viscosity: CellField<D, f32>,
    /// Times that weight, and on a wall also the factor of its [slip](crate::slip).
    pub edge_viscosity: EdgeField<D, f32>,
}

/// The sites at which the properties are to be mixed.
#[derive(Clone, Copy)]
struct Sites<'a, const D: usize> {
    cells: &'a Region<AtCell, D>,
    faces: &'a Region<AtFace, D>,
    edges: &'a Region<AtEdge, D>,
    seams: Seams<'a, D>,
}

impl<const D: usize> Mixture<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        fluids: Fluids<D>,
        blending: Blending,
        slip: &SideSlip<D>,
        interface: &Interface<D>,
    ) -> Self {
        let mut mixture = Self {
            fluids,
            reference: fluids.largest(),
            blending,
            slip: slip.clone(),
            viscosity_step: match blending {
                Blending::Phase => ViscosityStep::Fraction,
                Blending::Sharpened => {
                    ViscosityStep::Stress(fluids.stress_profile(interface.thickness()))
                }
            },
            fraction: CellField::new(grid),
            density: FaceField::new(grid),
            cell_viscosity: CellField::new(grid),
            edge_viscosity: EdgeField::new(grid),
        };
        mixture.mix_everywhere(grid, interface);
        mixture
    }

    /// Mixes the fluids anew, on the grid to which `interface` has moved.
    pub(crate) fn regrid(&mut self, grid: &Grid<D>, slip: &SideSlip<D>, interface: &Interface<D>) {
        self.slip = slip.clone();
        (self.fraction, self.cell_viscosity) = (CellField::new(grid), CellField::new(grid));
        (self.density, self.edge_viscosity) = (FaceField::new(grid), EdgeField::new(grid));
        self.mix_everywhere(grid, interface);
    }

    fn mix_everywhere(&mut self, grid: &Grid<D>, interface: &Interface<D>) {
        self.density.set_all(1.0);
        let everywhere = Sites {
            cells: grid.cells(),
            faces: grid.faces(),
            edges: grid.edges(),
            seams: grid.seams(),
        };
        self.mix_density(grid, everywhere, interface, interface.phi());
        self.mix_viscosity(grid, everywhere, interface);
    }

    /// The viscosity in a cell, without the metric weight.
    #[inline(always)]
    pub(crate) fn viscosity(&self, grid: &Grid<D>, c: Cell<D>) -> f64 {
        self.cell_viscosity.at(c) * grid.inverse_weight::<f64, _>(c) * (c.scale() * c.scale())
    }

    /// The properties are state: outside the band they keep the values from when it last passed.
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

    /// Those of the inner and the outer fluid.
    #[inline]
    pub(crate) fn kinematic_viscosities(&self) -> [f64; 2] {
        let nu = |fluid: Fluid| fluid.viscosity / fluid.density;
        [self.fluids.inner, self.fluids.outer].map(|fluid| nu(fluid) / nu(self.reference))
    }

    /// The smaller density.
    pub(crate) fn lightest(&self) -> f64 {
        self.fluids.inner.density.min(self.fluids.outer.density) / self.reference.density
    }

    /// The density as a function of the share of inner fluid.
    pub(crate) fn density_law(&self) -> impl Fn(f64) -> f64 + Copy + use<D> {
        self.linear(|fluid| fluid.density)
    }

    /// Updates the properties in the band. `phi` takes the place of the interface's phase field.
    pub(crate) fn update(&mut self, grid: &Grid<D>, interface: &Interface<D>, phi: &CellField<D>) {
        let band = interface.band();
        let near = Sites {
            cells: band.cells(),
            faces: band.faces(),
            edges: band.edges(),
            seams: band.seams(grid),
        };
        self.mix_density(grid, near, interface, phi);
        if self.fluids.inner.viscosity != self.fluids.outer.viscosity {
            self.mix_viscosity(grid, near, interface);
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
        sites: Sites<D>,
        interface: &Interface<D>,
        phi: &CellField<D>,
    ) {
        let (rho, varies) = (self.density_law(), !self.has_uniform_density());
        let Self { blending, fraction, density, .. } = self;
        fill_fraction(*blending, sites.cells, interface, phi, fraction);
        grid.mirror_across(fraction, 1, Interpolation::Constant);
        if varies {
            sites.faces.fill(density, kernel!(|f| rho(mean(fraction, f)) as f32));
        }
        if varies && grid.is_refined() {
            // The projection must give the fine faces of a seam the inertia that the coarse one has.
            let across = Interpolation::Constant.with_seam_faces();
            grid.fill_ghosts_across(density, 0, across, |_, _| Ghost::Kept);
        }
    }

    /// Reads the fraction, so it comes after [`Mixture::mix_density`].
    fn mix_viscosity(&mut self, grid: &Grid<D>, sites: Sites<D>, interface: &Interface<D>) {
        let (psi, grading) = (interface.psi(), interface.grading());
        let mu = self.linear(|fluid| fluid.viscosity);
        let Self { fraction, cell_viscosity, edge_viscosity, slip, .. } = self;
        let at_cell = kernel!(
            |c: Cell<D>, share: f64| (grid.conduction_weight::<f64, _>(c) * mu(share)) as f32
        );
        let at_edge = kernel!(|e: Edge<D>, share: f64| {
            (grid.conduction_weight::<f64, _>(e) * slip.at(e) * mu(share)) as f32
        });
        let Sites { cells, edges, seams, .. } = sites;
        match self.viscosity_step {
            ViscosityStep::Stress(profile) => {
                let step = kernel!(|c| profile.step(grading.at(c).reduced(psi[c])));
                cells.fill(cell_viscosity, kernel!(|c| at_cell(c, step(c))));
                let on_edge = kernel!(|e| at_edge(
                    e,
                    profile.step(grading.along(e).reduced(edge_mean(psi, e)))
                ));
                edges.fill(edge_viscosity, on_edge);
            }
            ViscosityStep::Fraction => {
                cells.fill(cell_viscosity, kernel!(|c| at_cell(c, fraction.at(c))));
                edges.fill(edge_viscosity, kernel!(|e| at_edge(e, edge_mean(fraction, e))));
            }
        }
        // The weights differ from level to level, so each mixes its own ghosts.
        grid.mirror_across(cell_viscosity, 1, Interpolation::Own);
        let mix = &mut |seam: SeamFace<D>| {
            let c = seam.ghost();
            cell_viscosity[c] = at_cell(
                c,
                match self.viscosity_step {
                    ViscosityStep::Stress(profile) => profile.step(grading.at(c).reduced(psi[c])),
                    ViscosityStep::Fraction => fraction.at(c),
                },
            );
        };
        seams.each_fine(&mut *mix);
        seams.each_coarse(mix);
    }
}
