//! Joining segments into closed curves, and thinning those by the method of Douglas and Peucker.

use super::vector::{Vector, between, difference, dot};

const MAX_POINTS: usize = 20_000;
/// A curve may move by this many cells, or by more if it would keep too many points.
const TOLERANCE: f64 = 0.02;

/// The numbers of the points along each curve, which ends on its first. As many `segments` must leave each
/// point as reach it.
pub(super) fn curves(points: &[Vector], segments: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut onward: Vec<Vec<usize>> = vec![Vec::new(); points.len()];
    segments.iter().for_each(|segment| onward[segment[0]].push(segment[1]));
    let from =
        |start: usize| std::iter::successors(Some(start), |&last| onward[last].pop()).collect();
    let whole: Vec<Vec<usize>> = (0..points.len()).map(from).collect();
    let mut tolerance = TOLERANCE;
    loop {
        let thin = whole.iter().map(|curve| thinned(points, curve, tolerance));
        let kept: Vec<Vec<usize>> = thin.filter(|curve| curve.len() > 3).collect();
        if kept.iter().map(Vec::len).sum::<usize>() <= MAX_POINTS {
            return kept;
        }
        tolerance *= 2.0;
    }
}

fn thinned(points: &[Vector], curve: &[usize], tolerance: f64) -> Vec<usize> {
    let (mut kept, mut last, mut ahead) = (vec![curve[0]], 0, vec![curve.len() - 1]);
    while let Some(&next) = ahead.last() {
        let chord = [last, next].map(|place| points[curve[place]]);
        let distances =
            (last + 1..next).map(|place| (place, distance(points[curve[place]], chord)));
        match distances.max_by(|one, other| one.1.total_cmp(&other.1)) {
            Some((furthest, distance)) if distance > tolerance => ahead.push(furthest),
            _ => {
                kept.push(curve[next]);
                last = next;
                ahead.pop();
            }
        }
    }
    kept
}

/// From a point to a segment.
fn distance(point: Vector, [from, to]: [Vector; 2]) -> f64 {
    let chord = difference(to, from);
    let share = dot(difference(point, from), chord) / dot(chord, chord).max(f64::MIN_POSITIVE);
    let offset = difference(point, between(from, to, share.clamp(0.0, 1.0)));
    dot(offset, offset).sqrt()
}
