//! Counts and values as the files hold them.

use tensio_mesh::Values;

/// Counts as the files hold them, with zeros for a third axis that is not there.
pub(crate) fn three<const D: usize>(counts: [usize; D]) -> [usize; 3] {
    std::array::from_fn(|axis| counts.get(axis).copied().unwrap_or(0))
}

/// The first `D` of three counts.
pub(crate) fn first<const D: usize>(counts: [usize; 3]) -> [usize; D] {
    std::array::from_fn(|axis| counts[axis])
}

pub(crate) fn stored(values: Values<'_>) -> tensio_io::Values<'_> {
    match values {
        Values::Single(values) => tensio_io::Values::Single(values),
        Values::Double(values) => tensio_io::Values::Double(values),
    }
}
