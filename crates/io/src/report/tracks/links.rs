//! Which drops of one time became which of the next.
//!
//! Both sets are carried to the time half way between, each drop with its own velocity, so a drop
//! meets itself there to second order. Their volumes are then accounted for in three rounds:
//!
//! 1. Drops of like volume that meet are paired, the best fits first.
//! 2. Each drop that is left over, from the largest down, joins a larger one of the other time that
//!    could hold it and has volume to spare. That finds break-ups and mergers, and also a drop that
//!    grows or shrinks fast, as it does across an open side.
//! 3. A satellite, whose volume is lost in the error of its host's, joins the nearest that could
//!    hold it.

use super::body::{Body, Habitat, norm};
use super::neighbours::{Ball, Pair, overlapping};

/// Volumes are alike if the smaller is at least this share of the larger.
const ALIKE: f64 = 0.9;
/// A change of volume by a share s counts as much as a miss by this many times s radii.
const VOLUME_WEIGHT: f64 = 5.0;
/// A predicted position may be off by this share of the drop's travel, up to so many radii.
const TRAVEL_ERROR: f64 = 0.25;
const MOST_RADII: f64 = 3.0;
/// The error of a drop's volume from one time to the next, as a share of it.
const VOLUME_ERROR: f64 = 0.01;
/// A satellite has at most this share of its host's volume.
const SATELLITE: f64 = 0.03;
/// Where the volumes add up, a part may lie this many times its host's reach from it.
const LOOSE_REACH: f64 = 2.0;

/// Some volume of an earlier drop that is in a later one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The numbers of the earlier and the later drop.
    pub ends: [usize; 2],
    pub volume: f64,
}

/// The links between the drops of two times that are `span` apart.
pub(super) fn links(times: [&[Body]; 2], span: f64, habitat: &Habitat) -> Vec<Link> {
    let spare = times.map(|bodies| bodies.iter().map(|body| body.volume).collect());
    let mut matching = Matching { times, span, spare, links: Vec::new() };
    let balls = [0, 1].map(|time| -> Vec<Ball> {
        let ball = |body: &Body| Ball {
            centre: body.position_after([0.5, -0.5][time] * span),
            radius: LOOSE_REACH * body.reach + matching.error(body),
        };
        times[time].iter().map(ball).collect()
    });
    let pairs = overlapping([&balls[0], &balls[1]], habitat);
    matching.pair_alike(&pairs);

    let guests = matching.guests(&pairs);
    for guest in &guests {
        matching.lodge_by_volume(guest);
    }
    for guest in &guests {
        matching.lodge_satellite(guest, habitat);
    }
    matching.links
}

/// A drop that found none like it.
struct Guest {
    /// 0 for the earlier time, and 1 for the later.
    time: usize,
    body: Body,
    number: usize,
    /// The drops of the other time that are near, and no smaller.
    hosts: Vec<Pair>,
}

struct Matching<'a> {
    times: [&'a [Body]; 2],
    span: f64,
    /// The volume of each drop that no link accounts for.
    spare: [Vec<f64>; 2],
    links: Vec<Link>,
}

impl Matching<'_> {
    fn body(&self, pair: &Pair, time: usize) -> &Body {
        &self.times[time][pair.members[time]]
    }

    /// Of a drop's predicted position.
    fn error(&self, body: &Body) -> f64 {
        (TRAVEL_ERROR * self.span * norm(body.velocity)).min(MOST_RADII * body.radius)
    }

    /// The distance between two drops, less its possible error.
    fn gap(&self, pair: &Pair) -> f64 {
        pair.distance - self.error(self.body(pair, 0)) - self.error(self.body(pair, 1))
    }

    fn is_unlinked(&self, time: usize, number: usize) -> bool {
        self.spare[time][number] == self.times[time][number].volume
    }

    fn link(&mut self, ends: [usize; 2], volume: f64) {
        self.spare[0][ends[0]] -= volume;
        self.spare[1][ends[1]] -= volume;
        self.links.push(Link { ends, volume });
    }

    fn pair_alike(&mut self, pairs: &[Pair]) {
        let mut fits = Vec::new();
        for pair in pairs {
            let (a, b) = (self.body(pair, 0), self.body(pair, 1));
            let (volume, radius) = (a.volume.min(b.volume), a.radius.max(b.radius));
            let likeness = volume / a.volume.max(b.volume);
            if likeness >= ALIKE && self.gap(pair) <= radius {
                let misfit = pair.distance / radius + VOLUME_WEIGHT * (1.0 - likeness);
                fits.push((misfit, Link { ends: pair.members, volume }));
            }
        }
        fits.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, Link { ends, volume }) in fits {
            if self.is_unlinked(0, ends[0]) && self.is_unlinked(1, ends[1]) {
                self.link(ends, volume);
            }
        }
    }

    /// The largest first.
    fn guests(&self, pairs: &[Pair]) -> Vec<Guest> {
        let mut guests = Vec::new();
        for time in 0..2 {
            let mut hosts = vec![Vec::new(); self.times[time].len()];
            for pair in pairs.iter().filter(|pair| self.is_unlinked(time, pair.members[time])) {
                if self.body(pair, 1 - time).volume >= self.body(pair, time).volume {
                    hosts[pair.members[time]].push(*pair);
                }
            }
            for (number, hosts) in
                hosts.into_iter().enumerate().filter(|(_, hosts)| !hosts.is_empty())
            {
                guests.push(Guest { time, body: self.times[time][number], number, hosts });
            }
        }
        guests.sort_by(|a, b| b.body.volume.total_cmp(&a.body.volume));
        guests
    }

    /// The nearest host that has `guest` within so many `reaches`, among those that `admits` when
    /// given their volume and their spare volume.
    fn host(
        &self,
        guest: &Guest,
        reaches: f64,
        admits: &dyn Fn(f64, f64) -> bool,
    ) -> Option<[usize; 2]> {
        let (other, mut best) = (1 - guest.time, (f64::INFINITY, None));
        for pair in &guest.hosts {
            let host = self.body(pair, other);
            let is_near = self.gap(pair) <= reaches * host.reach + guest.body.radius;
            let misfit = pair.distance / host.reach;
            if is_near
                && misfit < best.0
                && admits(host.volume, self.spare[other][pair.members[other]])
            {
                best = (misfit, Some(pair.members));
            }
        }
        best.1
    }

    fn lodge_by_volume(&mut self, guest: &Guest) {
        let own = guest.body.volume;
        let admits = |volume: f64, spare: f64| own > VOLUME_ERROR * volume && spare >= 0.5 * own;
        if self.is_unlinked(guest.time, guest.number)
            && let Some(ends) = self.host(guest, LOOSE_REACH, &admits)
        {
            self.link(ends, self.spare[0][ends[0]].min(self.spare[1][ends[1]]));
        }
    }

    fn lodge_satellite(&mut self, guest: &Guest, habitat: &Habitat) {
        // At an open side, the last sliver of a drop that leaves is no satellite of the next drop.
        let (own, is_doubtful) =
            (guest.body.volume, habitat.may_cross_a_side(&guest.body, self.span));
        let admits = |volume: f64, spare: f64| {
            own <= SATELLITE * volume && (!is_doubtful || spare >= 0.5 * own)
        };
        if self.is_unlinked(guest.time, guest.number)
            && let Some(ends) = self.host(guest, 1.0, &admits)
        {
            self.link(ends, own);
        }
    }
}
