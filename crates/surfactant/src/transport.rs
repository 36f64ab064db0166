//! The surfactant's state, and the choice of how it moves.

use tensio_linsolve::SolveError;
use tensio_mesh::{Archive, CellField, Grid, Regridding};
use tensio_phasefield::{Carrier, Interface, PhaseTransport, StressProfile};

use crate::bulk::{Bulk, Exchange, Solubility};
use crate::published::Sharpening;
use crate::relaxed::Relaxed;
use crate::step::InterfaceStep;
use crate::surface::Surface;

/// A method for the surfactant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SurfactantMethod {
    /// Diffusion in the form `div(delta grad Gamma)`, and a relaxation along the normal that
    /// holds the surfactant on the interface at any Peclet number. It has no step limit, and
    /// asks for the velocity at the middle of the step.
    Relaxed {
        /// The surfactant moves with the velocity averaged over the slope of this step.
        weighting: StressProfile,
    },
    /// Implicit diffusion of c against an explicit sharpening flux, as in Hao et al. It asks for
    /// the velocity at the start of the step.
    Sharpened,
}

/// The state of a [`SurfactantMethod`].
#[derive(Clone, Debug)]
enum Scheme<const D: usize> {
    Relaxed(Box<Relaxed<D>>),
    Published(Box<Sharpening<D>>),
}

/// A surfactant. It is insoluble until it is [made soluble](Surfactant::make_soluble).
#[derive(Clone, Debug)]
pub struct Surfactant<const D: usize> {
    surface: Surface<D>,
    outflow: f64,
    scheme: Scheme<D>,
    bulk: Option<Bulk<D>>,
}

