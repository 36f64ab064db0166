//! Carrying out [moves](super::moves).
//!
//! A step makes tens of thousands of them, so the usual ones have loops of constant length.

use std::cell::Cell;
use std::ops::Range;

use super::interpolation::{Interpolation, Matrix, Towards};
use super::lines::{Lines, column, interpolate_across, interpolate_plane};
use super::moves::{Corner, Move};
use super::routes::Routes;
use crate::kernel;
use crate::layout::Storage;
use crate::real::Real;
use crate::team::Team;

/// All components of a field.
#[derive(Clone, Copy)]
pub(super) struct Values<'a, T, const D: usize> {
    storage: &'a Storage<D>,
    values: &'a [Cell<T>],
}

impl<'a, T, const D: usize> Values<'a, T, D> {
    pub(super) fn new(storage: &'a Storage<D>, values: &'a mut [T]) -> Self {
        Self { storage, values: Cell::from_mut(values).as_slice_of_cells() }
    }

    #[inline(always)]
    fn rows_at(self, corner: Corner<D>, component: u8) -> Rows<'a, T> {
        let layout = &self.storage.blocks[corner.block as usize];
        let mut first = usize::from(component) * layout.len() + layout.stored().start;
        for axis in 0..D {
            first = first
                .wrapping_add_signed(corner.index[axis] as isize * layout.stride(axis) as isize);
        }
        Rows { values: self.values, first, strides: [layout.stride(1), layout.stride(D - 1)] }
    }
}

/// The rows that begin at a corner.
#[derive(Clone, Copy)]
struct Rows<'a, T> {
    values: &'a [Cell<T>],
    first: usize,
    strides: [usize; 2],
}

impl<'a, T: Real> Rows<'a, T> {
    #[inline(always)]
    fn slots(self, [j, k]: [usize; 2], first: usize, count: usize) -> &'a [Cell<T>] {
        let start = self.first.wrapping_add(first + j * self.strides[0] + k * self.strides[1]);
        &self.values[start..start + count]
    }

    #[inline(always)]
    fn read<const N: usize>(self, row: [usize; 2], first: usize) -> [T; N] {
        let mut values = [T::default(); N];
        for (value, slot) in values.iter_mut().zip(self.slots(row, first, N)) {
            *value = slot.get();
        }
        values
    }

    #[inline(always)]
    fn write(self, row: [usize; 2], first: usize, values: &[T], landing: Landing) {
        let slots = self.slots(row, first, values.len()).iter().zip(values);
        match landing {
            Landing::Replace => slots.for_each(|(slot, &value)| slot.set(value)),
            Landing::Add => slots.for_each(|(slot, &value)| slot.set(slot.get() + value)),
        }
    }
}

/// What becomes of the values that were there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Replace,
    Add,
}

/// An interpolation, ready for use.
#[derive(Clone, Copy)]
struct Rule<T: 'static> {
    interpolation: Interpolation,
    /// The second are for an [isolated](Move::is_isolated) source.
    lines: [&'static Lines<T>; 2],
}

impl<const D: usize> Routes<Move<D>> {
    /// Carries out the moves. `from` and `to` may be the same values.
    pub(super) fn run<T: Real>(
        &self,
        team: &Team,
        from: Values<T, D>,
        to: Values<T, D>,
        interpolation: Interpolation,
        landing: Landing,
    ) {
        let narrow = match interpolation {
            Interpolation::Conservative => Interpolation::Constant,
            other => other,
        };
        let rule = Rule { interpolation, lines: [Lines::of(interpolation), Lines::of(narrow)] };
        for entry in &self.local {
            let rows = to.rows_at(entry.to, entry.component);
            entry.read(
                from,
                rule,
                kernel!(|row, first, values: &[T]| rows.write(row, first, values, landing)),
            );
        }
        self.exchange::<T>(
            team,
            &|entry| (0..D).map(|axis| entry.range(axis).len()).product(),
            &mut |entry, message| entry.read(from, rule, |_, _, values| message.extend(values)),
            &mut |entry, message| {
                let (rows, columns) = (to.rows_at(entry.to, entry.component), entry.range(0));
                let places = entry.planes().flat_map(|k| entry.range(1).map(move |j| [j, k]));
                for (row, values) in places.zip(message.chunks_exact(columns.len())) {
                    rows.write(row, columns.start, values, landing);
                }
            },
        );
    }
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

