//! A scheme is a preset of the choices that each crate offers. This is the only place that knows
//! which.

use tensio_flow::{Blending, Capillary, FlowMethod, TimeScheme};
use tensio_io::{Numerics, Scheme};
use tensio_phasefield::{PhaseMethod, Thickness};
use tensio_surfactant::{MarangoniSlip, SurfactantMethod, sharpening_step};

use crate::scales::Scales;

/// The choices of a case's `numerics`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choices {
    pub phase: PhaseMethod,
    pub flow: FlowMethod,
    pub capillary: Capillary,
    scheme: Scheme,
    slip_correction: bool,
}

impl Choices {
    pub(crate) fn new(numerics: &Numerics, thickness: Thickness, scales: &Scales) -> Self {
        let (phase, time, blending) = match numerics.scheme {
            Scheme::Published => {
                let mobility = scales.speed * thickness.cahn() / numerics.phase_peclet();
                let phase = PhaseMethod::CahnHilliard { mobility, length_scale: scales.length };
                (phase, TimeScheme::Midpoint, Blending::Phase)
            }
            _ => {
                let least_speed = tensio_mesh::knob("FLOOR", 2.0) * scales.capillary_speed;
                (PhaseMethod::Relaxed { least_speed }, TimeScheme::Endpoint, Blending::Sharpened)
            }
        };
        let capillary = match numerics.capillary() {
            tensio_io::Capillary::Fecsf => Capillary::Fecsf,
            tensio_io::Capillary::Csf => Capillary::Csf,
            _ => Capillary::Curvature,
        };
        Self {
            phase,
            flow: FlowMethod::new(time, blending, scales.fastest),
            capillary,
            scheme: numerics.scheme,
            slip_correction: numerics.slip_correction(),
        }
    }

    /// `slip` is the correction that the case's Marangoni force would need.
    pub(crate) fn surfactant(&self, slip: Option<MarangoniSlip>) -> SurfactantMethod {
        match self.scheme {
            Scheme::Published => SurfactantMethod::Sharpened,
            _ => SurfactantMethod::Relaxed { slip: slip.filter(|_| self.slip_correction) },
        }
    }

    /// The longest step at which surface diffusion is stable.
    pub(crate) fn diffusive_step(&self, thickness: Thickness, diffusivity: f64) -> f64 {
        match self.surfactant(None) {
            SurfactantMethod::Sharpened => sharpening_step(thickness, diffusivity),
            _ => f64::INFINITY,
        }
    }
}
