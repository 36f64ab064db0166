//! Links for the drops whose volumes do not balance. Each is the guest of a larger drop of the other
//! time, its host.

use super::body::Body;
use super::matching::{LOOSE_REACH, Matching, VOLUME_ERROR};
use super::neighbours::Pair;

/// A satellite has at most this share of its host's volume.
const SATELLITE: f64 = 0.03;
/// A host has room for a guest if it has this share of the guest's volume to spare.
const ROOM: f64 = 0.5;

struct Guest<'a> {
    time: usize,
    body: &'a Body,
    hosts: Vec<Pair>,
}

pub(super) fn lodge(matching: &mut Matching, pairs: &[Pair]) {
    let mut guests = Vec::new();
    for time in 0..2 {
        let is_host =
            |pair: &Pair| matching.body(pair, 1 - time).volume >= matching.body(pair, time).volume;
        for hosts in matching.partners(pairs, time, &is_host) {
            guests.push(Guest { time, body: matching.body(&hosts[0], time), hosts });
        }
    }
    guests.sort_by(|a, b| b.body.volume.total_cmp(&a.body.volume));

    for guest in &guests {
        let own = guest.body.volume;
        let admits = |volume: f64, spare: f64| own > VOLUME_ERROR * volume && spare >= ROOM * own;
        if let Some(pair) = nearest_host(matching, guest, LOOSE_REACH, &admits) {
            matching.link(pair, matching.spare(pair, 0).min(matching.spare(pair, 1)));
        }
    }
    for guest in &guests {
        // At an open side, the last sliver of a drop that leaves is no satellite of the next drop.
        let is_doubtful = matching.habitat.may_cross_a_side(guest.body, matching.span);
        let own = guest.body.volume;
        let admits = |volume: f64, spare: f64| {
            own <= SATELLITE * volume && (!is_doubtful || spare >= ROOM * own)
        };
        if let Some(pair) = nearest_host(matching, guest, 1.0, &admits) {
            matching.link(pair, own);
        }
    }
}

/// For a guest that is still unlinked, the nearest host that has it within so many `reaches`, among
/// those that `admits` when given their volume and their spare volume.
fn nearest_host<'a>(
    matching: &Matching,
    guest: &'a Guest,
    reaches: f64,
    admits: &dyn Fn(f64, f64) -> bool,
) -> Option<&'a Pair> {
    let (other, mut best) = (1 - guest.time, (f64::INFINITY, None));
    for pair in guest.hosts.iter().filter(|pair| matching.is_unlinked(pair, guest.time)) {
        let host = matching.body(pair, other);
        // By the lever rule, a large part lies near the centroid of the whole.
        let is_mirrored = [host, guest.body].iter().any(|body| body.is_on_mirror.contains(&true));
        let lever = if is_mirrored { 1.0 } else { 1.0 - guest.body.volume / host.volume };
        let reach = lever * host.reach + guest.body.radius;
        let misfit = pair.distance / reach;
        if misfit < best.0
            && matching.gap(pair) <= reaches * reach
            && admits(host.volume, matching.spare(pair, other))
        {
            best = (misfit, Some(pair));
        }
    }
    best.1
}
