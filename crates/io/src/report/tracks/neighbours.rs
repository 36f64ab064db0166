//! Finding the balls of two sets that overlap, in a time proportional to their number.

use std::collections::HashMap;

use super::body::{Habitat, Vector};

#[derive(Clone, Copy)]
pub(super) struct Ball {
    pub centre: Vector,
    pub radius: f64,
}

/// Two balls that overlap.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// Their numbers in the first and the second set.
    pub members: [usize; 2],
    pub distance: f64,
}

/// Each pair is found by its larger ball, within twice its radius.
pub(super) fn overlapping(sets: [&[Ball]; 2], habitat: &Habitat) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for side in 0..2 {
        let (own, others) = (sets[side], sets[1 - side]);
        let bins = Bins::new(others, habitat);
        for (number, ball) in own.iter().enumerate() {
            for other in bins.within(ball.centre, 2.0 * ball.radius) {
                let Ball { centre, radius } = others[other];
                let is_larger = ball.radius > radius || (ball.radius == radius && side == 0);
                let distance = habitat.distance(ball.centre, centre);
                if is_larger && distance <= ball.radius + radius {
                    let members = if side == 0 { [number, other] } else { [other, number] };
                    pairs.push(Pair { members, distance });
                }
            }
        }
    }
    pairs
}

/// The balls' numbers, by the box of a lattice in which their centres lie.
struct Bins {
    sides: Vector,
    /// The number of boxes in a period, along each periodic axis.
    cycles: [Option<i64>; 3],
    members: HashMap<[i64; 3], Vec<usize>>,
    count: usize,
}

impl Bins {
    fn new(balls: &[Ball], habitat: &Habitat) -> Self {
        let mut radii: Vec<f64> = balls.iter().map(|ball| ball.radius).collect();
        radii.sort_unstable_by(f64::total_cmp);
        let side = radii.get(radii.len() / 2).map_or(1.0, |median| 2.0 * median);
        let cycles = habitat.periods.map(|period| Some(((period? / side) as i64).max(1)));
        let fitted = |axis: usize| Some(habitat.periods[axis]? / cycles[axis]? as f64);
        let sides = [0, 1, 2].map(|axis| fitted(axis).unwrap_or(side));
        let mut bins = Self { sides, cycles, members: HashMap::new(), count: balls.len() };
        for (number, ball) in balls.iter().enumerate() {
            let key = bins.wrapped(bins.index(ball.centre, 0.0));
            bins.members.entry(key).or_default().push(number);
        }
        bins
    }

    /// Of the box that holds `point`, moved by `shift` along every axis.
    fn index(&self, point: Vector, shift: f64) -> [i64; 3] {
        [0, 1, 2].map(|axis| ((point[axis] + shift) / self.sides[axis]).floor() as i64)
    }

    fn wrapped(&self, index: [i64; 3]) -> [i64; 3] {
        [0, 1, 2].map(|axis| {
            self.cycles[axis].map_or(index[axis], |cycle| index[axis].rem_euclid(cycle))
        })
    }

    /// Each ball whose centre is within `distance` of `point`, once, and some others.
    fn within(&self, point: Vector, distance: f64) -> Vec<usize> {
        let (first, last) = (self.index(point, -distance), self.index(point, distance));
        let counts = [0, 1, 2].map(|axis| {
            let count = last[axis].saturating_sub(first[axis]).saturating_add(1);
            self.cycles[axis].map_or(count, |cycle| count.min(cycle))
        });
        let boxes = counts[0].saturating_mul(counts[1]).saturating_mul(counts[2]);
        if boxes > self.count as i64 {
            return (0..self.count).collect();
        }
        let mut found = Vec::new();
        for number in 0..boxes {
            let steps = [number, number / counts[0], number / (counts[0] * counts[1])];
            let index = [0, 1, 2].map(|axis| first[axis] + steps[axis] % counts[axis]);
            found.extend(self.members.get(&self.wrapped(index)).into_iter().flatten());
        }
        found
    }
}