impl<const D: usize> Surfactant<D> {
    /// Covers `interface` with `coverage(position)`, which is asked for points on the interface.
    pub fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        diffusivity: f64,
        method: SurfactantMethod,
        coverage: impl FnMut([f64; D]) -> f64,
    ) -> Self {
        Self::of_surface(
            grid,
            interface,
            diffusivity,
            method,
            Surface::new(grid, interface, coverage),
        )
    }

    /// A surfactant with this `amount` per volume, which should follow the profile of `interface`.
    pub fn with_amount(
        grid: &Grid<D>,
        interface: &Interface<D>,
        diffusivity: f64,
        method: SurfactantMethod,
        amount: &CellField<D>,
    ) -> Self {
        let covered = |coverage: CellField<D>| {
            let surface = Surface { amount: CellField::new(grid), coverage };
            Self::of_surface(grid, interface, diffusivity, method, surface)
        };
        // The method's delta is the amount at a coverage of 1.
        let mut coverage = CellField::new(grid);
        coverage.set_all(1.0);
        let delta = covered(coverage.clone()).surface.amount;
        let wet = grid.cells().sites().filter(|&c| grid.is_wet(c));
        wet.for_each(|c| coverage[c] = amount[c] / delta[c]);
        grid.mirror(&mut coverage, 1);
        covered(coverage)
    }

    fn of_surface(
        grid: &Grid<D>,
        interface: &Interface<D>,
        diffusivity: f64,
        method: SurfactantMethod,
        mut surface: Surface<D>,
    ) -> Self {
        let scheme = match method {
            SurfactantMethod::Relaxed { weighting } => Scheme::Relaxed(Box::new(Relaxed::new(
                grid,
                interface,
                &mut surface,
                diffusivity,
                weighting,
            ))),
            SurfactantMethod::Sharpened => Scheme::Published(Box::new(Sharpening::new(
                grid,
                interface,
                &mut surface,
                diffusivity,
            ))),
        };
        Self { surface, outflow: 0.0, scheme, bulk: None }
    }

    /// Lets the surfactant dissolve in one fluid, in which it starts at `concentration`. `phase`
    /// must not yet have taken a step.
    pub fn make_soluble(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        phase: &mut PhaseTransport<D>,
        solubility: Solubility,
        concentration: &CellField<D>,
    ) {
        phase.track(grid, solubility.phase);
        self.bulk = Some(Bulk::new(grid, interface, solubility, concentration));
    }

    /// Tells the method the inner density over the outer one, so that it can allow for the thin
    /// Stokes layer in a heavy fluid. The default is 1.
    pub fn set_density_ratio(&mut self, interface: &Interface<D>, ratio: f64) {
        if let Scheme::Relaxed(relaxed) = &mut self.scheme {
            relaxed.set_density_ratio(interface.thickness(), ratio);
        }
    }

    /// Sets the least speed at which later steps even out Gamma across the interface; see
    /// [`levelling_speed`](crate::levelling_speed).
    pub fn set_levelling_speed(&mut self, speed: f64) {
        if let Scheme::Relaxed(relaxed) = &mut self.scheme {
            relaxed.levelling_speed = speed;
        }
    }

    /// Carries the surfactant over the step that `phase` has just given `interface`.
    pub fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        phase: &PhaseTransport<D>,
        carrier: Carrier<D>,
    ) -> Result<(), SolveError> {
        let Self { surface, outflow, scheme, bulk } = self;
        let step = InterfaceStep { grid, interface, phase, carrier };
        let exchange = match scheme {
            // The bulk advances in the same stages as the interface.
            Scheme::Relaxed(relaxed) => {
                let mut exchange =
                    bulk.as_mut().and_then(|bulk| Exchange::begin(bulk, step, &surface.coverage));
                let coupled = exchange.as_mut().filter(|exchange| !exchange.is_idle());
                *outflow += relaxed.advance(step, surface, coupled);
                if let Some(exchange) = exchange.as_mut().filter(|exchange| exchange.is_idle()) {
                    exchange.run_alone(&surface.coverage, &mut grid.scratch_cells());
                }
                exchange
            }
            // The bulk follows the interface's step.
            Scheme::Published(sharpening) => {
                *outflow += sharpening.advance(step, surface)?;
                let mut exchange =
                    bulk.as_mut().and_then(|bulk| Exchange::begin(bulk, step, &surface.coverage));
                if let Some(exchange) = &mut exchange {
                    sharpening.adsorb(grid, interface, surface, exchange);
                }
                exchange
            }
        };
        *outflow += exchange.map_or(0.0, Exchange::finish);
        Ok(())
    }

    /// Moves to the grid to which `interface` has just moved; [`SurfactantMethod::Sharpened`] cannot. The
    /// inflows get the concentrations that they had at first.
    pub fn regrid(&mut self, regridding: &Regridding<D>, interface: &Interface<D>) {
        if let Scheme::Relaxed(relaxed) = &mut self.scheme {
            relaxed.regrid(regridding, interface, &mut self.surface);
            self.bulk.iter_mut().for_each(|bulk| bulk.regrid(regridding, interface));
        }
    }

    /// Shows the state to `archive`.
    pub fn archive(&mut self, archive: &mut dyn Archive) {
        self.surface.archive(archive);
        archive.number("surfactant.outflow", &mut self.outflow);
        match &mut self.scheme {
            Scheme::Relaxed(relaxed) => relaxed.archive(archive),
            Scheme::Published(sharpening) => sharpening.archive(archive),
        }
        if let Some(bulk) = &mut self.bulk {
            bulk.archive(archive);
        }
    }

    /// The dissolved part, if there is one.
    pub fn bulk(&self) -> Option<&Bulk<D>> {
        self.bulk.as_ref()
    }

    /// The dissolved part, to set its inflow.
    pub fn bulk_mut(&mut self) -> Option<&mut Bulk<D>> {
        self.bulk.as_mut()
    }

    /// The amount per volume, c. In a cell that a solid cuts, that is the volume of the whole cell.
    pub fn amount(&self) -> &CellField<D> {
        &self.surface.amount
    }

    /// Gamma, with one ghost layer. It means something only near the interface.
    pub fn coverage(&self) -> &CellField<D> {
        &self.surface.coverage
    }

    /// Gamma, constant along the normals where a force acts: the coverage that sets the tension.
    ///
    /// The flow keeps making Gamma vary slightly across the interface. A tension that varied with it
    /// would amplify that error, which in a light, nearly inviscid fluid would then grow.
    pub fn surface_coverage(&self) -> &CellField<D> {
        match &self.scheme {
            Scheme::Relaxed(relaxed) => &relaxed.extended_coverage,
            Scheme::Published(_) => &self.surface.coverage,
        }
    }

    /// What diffusion and adsorption added to c in the last step, in the band, if the method keeps
    /// them apart from advection.
    pub fn diffused(&self) -> Option<&CellField<D, f32>> {
        match &self.scheme {
            Scheme::Relaxed(relaxed) => Some(relaxed.diffused()),
            Scheme::Published(_) => None,
        }
    }

    /// The net integral of c that has left through the sides, plus the dissolved amount that has
    /// left, divided by [`Kinetics::saturation`](crate::Kinetics::saturation).
    pub fn outflow(&self) -> f64 {
        self.outflow
    }
}
