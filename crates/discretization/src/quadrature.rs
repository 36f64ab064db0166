//! Means over a face of a side, of functions that may jump within it.

use tensio_mesh::{Grid, Side, indices};

/// A function that departs from a straight line by more than this share of its size has a jump or
/// a kink within the face.
const ROUGH: f64 = 0.02;
/// Such a face is sampled at this many points along each of its axes, in two and three dimensions.
const SAMPLES: [usize; 2] = [64, 12];

/// A face on a side of the domain.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Patch<const D: usize> {
    /// The side.
    pub side: Side,
    /// The face's centre.
    pub centre: [f64; D],
    /// The size of a cell.
    pub h: f64,
}

impl<const D: usize> Patch<D> {
    /// The face of `grid` on `side` that has this centre.
    pub fn new(grid: &Grid<D>, side: Side, centre: [f64; D]) -> Self {
        Self { side, centre, h: grid.cell_size_at(centre) }
    }

    /// `count` points along each axis of the face, which span this `share` of it.
    fn points(self, count: usize, share: f64) -> impl Iterator<Item = [f64; D]> {
        let shape = std::array::from_fn(|axis| if axis == self.side.axis { 1 } else { count });
        indices([0; D], shape).map(move |index| {
            std::array::from_fn(|axis| match axis == self.side.axis {
                true => self.centre[axis],
                false => {
                    self.centre[axis]
                        + (index[axis] as f64 / (count - 1) as f64 - 0.5) * share * self.h
                }
            })
        })
    }

    /// The points just inside its corners.
    pub fn corners(self) -> impl Iterator<Item = [f64; D]> {
        self.points(2, 0.999)
    }

    /// The mean of `value`, from many points.
    pub fn fine_mean(self, value: impl Fn([f64; D]) -> f64) -> f64 {
        let count = SAMPLES[D - 2];
        let sum: f64 = self.points(count, 1.0 - (count as f64).recip()).map(value).sum();
        sum / count.pow(D as u32 - 1) as f64
    }

    /// The mean of `value`. Where that is smooth, it is the value at the centre.
    pub fn mean(self, value: impl Fn([f64; D]) -> f64) -> f64 {
        let centre = value(self.centre);
        let (sum, size) = (self.corners().map(&value))
            .fold((0.0, centre.abs()), |(sum, size), corner| {
                (sum + corner, size.max(corner.abs()))
            });
        let bend = sum / f64::from(1 << (D - 1)) - centre;
        if bend.abs() > ROUGH * size { self.fine_mean(value) } else { centre }
    }
}
