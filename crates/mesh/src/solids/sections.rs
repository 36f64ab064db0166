//! The fluid's share of a segment, a square and a cube.
//!
//! `depth` is positive in a solid, and need not be a distance: the wall's crossings are found by bisection,
//! and joined by straight lines. All shares are exact for a plane wall but the cube's, which is good to 1%.

type Depth<'a, const D: usize> = &'a dyn Fn([f64; D]) -> f64;

/// A crossing is located by so many bisections, and a last linear interpolation.
const BISECTIONS: usize = 6;

/// A cell is sampled in so many parts along each axis. Chosen: they round a sharp edge by one part.
const fn parts(axes: usize) -> usize {
    if axes == 2 { 4 } else { 2 }
}

pub(super) fn moved<const D: usize>(mut point: [f64; D], axis: usize, by: f64) -> [f64; D] {
    point[axis] += by;
    point
}

/// A point, and the depth there.
#[derive(Clone, Copy)]
struct Node<const D: usize> {
    point: [f64; D],
    depth: f64,
}

impl<const D: usize> Node<D> {
    fn new(depth: Depth<D>, point: [f64; D]) -> Self {
        Self { point, depth: depth(point) }
    }

    fn is_fluid(self) -> bool {
        self.depth < 0.0
    }

    fn towards(self, other: Self, share: f64) -> [f64; D] {
        std::array::from_fn(|a| self.point[a] + share * (other.point[a] - self.point[a]))
    }
}

/// Where the wall lies between a node of the fluid and one of the solid.
fn crossing<const D: usize>(depth: Depth<D>, mut one: Node<D>, mut other: Node<D>) -> [f64; D] {
    for _ in 0..BISECTIONS {
        let middle = Node::new(depth, one.towards(other, 0.5));
        *(if middle.is_fluid() == one.is_fluid() { &mut one } else { &mut other }) = middle;
    }
    let share = one.depth / (one.depth - other.depth);
    one.towards(other, if share.is_finite() { share } else { 0.5 })
}

/// The segment of length `h` along `axis` around `centre`.
fn segment<const D: usize>(depth: Depth<D>, centre: [f64; D], axis: usize, h: f64) -> f64 {
    let count = parts(D);
    let node = |i| Node::new(depth, moved(centre, axis, (i as f64 / count as f64 - 0.5) * h));
    let nodes: Vec<Node<D>> = (0..=count).map(node).collect();
    let open = |pair: &[Node<D>]| match (pair[0].is_fluid(), pair[1].is_fluid()) {
        (true, true) => h / count as f64,
        (false, false) => 0.0,
        (is_first, _) => {
            let wet = pair[usize::from(!is_first)];
            (crossing(depth, pair[0], pair[1])[axis] - wet.point[axis]).abs()
        }
    };
    nodes.windows(2).map(open).sum::<f64>() / h
}

/// The square of side `h` in the plane of two axes, around `centre`.
fn square<const D: usize>(depth: Depth<D>, centre: [f64; D], [a, b]: [usize; 2], h: f64) -> f64 {
    let count = parts(D);
    let offset = |i: usize| (i as f64 / count as f64 - 0.5) * h;
    let point =
        |n: usize| moved(moved(centre, a, offset(n % (count + 1))), b, offset(n / (count + 1)));
    let nodes: Vec<Node<D>> = (0..(count + 1).pow(2)).map(|n| Node::new(depth, point(n))).collect();
    let (mut twice_area, mut polygon) = (0.0, Vec::new());
    for part in 0..count * count {
        let first = part % count + part / count * (count + 1);
        let corners = [first, first + 1, first + count + 2, first + count + 1].map(|n| nodes[n]);
        polygon.clear();
        for (k, &corner) in corners.iter().enumerate() {
            let next = corners[(k + 1) % 4];
            polygon.extend(corner.is_fluid().then_some(corner.point));
            if corner.is_fluid() != next.is_fluid() {
                polygon.push(crossing(depth, corner, next));
            }
        }
        for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let [from, to] = [from, to].map(|p| [p[a] - centre[a], p[b] - centre[b]]);
            twice_area += from[0] * to[1] - from[1] * to[0];
        }
    }
    0.5 * twice_area / (h * h)
}

/// The face of size `h` that is normal to `axis`, around `centre`.
pub(super) fn face<const D: usize>(depth: Depth<D>, centre: [f64; D], axis: usize, h: f64) -> f64 {
    match D {
        2 => segment(depth, centre, 1 - axis, h),
        _ => square(depth, centre, [(axis + 1) % D, (axis + 2) % D], h),
    }
}

/// The cell of size `h` around `centre`, whose faces have these `apertures`. A cube is summed by Simpson's
/// rule, along the axis on which its section changes least.
pub(super) fn cell<const D: usize>(
    depth: Depth<D>,
    centre: [f64; D],
    h: f64,
    apertures: [[f64; 2]; D],
) -> f64 {
    if D == 2 {
        return square(depth, centre, [0, 1], h);
    }
    let change = |axis: &usize| (apertures[*axis][1] - apertures[*axis][0]).abs();
    let axis = (0..D).min_by(|a, b| change(a).total_cmp(&change(b))).unwrap_or(0);
    (apertures[axis][0] + 4.0 * face(depth, centre, axis, h) + apertures[axis][1]) / 6.0
}
