//! Whether lines cross triangles, decided exactly on a fine lattice of whole numbers.
//!
//! Grids and drawn parts share round coordinates, so rays through edges and corners are the rule. In
//! floating point, two triangles could both claim such a ray, or neither.

use super::space::{Bounds, Point, Triangle};

/// The steps along the longest side of the surface. A determinant of three differences then fits
/// into 128 bits.
const STEPS: f64 = (1_u64 << 40) as f64;

type Site = [i64; 3];

/// Every point that is given to it must lie within the box that it was made for.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    origin: Point,
    steps_per_length: f64,
}

impl Lattice {
    pub fn over(bounds: &Bounds) -> Self {
        Self { origin: bounds.lower, steps_per_length: STEPS / bounds.longest_side() }
    }

    /// No point is moved further than this along an axis.
    pub fn step(&self) -> f64 {
        self.steps_per_length.recip()
    }

    fn site(&self, point: Point) -> Site {
        std::array::from_fn(|k| ((point[k] - self.origin[k]) * self.steps_per_length) as i64)
    }

    /// Whether the ray from `point` towards +x passes through the triangle.
    ///
    /// A ray that meets an edge is taken as moved by (0, e, e^2) for a vanishing e, so it passes
    /// through exactly one of two triangles that lie side by side.
    pub fn ray_crosses(&self, point: Point, triangle: Triangle) -> bool {
        let (start, [a, b, c]) = (self.site(point), triangle.map(|corner| self.site(corner)));
        let hand = |from: Site, to: Site| -> i128 {
            let ([_, dy, dz], [_, y, z]) = (minus(to, from), minus(start, from));
            [dy * z - dz * y, -dz, dy].into_iter().find(|&term| term != 0).map_or(0, i128::signum)
        };
        let facing = hand(a, b);
        facing != 0
            && hand(b, c) == facing
            && hand(c, a) == facing
            && side([a, b, c], start) == -facing
    }

    /// Whether an edge of either triangle passes through the other.
    pub fn triangles_cross(&self, one: Triangle, other: Triangle) -> bool {
        let [one, other] = [one, other].map(|triangle| triangle.map(|corner| self.site(corner)));
        (0..3).any(|k| {
            pierces([one[k], one[(k + 1) % 3]], other)
                || pierces([other[k], other[(k + 1) % 3]], one)
        })
    }
}

fn pierces([from, to]: [Site; 2], [a, b, c]: [Site; 3]) -> bool {
    side([a, b, c], from) * side([a, b, c], to) < 0 && {
        let hands = [[a, b], [b, c], [c, a]].map(|[p, q]| side([from, to, p], q));
        !(hands.contains(&1) && hands.contains(&-1))
    }
}

/// The sign of ((b - a) x (c - a)) . (point - a).
fn side([a, b, c]: [Site; 3], point: Site) -> i128 {
    let [u, v, w] = [b, c, point].map(|site| minus(site, a));
    let normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    (normal[0] * w[0] + normal[1] * w[1] + normal[2] * w[2]).signum()
}

fn minus(a: Site, b: Site) -> [i128; 3] {
    std::array::from_fn(|axis| i128::from(a[axis] - b[axis]))
}
