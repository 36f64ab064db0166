//! Samples along the contact lines, and the weights with which a place on a wall takes their mean.

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tensio_discretization::dot;
use tensio_mesh::{Audience, Grid};

use crate::vector::{difference, padded};

/// A sample's weight falls as `(1 + (r / CORE)^2)^-3`, and ends at `SPAN`. Both are in cells, and chosen: the
/// nearest part of a line decides, and the band reaches about 10 cells from it.
const CORE: f64 = 2.5;
const SPAN: f64 = 14.0;
/// The samples near a box of so many cells along each axis are looked up together.
const BOX: f64 = 4.0;

/// A vector with three components, which can be sent to other ranks.
pub(super) type Vector = [f64; 3];

/// A place on a wall.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Place {
    pub(super) position: Vector,
    /// The wall's normal, into the fluid.
    pub(super) normal: Vector,
}

impl Place {
    pub(crate) fn new<const D: usize>(position: [f64; D], normal: [f64; D]) -> Self {
        Self { position: padded(position), normal: padded(normal) }
    }
}

/// The samples of all ranks, each with the place at which it finds the line.
#[derive(Clone, Debug)]
pub(super) struct Cloud<T> {
    samples: Vec<(Place, T)>,
    /// For each box that has been asked about and the size of its cells, its part of `numbers`.
    boxes: FxHashMap<([i64; 3], u64), Range<usize>>,
    numbers: Vec<usize>,
}

impl<T> Default for Cloud<T> {
    fn default() -> Self {
        Self { samples: Vec::new(), boxes: FxHashMap::default(), numbers: Vec::new() }
    }
}

/// From `from` to the nearest periodic image of `to`.
fn offset<const D: usize>(grid: &Grid<D>, to: Vector, from: Vector) -> Vector {
    difference(padded(grid.nearest_image(padded(to), padded(from))), from)
}

impl<T: Serialize + DeserializeOwned> Cloud<T> {
    /// Replaces the samples by these of each rank.
    pub(super) fn gather<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        own: impl Iterator<Item = (Place, T)>,
    ) {
        self.boxes.clear();
        self.numbers.clear();
        self.samples.clear();
        self.samples.extend(own);
        if grid.team().size() > 1 {
            let all = grid.team().gather(std::mem::take(&mut self.samples), Audience::All);
            self.samples = all.into_iter().flatten().collect();
        }
    }

    /// Calls `visit` with each sample near a `place` with cells of size `h`: with its weight there, the vector to
    /// where it finds the line, and the wall's normal at that line.
    pub(super) fn each_near<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        place: Place,
        h: f64,
        mut visit: impl FnMut(f64, Vector, Vector, &T),
    ) {
        let near = self.near(grid, place.position, h);
        for (line, sample) in self.numbers[near].iter().map(|&number| &self.samples[number]) {
            let to_line = offset(grid, line.position, place.position);
            let squared = dot(to_line, to_line) / (h * h);
            if squared < SPAN * SPAN {
                // Across a channel or round a corner, a line on another wall says nothing of this one.
                let is_facing = dot(to_line, difference(place.normal, line.normal)) > 0.0;
                let agreement = dot(place.normal, line.normal).max(0.0).powi(4);
                let weight = (1.0 - squared / (SPAN * SPAN)).powi(2)
                    * (1.0 + squared / (CORE * CORE)).powi(-3)
                    * if is_facing { agreement } else { 1.0 };
                visit(weight, to_line, line.normal, sample);
            }
        }
    }

    /// The part of `numbers` that lists the samples which may lie within reach of `point`.
    fn near<const D: usize>(&mut self, grid: &Grid<D>, point: Vector, h: f64) -> Range<usize> {
        let Self { samples, boxes, numbers } = self;
        let index = point.map(|x| (x / (BOX * h)).floor() as i64);
        let list = || {
            let centre: [f64; D] = padded(index.map(|i| (i as f64 + 0.5) * BOX * h));
            let (first, reach) = (numbers.len(), (SPAN + 0.5 * BOX * (D as f64).sqrt()) * h);
            numbers.extend((0..samples.len()).filter(|&number| {
                let to_line = offset(grid, samples[number].0.position, padded(centre));
                dot(to_line, to_line) < reach * reach
            }));
            first..numbers.len()
        };
        boxes.entry((index, h.to_bits())).or_insert_with(list).clone()
    }
}

/// Adds `weight` times a vector to a `sum`.
pub(super) fn add_to(sum: &mut Vector, weight: f64, vector: Vector) {
    *sum = std::array::from_fn(|axis| sum[axis] + weight * vector[axis]);
}
