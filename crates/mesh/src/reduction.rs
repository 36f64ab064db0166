//! Ways to combine one value per site into one value for the domain.

use crate::real::Real;

/// A value that a loop combines over its sites, always in the same order.
pub trait Reduction: Copy + Send {
    /// The result over no sites.
    fn identity() -> Self;
    /// The result over two sets of sites.
    #[must_use]
    fn combine(self, other: Self) -> Self;
}

/// A sum.
#[derive(Clone, Copy, Debug)]
pub struct Total<T = f64>(pub T);

/// The largest of values that are not negative. It passes over NaN.
#[derive(Clone, Copy, Debug)]
pub struct Largest<T = f64>(pub T);

impl Reduction for () {
    #[inline(always)]
    fn identity() {}
    #[inline(always)]
    fn combine(self, (): ()) {}
}

impl<T: Real> Reduction for Total<T> {
    #[inline(always)]
    fn identity() -> Self {
        Self(T::default())
    }
    #[inline(always)]
    fn combine(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl<T: Real> Reduction for Largest<T> {
    #[inline(always)]
    fn identity() -> Self {
        Self(T::default())
    }
    #[inline(always)]
    fn combine(self, other: Self) -> Self {
        Self(if other.0 > self.0 { other.0 } else { self.0 })
    }
}
