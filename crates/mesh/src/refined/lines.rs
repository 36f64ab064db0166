//! The [interpolations](super::interpolation) as tables, and their products with a tile.

use std::any::Any;
use std::sync::LazyLock;

use super::interpolation::{Interpolation, Matrix, Towards};
use crate::real::Real;

/// What a move does along one axis, whatever the interpolation.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineKind(u8);

impl LineKind {
    const COUNT: u8 = 32;

    /// `valid` are the inputs that hold values. They begin with the first or the second.
    pub(super) fn new(towards: Towards, is_between_cells: bool, valid: [u8; 2]) -> Self {
        let flags = 2 * u8::from(towards == Towards::Finer) + u8::from(is_between_cells);
        Self(8 * flags + 4 * valid[0] + (valid[1] - 1))
    }

    fn line<T: Real>(self, interpolation: Interpolation) -> Line<T> {
        let (towards, is_between_cells) =
            (if self.0 / 16 == 1 { Towards::Finer } else { Towards::Coarser }, self.0 / 8 % 2 == 1);
        let (mut valid, mut points) = (usize::from(self.0 / 4 % 2)..usize::from(self.0 % 4 + 1), 3);
        if towards == Towards::Finer && !interpolation.is_wide() {
            (valid, points) = (1..valid.end.min(3 + usize::from(is_between_cells)), 1);
        }
        if interpolation == Interpolation::Zero {
            valid = 0..0;
        }
        let weights = |shares: [f64; 2]| {
            let all = match is_between_cells {
                true => interpolation.between_cells(towards),
                false => interpolation.along_cells(towards, shares),
            };
            extrapolating(all, valid.clone(), points)
        };
        let even = weights([0.5; 2]);
        let change =
            |to: Matrix| [0, 1, 2, 3].map(|j| [0, 1, 2, 3].map(|i| T::of(to[j][i] - even[j][i])));
        Line {
            weights: even.map(|row| row.map(T::of)),
            per_share: [[1.5, 0.5], [0.5, 1.5]].map(|shares| change(weights(shares))),
            is_full: valid == (0..4),
            counts: [0, 1, 2, 3].map(|input| T::of(f64::from(valid.contains(&input)))),
        }
    }
}

/// The weights by which the `valid` inputs alone give the results, if the others are extrapolated through up
/// to `points` of them.
fn extrapolating(mut weights: Matrix, valid: std::ops::Range<usize>, points: usize) -> Matrix {
    let shares = [[0.0; 3], [1.0, 0.0, 0.0], [2.0, -1.0, 0.0], [3.0, -3.0, 1.0]];
    let points = points.min(valid.len());
    for (outer, step) in
        (valid.end..4).rev().map(|j| (j, -1)).chain((0..valid.start).map(|j| (j, 1)))
    {
        let handed_on = std::mem::take(&mut weights[outer]);
        for (distance, share) in (1..).zip(&shares[points][..points]) {
            let inner = &mut weights[outer.wrapping_add_signed(step * distance)];
            inner.iter_mut().zip(handed_on).for_each(|(weight, more)| *weight += share * more);
        }
    }
    weights
}

/// An interpolation along one axis.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(super) struct Line<T> {
    pub weights: Matrix<T>,
    /// Along a radius: how they change with each of the two [shares](Interpolation::along_cells).
    per_share: [Matrix<T>; 2],
    /// 1 for each input that counts, and 0 for the others, which may hold anything, even NaN.
    pub counts: [T; 4],
    /// Whether all do.
    pub is_full: bool,
}

// The functions below are not inlined: among other code, the compiler fails to vectorise them.

impl<T: Real> Line<T> {
    /// The weights for shares that are a half and `excess`.
    #[inline(never)]
    pub(super) fn along_radius(&self, excess: [f64; 2]) -> Matrix<T> {
        let (mut weights, a, b) = (self.weights, T::of(excess[0]), T::of(excess[1]));
        for (j, row) in weights.iter_mut().enumerate() {
            for (i, weight) in row.iter_mut().enumerate() {
                *weight = *weight + (a * self.per_share[0][j][i] + b * self.per_share[1][j][i]);
            }
        }
        weights
    }
}

/// The first `N` rows of results, from the `rows` of a plane and the weights along its two axes.
#[inline(never)]
pub(super) fn interpolate_plane<T: Real, const N: usize>(
    rows: &Matrix<T>,
    along_x: &Matrix<T>,
    along_y: &Matrix<T>,
    results: &mut Matrix<T>,
) {
    for (j, row) in results[..N].iter_mut().enumerate() {
        *row = combination(combination(column(along_y, j), rows), along_x);
    }
}

/// One plane of results, from four `planes` and the weights across them.
#[inline(never)]
pub(super) fn interpolate_across<T: Real>(
    planes: &[Matrix<T>; 4],
    weights: [T; 4],
    result: &mut Matrix<T>,
) {
    for (j, row) in result.iter_mut().enumerate() {
        *row = combination(weights, &[planes[0][j], planes[1][j], planes[2][j], planes[3][j]]);
    }
}

/// The weight of each input in one result.
#[inline(always)]
pub(super) fn column<T: Real>(weights: &Matrix<T>, result: usize) -> [T; 4] {
    [weights[0][result], weights[1][result], weights[2][result], weights[3][result]]
}

#[inline(always)]
fn combination<T: Real>(weights: [T; 4], rows: &Matrix<T>) -> [T; 4] {
    let mut sum = [T::default(); 4];
    for (i, sum) in sum.iter_mut().enumerate() {
        *sum = (weights[0] * rows[0][i] + weights[1] * rows[1][i])
            + (weights[2] * rows[2][i] + weights[3] * rows[3][i]);
    }
    sum
}

/// All lines of one interpolation.
pub(super) struct Lines<T>([Line<T>; LineKind::COUNT as usize]);

impl<T: Real> Lines<T> {
    pub(super) fn of(interpolation: Interpolation) -> &'static Self {
        static SINGLE: LazyLock<[Lines<f32>; 6]> = LazyLock::new(Lines::all);
        static DOUBLE: LazyLock<[Lines<f64>; 6]> = LazyLock::new(Lines::all);
        let number = interpolation as usize;
        let tables: [&dyn Any; 2] = [&SINGLE[number], &DOUBLE[number]];
        tables.into_iter().find_map(|lines| lines.downcast_ref()).expect("there are two precisions")
    }

    /// In the order of the interpolations.
    fn all() -> [Self; 6] {
        use Interpolation::{Conservative, Constant, Cubic, Own, Sum, Zero};
        let lines = |each| Self(std::array::from_fn(|kind| LineKind(kind as u8).line(each)));
        [Conservative, Cubic, Constant, Sum, Zero, Own].map(lines)
    }

    #[inline(always)]
    pub(super) fn get(&self, kind: LineKind) -> &Line<T> {
        &self.0[usize::from(kind.0 % LineKind::COUNT)]
    }
}
