//! Carrying out [moves](super::moves).
//!
//! A step makes tens of thousands of them, so the usual ones have loops of constant length. No move of a
//! list reads what another writes, so threads can share a sorted one, each with its own layers of a block.

use std::cmp::Ordering;
use std::ops::Range;

use super::interpolation::{Interpolation, Matrix, Towards};
use super::lines::{Lines, column, interpolate_across, interpolate_plane};
use super::moves::{Corner, Move};
use super::routes::Routes;
use crate::kernel;
use crate::layout::Storage;
use crate::loops::join;
use crate::real::Real;
use crate::team::Team;

/// Threads share moves that read more values than this. Chosen.
const THREADED: usize = 16_384;

/// The planes of a move's results. In two dimensions only the first counts.
type Results<T> = [Matrix<T>; 4];

/// All components of the field that moves write, and of the one that they read if that is another.
pub(super) struct Transfer<'a, T, const D: usize> {
    source: Option<Values<'a, T, D>>,
    storage: &'a Storage<D>,
    target: &'a mut [T],
    /// Where in its field the target begins.
    origin: usize,
    landing: Landing,
}

/// A part of a field, and where in the field it begins.
#[derive(Clone, Copy)]
struct Values<'a, T, const D: usize>(&'a Storage<D>, &'a [T], usize);

/// What becomes of the values that were there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Replace,
    Add,
}

impl<'a, T: Real, const D: usize> Transfer<'a, T, D> {
    /// Within one field, whose values are replaced.
    pub(super) fn to(storage: &'a Storage<D>, target: &'a mut [T]) -> Self {
        Self { source: None, storage, target, origin: 0, landing: Landing::Replace }
    }

    pub(super) fn from(self, storage: &'a Storage<D>, source: &'a [T]) -> Self {
        Self { source: Some(Values(storage, source, 0)), ..self }
    }

    pub(super) fn landing(self, landing: Landing) -> Self {
        Self { landing, ..self }
    }

    #[inline(always)]
    fn source(&self) -> Values<'_, T, D> {
        self.source.unwrap_or(Values(self.storage, self.target, self.origin))
    }

    #[inline(always)]
    fn write(&mut self, entry: &Move<D>, results: &Results<T>) {
        let (place, Self { target, landing, .. }) =
            (Place::new(self.storage, self.origin, entry.to, entry.normal), self);
        let mut put = kernel!(|first: usize, count: usize| {
            for k in entry.planes() {
                for j in entry.range(1) {
                    let (start, values) =
                        (place.of([j, k], first), &results[k % 4][j % 4][first..first + count]);
                    let slots = &mut target[start..start + count];
                    match landing {
                        Landing::Replace => slots.copy_from_slice(values),
                        Landing::Add => (0..count).for_each(|i| slots[i] = slots[i] + values[i]),
                    }
                }
            }
        });
        match entry.written[0] {
            [0, 4] => put(0, 4),
            [0, 2] => put(0, 2),
            [0, 1] => put(0, 1),
            [1, 2] => put(1, 1),
            [1, 4] => put(1, 3),
            _ => put(entry.range(0).start, entry.range(0).len()),
        }
    }
}

/// Where in memory the rows from a corner lie.
#[derive(Clone, Copy)]
struct Place {
    first: usize,
    strides: [usize; 2],
}

impl Place {
    #[inline(always)]
    fn new<const D: usize>(
        storage: &Storage<D>,
        origin: usize,
        corner: Corner<D>,
        normal: Option<u8>,
    ) -> Self {
        let layout = &storage.blocks[corner.block as usize];
        let mut first = normal.map_or(0, usize::from) * layout.len() + layout.stored().start;
        first = first.wrapping_sub(origin);
        for axis in 0..D {
            first = first
                .wrapping_add_signed(corner.index[axis] as isize * layout.stride(axis) as isize);
        }
        Self { first, strides: [layout.stride(1), layout.stride(D - 1)] }
    }

    #[inline(always)]
    fn of(self, [j, k]: [usize; 2], column: usize) -> usize {
        self.first.wrapping_add(column + j * self.strides[0] + k * self.strides[1])
    }
}

/// The rows that a move reads.
#[derive(Clone, Copy)]
struct Rows<'a, T>(&'a [T], Place);

impl<T: Real> Rows<'_, T> {
    #[inline(always)]
    fn read<const N: usize>(self, row: [usize; 2], first: usize) -> [T; N] {
        let (start, mut values) = (self.1.of(row, first), [T::default(); N]);
        values.copy_from_slice(&self.0[start..start + N]);
        values
    }
}

/// An interpolation, ready for use.
#[derive(Clone, Copy)]
struct Rule<T: 'static> {
    interpolation: Interpolation,
    /// The second are for an [isolated](Move::is_isolated) source.
    lines: [&'static Lines<T>; 2],
}

