//! Random fields between -1 and 1 that depend only on a seed and the position.

use crate::case::random::uniform;

/// So many of a coordinate's last bits are rounded away, since two ways to compute a point differ
/// in them.
const IGNORED_BITS: u32 = 12;

/// Uniformly distributed, and independent from one point to the next.
pub(super) fn white_noise(seed: f64, [x, y, z]: [f64; 3]) -> f64 {
    if !seed.is_finite() {
        return f64::NAN;
    }
    // Adding zero makes -0 into 0.
    let key =
        |value: f64| (value + 0.0).to_bits().wrapping_add(1 << (IGNORED_BITS - 1)) >> IGNORED_BITS;
    2.0 * uniform([(seed + 0.0).to_bits(), key(x), key(y), key(z)]) - 1.0
}

/// White noise at the nodes of a lattice of spacing `length`, joined with the weights
/// `6 s^5 - 15 s^4 + 10 s^3`. They have two continuous derivatives, so a shape that is disturbed by
/// this noise has a continuous curvature.
pub(super) fn smooth_noise(seed: f64, length: f64, position: [f64; 3]) -> f64 {
    let scaled = position.map(|x| x / length);
    let blend = scaled.map(|x| x - x.floor()).map(|s| s * s * s * (10.0 + s * (6.0 * s - 15.0)));
    let term = |corner: usize| {
        let is_upper = |axis: usize| corner >> axis & 1 == 1;
        let weight = |axis: usize| if is_upper(axis) { blend[axis] } else { 1.0 - blend[axis] };
        let node = std::array::from_fn(|axis| scaled[axis].floor() + f64::from(is_upper(axis)));
        weight(0) * weight(1) * weight(2) * white_noise(seed, node)
    };
    (0..8).map(term).sum()
}
