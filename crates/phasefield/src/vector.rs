//! Arithmetic on points.

use tensio_discretization::dot;

pub(crate) fn difference<const D: usize>(to: [f64; D], from: [f64; D]) -> [f64; D] {
    std::array::from_fn(|axis| to[axis] - from[axis])
}

pub(crate) fn length<const D: usize>(vector: [f64; D]) -> f64 {
    dot(vector, vector).sqrt()
}

/// The same point with `N` coordinates, those that it lacks being zero.
pub fn padded<const D: usize, const N: usize>(point: [f64; D]) -> [f64; N] {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}

/// The steps to a site itself and to all that touch it.
pub(crate) fn neighbourhood<const D: usize>() -> impl Iterator<Item = [isize; D]> {
    (0..3isize.pow(D as u32))
        .map(|n| std::array::from_fn(|axis| n / 3isize.pow(axis as u32) % 3 - 1))
}

/// The distance from the point at `offset` to the `segment` that starts at the origin.
pub(crate) fn distance_to_segment<const D: usize>(offset: [f64; D], segment: [f64; D]) -> f64 {
    let along = dot(offset, segment) / dot(segment, segment).max(f64::MIN_POSITIVE);
    length(difference(offset, segment.map(|x| x * along.clamp(0.0, 1.0))))
}