impl<const D: usize> Routes<Move<D>> {
    /// Carries out the moves.
    pub(super) fn run<T: Real>(
        &self,
        team: &Team,
        transfer: &mut Transfer<T, D>,
        interpolation: Interpolation,
    ) {
        let narrow = match interpolation {
            Interpolation::Conservative => Interpolation::Constant,
            other => other,
        };
        let rule = Rule { interpolation, lines: [Lines::of(interpolation), Lines::of(narrow)] };
        let mut results = Results::default();
        if self.is_sorted && is_worth_sharing(&self.local) && rayon::current_num_threads() > 1 {
            let mut rest = &self.local[..];
            while let Some(first) = rest.first() {
                let course;
                (course, rest) =
                    rest.split_at(rest.partition_point(|entry| entry.course() == first.course()));
                transfer.run_course(course, rule);
            }
        } else {
            transfer.run_each(&self.local, rule);
        }
        let transfer = std::cell::RefCell::new(transfer);
        self.exchange::<T>(
            team,
            &|entry| (0..D).map(|axis| entry.range(axis).len()).product(),
            &mut |entry, message| {
                let mut results = Results::default();
                entry.read(transfer.borrow().source(), rule, &mut results);
                entry.rows().for_each(|[j, k]| message.extend(&results[k][j][entry.range(0)]));
            },
            &mut |entry, message| {
                for ([j, k], values) in entry.rows().zip(message.chunks_exact(entry.range(0).len()))
                {
                    results[k][j][entry.range(0)].copy_from_slice(values);
                }
                transfer.borrow_mut().write(entry, &results);
            },
        );
    }
}

fn is_worth_sharing<const D: usize>(moves: &[Move<D>]) -> bool {
    moves.len() << (2 * D) > THREADED
}

impl<T: Real, const D: usize> Transfer<'_, T, D> {
    #[inline(never)]
    fn run_each(&mut self, moves: &[Move<D>], rule: Rule<T>) {
        let mut results = Results::default();
        for entry in moves {
            entry.read(self.source(), rule, &mut results);
            self.write(entry, &results);
        }
    }

    /// Carries out sorted moves of one [course](Move::course), with the block that they write set apart from the rest.
    fn run_course(&mut self, moves: &[Move<D>], rule: Rule<T>) {
        let ((normal, block, from), storage) = (moves[0].course(), self.storage);
        if from == Ordering::Equal && self.source.is_none() {
            return self.run_each(moves, rule);
        }
        let layout = &storage.blocks[block as usize];
        let origin = normal.map_or(0, usize::from) * layout.len() + layout.stored().start;
        let (before, rest) = self.target.split_at_mut(origin);
        let (target, after) = rest.split_at_mut(layout.stored().len());
        let source = self.source.or(Some(match from {
            Ordering::Less => Values(storage, before, 0),
            _ => Values(storage, after, origin + target.len()),
        }));
        Transfer { source, storage, target, origin, landing: self.landing }.share(moves, rule);
    }

    /// Halves the moves and the target between two layers along the last axis, for as long as that pays.
    fn share(mut self, moves: &[Move<D>], rule: Rule<T>) {
        let Some(middle) = cut(moves).filter(|_| is_worth_sharing(moves)) else {
            return self.run_each(moves, rule);
        };
        let (early, late) = moves.split_at(middle);
        let Move { to, normal, .. } = late[0];
        let index = std::array::from_fn(|axis| if axis == D - 1 { to.index[axis] } else { 0 });
        let length = Place::new(self.storage, self.origin, Corner { index, ..to }, normal).first;
        let (lower, upper) = self.target.split_at_mut(length);
        let (lower, upper) = (
            Transfer { target: lower, ..self },
            Transfer { target: upper, origin: self.origin + length, ..self },
        );
        join(|| lower.share(early, rule), || upper.share(late, rule));
    }
}

/// The first of some sorted moves to write the same layer as the middle one, if all before it write only lower layers.
fn cut<const D: usize>(moves: &[Move<D>]) -> Option<usize> {
    let layer = |entry: &Move<D>| entry.to.index[D - 1];
    let first = layer(&moves[moves.len() / 2]);
    let middle = moves.partition_point(|entry| layer(entry) < first);
    let mut near = moves[..middle].iter().rev().take_while(|entry| layer(entry) + 4 > first);
    let is_clear = near.all(|entry| layer(entry) + i32::from(entry.written[D - 1][1]) <= first);
    (middle > 0 && first > 0 && is_clear).then_some(middle)
}

impl<const D: usize> Move<D> {
    /// The results that are written, along an axis.
    #[inline(always)]
    fn range(&self, axis: usize) -> Range<usize> {
        self.written[axis][0].into()..self.written[axis][1].into()
    }

    #[inline(always)]
    fn planes(&self) -> Range<usize> {
        if D == 3 { self.range(D - 1) } else { 0..1 }
    }

    fn rows(&self) -> impl Iterator<Item = [usize; 2]> {
        self.planes().flat_map(|k| self.range(1).map(move |j| [j, k]))
    }

