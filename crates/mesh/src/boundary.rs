//! The sides of the domain and what lies beyond them.

use crate::end::End;
use crate::site::{Cell, Face};

/// A side of the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    /// The axis normal to the side.
    pub axis: usize,
    /// Which end of that axis.
    pub end: End,
}

impl Side {
    /// The two sides normal to `axis`, the lower one first.
    pub fn pair(axis: usize) -> [Side; 2] {
        [End::Lower, End::Upper].map(|end| Side { axis, end })
    }

    /// Every side of a domain with `dimensions` axes.
    pub fn all(dimensions: usize) -> impl Iterator<Item = Side> {
        (0..dimensions).flat_map(Side::pair)
    }

    /// The component of the outward normal along [`Side::axis`].
    #[inline(always)]
    pub fn outward(self) -> f64 {
        match self.end {
            End::Lower => -1.0,
            End::Upper => 1.0,
        }
    }

    /// The cell that lies `layer` cells inside a face on this side: 0 is the one beside it, and
    /// -1 the first ghost.
    #[inline(always)]
    pub fn cell<const D: usize>(self, face: Face<D>, layer: isize) -> Cell<D> {
        match self.end {
            End::Lower => face.above().shift(self.axis, layer),
            End::Upper => face.below().shift(self.axis, -layer),
        }
    }

    /// Calls `work` with this side, compiled once for each of the `D` axes. A loop over the side's
    /// faces then has constant offsets, as a [kernel](crate::kernel!) has. Wrap `work` like one.
    #[inline(always)]
    pub fn unrolled<const D: usize>(self, mut work: impl FnMut(Side)) {
        match self.axis {
            0 => work(Side { axis: 0, ..self }),
            2 if const { D > 2 } => work(Side { axis: 2, ..self }),
            _ => work(Side { axis: 1, ..self }),
        }
    }
}

/// Something that bounds the fluids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wall {
    /// A side of the domain.
    Side(Side),
    /// The [solid body](crate::Solids::body) with this number.
    Solid(usize),
}

/// What a side of the domain is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundaryKind {
    /// Joined to the opposite side.
    Periodic,
    /// A wall, at rest or sliding, to which the fluid sticks.
    Wall,
    /// A wall without friction.
    Slip,
    /// A mirror plane.
    Symmetry,
    /// The axis of revolution.
    Axis,
    /// A far field that fluid may enter and leave.
    Open,
    /// A side with a given velocity through it.
    Inflow,
}

impl BoundaryKind {
    /// Whether the solution continues beyond the side as its own mirror image.
    pub fn is_mirror(self) -> bool {
        matches!(self, Self::Symmetry | Self::Axis)
    }

    /// Whether fluid enters or leaves the domain through the side.
    pub fn is_crossed(self) -> bool {
        matches!(self, Self::Open | Self::Inflow)
    }
}
