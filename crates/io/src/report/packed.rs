//! Arrays of numbers as short text. `assets/numbers.js` reads them back.
//!
//! Each integer is stored as its difference d from the one before, folded to 2d or -2d - 1. That
//! is written five bits to a base64 digit, lowest first, with 32 added to all digits but the last.
//! A smooth field takes one or two characters a value.

use serde::{Deserialize, Serialize};

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// The steps into which the range of a field is divided.
pub(super) const VALUE_STEPS: u32 = 1 << 12;

/// Real numbers, rounded to equal steps from `min` to `max`.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Packed {
    min: f64,
    max: f64,
    steps: u32,
    /// For each value, 1 plus its steps above `min`; 0 if it is not finite.
    digits: String,
}

impl Packed {
    pub fn new(values: impl Iterator<Item = f64> + Clone, steps: u32) -> Self {
        let [min, max] = finite_range(values.clone()).unwrap_or_default();
        let scale = if max > min { f64::from(steps) / (max - min) } else { 0.0 };
        let code = |value: f64| {
            if value.is_finite() {
                (((value - min) * scale + 0.5) as u32).min(steps) + 1
            } else {
                0
            }
        };
        Self { min, max, steps, digits: pack_integers(values.map(|value| code(value) as usize)) }
    }

    /// The values as rounded, with NaN for those that were not finite.
    pub fn unpack(&self) -> Option<Vec<f64>> {
        let step = (self.max - self.min) / f64::from(self.steps);
        let value =
            |code: usize| code.checked_sub(1).map_or(f64::NAN, |n| self.min + n as f64 * step);
        Some(unpack_integers(&self.digits)?.into_iter().map(value).collect())
    }
}

pub(super) fn pack_integers(values: impl Iterator<Item = usize>) -> String {
    let mut digits = String::with_capacity(2 * values.size_hint().0);
    let mut previous = 0;
    for value in values {
        let difference = (value as i64).wrapping_sub(previous);
        previous = value as i64;
        let mut rest = ((difference << 1) ^ (difference >> 63)) as u64;
        while rest >= 32 {
            digits.push(DIGITS[32 + (rest % 32) as usize].into());
            rest /= 32;
        }
        digits.push(DIGITS[rest as usize].into());
    }
    digits
}

/// The inverse of [`pack_integers`]; `None` if the text is damaged.
pub(super) fn unpack_integers(digits: &str) -> Option<Vec<usize>> {
    let mut values = Vec::new();
    let (mut value, mut folded, mut shift) = (0_i64, 0_u64, 0);
    for digit in digits.bytes() {
        let digit = DIGITS.iter().position(|&known| known == digit)? as u64;
        folded |= (digit % 32).checked_shl(shift)?;
        shift += 5;
        if digit < 32 {
            value = value.wrapping_add((folded >> 1) as i64 ^ -((folded & 1) as i64));
            values.push(usize::try_from(value).ok()?);
            (folded, shift) = (0, 0);
        }
    }
    Some(values)
}

/// The least and the greatest of the finite values, if there are any.
pub(super) fn finite_range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let (mut min, mut max) = (f64::INFINITY, f64::NEG_INFINITY);
    for value in values.filter(|value| value.is_finite()) {
        min = if value < min { value } else { min };
        max = if value > max { value } else { max };
    }
    (min <= max).then_some([min, max])
}
