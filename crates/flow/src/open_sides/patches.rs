//! Sums over the connected patches of a side.

use tensio_mesh::{Face, Grid, Side, SideTable};

/// Sums of `N` numbers per face, of which the first is positive on the faces of a patch.
#[derive(Clone, Debug)]
pub(crate) struct Patches<const D: usize, const N: usize> {
    table: SideTable<D, N>,
    is_visited: Vec<bool>,
    /// The entries of the patch that the flood fill is in.
    members: Vec<usize>,
}

impl<const D: usize, const N: usize> Patches<D, N> {
    pub(crate) fn new(grid: &Grid<D>, side: Side) -> Self {
        let table = SideTable::new(grid, side);
        let count = table.entries.len();
        Self { table, is_visited: vec![false; count], members: Vec::with_capacity(count) }
    }

    /// Finds the patches that these faces of each block form, and sums their numbers.
    pub(crate) fn add_up(
        &mut self,
        grid: &Grid<D>,
        faces: impl Iterator<Item = (Face<D>, [f64; N])>,
    ) {
        self.table.gather(grid, faces);
        self.is_visited.fill(false);
        for first in 0..self.is_visited.len() {
            self.members.clear();
            visit(&self.table, &mut self.is_visited, &mut self.members, first);
            let mut visited = 0;
            while let Some(&member) = self.members.get(visited) {
                for (axis, steps) in (0..D).flat_map(|axis| [(axis, -1), (axis, 1)]) {
                    let Self { table, is_visited, members } = self;
                    table.each_neighbour(member, axis, steps, &mut |next| {
                        visit(table, is_visited, members, next)
                    });
                }
                visited += 1;
            }
            let entries = &mut self.table.entries;
            let sums = std::array::from_fn(|k| {
                self.members.iter().map(|&member| entries[member][k]).sum()
            });
            self.members.iter().for_each(|&member| entries[member] = sums);
        }
    }

    /// The sums over the patch of a face that was given to [`Patches::add_up`].
    pub(crate) fn sums(&self, grid: &Grid<D>, face: Face<D>) -> [f64; N] {
        self.table.entries[self.table.number(grid, face)]
    }
}

/// Adds an entry to the `members` of the present patch, if it belongs to a patch and is not yet in one.
fn visit<const D: usize, const N: usize>(
    table: &SideTable<D, N>,
    is_visited: &mut [bool],
    members: &mut Vec<usize>,
    number: usize,
) {
    if table.entries[number][0] > 0.0 && !std::mem::replace(&mut is_visited[number], true) {
        members.push(number);
    }
}
