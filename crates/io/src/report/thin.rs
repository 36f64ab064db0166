//! Choosing which items of a long sequence to keep.

/// At most `limit` of the indices below `count`, evenly spread, with the first and the last.
pub(super) fn evenly(count: usize, limit: usize) -> impl Iterator<Item = usize> + Clone {
    let kept = count.min(limit.max(2));
    let gaps = kept.saturating_sub(1).max(1);
    (0..kept).map(move |index| (index * (count - 1) + gaps / 2) / gaps)
}

/// The indices of those `times` that are about as far apart as the furthest, with the last. A run that was
/// extended, or that stops on a condition, has its early frames closer together than its late ones.
pub(super) fn at_one_pace(times: &[f64]) -> Vec<usize> {
    let gaps = || times.windows(2).map(|pair| pair[1] - pair[0]);
    let widest = gaps().fold(0.0, f64::max);
    // Frames wait for the end of a step, so their gaps differ a little in any run.
    let is_uneven = gaps().take(3).all(|gap| gap < 0.6 * widest);
    let mut next = f64::NEG_INFINITY;
    let is_kept = |&index: &usize| {
        let is_due = times[index] >= next || index + 1 == times.len();
        if is_due && is_uneven {
            next = times[index] + 0.9 * widest;
        }
        is_due
    };
    (0..times.len()).filter(is_kept).collect()
}

/// The indices of about `limit` values at most: both ends, and the least and the greatest of each
/// stretch, so that no peak is lost.
pub(super) fn keeping_peaks(values: &[f64], limit: usize) -> Vec<usize> {
    if values.len() <= limit {
        return (0..values.len()).collect();
    }
    let stretch = values.len().div_ceil((limit / 2).max(1));
    let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
    let mut kept = vec![0, values.len() - 1];
    for start in (0..values.len()).step_by(stretch) {
        let finite = (start..values.len()).take(stretch).filter(|&i| values[i].is_finite());
        // A stretch without a finite value stays as a gap in the curve.
        kept.push(finite.clone().min_by(by_value).unwrap_or(start));
        kept.extend(finite.max_by(by_value));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

#[cfg(test)]
mod tests {
    use super::at_one_pace;

    #[test]
    fn close_early_times_are_thinned_to_the_late_ones_gap() {
        assert_eq!(at_one_pace(&[0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 8.5]), [0, 2, 4, 5, 6, 7]);
        assert_eq!(at_one_pace(&[0.0, 1.2, 2.0, 3.1, 3.2]), [0, 1, 2, 3, 4]);
    }
}
