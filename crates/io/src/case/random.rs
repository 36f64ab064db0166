//! Pseudo-random numbers that are the same on every machine and in every release.
//!
//! The generator is SplitMix64 (Steele, Lea & Flood 2014). A crate's generators may change between
//! its versions, and a stored case would then change with them.

/// 2^64 over the golden ratio.
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

/// A number in [0, 1) that depends on every bit of `keys`, and on nothing else.
pub(super) fn uniform(keys: impl IntoIterator<Item = u64>) -> f64 {
    let bits =
        keys.into_iter().fold(0, |state: u64, key| mix((state ^ key).wrapping_add(INCREMENT)));
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
