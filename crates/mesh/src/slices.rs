//! Filling and copying whole arrays. Threads share the long ones, since one core cannot use all the bandwidth.

use crate::loops::join;
use crate::real::Real;

/// A thread takes at least half as many values as this. Chosen.
const LONG: usize = 1 << 17;

fn is_shared(length: usize) -> bool {
    length > LONG && rayon::current_num_threads() > 1
}

pub(crate) fn fill<T: Real>(values: &mut [T], value: T) {
    if !is_shared(values.len()) {
        return values.fill(value);
    }
    let (early, late) = values.split_at_mut(values.len() / 2);
    join(|| fill(early, value), || fill(late, value));
}

pub(crate) fn copy<T: Real>(from: &[T], to: &mut [T]) {
    if !is_shared(to.len()) {
        return to.copy_from_slice(from);
    }
    let (from, to) = (from.split_at(to.len() / 2), to.split_at_mut(to.len() / 2));
    join(|| copy(from.0, to.0), || copy(from.1, to.1));
}
