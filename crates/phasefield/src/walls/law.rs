//! How a wall is wetted.

use std::fmt;
use std::sync::Arc;

/// How the fluids wet one place on a wall. Angles are in degrees through the inner fluid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ContactLaw {
    /// The line rests unless its angle exceeds this one,
    pub advancing: f64,
    /// or is below this one.
    pub receding: f64,
    /// The length at which a moving line has those angles. From there up to the size of a cell, its angle follows
    /// the law of Cox and Voinov. Without one, the cells see those angles themselves.
    pub microscopic_length: Option<f64>,
    /// The wall's Navier slip length, below which the flow does not bend the interface.
    pub slip_length: f64,
}

impl ContactLaw {
    /// One static angle. At 0 and 180 degrees the wall keeps a film of the fluid that wets it.
    pub fn new(degrees: f64) -> Self {
        Self { advancing: degrees, receding: degrees, microscopic_length: None, slip_length: 0.0 }
    }

    /// The cosine at which a line in the middle of its range has no force on it.
    pub fn cosine(self) -> f64 {
        0.5 * self.cosines().iter().sum::<f64>()
    }

    /// Those of the advancing and the receding angle.
    pub(crate) fn cosines(self) -> [f64; 2] {
        let advancing = self.advancing.to_radians().cos();
        let has_range = self.receding < self.advancing;
        [advancing, if has_range { self.receding.to_radians().cos() } else { advancing }]
    }

    /// 1 if the wall keeps a film of the outer fluid, -1 for one of the inner fluid, and otherwise 0.
    pub(crate) fn film_side(self) -> f64 {
        let keeps_film = f64::from(self.microscopic_length.is_none());
        keeps_film * (f64::from(self.receding >= 180.0) - f64::from(self.advancing <= 0.0))
    }
}

/// The law at a position, on the solid body with a number. A side is body 0.
pub(crate) type LawAt<const D: usize> = dyn Fn(usize, [f64; D]) -> ContactLaw + Send + Sync;

#[derive(Clone)]
pub(crate) struct Laws<const D: usize>(pub Arc<LawAt<D>>);

impl<const D: usize> Laws<D> {
    pub(crate) fn at(&self, body: usize, point: [f64; D]) -> ContactLaw {
        (self.0)(body, point)
    }
}

impl<const D: usize> fmt::Debug for Laws<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Laws")
    }
}
