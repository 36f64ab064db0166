//! Values on a whole side of the domain, for work that reaches further along it than ghosts do.

use crate::boundary::Side;
use crate::grid::Grid;
use crate::site::Face;

/// `N` numbers for each face on a side. Every rank holds the whole side.
#[derive(Clone, Debug)]
pub struct SideTable<const D: usize, const N: usize> {
    /// The domain's cells along each axis, and 1 across the side.
    shape: [usize; D],
    is_periodic: [bool; D],
    /// The entries, the first axis fastest.
    pub entries: Vec<[f64; N]>,
}

impl<const D: usize, const N: usize> SideTable<D, N> {
    /// Zeros on `side`.
    pub fn new(grid: &Grid<D>, side: Side) -> Self {
        let mut shape = grid.domain_counts();
        shape[side.axis] = 1;
        let is_periodic = std::array::from_fn(|axis| grid.is_periodic(axis));
        Self { shape, is_periodic, entries: vec![[0.0; N]; shape.iter().product()] }
    }

    /// The place of a face on the side among the entries.
    pub fn number(&self, grid: &Grid<D>, face: Face<D>) -> usize {
        let index = |a: usize| (grid.domain_index(face, a) as usize).min(self.shape[a] - 1);
        (0..D).rev().fold(0, |number, axis| number * self.shape[axis] + index(axis))
    }

    /// Sets the entries that any rank gives for its own faces, and zeroes the rest.
    pub fn gather(&mut self, grid: &Grid<D>, given: impl Iterator<Item = (Face<D>, [f64; N])>) {
        self.entries.fill([0.0; N]);
        for (face, entry) in given {
            let number = self.number(grid, face);
            self.entries[number] = entry;
        }
        grid.team().total_each(self.entries.as_flattened_mut());
    }

    /// The entry that is `steps` cells along `axis` from entry `number`, if the side reaches there.
    pub fn neighbour(&self, number: usize, axis: usize, steps: isize) -> Option<usize> {
        let (stride, count) = (self.shape[..axis].iter().product::<usize>(), self.shape[axis]);
        let index = number / stride % count;
        let moved = index as isize + steps;
        let next = moved.rem_euclid(count as isize) as usize;
        (self.is_periodic[axis] || next as isize == moved)
            .then(|| number - index * stride + next * stride)
    }
}
