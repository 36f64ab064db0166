//! Moving residuals, corrections and coefficients between two levels of a multigrid.
//!
//! A coarse cell is two fine cells along each axis, or one where an odd count leaves one over.

use tensio_mesh::{CellField, FaceField, Grid, kernel};

/// Calls `visit` with the first index of each fine row that lies in the coarse row `coarse`.
/// Along `face_axis` the row is one of faces, and lies on a single fine one.
#[inline(always)]
fn fine_rows<const D: usize>(
    fine: &Grid<D>,
    coarse: [usize; D],
    face_axis: Option<usize>,
    mut visit: impl FnMut([usize; D]),
) {
    let counts = fine.counts();
    'rows: for choice in 0..1 << (D - 1) {
        let mut row = [0; D];
        for axis in 1..D {
            let second = (choice >> (axis - 1)) & 1;
            row[axis] = (2 * coarse[axis] + second).min(counts[axis]);
            if if face_axis == Some(axis) { second == 1 } else { row[axis] == counts[axis] } {
                continue 'rows;
            }
        }
        visit(row);
    }
}

#[inline(always)]
fn add_pairs(coarse: &mut [f32], fine: &[f32]) {
    let (pairs, left_over) = fine.as_chunks::<2>();
    for (sum, [first, second]) in coarse.iter_mut().zip(pairs) {
        *sum += first + second;
    }
    if let [last] = left_over {
        coarse[pairs.len()] += last;
    }
}

/// Sets each coarse cell to the sum of its fine cells.
pub(crate) fn restrict<const D: usize>(
    (fine, residual): (&Grid<D>, &CellField<D, f32>),
    (coarse, sums): (&Grid<D>, &mut CellField<D, f32>),
) {
    coarse.cells().fill_rows(
        sums,
        kernel!(|_, row, sums: &mut [f32]| {
            sums.fill(0.0);
            let add = kernel!(|row| add_pairs(sums, &residual.row(0, row)[..fine.counts()[0]]));
            fine_rows(fine, row, None, add);
        }),
    );
}

/// Adds each coarse value to its fine cells.
pub(crate) fn prolong<const D: usize>(
    correction: &CellField<D, f32>,
    (fine, x): (&Grid<D>, &mut CellField<D, f32>),
) {
    fine.cells().fill_rows(
        x,
        kernel!(|_, row: [usize; D], x: &mut [f32]| {
            let coarse = correction.row(0, row.map(|index| index / 2));
            let (pairs, left_over) = x.as_chunks_mut::<2>();
            if let [last] = left_over {
                *last += coarse[pairs.len()];
            }
            for ([first, second], value) in pairs.iter_mut().zip(coarse) {
                *first += value;
                *second += value;
            }
        }),
    );
}

/// The widths of one level's cells along each axis, in cells of the finest level.
#[derive(Clone, Debug)]
pub(crate) struct Widths<const D: usize>([Vec<f32>; D]);

impl<const D: usize> Widths<D> {
    pub(crate) fn finest(grid: &Grid<D>) -> Self {
        Self(grid.counts().map(|count| vec![1.0; count]))
    }

    pub(crate) fn coarsened(&self) -> Self {
        Self(self.0.each_ref().map(|fine| fine.chunks(2).map(|pair| pair.iter().sum()).collect()))
    }

    /// The distance between the values on the two sides of a face.
    fn distance(&self, grid: &Grid<D>, axis: usize, face: usize) -> f32 {
        let widths = &self.0[axis];
        let count = widths.len();
        if !grid.is_periodic(axis) && (face == 0 || face == count) {
            return 0.5 * widths[face.min(count - 1)];
        }
        0.5 * (widths[(face + count - 1) % count] + widths[face % count])
    }
}

/// A coarse conductance is the sum of the fine ones on its face, scaled to its longer distance.
#[derive(Clone, Debug)]
pub(crate) struct Coarsening<const D: usize> {
    /// Fine over coarse distance, per axis and coarse face.
    ratios: [Vec<f32>; D],
}

impl<const D: usize> Coarsening<D> {
    pub(crate) fn new(grid: &Grid<D>, fine: &Widths<D>, coarse: &Widths<D>) -> Self {
        let ratios = std::array::from_fn(|axis| {
            let count = coarse.0[axis].len();
            let ratio = |face: usize| {
                if count == 1 && grid.is_periodic(axis) {
                    // The cell is its own neighbour.
                    return 0.0;
                }
                let fine_face = (2 * face).min(fine.0[axis].len());
                fine.distance(grid, axis, fine_face) / coarse.distance(grid, axis, face)
            };
            (0..=count).map(ratio).collect()
        });
        Self { ratios }
    }

    pub(crate) fn conductances(
        &self,
        (fine, fine_faces): (&Grid<D>, &FaceField<D, f32>),
        (coarse, coarse_faces): (&Grid<D>, &mut FaceField<D, f32>),
    ) {
        let count = fine.counts()[0];
        coarse.faces().fill_rows(
            coarse_faces,
            kernel!(|axis: usize, row: [usize; D], sums: &mut [f32]| {
                sums.fill(0.0);
                let add = kernel!(|row| {
                    let faces = fine_faces.row(axis, row);
                    if axis > 0 {
                        return add_pairs(sums, &faces[..count]);
                    }
                    let last = sums.len() - 1;
                    for (sum, [first, _]) in sums[..last].iter_mut().zip(faces.as_chunks::<2>().0) {
                        *sum += first;
                    }
                    sums[last] += faces[count];
                });
                fine_rows(fine, row, Some(axis), add);
                if axis == 0 {
                    sums.iter_mut().zip(&self.ratios[0]).for_each(|(sum, ratio)| *sum *= ratio);
                } else {
                    let ratio = self.ratios[axis][row[axis]];
                    sums.iter_mut().for_each(|sum| *sum *= ratio);
                }
            }),
        );
    }
}