    /// Sets at least the `results` that are to be written.
    #[inline(always)]
    fn read<T: Real>(
        &self,
        Values(storage, values, origin): Values<T, D>,
        rule: Rule<T>,
        results: &mut Results<T>,
    ) {
        let rows = Rows(values, Place::new(storage, origin, self.from, self.normal));
        let is_whole_of_cells = self.is_whole && self.normal.is_none();
        match (self.towards, rule.interpolation) {
            (Towards::Same, _) => {
                for k in self.planes() {
                    self.range(1).for_each(|j| results[k % 4][j % 4] = rows.read([j, k], 0));
                }
            }
            (Towards::Finer, Interpolation::Constant) if is_whole_of_cells => {
                spread::<T, D>(rows, T::of(1.0), results)
            }
            (Towards::Finer, Interpolation::Sum) if is_whole_of_cells => {
                spread::<T, D>(rows, T::of(if D == 3 { 0.125 } else { 0.25 }), results);
            }
            (Towards::Coarser, Interpolation::Sum) if self.is_whole => {
                self.gather(rows, [1.0; 4], 1.0, results)
            }
            (Towards::Coarser, Interpolation::Constant | Interpolation::Conservative)
                if self.is_whole =>
            {
                let [a, b] = self.excess_shares;
                self.gather(rows, [0.5 + a, 0.5 - a, 0.5 + b, 0.5 - b], 0.5, results);
            }
            _ => self.interpolate(rows, rule.lines[usize::from(self.is_isolated)], results),
        }
    }

    /// Gives each coarse site of a whole tile the sum over its fine ones, with these weights `along` the first
    /// axis and `across` it. Along the normal of a face, only the fine face that lies in it counts.
    #[inline(always)]
    fn gather<T: Real>(
        &self,
        rows: Rows<T>,
        along: [f64; 4],
        across: f64,
        results: &mut Results<T>,
    ) {
        let along = if self.normal == Some(0) { [1.0, 0.0, 1.0, 0.0] } else { along };
        let [y, z] = [self.normal != Some(1), D == 3 && self.normal != Some(2)];
        let share = if y { across } else { 1.0 } * if z { across } else { 1.0 };
        let weight = kernel!(|i: usize| T::of(share * along[i]));
        let weights = [weight(0), weight(1), weight(2), weight(3)];
        for (k, plane) in results.iter_mut().enumerate().take(D - 1) {
            for (j, row) in plane.iter_mut().enumerate().take(2) {
                let mut sum: [T; 4] = rows.read([2 * j, 2 * k], 0);
                for (counts, [up, on]) in [(y, [1, 0]), (z, [0, 1]), (y && z, [1, 1])] {
                    if counts {
                        let values: [T; 4] = rows.read([2 * j + up, 2 * k + on], 0);
                        (0..4).for_each(|i| sum[i] = sum[i] + values[i]);
                    }
                }
                let pair = kernel!(|i: usize| weights[i] * sum[i] + weights[i + 1] * sum[i + 1]);
                row[..2].copy_from_slice(&[pair(0), pair(2)]);
            }
        }
    }

    /// [`Move::read`] for any move between two levels.
    #[inline(never)]
    fn interpolate<T: Real>(&self, rows: Rows<T>, lines: &Lines<T>, results: &mut Results<T>) {
        let (x, y, z) =
            (lines.get(self.lines[0]), lines.get(self.lines[1]), lines.get(self.lines[D - 1]));
        let radial;
        let along_x = if self.excess_shares[0] == 0.0 {
            &x.weights
        } else {
            radial = x.along_radius(self.excess_shares);
            &radial
        };
        let zero = T::default();
        let read_plane = kernel!(|k: usize, plane: &mut Matrix<T>| {
            for (j, row) in plane.iter_mut().enumerate().filter(|&(j, _)| y.counts[j] > zero) {
                let values: [T; 4] = rows.read([j, k], 0);
                if x.is_full {
                    *row = values;
                    continue;
                }
                for i in 0..4 {
                    row[i] = if x.counts[i] > zero { values[i] } else { zero };
                }
            }
        });
        let (mut planes, mut plane): (Results<T>, Matrix<T>) = Default::default();
        for k in (0..4).filter(|&k| D == 3 && z.counts[k] > zero) {
            read_plane(k, &mut planes[k]);
        }
        for k in self.planes() {
            match D {
                3 => interpolate_across(&planes, column(&z.weights, k), &mut plane),
                _ => read_plane(0, &mut plane),
            }
            match self.range(1).end {
                0..=2 => interpolate_plane::<T, 2>(&plane, along_x, &y.weights, &mut results[k]),
                _ => interpolate_plane::<T, 4>(&plane, along_x, &y.weights, &mut results[k]),
            }
        }
    }
}

/// Gives each cell of a whole tile this `share` of its parent's value.
#[inline(always)]
fn spread<T: Real, const D: usize>(rows: Rows<T>, share: T, results: &mut Results<T>) {
    for (k, plane) in results.iter_mut().enumerate().take(if D == 3 { 4 } else { 1 }) {
        for j in 0..2 {
            let [left, right] = rows.read([1 + j, if D == 3 { 1 + k / 2 } else { 0 }], 1);
            let values = [share * left, share * left, share * right, share * right];
            (plane[2 * j], plane[2 * j + 1]) = (values, values);
        }
    }
}
