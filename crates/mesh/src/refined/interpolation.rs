//! The values of a tile on the next finer or coarser level.
//!
//! Each interpolation is a product of one matrix per axis, which acts on four values. Towards the finer
//! level those are the two parents of a tile's cells and one more on each side. Towards the coarser
//! level they are the tile's own, and only two results count.

/// How a field passes between levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// The values are means over a cell or a face: a coarse one is the mean of its fine ones. Third order.
    Conservative,
    /// The values are those at the cells' centres. Fourth order.
    Cubic,
    /// A fine value is that of its coarse cell, and a coarse one the mean. It makes no new extremes.
    Constant,
    /// The values are amounts: a coarse one is the sum of its fine ones, which share it equally.
    Sum,
    /// Each level sees zeros on the others.
    Zero,
    /// Nothing passes: each level keeps what it has.
    Own,
}

/// How ghosts are filled across the seams between levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Across {
    pub(super) interpolation: Interpolation,
    pub(super) sets_seam_faces: bool,
}

impl From<Interpolation> for Across {
    fn from(interpolation: Interpolation) -> Self {
        Self { interpolation, sets_seam_faces: false }
    }
}

impl Interpolation {
    /// The fine faces on a seam are interpolated too, from the coarse face that they make up. Otherwise
    /// they keep their values.
    pub fn with_seam_faces(self) -> Across {
        Across { interpolation: self, sets_seam_faces: true }
    }
}

/// Row j holds the weight of input j in each result.
pub(super) type Matrix<T = f64> = [[T; 4]; 4];

/// Towards which level values pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Towards {
    Same,
    Coarser,
    Finer,
}

const fn transposed(rows: Matrix) -> Matrix {
    let (mut result, mut k) = (rows, 0);
    while k < 16 {
        result[k % 4][k / 4] = rows[k / 4][k % 4];
        k += 1;
    }
    result
}

/// Lagrange's weights for the points -1, 0, 1 and 2, at `x`.
const fn lagrange(x: f64) -> [f64; 4] {
    let [a, b, c, d] = [x + 1.0, x, x - 1.0, x - 2.0];
    [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0]
}

const NONE: [f64; 4] = [0.0; 4];
const CUBIC_TO_FINER: Matrix =
    transposed([lagrange(-0.25), lagrange(0.25), lagrange(0.75), lagrange(1.25)]);
const CUBIC_TO_COARSER: Matrix = transposed([lagrange(-0.5), lagrange(1.5), NONE, NONE]);
const FACES_TO_FINER: Matrix =
    transposed([lagrange(0.0), lagrange(0.5), lagrange(1.0), lagrange(1.5)]);
const FACES_LINEAR: Matrix =
    [NONE, [1.0, 0.5, 0.0, 0.0], [0.0, 0.5, 1.0, 0.5], [0.0, 0.0, 0.0, 0.5]];
const FACES_TO_COARSER: Matrix = [[1.0, 0.0, 0.0, 0.0], NONE, [0.0, 1.0, 0.0, 0.0], NONE];

impl Interpolation {
    /// Whether a fine value depends on more than the coarse cell that holds it.
    pub(super) fn is_wide(self) -> bool {
        matches!(self, Self::Conservative | Self::Cubic)
    }

    /// The matrix along an axis on which the sites lie between the cells.
    pub(super) fn between_cells(self, towards: Towards) -> Matrix {
        match towards {
            Towards::Finer if self.is_wide() => FACES_TO_FINER,
            Towards::Finer => FACES_LINEAR,
            _ => FACES_TO_COARSER,
        }
    }

    /// The matrix along any other axis. `a` and `b` are the shares that the first fine cell has of the
    /// first and of the second coarse one: a half, except along a radius.
    pub(super) fn along_cells(self, towards: Towards, [a, b]: [f64; 2]) -> Matrix {
        let spread = |share: f64| [NONE, [share, share, 0.0, 0.0], [0.0, 0.0, share, share], NONE];
        let gather = |[a0, a1, b0, b1]: [f64; 4]| {
            [[a0, 0.0, 0.0, 0.0], [a1, 0.0, 0.0, 0.0], [0.0, b0, 0.0, 0.0], [0.0, b1, 0.0, 0.0]]
        };
        match (towards, self) {
            // Each fine cell adds the central slope times its distance from the coarse cell's centroid.
            (Towards::Finer, Self::Conservative) => {
                let [a0, a1, b0, b1] = [a - 1.0, a, b - 1.0, b].map(|distance| 0.25 * distance);
                [[-a0, -a1, 0.0, 0.0], [1.0, 1.0, -b0, -b1], [a0, a1, 1.0, 1.0], [0.0, 0.0, b0, b1]]
            }
            (Towards::Finer, Self::Cubic) => CUBIC_TO_FINER,
            (Towards::Finer, Self::Sum) => spread(0.5),
            (Towards::Finer, _) => spread(1.0),
            (_, Self::Cubic) => CUBIC_TO_COARSER,
            (_, Self::Sum) => gather([1.0; 4]),
            _ => gather([a, 1.0 - a, b, 1.0 - b]),
        }
    }
}
