//! One connected, closed piece of a surface.

use super::hierarchy::Hierarchy;
use super::lattice::Lattice;
use super::space::{Bounds, Point, Triangle, distance_squared};

pub(super) struct Shell {
    triangles: Hierarchy<Triangle>,
    lattice: Lattice,
}

impl Shell {
    pub fn new(triangles: Vec<Triangle>, lattice: Lattice) -> Self {
        Self { triangles: Hierarchy::new(triangles, |&corners| Bounds::around(corners)), lattice }
    }

    pub fn bounds(&self) -> Bounds {
        self.triangles.bounds()
    }

    /// The signed distance, positive inside, and limited to `reach` either way.
    pub fn depth(&self, point: Point, reach: f64) -> f64 {
        let distance = self.distance(point, reach);
        if self.contains(point) { distance } else { -distance }
    }

    /// Whether `other` lies within this shell, and neither crosses it nor has a corner on it.
    pub fn encloses(&self, other: &Self) -> bool {
        let margin = 4.0 * self.lattice.step();
        let is_clear = |&triangle: &Triangle| {
            let mut crosses = false;
            self.triangles.visit_meeting(&Bounds::around(triangle), &mut |&own| {
                crosses |= self.lattice.triangles_cross(own, triangle);
            });
            !crosses && triangle.into_iter().all(|corner| self.distance(corner, margin) >= margin)
        };
        let triangles = other.triangles.items();
        self.bounds().encloses(&other.bounds())
            && triangles.first().is_some_and(|&[corner, ..]| self.contains(corner))
            && triangles.iter().all(is_clear)
    }

    fn distance(&self, point: Point, reach: f64) -> f64 {
        let mut least_squared = reach * reach;
        self.triangles.visit_near(point, least_squared, &mut |&triangle| {
            least_squared = least_squared.min(distance_squared(point, triangle));
            least_squared
        });
        if least_squared < reach * reach { least_squared.sqrt() } else { reach }
    }

    /// A ray from a point inside crosses the shell an odd number of times.
    fn contains(&self, point: Point) -> bool {
        if !self.bounds().meets(&Bounds::at(point)) {
            return false;
        }
        // The ray is as thick as the lattice's rounding, so that no triangle that it crosses there is missed.
        let margin = 2.0 * self.lattice.step();
        let [_, y, z] = point.map(|x| x + margin);
        let ray = Bounds { lower: point.map(|x| x - margin), upper: [f64::INFINITY, y, z] };
        let mut is_inside = false;
        self.triangles.visit_meeting(&ray, &mut |&triangle| {
            is_inside ^= self.lattice.ray_crosses(point, triangle);
        });
        is_inside
    }
}