    /// Hands `take` each row that is to be written, in order: its place, its first column and its values.
    #[inline(always)]
    fn read<T: Real>(
        &self,
        from: Values<T, D>,
        rule: Rule<T>,
        take: impl FnMut([usize; 2], usize, &[T]),
    ) {
        let rows = from.rows_at(self.from, self.component);
        let (half, [a, b]) = (T::of(0.5), self.excess_shares);
        let per_child = if D == 3 { half * half } else { half };
        match (self.is_whole, self.towards, rule.interpolation) {
            (true, Towards::Finer, Interpolation::Constant) => {
                spread::<T, D>(rows, T::of(1.0), take)
            }
            (true, Towards::Finer, Interpolation::Sum) => {
                spread::<T, D>(rows, half * per_child, take)
            }
            (true, Towards::Coarser, Interpolation::Sum) => {
                gather::<T, D>(rows, [T::of(1.0); 4], take)
            }
            (true, Towards::Coarser, Interpolation::Constant | Interpolation::Conservative) => {
                let share = kernel!(|excess: f64| per_child * T::of(0.5 + excess));
                gather::<T, D>(rows, [share(a), share(-a), share(b), share(-b)], take);
            }
            _ => self.interpolate(rows, rule.lines[usize::from(self.is_isolated)], take),
        }
    }

    /// [`Move::read`] for any move.
    #[inline(always)]
    fn interpolate<T: Real>(
        &self,
        rows: Rows<T>,
        lines: &Lines<T>,
        mut take: impl FnMut([usize; 2], usize, &[T]),
    ) {
        let mut take = kernel!(|row: [usize; 2], values: &[T; 4]| match self.written[0] {
            [0, 4] => take(row, 0, values),
            [0, 2] => take(row, 0, &values[..2]),
            [0, 1] => take(row, 0, &values[..1]),
            [1, 2] => take(row, 1, &values[1..2]),
            _ => take(row, self.range(0).start, &values[self.range(0)]),
        });
        if self.towards == Towards::Same {
            for k in self.planes() {
                for j in self.range(1) {
                    take([j, k], &rows.read([j, k], 0));
                }
            }
            return;
        }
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
                for i in 0..4 {
                    row[i] = if x.counts[i] > zero { values[i] } else { zero };
                }
            }
        });
        let (mut planes, [mut plane, mut results]): ([Matrix<T>; 4], [Matrix<T>; 2]) =
            Default::default();
        for k in (0..4).filter(|&k| D == 3 && z.counts[k] > zero) {
            read_plane(k, &mut planes[k]);
        }
        for k in self.planes() {
            match D {
                3 => interpolate_across(&planes, column(&z.weights, k), &mut plane),
                _ => read_plane(0, &mut plane),
            }
            match self.range(1).end {
                0..=2 => interpolate_plane::<T, 2>(&plane, along_x, &y.weights, &mut results),
                _ => interpolate_plane::<T, 4>(&plane, along_x, &y.weights, &mut results),
            }
            for j in self.range(1) {
                take([j, k], &results[j]);
            }
        }
    }
}

/// Gives each cell of a whole tile this `share` of its parent's value.
#[inline(always)]
fn spread<T: Real, const D: usize>(
    rows: Rows<T>,
    share: T,
    mut take: impl FnMut([usize; 2], usize, &[T]),
) {
    for k in 0..if D == 3 { 4 } else { 1 } {
        for j in 0..2 {
            let [left, right] = rows.read([1 + j, if D == 3 { 1 + k / 2 } else { 0 }], 1);
            let values = [share * left, share * left, share * right, share * right];
            take([2 * j, k], 0, &values);
            take([2 * j + 1, k], 0, &values);
        }
    }
}

/// Gives each parent of a whole tile the sum over its cells, with these `weights` along the first axis.
#[inline(always)]
fn gather<T: Real, const D: usize>(
    rows: Rows<T>,
    weights: [T; 4],
    mut take: impl FnMut([usize; 2], usize, &[T]),
) {
    for k in 0..D - 1 {
        for j in 0..2 {
            let mut sum = [T::default(); 4];
            for child in 0..1 << (D - 1) {
                let values: [T; 4] = rows.read([2 * j + child % 2, 2 * k + child / 2], 0);
                for i in 0..4 {
                    sum[i] = sum[i] + weights[i] * values[i];
                }
            }
            take([j, k], 0, &[sum[0] + sum[1], sum[2] + sum[3]]);
        }
    }
}
