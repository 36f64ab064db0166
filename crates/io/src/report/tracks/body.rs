//! What `drops.csv` tells of a drop's place and size, and the box in which it moves.

use std::f64::consts::PI;

use crate::case::{Boundary, Case, Geometry};

/// Along an axis that is not there, it is 0.
pub(super) type Vector = [f64; 3];

/// A centroid within this share of a cell from a mirror lies on it.
const ON_MIRROR: f64 = 1e-6;

pub(super) fn norm([x, y, z]: Vector) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// A drop at one time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    /// Of its part in the domain.
    pub volume: f64,
    pub centroid: Vector,
    pub velocity: Vector,
    /// Of the sphere, or the circle, that has its volume.
    pub radius: f64,
    /// How far from its centroid it may extend.
    pub reach: f64,
    /// For each axis, whether it touches a symmetry plane, on which its centroid then lies.
    pub is_on_mirror: [bool; 3],
}

impl Body {
    /// Where it is after the time `span`, at its present velocity.
    pub fn position_after(&self, span: f64) -> Vector {
        [0, 1, 2].map(|axis| self.centroid[axis] + span * self.velocity[axis])
    }
}

/// The box of a run.
pub(super) struct Habitat {
    pub periods: [Option<f64>; 3],
    is_planar: bool,
    /// The finest, which is where a refined grid has its specks.
    cell_size: f64,
    /// The axis and the place of each symmetry plane.
    mirrors: Vec<(usize, f64)>,
    /// And of each side that fluid can cross, unless it moves with a following frame.
    openings: Vec<(usize, f64)>,
}

impl Habitat {
    pub fn new(case: &Case) -> Self {
        let (mut periods, mut mirrors, mut openings) = ([None; 3], Vec::new(), Vec::new());
        for (axis, sides) in case.boundaries.by_axis().into_iter().enumerate() {
            let ends = [case.domain.lower[axis], case.domain.upper[axis]];
            for (side, place) in sides.into_iter().zip(ends) {
                let is_open = side.boundary.is_inflow()
                    || matches!(side.boundary, Boundary::Open | Boundary::Reservoir { .. });
                match side.boundary {
                    Boundary::Periodic => periods[axis] = Some(ends[1] - ends[0]),
                    Boundary::Symmetry => mirrors.push((axis, place)),
                    _ if is_open && !case.frame.follows(axis) => openings.push((axis, place)),
                    _ => {}
                }
            }
        }
        let is_planar = case.domain.geometry == Geometry::Planar;
        Self { periods, is_planar, cell_size: case.finest_cell_size(), mirrors, openings }
    }

    /// A drop on a symmetry plane has the size of the whole, with its image.
    pub fn body(&self, volume: f64, area: f64, centroid: Vector, velocity: Vector) -> Body {
        let mut is_on_mirror = [false; 3];
        for &(axis, place) in &self.mirrors {
            is_on_mirror[axis] |= (centroid[axis] - place).abs() < ON_MIRROR * self.cell_size;
        }
        let parts: f64 = is_on_mirror.iter().map(|&is_on| if is_on { 2.0 } else { 1.0 }).product();
        // A thread with this volume and area is about 3 `slenderness` radii long.
        let (radius, slenderness) = if self.is_planar {
            let radius = (parts * volume / PI).sqrt();
            (radius, parts * area / (2.0 * PI * radius))
        } else {
            let radius = (0.75 * parts * volume / PI).cbrt();
            (radius, (parts * area / (4.0 * PI * radius * radius)).powi(2))
        };
        // 1.2 radii for a sphere, and the whole length for a thread, whose bulk may be at one end.
        let reach = radius * (3.0 * slenderness.max(1.0) - 1.8);
        // The grid places a speck no better than to a cell.
        let [radius, reach] = [radius, reach].map(|length| length.max(self.cell_size));
        Body { volume, centroid, velocity, radius, reach, is_on_mirror }
    }

    /// The periodic image of `position` that is nearest to `target`.
    pub fn image_near(&self, position: Vector, target: Vector) -> Vector {
        [0, 1, 2].map(|axis| match self.periods[axis] {
            Some(period) => {
                position[axis] + period * ((target[axis] - position[axis]) / period).round()
            }
            None => position[axis],
        })
    }

    pub fn distance(&self, from: Vector, to: Vector) -> f64 {
        let to = self.image_near(to, from);
        norm([0, 1, 2].map(|axis| to[axis] - from[axis]))
    }

    /// Whether `body` could have entered or left the box within the time `span`.
    pub fn may_cross_a_side(&self, body: &Body, span: f64) -> bool {
        self.openings.iter().any(|&(axis, place)| {
            (body.centroid[axis] - place).abs() < body.radius + span * body.velocity[axis].abs()
        })
    }
}
