//! The shapes from which an interface starts.

mod polygon;
mod redistance;

use tensio_mesh::{CellField, Grid, Interpolation, Side, indices};

use self::polygon::{Polygon, depth_in_box};
use self::redistance::redistance;
use crate::vector::{difference, distance_to_segment, length, neighbourhood};

/// A function of position that is positive inside a shape. It need not be a distance.
pub type LevelFunction<'a, const D: usize> = Box<dyn Fn([f64; D]) -> f64 + 'a>;

/// A body of the inner fluid. All but an implicit one continue across periodic sides.
#[non_exhaustive]
pub enum Shape<'a, const D: usize> {
    /// A sphere, or a circle in the plane.
    Sphere {
        /// Its centre.
        center: [f64; D],
        /// Its radius.
        radius: f64,
    },
    /// An ellipsoid along the axes.
    Ellipsoid {
        /// Its centre.
        center: [f64; D],
        /// Its semi-axes.
        radii: [f64; D],
    },
    /// Everything within `radius` of a segment.
    Capsule {
        /// One end of the segment.
        from: [f64; D],
        /// The other end.
        to: [f64; D],
        /// The radius.
        radius: f64,
    },
    /// Wherever the function is positive.
    Implicit(LevelFunction<'a, D>),
    /// A box along the axes. It goes on through the sides that it reaches.
    Box {
        /// The corner with the smallest coordinates.
        lower: [f64; D],
        /// The opposite corner.
        upper: [f64; D],
    },
    /// A polygon with these corners in the plane of the first two axes, and the same along a third. Edges
    /// that lie on a side are no interface.
    Polygon(Vec<[f64; 2]>),
}

/// The signed distance to the union of `shapes`, positive inside, with one ghost layer. Further
/// than `reach` from the interface it may be infinite.
pub fn signed_distance<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    reach: f64,
) -> CellField<D> {
    let mut union = CellField::new(grid);
    union.set_all(f64::NEG_INFINITY);
    add_shapes(grid, &mut union, &shapes.iter().collect::<Vec<_>>(), &|_| reach);
    union
}

/// Unites a [`signed_distance`] with more shapes, out to `reach(h)` on cells of size h.
pub(crate) fn add_shapes<const D: usize>(
    grid: &Grid<D>,
    union: &mut CellField<D>,
    shapes: &[&Shape<D>],
    reach: &dyn Fn(f64) -> f64,
) {
    grid.blockwise(union, &mut |block, union| {
        shapes.iter().for_each(|shape| shape.add_to(union, block, reach(block.spacing())));
    });
    grid.mirror_across(union, 1, Interpolation::Constant);
}

impl<'a, const D: usize> Shape<'a, D> {
    /// A function that is positive inside it, in the box of `grid`. It is the signed distance, except for an
    /// ellipsoid, for which it is no larger, and for an implicit shape.
    pub fn level<'b>(&'b self, grid: &'b Grid<D>) -> LevelFunction<'b, D> {
        match self {
            Self::Implicit(level) => Box::new(|point| level(grid.wrap(point))),
            _ => self.explicit_level(grid),
        }
    }

