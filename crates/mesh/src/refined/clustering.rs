//! Gathering the tiles of a level into a few boxes, and dealing them to the ranks.
//!
//! A box stores its unused cells too, but no loop visits them. So few large boxes are best: their rows
//! are long, and few ghosts are copied between them. A box is cut only where that saves much memory.

use std::collections::BTreeMap;

use super::levels::{Levels, Tile};
use crate::partition::TILE;

/// Boxes are made of units of so many cells along each axis: the children of one tile. The last unit
/// of an axis also takes the cells left over, so that no box ends just short of a side.
const UNIT: usize = 2 * TILE;
/// A box is cut where its two parts would take less than this share of its memory,
const WORTHWHILE: f64 = 0.7;
/// or if less than this share of it is in use, and it holds more than so many units. All chosen.
const LEAST_FILL: f64 = 0.3;
const SMALL: usize = 32;
/// A level is shared among more ranks only if each gets this many units.
const LEAST_SHARE: usize = 8;

#[derive(Clone, Copy)]
struct Unit<const D: usize> {
    index: [usize; D],
    work: f64,
}

/// The units `lower..=upper`.
#[derive(Clone, Copy)]
struct Bounds<const D: usize> {
    lower: [usize; D],
    upper: [usize; D],
}

impl<const D: usize> Bounds<D> {
    const NONE: Self = Self { lower: [usize::MAX; D], upper: [0; D] };

    fn with(self, unit: &Unit<D>) -> Self {
        Self {
            lower: std::array::from_fn(|axis| self.lower[axis].min(unit.index[axis])),
            upper: std::array::from_fn(|axis| self.upper[axis].max(unit.index[axis])),
        }
    }

    fn of(units: &[Unit<D>]) -> Self {
        units.iter().fold(Self::NONE, Self::with)
    }

    fn width(self, axis: usize) -> usize {
        self.upper[axis] + 1 - self.lower[axis]
    }

    /// The last of the longest axes, since a cut there keeps the rows long.
    fn longest_axis(self) -> usize {
        (0..D).max_by_key(|&axis| self.width(axis)).unwrap_or(0)
    }

    /// In units. The padding of both sides together is one unit wide.
    fn memory(self) -> f64 {
        (0..D).map(|axis| (self.width(axis) + 1) as f64).product()
    }
}

/// A box of one level, in cells, and the number of its rank.
pub(super) struct Cluster<const D: usize> {
    pub rank: usize,
    pub offset: [usize; D],
    pub cells: [usize; D],
}

/// Boxes that do not overlap, and hold all tiles of `level`. Each rank gets about the same `work`, unless
/// the level is small; it then goes to the ranks with the least `loads` so far.
pub(super) fn cluster<const D: usize>(
    levels: &Levels<D>,
    level: usize,
    work: &dyn Fn(Tile<D>) -> f64,
    loads: &mut [f64],
) -> Vec<Cluster<D>> {
    let domain = levels.domain(level);
    let last = domain.map(|count| (count / UNIT).max(1) - 1);
    let mut works: BTreeMap<[usize; D], f64> = BTreeMap::new();
    for parent in levels.covered(level - 1) {
        let index = std::array::from_fn(|axis| parent.index[axis].min(last[axis]));
        *works.entry(index).or_default() += levels.children(parent).map(work).sum::<f64>();
    }
    let mut units: Vec<Unit<D>> =
        works.into_iter().map(|(index, work)| Unit { index, work }).collect();

    let mut ranks: Vec<usize> = (0..loads.len()).collect();
    ranks.sort_by(|&a, &b| loads[a].total_cmp(&loads[b]));
    ranks.truncate((units.len() / LEAST_SHARE).max(1));
    ranks.sort_unstable();

    let mut clusters = Vec::new();
    share(&mut units, &ranks, &mut |rank, units| {
        loads[rank] += units.iter().map(|unit| unit.work).sum::<f64>();
        enclose(units, &mut |Bounds { lower, upper }| {
            let offset = lower.map(|unit| unit * UNIT);
            let end =
                |a: usize| if upper[a] == last[a] { domain[a] } else { (upper[a] + 1) * UNIT };
            let cells = std::array::from_fn(|axis| end(axis) - offset[axis]);
            clusters.push(Cluster { rank, offset, cells });
        });
    });
    clusters
}

/// Sorts `units` along `axis`, and lists the places at which a plane can cut the list.
fn cuts<const D: usize>(units: &mut [Unit<D>], axis: usize) -> Vec<usize> {
    units.sort_by_key(|unit| (unit.index[axis], unit.index));
    (1..units.len()).filter(|&k| units[k - 1].index[axis] != units[k].index[axis]).collect()
}

/// Recursive bisection by work.
fn share<const D: usize>(
    units: &mut [Unit<D>],
    ranks: &[usize],
    deal: &mut dyn FnMut(usize, &mut [Unit<D>]),
) {
    let (early, late) = ranks.split_at(ranks.len() / 2);
    let places = cuts(units, Bounds::of(units).longest_axis());
    let mut before = vec![0.0];
    units.iter().for_each(|unit| before.push(before[before.len() - 1] + unit.work));
    let wanted = before[units.len()] * early.len() as f64 / ranks.len() as f64;
    let miss = |place: &usize| (before[*place] - wanted).abs();
    match places.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b))) {
        Some(place) if !early.is_empty() => {
            let (lower, upper) = units.split_at_mut(place);
            share(lower, early, deal);
            share(upper, late, deal);
        }
        _ => deal(ranks[0], units),
    }
}

/// Cuts `units` into boxes.
fn enclose<const D: usize>(units: &mut [Unit<D>], keep: &mut dyn FnMut(Bounds<D>)) {
    let bounds = Bounds::of(units);
    let cheapest = (0..D).filter_map(|axis| cheapest_cut(units, axis).map(|cut| (cut, axis)));
    let (place, axis) = match cheapest.min_by(|a, b| a.0.1.total_cmp(&b.0.1)) {
        Some(((place, memory), axis)) if memory < WORTHWHILE * bounds.memory() => (place, axis),
        // No single cut helps a hollow shape, but further ones will.
        Some(_) if units.len() > SMALL && (units.len() as f64) < LEAST_FILL * bounds.memory() => {
            let axis = bounds.longest_axis();
            let places = cuts(units, axis);
            (places[places.len() / 2], axis)
        }
        _ => return keep(bounds),
    };
    cuts(units, axis);
    let (lower, upper) = units.split_at_mut(place);
    enclose(lower, keep);
    enclose(upper, keep);
}

/// The place of the cut across `axis` whose two parts take the least memory, and that memory.
fn cheapest_cut<const D: usize>(units: &mut [Unit<D>], axis: usize) -> Option<(usize, f64)> {
    let places = cuts(units, axis);
    let grow = |bounds: &mut Bounds<D>, unit: &Unit<D>| {
        *bounds = bounds.with(unit);
        Some(bounds.memory())
    };
    let below: Vec<f64> = units.iter().scan(Bounds::NONE, grow).collect();
    let above: Vec<f64> = units.iter().rev().scan(Bounds::NONE, grow).collect();
    let costs = places.into_iter().map(|k| (k, below[k - 1] + above[units.len() - 1 - k]));
    costs.min_by(|a, b| a.1.total_cmp(&b.1))
}
