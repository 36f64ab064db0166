//! The choice of how the interface moves.

use tensio_linsolve::SolveError;
use tensio_mesh::{Archive, CellField, FaceField, Grid, Regridding};

use crate::carrier::Carrier;
use crate::interface::Interface;
use crate::phase::Phase;
use crate::published::cahn_hilliard::CahnHilliard;
use crate::published::correction::ProfileCorrection;
use crate::relaxed::Relaxation;
use crate::sides::far_field::Gate;
use crate::swept_volume::SweptVolume;

/// A method for the phase field.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PhaseMethod {
    /// Advection and profile relaxation advanced together, near the interface only. It asks for
    /// the velocity at the middle of the step.
    Relaxed {
        /// The relaxation is never slower than this.
        least_speed: f64,
    },
    /// The advective Cahn-Hilliard equation, then the profile correction of Hao et al. It asks
    /// for the velocity at the start of the step.
    CahnHilliard {
        /// 1/Pe, a length times a speed.
        mobility: f64,
        /// The length R in which the correction's tolerance is 1.
        length_scale: f64,
    },
}

/// The state of a [`PhaseMethod`].
#[derive(Clone, Debug)]
enum Scheme<const D: usize> {
    Relaxed(Box<Relaxation<D>>),
    Published { equation: Box<CahnHilliard<D>>, correction: Box<ProfileCorrection<D>> },
}

/// Moves an [`Interface`], and counts what leaves the domain.
#[derive(Clone, Debug)]
pub struct PhaseTransport<const D: usize> {
    scheme: Scheme<D>,
    outflow: f64,
    swept: Option<SweptVolume<D>>,
}

impl<const D: usize> PhaseTransport<D> {
    /// The transport of `interface` by `method`.
    pub fn new(grid: &Grid<D>, interface: &mut Interface<D>, method: PhaseMethod) -> Self {
        let scheme = match method {
            PhaseMethod::Relaxed { least_speed } => {
                Scheme::Relaxed(Box::new(Relaxation::new(grid, interface, least_speed)))
            }
            PhaseMethod::CahnHilliard { mobility, length_scale } => Scheme::Published {
                equation: Box::new(CahnHilliard::new(grid, interface, mobility)),
                correction: Box::new(ProfileCorrection::new(grid, length_scale)),
            },
        };
        Self { scheme, outflow: 0.0, swept: None }
    }

    /// Takes itself and `interface` to another grid; [`PhaseMethod::CahnHilliard`] cannot. The gates get the
    /// values that they had at first.
    pub fn regrid(&mut self, regridding: &Regridding<D>, interface: &mut Interface<D>) {
        if let Scheme::Relaxed(relaxation) = &mut self.scheme {
            relaxation.regrid(regridding, interface);
            self.swept =
                self.swept.as_ref().map(|swept| SweptVolume::new(regridding.to(), swept.phase));
        }
    }

    /// Changes the `least_speed` of [`PhaseMethod::Relaxed`].
    pub fn set_least_speed(&mut self, speed: f64) {
        if let Scheme::Relaxed(relaxation) = &mut self.scheme {
            relaxation.least_speed = speed;
        }
    }

    /// Has [`PhaseMethod::Relaxed`] relax at least at the `speed` that the [contact lines need](Interface::needed_relaxation).
    pub fn set_line_speed(&mut self, speed: f64) {
        if let Scheme::Relaxed(relaxation) = &mut self.scheme {
            relaxation.line_speed = speed;
        }
    }

    /// Records in every step [how much](PhaseTransport::swept) of this fluid crosses each face.
    /// Call it before the first step.
    pub fn track(&mut self, grid: &Grid<D>, phase: Phase) {
        self.swept = Some(SweptVolume::new(grid, phase));
        if let Scheme::Published { equation, .. } = &mut self.scheme {
            equation.track(grid);
        }
    }

    /// The volume per area of the tracked fluid that crossed each face in the last step. In a
    /// flow that conserves volume, its divergence is what each cell lost of that fluid.
    pub fn swept(&self) -> Option<&FaceField<D>> {
        self.swept.as_ref().map(|swept| &swept.per_area)
    }

    /// Tells the method the inner density over the outer one, so that it can allow for a light
    /// fluid that slips past a heavy one. The default is 1.
    pub fn set_density_ratio(&mut self, ratio: f64) {
        if let Scheme::Relaxed(relaxation) = &mut self.scheme {
            relaxation.atwood_squared = ((ratio - 1.0) / (ratio + 1.0)).powi(2);
        }
    }

    /// The faces through which fluid can enter, each with the value of phi that enters there.
    /// [`PhaseMethod::CahnHilliard`] has none: it lets in the mirror image of the domain.
    pub fn gates(&self) -> &[Gate<D>] {
        match &self.scheme {
            Scheme::Relaxed(relaxation) => relaxation.far_field.gates(),
            Scheme::Published { .. } => &[],
        }
    }

    /// The [gates](PhaseTransport::gates), to change what enters. At first that is the fluid which
    /// lay beside them at t = 0.
    pub fn gates_mut(&mut self) -> &mut [Gate<D>] {
        match &mut self.scheme {
            Scheme::Relaxed(relaxation) => relaxation.far_field.gates_mut(),
            Scheme::Published { .. } => &mut [],
        }
    }

    /// The [`Gate::rim_speed`] at the face of `gate`, which may be a gate of any field on this grid.
    pub fn rim_speed_at(&self, gate: &Gate<D>) -> f64 {
        match &self.scheme {
            Scheme::Relaxed(relaxation) => {
                relaxation.far_field.at_face_of(gate).map_or(1.0, |own| own.rim_speed)
            }
            Scheme::Published { .. } => 1.0,
        }
    }

    /// Shows the state to `archive`.
    pub fn archive(&mut self, archive: &mut dyn Archive) {
        archive.number("phase.outflow", &mut self.outflow);
        if let Scheme::Published { equation, .. } = &mut self.scheme {
            equation.archive(self.swept.as_mut(), archive);
        }
    }

    /// Advances the interface by one step and restores its profile.
    pub fn advance(
        &mut self,
        grid: &Grid<D>,
        interface: &mut Interface<D>,
        carrier: Carrier<D>,
    ) -> Result<(), SolveError> {
        match &mut self.scheme {
            Scheme::Relaxed(relaxation) => {
                self.outflow += relaxation.advance(grid, interface, carrier, self.swept.as_mut())
            }
            Scheme::Published { equation, correction } => {
                self.outflow += equation.advance(grid, interface, carrier, self.swept.as_mut())?;
                correction.apply(grid, interface, self.swept.as_mut());
            }
        }
        Ok(())
    }

    /// `D ln(eps) / Dt` over the last step, in the band and one ghost layer, if the thickness varies. The levels
    /// of phi moved away from the interface at that times psi.
    pub fn widening(&self) -> Option<&CellField<D, f32>> {
        match &self.scheme {
            Scheme::Relaxed(relaxation) => relaxation.sharpening.widening.as_ref(),
            Scheme::Published { .. } => None,
        }
    }

    /// The net integral of phi that has left through the sides.
    pub fn outflow(&self) -> f64 {
        self.outflow
    }

    /// The speed at which the profile relaxed in the last step; zero for a method without one.
    pub fn relaxation_speed(&self) -> f64 {
        match &self.scheme {
            Scheme::Relaxed(relaxation) => relaxation.speed,
            Scheme::Published { .. } => 0.0,
        }
    }
}