    /// The same, to keep.
    pub fn into_level(self, grid: &'a Grid<D>) -> LevelFunction<'a, D> {
        match self {
            Self::Implicit(level) => Box::new(move |point| level(grid.wrap(point))),
            _ => self.explicit_level(grid),
        }
    }

    /// An implicit shape has none, and counts as empty.
    fn explicit_level<'b>(&self, grid: &'b Grid<D>) -> LevelFunction<'b, D> {
        let offset =
            |point: [f64; D], from: [f64; D]| difference(grid.nearest_image(point, from), from);
        match *self {
            Self::Sphere { center, radius } => {
                Box::new(move |p| radius - length(offset(p, center)))
            }
            Self::Ellipsoid { center, radii } => Box::new(move |point| {
                let scaled: [f64; D] = std::array::from_fn(|a| offset(point, center)[a] / radii[a]);
                (1.0 - length(scaled)) * radii.into_iter().fold(f64::INFINITY, f64::min)
            }),
            Self::Capsule { from, to, radius } => {
                let middle = std::array::from_fn(|axis| 0.5 * (from[axis] + to[axis]));
                let images: Vec<[isize; D]> = neighbourhood()
                    .filter(|image: &[isize; D]| {
                        (0..D).all(|a| image[a] == 0 || grid.is_periodic(a))
                    })
                    .collect();
                Box::new(move |point| {
                    let nearest = difference(grid.nearest_image(point, middle), from);
                    let depth = |image: &[isize; D]| {
                        let moved =
                            std::array::from_fn(|a| nearest[a] + image[a] as f64 * grid.length(a));
                        radius - distance_to_segment(moved, difference(to, from))
                    };
                    images.iter().map(depth).fold(f64::NEG_INFINITY, f64::max)
                })
            }
            Self::Box { lower, upper } => Box::new(depth_in_box(grid, lower, upper)),
            Self::Polygon(ref corners) => {
                let polygon = Polygon::new(grid, corners);
                Box::new(move |point| polygon.depth(point))
            }
            Self::Implicit(_) => Box::new(|_| f64::NEG_INFINITY),
        }
    }

    /// Whether it is a sphere or an ellipsoid no larger than the box. Other shapes may go on for ever.
    pub(crate) fn is_drop(&self, grid: &Grid<D>) -> bool {
        let size = longest_side(grid);
        match self {
            Self::Sphere { radius, .. } => *radius <= size,
            Self::Ellipsoid { radii, .. } => radii.iter().all(|&radius| radius <= size),
            _ => false,
        }
    }

    /// Whether it is a drop that the plane of `side` passes through.
    pub(crate) fn straddles(&self, grid: &Grid<D>, side: Side) -> bool {
        let depth = |center: [f64; D]| (center[side.axis] - grid.side_position(side)).abs();
        match *self {
            Self::Sphere { center, radius } => depth(center) < radius,
            Self::Ellipsoid { center, radii } => depth(center) < radii[side.axis],
            _ => false,
        }
    }

    /// Whether it reaches a box's length beyond this block's part of `side`.
    pub(crate) fn extends_beyond(&self, grid: &Grid<D>, side: Side) -> bool {
        let may_hold = |point: [f64; D]| match *self {
            Self::Box { lower, upper } => depth_in_box(grid, lower, upper)(point) > 0.0,
            Self::Capsule { from, to, radius } => {
                distance_to_segment(difference(point, from), difference(to, from)) < radius
            }
            Self::Implicit(ref level) => level(point) > 0.0 || level(point).is_nan(),
            Self::Polygon(_) => false,
            _ => !self.is_drop(grid),
        };
        grid.faces_on(side).any(|face| {
            let mut point = grid.position(face);
            point[side.axis] += side.outward() * longest_side(grid);
            may_hold(point)
        })
    }

    fn add_to(&self, union: &mut CellField<D>, grid: &Grid<D>, reach: f64) {
        let distance = match *self {
            Self::Sphere { center, radius } => {
                return add_capsule(union, grid, center, center, radius, reach);
            }
            Self::Capsule { from, to, radius } => {
                return add_capsule(union, grid, from, to, radius, reach);
            }
            Self::Box { lower, upper } => {
                let depth = depth_in_box(grid, lower, upper);
                let add = |c| union[c] = f64::max(union[c], depth(grid.position(c)));
                return grid.cells().sites().for_each(add);
            }
            Self::Polygon(ref corners) => return Polygon::new(grid, corners).add_to(union, reach),
            Self::Ellipsoid { center, radii } => {
                let level = |point: [f64; D]| {
                    let offset = difference(grid.nearest_image(point, center), center);
                    1.0 - length::<D>(std::array::from_fn(|axis| offset[axis] / radii[axis]))
                };
                redistance(grid, &level, reach)
            }
            Self::Implicit(ref level) => redistance(grid, &|point| level(grid.wrap(point)), reach),
        };
        for c in grid.cells().sites() {
            union[c] = union[c].max(distance[c]);
        }
    }
}

fn longest_side<const D: usize>(grid: &Grid<D>) -> f64 {
    (0..D).map(|axis| grid.length(axis)).fold(0.0, f64::max)
}

/// Unites `union` with a capsule and its periodic images. It visits only the cells around the capsule,
/// so that an emulsion of many small drops costs no more than one large drop.
fn add_capsule<const D: usize>(
    union: &mut CellField<D>,
    grid: &Grid<D>,
    from: [f64; D],
    to: [f64; D],
    radius: f64,
    reach: f64,
) {
    let segment = difference(to, from);
    let middle = std::array::from_fn(|axis| 0.5 * (from[axis] + to[axis]));
    let extent = segment.map(|length| 0.5 * length.abs() + radius + reach);
    // Across its segment, a capsule that is well within half a period is nearer than its images.
    let has_images = |axis: usize| {
        let is_small = extent[axis] + grid.spacing() < 0.5 * grid.length(axis);
        grid.is_periodic(axis) && !(is_small && segment[axis] == 0.0)
    };
    let images: Vec<[isize; D]> = neighbourhood()
        .filter(|image: &[isize; D]| (0..D).all(|axis| image[axis] == 0 || has_images(axis)))
        .collect();
    let centre = |index: [usize; D]| grid.nearest_image(grid.position(grid.cell(index)), middle);
    let near: [Vec<usize>; D] = std::array::from_fn(|axis| {
        let away = |i: usize| {
            centre(std::array::from_fn(|a| if a == axis { i } else { 0 }))[axis] - middle[axis]
        };
        (0..grid.counts()[axis]).filter(|&i| away(i).abs() <= extent[axis]).collect()
    });
    for choice in indices([0; D], near.each_ref().map(Vec::len)) {
        let index = std::array::from_fn(|axis| near[axis][choice[axis]]);
        let nearest = difference(centre(index), from);
        let depth = |image: &[isize; D]| {
            let offset = std::array::from_fn(|a| nearest[a] + image[a] as f64 * grid.length(a));
            radius - distance_to_segment(offset, segment)
        };
        let cell = grid.cell(index);
        union[cell] = images.iter().map(depth).fold(union[cell], f64::max);
    }
}
