//! Samples along the contact lines, and their weighted sums at places on the walls.

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tensio_discretization::{dot, unit};
use tensio_mesh::{Audience, Grid};

use crate::vector::{difference, padded};

/// A sample's weight falls as `(1 + (r / CORE)^2)^-3`, and ends at `SPAN`. Both are in cells, and chosen: the
/// nearest part of a line decides, and the band reaches about 10 cells from it.
const CORE: f64 = 2.5;
const SPAN: f64 = 14.0;
/// In the plane, samples within so many cells of each other are one line's, and are weighted as one.
const SAME_LINE: f64 = 3.0;
/// In space, those in a bin of so many cells along each axis are. The bins are shifted by the second number, so that no
/// wall along the grid runs between two.
const BIN: f64 = 3.0;
const BIN_SHIFT: f64 = 0.4142;
/// The groups near a box of so many cells along each axis are looked up together.
const BOX: f64 = 4.0;

/// A vector with three components, which can be sent to other ranks.
pub(super) type Vector = [f64; 3];

/// A place on a wall.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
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

/// What a sample holds. Any positions in it are taken from the sample's own place.
pub(super) trait Terms: Copy + Default + Serialize + DeserializeOwned {
    /// How much it counts where it is grouped with others.
    fn size(&self) -> f64;
    /// Adds `weight` times an `other`, whose place lies at `offset` from this one's.
    fn add(&mut self, weight: f64, offset: Vector, other: &Self);
}

/// Samples that lie close together.
#[derive(Clone, Copy, Debug)]
struct Group<T> {
    /// That of the first, until the group is [centred](Group::centre).
    place: Place,
    terms: T,
    /// The sums of the sizes, and of the sizes times the offsets and the normals.
    size: f64,
    moments: [Vector; 2],
}

impl<T: Terms> Group<T> {
    fn centre(&mut self) {
        let shift = self.moments[0].map(|x| x / self.size);
        let terms = std::mem::take(&mut self.terms);
        self.terms.add(1.0, shift.map(|x| -x), &terms);
        add_to(&mut self.place.position, 1.0, shift);
        self.place.normal = unit(self.moments[1], f64::MIN_POSITIVE.sqrt());
    }
}

/// The samples of all ranks, each at the place where it finds the line.
#[derive(Clone, Debug, Default)]
pub(super) struct Cloud<T> {
    samples: Vec<(Place, f64, T)>,
    groups: Vec<Group<T>>,
    /// The number of the group in each bin, for each direction of the wall.
    bins: FxHashMap<[i64; 4], usize>,
    /// For each box that has been asked about and the size of its cells, its part of `images`.
    boxes: FxHashMap<([i64; 3], u64), Range<usize>>,
    /// The number of a group, and the position of its nearest periodic image.
    images: Vec<(usize, Vector)>,
}

/// From `from` to the nearest periodic image of `to`.
#[inline]
fn offset<const D: usize>(grid: &Grid<D>, to: Vector, from: Vector) -> Vector {
    difference(padded(grid.nearest_image(padded(to), padded(from))), from)
}

