//! Moving spheres apart until none is near another.
//!
//! Each pair that is too close is pushed apart along its line of centres, and this is repeated. Unlike
//! placing spheres one after another, it reaches the density of a jammed packing. It uses only
//! arithmetic and square roots, which give the same bits on every machine.

use std::collections::BTreeMap;

/// A packing that is not free of overlaps after so many passes is taken to be jammed.
const MAX_PASSES: usize = 1000;
/// A pair is pushed this much further apart than it must be, so that the passes come to an end.
const OVERSHOOT: f64 = 1.01;

/// Where a sphere may be along one axis.
#[derive(Clone, Copy)]
pub(super) enum Room {
    /// At 0.
    Fixed,
    /// Wholly between two walls.
    Between([f64; 2]),
    /// Anywhere along a periodic axis with these ends.
    Period([f64; 2]),
}

impl Room {
    /// The place `share` of the way through, for a centre that keeps `clearance` from walls.
    pub fn at(self, share: f64, clearance: f64) -> f64 {
        match self {
            Self::Fixed => 0.0,
            Self::Between([lower, upper]) => {
                lower + clearance + share * (upper - lower - 2.0 * clearance)
            }
            Self::Period([lower, upper]) => lower + share * (upper - lower),
        }
    }

    /// The nearest allowed place, if there is any.
    fn confine(self, place: f64, clearance: f64) -> Option<f64> {
        match self {
            Self::Fixed => Some(0.0),
            Self::Between([lower, upper]) => (upper - lower >= 2.0 * clearance)
                .then(|| place.max(lower + clearance).min(upper - clearance)),
            Self::Period([lower, upper]) => (upper - lower >= 2.0 * clearance)
                .then(|| lower + (place - lower).rem_euclid(upper - lower)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ball {
    pub centre: [f64; 3],
    pub radius: f64,
    /// `None` for an obstacle, which stays where it is.
    pub room: Option<[Room; 3]>,
}

/// Moves the balls until each pair is `gap` times its lesser radius apart, and each ball is that far from
/// its mirror image in a wall. `periods` has the ends of the periodic axes.
pub(super) fn pack(
    mut balls: Vec<Ball>,
    gap: f64,
    periods: [Option<[f64; 2]>; 3],
) -> Option<Vec<Ball>> {
    for _ in 0..MAX_PASSES {
        for Ball { centre, radius, room } in &mut balls {
            for (place, room) in centre.iter_mut().zip(room.iter().flatten()) {
                *place = room.confine(*place, *radius * (1.0 + 0.5 * gap))?;
            }
        }
        let mut is_settled = true;
        for (first, second) in near_pairs(&balls, gap, periods) {
            let (one, other) = (balls[first], balls[second]);
            let offset: [f64; 3] = std::array::from_fn(|axis| {
                let offset = other.centre[axis] - one.centre[axis];
                periods[axis].map_or(offset, |[from, to]| {
                    offset - (to - from) * (offset / (to - from)).round()
                })
            });
            let distance = offset.iter().map(|x| x * x).sum::<f64>().sqrt();
            let needed = one.radius + other.radius + gap * one.radius.min(other.radius);
            if distance >= needed {
                continue;
            }
            is_settled = false;
            // Two that a corner has brought to one point part along y, which is always free.
            let direction =
                if distance > 0.0 { offset.map(|x| x / distance) } else { [0.0, 1.0, 0.0] };
            let push = OVERSHOOT * needed - distance;
            let [back, forth] = if other.room.is_some() { [0.5 * push; 2] } else { [push, 0.0] };
            for (axis, along) in direction.into_iter().enumerate() {
                balls[first].centre[axis] -= back * along;
                balls[second].centre[axis] += forth * along;
            }
        }
        if is_settled {
            return Some(balls);
        }
    }
    None
}

/// The pairs that may be too close. The first of each can move.
fn near_pairs(balls: &[Ball], gap: f64, periods: [Option<[f64; 2]>; 3]) -> Vec<(usize, usize)> {
    let (free, fixed): (Vec<usize>, Vec<usize>) =
        (0..balls.len()).partition(|&ball| balls[ball].room.is_some());
    // Two free balls that are too close lie in the same or in neighbouring bins of this width.
    let width = free.iter().map(|&ball| balls[ball].radius * (2.0 + gap)).fold(0.0, f64::max);
    let bin = |ball: usize, shift: [i64; 3]| -> [i64; 3] {
        std::array::from_fn(|axis| match (balls[ball].centre[axis], periods[axis]) {
            (place, None) => ((place / width).floor() as i64).saturating_add(shift[axis]),
            (place, Some([from, to])) => {
                let count = ((to - from) / width).floor().clamp(1.0, 1e15);
                (((place - from) / (to - from) * count).floor() as i64 + shift[axis])
                    .rem_euclid(count as i64)
            }
        })
    };
    let mut bins: BTreeMap<[i64; 3], Vec<usize>> = BTreeMap::new();
    free.iter().for_each(|&ball| bins.entry(bin(ball, [0; 3])).or_default().push(ball));
    let neighbours = |first: usize| {
        let around =
            (0..27).filter_map(|k| bins.get(&bin(first, [k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1])));
        let mut near: Vec<usize> =
            around.flatten().copied().filter(|&second| second > first).collect();
        near.sort_unstable();
        near.dedup();
        near.into_iter().chain(fixed.iter().copied()).map(move |second| (first, second))
    };
    free.iter().flat_map(|&first| neighbours(first)).collect()
}
