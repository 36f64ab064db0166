//! How much of one fluid has crossed each face in a step, by every term of the transport.
//!
//! A solute that is carried with exactly these volumes keeps a uniform concentration, and stays in
//! its fluid.

use tensio_mesh::{AtFace, Face, FaceField, Grid, Region, kernel};

/// One of the two fluids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Where phi is 1.
    Inner,
    /// Where phi is 0.
    Outer,
}

impl Phase {
    /// This fluid's share of `both`, of which the inner fluid has `inner`.
    #[inline(always)]
    pub fn part(self, inner: f64, both: f64) -> f64 {
        if self == Self::Inner { inner } else { both - inner }
    }

    /// phi in this fluid.
    pub fn phi(self) -> f64 {
        self.part(1.0, 1.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ledger<const D: usize> {
    pub phase: Phase,
    /// The flux, integrated over the step.
    pub swept: FaceField<D>,
}

impl<const D: usize> Ledger<D> {
    pub(crate) fn new(grid: &Grid<D>, phase: Phase) -> Self {
        Self { phase, swept: FaceField::new(grid) }
    }

    /// Adds the volumes `[of the inner fluid, of both]`.
    pub(crate) fn add(
        &mut self,
        faces: &Region<AtFace, D>,
        volumes: impl Fn(Face<D>) -> [f64; 2] + Sync,
    ) {
        let phase = self.phase;
        faces.update(
            &mut self.swept,
            kernel!(|f, swept| {
                let [inner, both] = volumes(f);
                swept + phase.part(inner, both)
            }),
        );
    }
}
