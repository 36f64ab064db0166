//! Lit triangles that hide one another.

use super::camera::{Vector, dot};
use super::canvas::{Area, Canvas, Point};
use super::colours::{Rgb, SOLID, mix};

/// Samples per pixel along each axis, which smooth the silhouette.
const OVERSAMPLING: usize = 2;
/// Towards the lamp, and half way between that and the viewer, as the camera sees them.
const LAMP: Vector = [-0.36, 0.48, 0.8];
const GLINT: Vector = [-0.19, 0.253, 0.949];
/// A wall in front of something has this share in its colour.
const VEIL: f64 = 0.35;

/// The colour of a surface whose normal, as the camera sees it, is `normal`. Both faces are lit.
pub(super) fn lit(colour: Rgb, normal: Vector) -> Rgb {
    let length = dot(normal, normal).sqrt().max(f64::MIN_POSITIVE);
    let normal = normal.map(|part| part / length);
    // At the silhouette an interpolated normal may point a little away from the viewer.
    let facing = if normal[2] < -0.3 { -1.0 } else { 1.0 };
    let diffuse = 0.55 + 0.48 * (facing * dot(normal, LAMP)).max(0.0);
    let glint = 50.0 * dot(normal, GLINT).powi(40);
    colour.map(|channel| (f64::from(channel) * diffuse + glint) as u8)
}

/// The colour of a solid's wall. The face that looks at the viewer is lit, and has no glint.
pub(super) fn lit_wall(normal: Vector) -> Rgb {
    let length = dot(normal, normal).sqrt().max(f64::MIN_POSITIVE);
    let diffuse = 0.72 + 0.45 * (normal[2].signum() * dot(normal, LAMP) / length).max(0.0);
    SOLID.map(|channel| (f64::from(channel) * diffuse) as u8)
}

/// For each sample of a part of a canvas, the nearest thing so far.
pub(super) struct DepthBuffer {
    /// The canvas's pixel at the top left.
    first: [usize; 2],
    /// In samples.
    size: [usize; 2],
    samples_per_point: f64,
    samples: Vec<(f32, Option<Rgb>)>,
}

impl DepthBuffer {
    pub fn new(canvas: &Canvas, area: Area) -> Self {
        let pixels = canvas.pixels_in(area);
        let size = pixels.each_ref().map(|range| range.len() * OVERSAMPLING);
        Self {
            first: pixels.map(|range| range.start),
            size,
            samples_per_point: canvas.zoom * OVERSAMPLING as f64,
            samples: vec![(f32::NEG_INFINITY, None); size[0] * size[1]],
        }
    }

    /// Colours the samples that a triangle covers, unless something nearer does. Each corner has a
    /// place and a nearness, and `colour` is given the corners' weights.
    pub fn fill(&mut self, corners: [(Point, f64); 3], colour: &dyn Fn(Vector) -> Rgb) {
        let [a, b, c] = corners.map(|(point, _)| {
            let origin = |axis: usize| (self.first[axis] * OVERSAMPLING) as f64 + 0.5;
            [0, 1].map(|axis| point[axis] * self.samples_per_point - origin(axis))
        });
        let twice_area =
            |[x, y]: Point, b: Point, c: Point| (b[0] - x) * (c[1] - y) - (c[0] - x) * (b[1] - y);
        let whole = twice_area(a, b, c);
        if !whole.is_normal() {
            return;
        }
        let [columns, rows] = [0, 1].map(|axis| {
            let (least, most) =
                (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            least.ceil() as usize..((most + 1.0) as usize).min(self.size[axis])
        });
        for row in rows {
            for column in columns.clone() {
                let point = [column as f64, row as f64];
                let (of_a, of_b) =
                    (twice_area(point, b, c) / whole, twice_area(point, c, a) / whole);
                let weights = [of_a, of_b, 1.0 - of_a - of_b];
                let nearness = dot(weights, corners.map(|corner| corner.1)) as f32;
                let sample = &mut self.samples[row * self.size[0] + column];
                if weights.iter().all(|&weight| weight >= -1e-9) && nearness > sample.0 {
                    *sample = (nearness, Some(colour(weights)));
                }
            }
        }
    }

    /// Draws a line with square ends, as a ribbon that faces the viewer.
    pub fn stroke(&mut self, [from, to]: [(Point, f64); 2], width: f64, colour: Rgb) {
        let step = [0, 1].map(|axis| to.0[axis] - from.0[axis]);
        let [dx, dy] = step.map(|part| 0.5 * width * part / step[0].hypot(step[1]));
        let corner = |([x, y], nearness): (Point, f64), ahead: f64, aside: f64| {
            ([x + ahead * dx - aside * dy, y + ahead * dy + aside * dx], nearness)
        };
        for side in [-1.0, 1.0] {
            let third = corner(if side < 0.0 { from } else { to }, side, -side);
            self.fill([corner(from, -1.0, -1.0), third, corner(to, 1.0, 1.0)], &|_| colour);
        }
    }

    /// Adds what an `other` buffer of the same area holds in front of the `walls`.
    pub fn add_unless_hidden(&mut self, other: &Self, walls: &Self) {
        for ((sample, added), wall) in
            self.samples.iter_mut().zip(&other.samples).zip(&walls.samples)
        {
            if added.0 > sample.0.max(wall.0) {
                *sample = *added;
            }
        }
    }

    /// Adds the `walls` of the same area, through which all that is here shows.
    pub fn veil(&mut self, walls: &Self) {
        for (sample, &(nearness, wall)) in self.samples.iter_mut().zip(&walls.samples) {
            if let Some(wall) = wall.filter(|_| nearness > sample.0) {
                *sample = (nearness, Some(sample.1.map_or(wall, |behind| mix(behind, wall, VEIL))));
            }
        }
    }

    /// Gives each pixel the mean of its samples. The canvas shows through those that are empty.
    pub fn lay_on(&self, canvas: &mut Canvas) {
        const COUNT: usize = OVERSAMPLING * OVERSAMPLING;
        for row in 0..self.size[1] / OVERSAMPLING {
            for column in 0..self.size[0] / OVERSAMPLING {
                let pixel = (self.first[1] + row) * canvas.size[0] + self.first[0] + column;
                let (pixel, mut sum) = (&mut canvas.pixels[pixel], [COUNT / 2; 3]);
                for part in 0..COUNT {
                    let down = row * OVERSAMPLING + part / OVERSAMPLING;
                    let across = column * OVERSAMPLING + part % OVERSAMPLING;
                    let colour = self.samples[down * self.size[0] + across].1.unwrap_or(*pixel);
                    sum = [0, 1, 2].map(|channel| sum[channel] + usize::from(colour[channel]));
                }
                *pixel = sum.map(|sum| (sum / COUNT) as u8);
            }
        }
    }
}