impl<T: Terms> Cloud<T> {
    /// Replaces the samples by these of each rank. Each comes with the size of its cell.
    pub(super) fn gather<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        own: impl Iterator<Item = (Place, f64, T)>,
    ) {
        self.samples.clear();
        self.samples.extend(own.filter(|(_, _, terms)| terms.size() > 0.0));
        if grid.team().size() > 1 {
            let all = grid.team().gather(std::mem::take(&mut self.samples), Audience::All);
            self.samples = all.into_iter().flatten().collect();
        }
        let Self { samples, groups, bins, boxes, images } = self;
        groups.clear();
        bins.clear();
        boxes.clear();
        images.clear();
        for &(place, h, ref terms) in samples.iter() {
            let is_same = |group: &Group<T>| {
                let apart = offset(grid, place.position, group.place.position);
                dot(apart, apart) < (SAME_LINE * h).powi(2)
                    && dot(place.normal, group.place.normal) > 0.5
            };
            let number = match D {
                2 => groups.iter().rposition(is_same).unwrap_or(groups.len()),
                _ => *bins.entry(bin(grid, place, h)).or_insert(groups.len()),
            };
            if number == groups.len() {
                groups.push(Group {
                    place,
                    terms: T::default(),
                    size: 0.0,
                    moments: [[0.0; 3]; 2],
                });
            }
            let group = &mut groups[number];
            let apart = offset(grid, place.position, group.place.position);
            group.terms.add(1.0, apart, terms);
            group.size += terms.size();
            add_to(&mut group.moments[0], terms.size(), apart);
            add_to(&mut group.moments[1], terms.size(), place.normal);
        }
        groups.iter_mut().for_each(Group::centre);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The weighted sum of the samples near a `place` with cells of size `h`.
    pub(super) fn sum_near<const D: usize>(&mut self, grid: &Grid<D>, place: Place, h: f64) -> T {
        let (mut sum, per_area) = (T::default(), (h * h).recip());
        let mut add = |group: &Group<T>, to_line: Vector| {
            let squared = dot(to_line, to_line) * per_area;
            // Across a channel or round a corner, a line on another wall says nothing of this one.
            let is_facing = dot(to_line, difference(place.normal, group.place.normal)) > 0.0;
            let agreement =
                if is_facing { dot(place.normal, group.place.normal).max(0.0) } else { 1.0 };
            let taper = (1.0 - squared * (SPAN * SPAN).recip()).max(0.0) * agreement * agreement;
            if taper > 0.0 {
                let spread = 1.0 + squared * (CORE * CORE).recip();
                sum.add(taper * taper / (spread * spread * spread), to_line, &group.terms);
            }
        };
        if D == 2 {
            self.groups
                .iter()
                .for_each(|it| add(it, offset(grid, it.place.position, place.position)));
        } else {
            let near = self.near(grid, place.position, h);
            for &(number, image) in &self.images[near] {
                add(&self.groups[number], difference(image, place.position));
            }
        }
        sum
    }

    /// The part of `images` that lists the groups which may lie within reach of `point`.
    fn near<const D: usize>(&mut self, grid: &Grid<D>, point: Vector, h: f64) -> Range<usize> {
        let Self { groups, boxes, images, .. } = self;
        let index = point.map(|x| (x / (BOX * h)).floor() as i64);
        let list = || {
            let centre = index.map(|i| (i as f64 + 0.5) * BOX * h);
            let (first, reach) = (images.len(), (SPAN + 0.5 * BOX * (D as f64).sqrt()) * h);
            images.extend(groups.iter().enumerate().filter_map(|(number, group)| {
                let to_line = offset(grid, group.place.position, centre);
                let image = std::array::from_fn(|axis| centre[axis] + to_line[axis]);
                (dot(to_line, to_line) < reach * reach).then_some((number, image))
            }));
            first..images.len()
        };
        boxes.entry((index, h.to_bits())).or_insert_with(list).clone()
    }
}

/// The last number tells the cells' size, and the axis that the wall faces most nearly.
fn bin<const D: usize>(grid: &Grid<D>, Place { position, normal }: Place, h: f64) -> [i64; 4] {
    let from_corner: Vector = padded(difference(grid.wrap(padded(position)), grid.lower()));
    let [i, j, k] = from_corner.map(|x| (x / (BIN * h) + 1.0 + BIN_SHIFT) as i64);
    let facing = (0..3)
        .fold(0, |most, axis| if normal[axis].abs() > normal[most].abs() { axis } else { most });
    [i, j, k, 8 * (grid.spacing() / h) as i64 + 2 * facing as i64 + i64::from(normal[facing] > 0.0)]
}

/// Adds `weight` times a vector to a `sum`.
#[inline(always)]
pub(super) fn add_to(sum: &mut Vector, weight: f64, vector: Vector) {
    *sum = [sum[0] + weight * vector[0], sum[1] + weight * vector[1], sum[2] + weight * vector[2]];
}
