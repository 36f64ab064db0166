//! Links that conserve volume and its first moment, as the flow does.

use super::body::norm;
use super::matching::{Matching, VOLUME_ERROR};
use super::neighbours::Pair;

/// Volumes are alike if the smaller is at least this share of the larger.
const ALIKE: f64 = 0.9;
/// A change of volume by a share s counts as much as a miss by this many times s radii.
const VOLUME_WEIGHT: f64 = 5.0;
/// All subsets of this many drops near another are tried as its parts.
const MOST_PARTS: usize = 8;

/// Pairs that may be linked together.
struct Candidate {
    misfit: f64,
    pairs: Vec<Pair>,
}

/// How badly two volumes agree, and their centroids, which are `distance` apart; `None` if too badly.
fn misfit([a, b]: [f64; 2], distance: f64, error: f64, radius: f64) -> Option<f64> {
    let likeness = a.min(b) / a.max(b);
    (likeness >= ALIKE && distance - error <= radius)
        .then(|| distance / radius + VOLUME_WEIGHT * (1.0 - likeness))
}

/// Links the best candidates first, and no drop twice.
fn accept(matching: &mut Matching, mut candidates: Vec<Candidate>) {
    candidates.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
    for Candidate { pairs, .. } in candidates {
        if pairs.iter().all(|pair| matching.is_unlinked(pair, 0) && matching.is_unlinked(pair, 1)) {
            for pair in &pairs {
                matching
                    .link(pair, matching.body(pair, 0).volume.min(matching.body(pair, 1).volume));
            }
        }
    }
}

pub(super) fn pair_alike(matching: &mut Matching, pairs: &[Pair]) {
    let candidate = |pair: &Pair| {
        let (a, b) = (matching.body(pair, 0), matching.body(pair, 1));
        let error = matching.error(a) + matching.error(b);
        let misfit = misfit([a.volume, b.volume], pair.distance, error, a.radius.max(b.radius))?;
        Some(Candidate { misfit, pairs: vec![*pair] })
    };
    let candidates = pairs.iter().filter_map(candidate).collect();
    accept(matching, candidates);
}

pub(super) fn join_parts(matching: &mut Matching, pairs: &[Pair]) {
    let mut candidates = Vec::new();
    for time in 0..2 {
        let is_part = |pair: &Pair| {
            let share = matching.body(pair, 1 - time).volume / matching.body(pair, time).volume;
            matching.is_unlinked(pair, 1 - time) && share > VOLUME_ERROR && share < 1.0
        };
        for mut near in matching.partners(pairs, time, &is_part) {
            near.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            near.truncate(MOST_PARTS);
            for subset in (0..1_u32 << near.len()).filter(|subset| subset.count_ones() > 1) {
                let chosen = (0..near.len()).filter(|bit| subset >> bit & 1 == 1);
                let pairs: Vec<Pair> = chosen.map(|bit| near[bit]).collect();
                let misfit = misfit_of_parts(matching, time, &pairs);
                candidates.extend(misfit.map(|misfit| Candidate { misfit, pairs }));
            }
        }
    }
    accept(matching, candidates);
}

/// `pairs` join one drop of `time` to its parts at the other.
fn misfit_of_parts(matching: &Matching, time: usize, pairs: &[Pair]) -> Option<f64> {
    let whole = matching.body(pairs.first()?, time);
    let centre = matching.midway(whole, time);
    let (mut volume, mut moment, mut is_mirrored) = (0.0, [0.0; 3], whole.is_on_mirror);
    for part in pairs.iter().map(|pair| matching.body(pair, 1 - time)) {
        let place = matching.habitat.image_near(matching.midway(part, 1 - time), centre);
        volume += part.volume;
        for axis in 0..3 {
            moment[axis] += part.volume * (place[axis] - centre[axis]);
            is_mirrored[axis] |= part.is_on_mirror[axis];
        }
    }
    // A centroid on a mirror says nothing of where the fluid is along that axis.
    let offset = [0, 1, 2].map(|axis| if is_mirrored[axis] { 0.0 } else { moment[axis] / volume });
    misfit([whole.volume, volume], norm(offset), 2.0 * matching.error(whole), whole.radius)
}
