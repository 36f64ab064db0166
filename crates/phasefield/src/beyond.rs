//! What lies beyond a side that stands for a far field.
//!
//! A case gives the fluids inside the box only, so the interface at t = 0 must tell how they go on.
//! The answer decides which fluid enters, its weight, and the pressure in what the side cuts.

use crate::ledger::Phase;

/// How the fluids continue beyond a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Beyond {
    /// The side stands in the outer fluid, and nothing else lies beyond it.
    OuterFluid,
    /// The side cuts only drops. They end just beyond it, and the outer fluid follows: a far field
    /// that continued them would feed them for ever.
    Drops,
    /// The layers at the side go on as they are. So does whatever stands at a side that is no far field.
    Layers,
    /// A curved interface runs straight on.
    Thread {
        /// The fluid around it.
        ambient: Phase,
    },
    /// A curved interface bends across the side, but its shape does not tell that it closes: it may
    /// be a steep wave. It is continued like a layer, and no pressure is held in it.
    Cap {
        /// The fluid on its convex side.
        ambient: Phase,
    },
}

impl Beyond {
    /// Whether the outer fluid alone enters.
    pub fn is_clear(self) -> bool {
        matches!(self, Self::OuterFluid | Self::Drops)
    }

    /// The fluid that fills the far field, apart from any thread or cap in it.
    pub fn ambient(self) -> Option<Phase> {
        match self {
            Self::OuterFluid | Self::Drops => Some(Phase::Outer),
            Self::Thread { ambient } | Self::Cap { ambient } => Some(ambient),
            Self::Layers => None,
        }
    }
}
