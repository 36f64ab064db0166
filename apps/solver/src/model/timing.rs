//! Where the wall time goes, and how much work was done in it.

use std::fmt;
use std::time::{Duration, Instant};

/// A part of the work of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Setup,
    PhaseField,
    Surfactant,
    SurfaceForce,
    Momentum,
    Projection,
    /// Reviewing a refined grid, and moving to a new one.
    Refinement,
    /// Choosing the step and watching for divergence.
    Control,
    Output,
}

impl Stage {
    pub(crate) const ALL: [Stage; 9] = [
        Self::Setup,
        Self::PhaseField,
        Self::Surfactant,
        Self::SurfaceForce,
        Self::Momentum,
        Self::Projection,
        Self::Refinement,
        Self::Control,
        Self::Output,
    ];
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Setup => "setup",
            Self::PhaseField => "phase_field",
            Self::Surfactant => "surfactant",
            Self::SurfaceForce => "surface_force",
            Self::Momentum => "momentum",
            Self::Projection => "projection",
            Self::Refinement => "refinement",
            Self::Control => "control",
            Self::Output => "output",
        })
    }
}

/// A stopwatch that charges each lap to a stage.
#[derive(Clone, Debug)]
pub(crate) struct Laps {
    started: Instant,
    spent: [Duration; Stage::ALL.len()],
}

impl Laps {
    pub(crate) fn start() -> Self {
        Self { started: Instant::now(), spent: Default::default() }
    }

    /// Charges the time since the last lap to `stage`.
    pub(crate) fn lap(&mut self, stage: Stage) {
        let now = Instant::now();
        self.spent[stage as usize] += now - std::mem::replace(&mut self.started, now);
    }

    pub(crate) fn seconds(&self, stage: Stage) -> f64 {
        self.spent[stage as usize].as_secs_f64()
    }
}

/// Totals since this process took up the run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    pub steps: usize,
    /// Iterations of the viscous solver.
    pub viscous: usize,
    /// Iterations of the pressure solver.
    pub pressure: usize,
    /// This rank's cells, over all steps.
    pub cells: usize,
    /// New grids.
    pub grids: usize,
    /// Cells in the band.
    pub band_cells: usize,
}
