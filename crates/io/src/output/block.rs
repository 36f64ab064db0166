//! The parts that a grid is split into.

use std::collections::HashMap;

use crate::case::Refinement;

/// A box of cells within a grid. In two dimensions the third entries are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// The index of its first cell along each axis.
    pub offset: [usize; 3],
    /// The number of its cells along each axis.
    pub cells: [usize; 3],
}

/// The number of axes of a grid with these counts of cells.
pub(crate) fn dimensions(cells: [usize; 3]) -> usize {
    if cells[2] == 0 { 2 } else { 3 }
}

/// The counts of cells at `level`, if level 0 has `coarsest`. Each fits in 32 bits.
pub(crate) fn cells_at_level(coarsest: [usize; 3], level: usize) -> Result<[usize; 3], String> {
    let fits = |&count: &usize| count <= u32::MAX as usize >> level;
    if level > Refinement::MAX_LEVELS || !coarsest.iter().all(fits) {
        return Err(format!("a grid of {coarsest:?} cells cannot have a level {level}"));
    }
    Ok(coarsest.map(|count| count << level))
}

impl Block {
    /// Whether it has cells, and all of them lie in a grid with these counts.
    pub(crate) fn is_within(&self, grid: [usize; 3]) -> bool {
        (0..3).all(|axis| {
            let end = self.offset[axis].checked_add(self.cells[axis]);
            end.is_some_and(|end| end <= grid[axis])
                && (self.cells[axis] > 0 || axis >= dimensions(grid))
        })
    }
}

/// Whether every cell of the grid lies in exactly one block.
///
/// The mixed difference of a box's indicator function is +1 or -1 at its corners and 0 elsewhere.
/// So the blocks add up to the grid exactly if their signed corners add up to the grid's.
pub(crate) fn tile(blocks: &[Block], grid: [usize; 3]) -> bool {
    if blocks.is_empty() || !blocks.iter().all(|block| block.is_within(grid)) {
        return false;
    }
    let whole = Block { offset: [0; 3], cells: grid };
    let mut sums: HashMap<[usize; 3], i64> = HashMap::new();
    for (block, weight) in blocks.iter().map(|block| (block, 1)).chain([(&whole, -1)]) {
        for corner in 0..1_usize << dimensions(grid) {
            let place =
                [0, 1, 2].map(|axis| block.offset[axis] + (corner >> axis & 1) * block.cells[axis]);
            *sums.entry(place).or_default() += weight * (-1_i64).pow(corner.count_ones());
        }
    }
    sums.values().all(|&sum| sum == 0)
}
