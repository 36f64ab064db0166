//! A parallel projection of a box. The y axis points up.

use super::canvas::{Area, Point};
use super::space::Span;
pub(super) use crate::output::solids::vector::{Vector, dot};

pub(super) struct Camera {
    pub window: [Span; 3],
    /// The unit vectors to the right, up, and towards the viewer.
    basis: [Vector; 3],
    /// The box's extent along each of them.
    extents: Vector,
}

impl Camera {
    /// The angles are in degrees.
    pub fn new(window: [Span; 3], [azimuth, elevation]: [f64; 2]) -> Self {
        let (sin_a, cos_a) = azimuth.to_radians().sin_cos();
        let (sin_e, cos_e) = elevation.to_radians().sin_cos();
        let basis = [
            [cos_a, 0.0, -sin_a],
            [-sin_e * sin_a, cos_e, -sin_e * cos_a],
            [cos_e * sin_a, sin_e, cos_e * cos_a],
        ];
        let extents = basis.map(|unit| dot(unit.map(f64::abs), window.map(Span::extent)));
        Self { window, basis, extents }
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f64 {
        self.extents[0] / self.extents[1]
    }

    /// A vector's components to the right, up, and towards the viewer.
    pub fn turn(&self, vector: Vector) -> Vector {
        self.basis.map(|unit| dot(unit, vector))
    }

    /// Where `position` is seen when the box fills `area`, and its nearness, from 0 to 1 in the box.
    pub fn project(&self, area: Area, position: Vector) -> (Point, f64) {
        let turned = self.turn([0, 1, 2].map(|axis| position[axis] - self.window[axis].at(0.5)));
        let [across, up, nearness] = [0, 1, 2].map(|axis| 0.5 + turned[axis] / self.extents[axis]);
        (area.at([across, up]), nearness)
    }
}
