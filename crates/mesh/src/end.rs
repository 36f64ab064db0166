//! The ends of an axis.

/// One of the two ends of an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Towards smaller coordinates.
    Lower,
    /// Towards larger coordinates.
    Upper,
}
