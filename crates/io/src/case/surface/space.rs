//! Points, boxes and triangles, and the distances between them.

pub(crate) type Point = [f64; 3];
pub(crate) type Triangle = [Point; 3];

/// A box aligned with the axes.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub lower: Point,
    pub upper: Point,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { lower: [f64::INFINITY; 3], upper: [f64::NEG_INFINITY; 3] };
        points.into_iter().fold(empty, |bounds, point| bounds.join(&Self::at(point)))
    }

    pub fn at(point: Point) -> Self {
        Self { lower: point, upper: point }
    }

    pub fn join(&self, other: &Self) -> Self {
        Self {
            lower: std::array::from_fn(|axis| self.lower[axis].min(other.lower[axis])),
            upper: std::array::from_fn(|axis| self.upper[axis].max(other.upper[axis])),
        }
    }

    pub fn centre(&self) -> Point {
        std::array::from_fn(|axis| 0.5 * (self.lower[axis] + self.upper[axis]))
    }

    pub fn sides(&self) -> Point {
        minus(self.upper, self.lower)
    }

    pub fn longest_side(&self) -> f64 {
        self.sides().into_iter().fold(0.0, f64::max)
    }

    /// Whether the two have a point in common.
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|k| self.lower[k] <= other.upper[k] && other.lower[k] <= self.upper[k])
    }

    /// Whether `other` lies within, and touches no face.
    pub fn encloses(&self, other: &Self) -> bool {
        (0..3).all(|k| self.lower[k] < other.lower[k] && other.upper[k] < self.upper[k])
    }

    /// 0 for a point within.
    pub fn distance_squared(&self, point: Point) -> f64 {
        let gap: Point = std::array::from_fn(|k| {
            (self.lower[k] - point[k]).max(point[k] - self.upper[k]).max(0.0)
        });
        dot(gap, gap)
    }
}

/// A triangle whose area is below this share of its longest edge squared counts as its three edges,
/// since rounding decides its normal.
const SLIVER: f64 = 1e-10;

/// The square of the distance to the nearest point of a triangle, which may have no area.
pub(super) fn distance_squared(point: Point, [a, b, c]: Triangle) -> f64 {
    let edges: [Point; 3] = [minus(b, a), minus(c, b), minus(a, c)];
    let offsets: [Point; 3] = [minus(point, a), minus(point, b), minus(point, c)];
    let normal = cross(edges[0], edges[1]);
    let normal_squared = dot(normal, normal);
    let longest_squared = edges.into_iter().map(|edge| dot(edge, edge)).fold(0.0, f64::max);
    let is_over_face = normal_squared > (SLIVER * longest_squared).powi(2)
        && (0..3).all(|k| dot(cross(edges[k], offsets[k]), normal) >= 0.0);
    if is_over_face {
        return dot(offsets[0], normal).powi(2) / normal_squared;
    }
    let to_edge = |k: usize| {
        let (edge, offset) = (edges[k], offsets[k]);
        let share = (dot(offset, edge) / dot(edge, edge).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let gap = minus(offset, edge.map(|x| share * x));
        dot(gap, gap)
    };
    to_edge(0).min(to_edge(1)).min(to_edge(2))
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
