//! The two parts into which a band divides the sites.

/// Which sites a region is to hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cover {
    /// Those that touch a tile of the band.
    Band,
    /// Those that touch none.
    Bulk,
}
