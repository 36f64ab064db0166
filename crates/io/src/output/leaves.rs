//! The leaf cells of a refined grid, and the vertices that they share.

use std::collections::HashMap;

use super::block::{Block, cells_at_level, dimensions};
use super::image::ImageGrid;
use crate::case::cell_size_at;

/// A box of cells of one level that no finer level covers. In two dimensions the third entries are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LeafBox {
    /// Its level; each halves the cells of the one before.
    pub level: usize,
    /// The index of its first cell along each axis, among the cells of its level.
    pub offset: [usize; 3],
    /// The number of its cells along each axis.
    pub cells: [usize; 3],
}

impl LeafBox {
    pub(super) fn cell_count(&self) -> usize {
        self.cells.iter().fold(1, |count, &cells| count.saturating_mul(cells.max(1)))
    }

    fn vertex_counts(&self) -> [usize; 3] {
        self.cells.map(|cells| cells + 1)
    }
}

/// Leaf boxes whose vertices are numbered. Boxes that meet at a vertex have one number for it,
/// whatever their levels, so that VTK's filters see the cells as neighbours.
pub(super) struct LeafMesh<'a> {
    pub leaves: &'a [LeafBox],
    pub cell_count: usize,
    grid: ImageGrid,
    finest: usize,
    /// The index of each vertex among those of the finest level.
    vertices: Vec<[u32; 3]>,
    /// The numbers of each box's vertices, with x fastest, box after box.
    numbers: Vec<u32>,
}

impl<'a> LeafMesh<'a> {
    /// `grid` is level 0.
    pub fn new(grid: ImageGrid, leaves: &'a [LeafBox]) -> Result<Self, String> {
        for (number, &LeafBox { level, offset, cells }) in leaves.iter().enumerate() {
            if !(Block { offset, cells }).is_within(cells_at_level(grid.cells, level)?) {
                return Err(format!("leaf box {number} is not within the cells of level {level}"));
            }
        }
        let cell_count = leaves.iter().map(LeafBox::cell_count).fold(0, usize::saturating_add);
        // The file counts the cells' corners in 32 bits, and there are no more vertices than that.
        if cell_count > i32::MAX as usize >> dimensions(grid.cells) {
            return Err(format!("one piece cannot hold {cell_count} cells; use more ranks"));
        }
        let finest = leaves.iter().map(|leaf| leaf.level).max().unwrap_or(0);
        let (vertices, numbers) = number_vertices(leaves, finest, dimensions(grid.cells));
        Ok(Self { leaves, cell_count, grid, finest, vertices, numbers })
    }

    pub fn dimensions(&self) -> usize {
        dimensions(self.grid.cells)
    }

    /// Whether the boxes together have the volume of the domain.
    pub fn fills_domain(&self) -> bool {
        let in_finest_cells = |leaf: &LeafBox| {
            let cells = leaf.cells.iter().take(self.dimensions());
            cells.map(|&count| (count as u128) << (self.finest - leaf.level)).product::<u128>()
        };
        let domain = LeafBox { level: 0, offset: [0; 3], cells: self.grid.cells };
        self.leaves.iter().map(in_finest_cells).sum::<u128>() == in_finest_cells(&domain)
    }

    /// The position of each vertex, by its number. Halving is exact, so a vertex has the same bits
    /// in every rank's piece.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        let (origin, h) = (self.grid.origin, cell_size_at(self.finest, self.grid.spacing));
        let position = move |vertex: &[u32; 3]| {
            [0, 1, 2].map(|axis| origin[axis] + f64::from(vertex[axis]) * h)
        };
        self.vertices.iter().map(position)
    }

    /// The numbers of each cell's corners, with x fastest, as VTK orders those of a pixel or a voxel.
    /// In two dimensions the last four repeat the first.
    pub fn corners(&self) -> impl Iterator<Item = [u32; 8]> {
        let (mut rest, is_flat) = (&self.numbers[..], self.dimensions() == 2);
        self.leaves.iter().flat_map(move |leaf| {
            let [columns, rows, layers] = leaf.vertex_counts();
            let numbers: &[u32];
            (numbers, rest) = rest.split_at(columns * rows * layers);
            let (up, front) = (columns, if is_flat { 0 } else { columns * rows });
            let steps = [0, 1, up, up + 1, front, front + 1, front + up, front + up + 1];
            indices(leaf.cells.map(|count| count.max(1)))
                .map(move |[i, j, k]| steps.map(|step| numbers[i + j * up + k * front + step]))
        })
    }
}

/// The distinct vertices as indices at the `finest` level, and the numbers of each box's.
fn number_vertices(
    leaves: &[LeafBox],
    finest: usize,
    dimensions: usize,
) -> (Vec<[u32; 3]>, Vec<u32>) {
    let (mut vertices, mut numbers) = (Vec::new(), Vec::new());
    // Only a vertex on the surface of a box can belong to another box too.
    let mut on_surfaces: HashMap<[u32; 3], u32> = HashMap::new();
    for leaf in leaves {
        for index in indices(leaf.vertex_counts()) {
            let vertex = [0, 1, 2]
                .map(|axis| ((leaf.offset[axis] + index[axis]) << (finest - leaf.level)) as u32);
            let next = vertices.len() as u32;
            let is_inside =
                (0..dimensions).all(|axis| (1..leaf.cells[axis]).contains(&index[axis]));
            let number = if is_inside { next } else { *on_surfaces.entry(vertex).or_insert(next) };
            if number == next {
                vertices.push(vertex);
            }
            numbers.push(number);
        }
    }
    (vertices, numbers)
}

/// All indices below these counts, with x fastest.
fn indices([columns, rows, layers]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    let rows = (0..layers).flat_map(move |k| (0..rows).map(move |j| [j, k]));
    rows.flat_map(move |[j, k]| (0..columns).map(move |i| [i, j, k]))
}
