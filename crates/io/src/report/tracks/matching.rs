//! The drops of two times, and the links found between them so far. The earlier time is 0, and the
//! later is 1.

use super::body::{Body, Habitat, Vector, norm};
use super::neighbours::{Ball, Pair, overlapping};

/// The error of a drop's volume from one time to the next, as a share of it.
pub(super) const VOLUME_ERROR: f64 = 0.01;
/// Where the volumes add up, a part may lie this many times its host's reach from it.
pub(super) const LOOSE_REACH: f64 = 2.0;
/// A predicted position may be off by this share of the drop's travel, up to so many radii.
const TRAVEL_ERROR: f64 = 0.25;
const MOST_RADII: f64 = 3.0;

/// Some volume of an earlier drop that is in a later one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The numbers of the earlier and the later drop.
    pub ends: [usize; 2],
    pub volume: f64,
}

pub(super) struct Matching<'a> {
    pub times: [&'a [Body]; 2],
    pub span: f64,
    pub habitat: &'a Habitat,
    pub links: Vec<Link>,
    /// The volume of each drop that no link accounts for.
    spare: [Vec<f64>; 2],
}

impl<'a> Matching<'a> {
    pub fn new(times: [&'a [Body]; 2], span: f64, habitat: &'a Habitat) -> Self {
        let spare = times.map(|bodies| bodies.iter().map(|body| body.volume).collect());
        Self { times, span, habitat, links: Vec::new(), spare }
    }

    /// All that could have volume in common.
    pub fn near_pairs(&self) -> Vec<Pair> {
        let balls = [0, 1].map(|time| -> Vec<Ball> {
            let ball = |body: &Body| Ball {
                centre: self.midway(body, time),
                radius: LOOSE_REACH * body.reach + self.error(body),
            };
            self.times[time].iter().map(ball).collect()
        });
        overlapping([&balls[0], &balls[1]], self.habitat)
    }

    /// Where a drop of `time` is half way between the times.
    pub fn midway(&self, body: &Body, time: usize) -> Vector {
        body.position_after([0.5, -0.5][time] * self.span)
    }

    /// Of that position.
    pub fn error(&self, body: &Body) -> f64 {
        (TRAVEL_ERROR * self.span * norm(body.velocity)).min(MOST_RADII * body.radius)
    }

    pub fn body(&self, pair: &Pair, time: usize) -> &'a Body {
        &self.times[time][pair.members[time]]
    }

    /// The distance between two drops, less its possible error.
    pub fn gap(&self, pair: &Pair) -> f64 {
        pair.distance - self.error(self.body(pair, 0)) - self.error(self.body(pair, 1))
    }

    pub fn spare(&self, pair: &Pair, time: usize) -> f64 {
        self.spare[time][pair.members[time]]
    }

    pub fn is_unlinked(&self, pair: &Pair, time: usize) -> bool {
        self.spare(pair, time) == self.body(pair, time).volume
    }

    pub fn link(&mut self, pair: &Pair, volume: f64) {
        let ends = pair.members;
        self.spare[0][ends[0]] -= volume;
        self.spare[1][ends[1]] -= volume;
        self.links.push(Link { ends, volume });
    }

    /// For each unlinked drop of `time`, those of its pairs that are `wanted`, if there are any.
    pub fn partners(
        &self,
        pairs: &[Pair],
        time: usize,
        wanted: &dyn Fn(&Pair) -> bool,
    ) -> Vec<Vec<Pair>> {
        let mut partners = vec![Vec::new(); self.times[time].len()];
        for pair in pairs.iter().filter(|pair| self.is_unlinked(pair, time) && wanted(pair)) {
            partners[pair.members[time]].push(*pair);
        }
        partners.retain(|pairs| !pairs.is_empty());
        partners
    }
}
