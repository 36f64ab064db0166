//! What lies beyond a side that fluid crosses.
//!
//! A case describes only the inside of the box, so what lies outside is inferred from the interface at
//! t = 0. It decides which fluid enters, its weight, and the pressure in a thread that the side cuts.
//!
//! An interface is continued only if the side cuts it. Continuing one that is merely near would let in
//! the tail of its profile for ever. A drop that a far field cuts would be fed likewise, so it is not
//! continued either.

use tensio_mesh::{Grid, Recall, Side, SideRecord};

use crate::phase::Phase;

/// How the fluids continue beyond a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Beyond {
    /// One fluid alone.
    Pure(Phase),
    /// The layers at the side go on as they are.
    Layers,
    /// A curved interface runs straight on.
    Thread {
        /// The fluid around it.
        ambient: Phase,
    },
    /// An interface curves across the side as a drop would, but it may also be a steep wave. It is
    /// continued like a layer, and the side holds no capillary pressure in it.
    Cap {
        /// The fluid on its convex side.
        ambient: Phase,
    },
}

impl Beyond {
    /// Whether no interface goes on.
    pub fn is_pure(self) -> bool {
        matches!(self, Self::Pure(_))
    }

    /// The fluid that lies there, apart from any thread or cap in it.
    pub fn ambient(self) -> Option<Phase> {
        match self {
            Self::Pure(ambient) | Self::Thread { ambient } | Self::Cap { ambient } => Some(ambient),
            Self::Layers => None,
        }
    }
}

/// What a side that fluid crosses stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// More of the same fluids: an interface passes freely.
    FarField,
    /// A nozzle: a drop that the side cuts hangs on it.
    Inlet,
}

/// All that is known of what lies beyond one side.
#[derive(Clone, Debug)]
pub(crate) struct Outside<const D: usize> {
    pub side: Side,
    pub role: Role,
    pub beyond: Beyond,
    /// Whether the side cuts a drop that does not go on.
    pub cuts_drop: bool,
    /// For each of the block's faces on the side, the fluid beyond it if no interface goes on there.
    pub pure_fluid: Vec<Option<Phase>>,
    /// Those fluids' phi, and -1 for none.
    record: SideRecord<D, 1>,
}

impl<const D: usize> Outside<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        side: Side,
        role: Role,
        beyond: Beyond,
        cuts_drop: bool,
        pure_fluid: Vec<Option<Phase>>,
    ) -> Self {
        let codes = pure_fluid.iter().map(|fluid| [fluid.map_or(-1.0, Phase::phi)]);
        Self {
            side,
            role,
            beyond,
            cuts_drop,
            record: SideRecord::new(grid, side, codes),
            pure_fluid,
        }
    }

    pub(crate) fn regrid(&mut self, grid: &Grid<D>) {
        let fluid =
            |[code]: [f64; 1]| [Phase::Inner, Phase::Outer].into_iter().find(|f| f.phi() == code);
        self.pure_fluid =
            self.record.recall(grid, Recall::Nearest).into_iter().map(fluid).collect();
    }

    /// Whether a far field cuts a cap of the inner fluid, which may be a drop's.
    pub(crate) fn may_cut_drop(&self) -> bool {
        self.role == Role::FarField && self.beyond == (Beyond::Cap { ambient: Phase::Outer })
    }
}
