//! A refined grid's fields and levels, as the output files take them.

use tensio_io::{LeafBox, LevelRect, Slice};
use tensio_mesh::{Cell, Grid, Levels, Tile, indices};

use crate::setup::stored::three;

/// A finer slice is made only of a part whose sides are at most this share of the last slice's.
const CLOSER: f64 = 0.4;
/// A finer slice reaches this share of its width beyond the level that it shows.
const SURROUNDINGS: f64 = 0.25;

/// This rank's leaves.
pub(crate) fn leaf_boxes<const D: usize>(grid: &Grid<D>) -> Vec<LeafBox> {
    let Some(levels) = grid.levels() else { return Vec::new() };
    let leaf = |tile: Tile<D>| LeafBox {
        level: tile.level,
        offset: three(tile.first_cell()),
        cells: three(levels.cells_of(tile)),
    };
    grid.leaves().map(|(tile, _)| leaf(tile)).collect()
}

/// The x-y plane, which in three dimensions lies at z = `depth`.
#[derive(Clone, Copy)]
pub(super) struct Plane<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    pub levels: &'a Levels<D>,
    pub depth: f64,
}

impl<const D: usize> Plane<'_, D> {
    fn spacing(self, level: usize) -> f64 {
        self.grid.spacing() * 0.5f64.powi(level as i32)
    }

    /// The index of the cells of `level` that it passes through, along z.
    fn layer(self, level: usize) -> usize {
        let layer = ((self.depth - self.grid.lower()[D - 1]) / self.spacing(level)) as usize;
        layer.min(self.levels.domain(level)[D - 1] - 1)
    }

    fn passes_through(self, tile: Tile<D>) -> bool {
        D == 2 || self.layer(tile.level) / Tile::<D>::CELLS == tile.index[D - 1]
    }

    /// The covered tiles that it passes through.
    pub(super) fn rectangles(self) -> Vec<LevelRect> {
        let rectangle = |tile: Tile<D>| {
            let (first, cells, h) =
                (tile.first_cell(), self.levels.cells_of(tile), self.spacing(tile.level));
            let corner = |end: usize| {
                [0, 1].map(|a| self.grid.lower()[a] + (first[a] + end * cells[a]) as f64 * h)
            };
            LevelRect { level: tile.level + 1, lower: corner(0), upper: corner(1) }
        };
        let covered = (0..self.levels.finest()).flat_map(|level| self.levels.covered(level));
        covered.filter(|&tile| self.passes_through(tile)).map(rectangle).collect()
    }

    /// Empty slices of about so many `samples`: the whole box, and then closer views of the interface's level
    /// and of the finest.
    pub(super) fn views(
        self,
        rectangles: &[LevelRect],
        interface_level: usize,
        samples: f64,
    ) -> Vec<Slice> {
        let lower = [0, 1].map(|axis| self.grid.lower()[axis]);
        let whole = [lower, [0, 1].map(|axis| lower[axis] + self.grid.length(axis))];
        let width = |[lower, upper]: [[f64; 2]; 2]| (upper[0] - lower[0]).max(upper[1] - lower[1]);
        let mut boxes = vec![(whole, interface_level)];
        for level in [interface_level, self.levels.finest()] {
            let corners =
                rectangles.iter().filter(|r| r.level == level).map(|r| [r.lower, r.upper]);
            let hull = corners.reduce(|a, b| {
                [[0, 1].map(|k| a[0][k].min(b[0][k])), [0, 1].map(|k| a[1][k].max(b[1][k]))]
            });
            if let Some(hull) =
                hull.filter(|&hull| width(hull) < CLOSER * width(boxes[boxes.len() - 1].0))
            {
                let margin = SURROUNDINGS * width(hull);
                let lower = [0, 1].map(|k| (hull[0][k] - margin).max(whole[0][k]));
                boxes
                    .push(([lower, [0, 1].map(|k| (hull[1][k] + margin).min(whole[1][k]))], level));
            }
        }
        boxes.into_iter().map(|(corners, finest)| self.view(corners, finest, samples)).collect()
    }

    /// Its squares are the cells of one level, no finer than `finest`, or blocks of cells of level 0.
    fn view(self, [lower, upper]: [[f64; 2]; 2], finest: usize, samples: f64) -> Slice {
        let least = ((upper[0] - lower[0]) * (upper[1] - lower[1]) / samples).sqrt();
        let doublings = (least / self.spacing(finest)).log2().round().max(0.0);
        let (spacing, corner) = (self.spacing(finest) * doublings.exp2(), self.grid.lower());
        let [first, end] = [lower, upper]
            .map(|point| [0, 1].map(|a| ((point[a] - corner[a]) / spacing + 1e-6).floor()));
        Slice {
            lower: [0, 1].map(|axis| corner[axis] + first[axis] * spacing),
            depth: if D == 3 { self.depth } else { 0.0 },
            spacing,
            counts: [0, 1].map(|axis| ((end[axis] - first[axis]) as usize).max(1)),
            velocity: Vec::new(),
            pressure: Vec::new(),
            concentration: None,
        }
    }

    /// For each square of a view, `value` in the leaf cell at its centre. All ranks get them all.
    pub(super) fn sample<const N: usize>(
        self,
        view: &Slice,
        value: &dyn Fn(Cell<D>) -> [f64; N],
    ) -> Vec<[f64; N]> {
        let (grid, mut samples) = (self.grid, vec![[0.0; N]; view.counts[0] * view.counts[1]]);
        let offset =
            [0, 1].map(|axis| ((view.lower[axis] - grid.lower()[axis]) / view.spacing).round());
        for (tile, cells) in grid.leaves().filter(|&(tile, _)| self.passes_through(tile)) {
            let (squares, layer) =
                (self.spacing(tile.level) / view.spacing, self.layer(tile.level));
            for c in cells.filter(|&c| D == 2 || grid.domain_index(c, D - 1) == layer as isize) {
                let [first, end] = [0, 1].map(|end| {
                    let edge =
                        |a: usize| (grid.domain_index(c, a) + end) as f64 * squares - offset[a];
                    [0, 1].map(|a| ((edge(a) - 0.5).ceil() as usize).min(view.counts[a]))
                });
                if (0..2).all(|axis| first[axis] < end[axis]) {
                    let value = value(c);
                    for row in samples.chunks_mut(view.counts[0]).take(end[1]).skip(first[1]) {
                        row[first[0]..end[0]].fill(value);
                    }
                }
            }
        }
        grid.team().total_each(samples.as_flattened_mut());
        samples
    }
}

/// For each cell of level 0 in this rank's block, the first axis fastest, the mean of `value` over its leaves.
pub(super) fn base_means<const D: usize>(
    grid: &Grid<D>,
    value: &dyn Fn(Cell<D>) -> [f64; 3],
) -> Vec<[f64; 3]> {
    let domain = grid.domain_counts();
    let number = |index: [usize; D]| {
        (0..D).rev().fold(0, |number, axis| number * domain[axis] + index[axis])
    };
    let mut sums = vec![[0.0; 4]; domain.iter().product()];
    for c in grid.cells().sites() {
        let sum = &mut sums
            [number(std::array::from_fn(|a| grid.domain_index(c, a) as usize >> grid.level(c)))];
        let ([x, y, z], weight) = (value(c), grid.weight::<f64, _>(c));
        sum.iter_mut().zip([x, y, z, 1.0]).for_each(|(sum, term)| *sum += weight * term);
    }
    grid.team().total_each(sums.as_flattened_mut());
    let upper = std::array::from_fn(|axis| grid.offset()[axis] + grid.counts()[axis]);
    indices(grid.offset(), upper)
        .map(|index| [0, 1, 2].map(|k| sums[number(index)][k] / sums[number(index)][3]))
        .collect()
}
