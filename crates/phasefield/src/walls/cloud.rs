//! Samples of a contact line, and their means at places on the wall around it.
//!
//! On the line the interface has the normal `n = sin theta t - cos theta m`, where m is the wall's normal and t
//! points along the wall into the inner fluid. At a place where the wall has turned to m', the slope of psi into the
//! wall is `-n . m'`. So an interface goes on smoothly past a curved wall. At a sharp edge m turns within
//! a cell or two, and the line stays there over the whole range of Gibbs's inequality.

use rustc_hash::FxHashMap;
use tensio_discretization::dot;
use tensio_mesh::{Audience, Grid};

use crate::vector::{difference, length};

/// A sample's weight falls as `(1 + (r / CORE)^2)^-3`, and ends at `SPAN`. Both are in cells, and chosen: the
/// nearest part of a line decides, and the band reaches about 10 cells from it.
const CORE: f64 = 2.5;
const SPAN: f64 = 14.0;
/// The samples near a box of so many cells along each axis are looked up together.
const BOX: f64 = 4.0;
/// Far from any line, the wall's own angle has this weight.
const LEAST_WEIGHT: f64 = 1e-8;
/// The floor of the length of the mean of the walls' normals.
const LEAST_AGREEMENT: f64 = 0.5;

/// One cell's view of the line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<const D: usize> {
    pub weight: f64,
    /// Where it finds the line.
    pub position: [f64; D],
    /// m.
    pub wall_normal: [f64; D],
    /// n.
    pub normal: [f64; D],
    /// `(|grad psi| - 1) cos theta`.
    pub strain: f64,
    /// `k cos theta` for an interface of curvature k. It is measured further from the wall, with its own weight.
    pub bend: f64,
    pub bend_weight: f64,
}

/// The terms of the slope of psi into the wall, `cosine + bend psi + strain`, as [on a side](crate::sides::contact_angle).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slope {
    pub cosine: f64,
    pub bend: f64,
    pub strain: f64,
}

/// The samples of all ranks.
#[derive(Clone, Debug, Default)]
pub(super) struct Cloud<const D: usize> {
    pub samples: Vec<Sample<D>>,
    /// For each box that has been asked about and the level of its cells, its part of `numbers`.
    boxes: FxHashMap<([i64; D], u64), std::ops::Range<usize>>,
    numbers: Vec<usize>,
}

impl<const D: usize> Sample<D> {
    const NUMBERS: usize = 4 + 3 * D;

    fn numbers(&self) -> impl Iterator<Item = f64> {
        let vectors = [self.position, self.wall_normal, self.normal].into_iter().flatten();
        [self.weight, self.strain, self.bend, self.bend_weight].into_iter().chain(vectors)
    }

    fn from_numbers(numbers: &[f64]) -> Self {
        let [position, wall_normal, normal] =
            [0, 1, 2].map(|k| std::array::from_fn(|axis| numbers[4 + k * D + axis]));
        let [weight, strain, bend, bend_weight] = std::array::from_fn(|k| numbers[k]);
        Self { weight, position, wall_normal, normal, strain, bend, bend_weight }
    }
}

impl<const D: usize> Cloud<D> {
    /// Replaces the samples by these of each rank.
    pub(super) fn gather(&mut self, grid: &Grid<D>, own: impl Iterator<Item = Sample<D>>) {
        self.boxes.clear();
        self.numbers.clear();
        self.samples.clear();
        self.samples.extend(own);
        if grid.team().size() > 1 {
            let numbers: Vec<f64> = self.samples.iter().flat_map(Sample::numbers).collect();
            let all = grid.team().gather(numbers, Audience::All).concat();
            self.samples = all.chunks(Sample::<D>::NUMBERS).map(Sample::from_numbers).collect();
        }
    }

    /// The slope at a `point` on a wall with this `normal` and cells of size `h`. Far from any line it is `cosine`.
    pub(super) fn slope_at(
        &mut self,
        grid: &Grid<D>,
        point: [f64; D],
        normal: [f64; D],
        h: f64,
        cosine: f64,
    ) -> Slope {
        let (mut total, mut bend_total) = (LEAST_WEIGHT, LEAST_WEIGHT);
        let mut sums = Slope { cosine: LEAST_WEIGHT * cosine, ..Slope::default() };
        let mut wall_normal = normal.map(|m| LEAST_WEIGHT * m);
        let near = self.near(grid, point, h);
        for sample in self.numbers[near].iter().map(|&number| &self.samples[number]) {
            let offset = difference(grid.nearest_image(sample.position, point), point);
            let squared = dot(offset, offset) / (h * h);
            if squared >= SPAN * SPAN {
                continue;
            }
            // Across a channel or round a corner, a line on another wall says nothing of this one.
            let is_facing = dot(offset, difference(normal, sample.wall_normal)) > 0.0;
            let agreement = dot(normal, sample.wall_normal).max(0.0).powi(4);
            let share = (1.0 - squared / (SPAN * SPAN)).powi(2)
                * (1.0 + squared / (CORE * CORE)).powi(-3)
                * if is_facing { agreement } else { 1.0 };
            let (weight, bend_weight) = (share * sample.weight, share * sample.bend_weight);
            (total, bend_total) = (total + weight, bend_total + bend_weight);
            sums.cosine -= weight * dot(sample.normal, normal);
            sums.strain += weight * sample.strain;
            sums.bend += bend_weight * sample.bend;
            (0..D).for_each(|axis| wall_normal[axis] += weight * sample.wall_normal[axis]);
        }
        // Round an edge the mean of n is as much too short as that of m.
        let cosine = sums.cosine / length(wall_normal).max(LEAST_AGREEMENT * total);
        Slope {
            cosine: cosine.clamp(-1.0, 1.0),
            bend: sums.bend / bend_total,
            strain: sums.strain / total,
        }
    }

    /// The part of `numbers` that lists the samples which may lie within reach of `point`.
    fn near(&mut self, grid: &Grid<D>, point: [f64; D], h: f64) -> std::ops::Range<usize> {
        let Self { samples, boxes, numbers } = self;
        let index = point.map(|x| (x / (BOX * h)).floor() as i64);
        let list = || {
            let centre = index.map(|i| (i as f64 + 0.5) * BOX * h);
            let (first, reach) = (numbers.len(), (SPAN + 0.5 * BOX * (D as f64).sqrt()) * h);
            numbers.extend((0..samples.len()).filter(|&number| {
                let offset =
                    difference(grid.nearest_image(samples[number].position, centre), centre);
                dot(offset, offset) < reach * reach
            }));
            first..numbers.len()
        };
        boxes.entry((index, h.to_bits())).or_insert_with(list).clone()
    }
}
