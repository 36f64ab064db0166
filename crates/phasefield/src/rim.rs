//! The line on a side along which a level function is zero, such as the rim of a nozzle.

use tensio_discretization::dot;
use tensio_mesh::Side;

use crate::vector::length;

/// Newton's method takes this many steps to the rim.
const NEWTON_STEPS: usize = 4;
/// Where that fails, the sign is tried this many cells away along each axis, and a change is located
/// by this many bisections.
const TRIALS: [f64; 4] = [2.0, 4.0, 6.0, 8.0];
const BISECTIONS: usize = 20;

/// A point of a rim, as seen from another point of its side.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rim<const D: usize> {
    /// Where it is.
    pub point: [f64; D],
    /// The rim's unit normal along the side, towards the positive levels.
    pub normal: [f64; D],
    /// Of the other point from it, with the sign of the level there.
    pub distance: f64,
}

/// The point of the rim that is nearest to `centre` on `side`, if one lies within `reach`. The level
/// need not be a distance, nor smooth. `h` is the size of a cell.
pub fn nearest_rim<const D: usize>(
    side: Side,
    centre: [f64; D],
    h: f64,
    level: impl Fn([f64; D]) -> f64,
    reach: f64,
) -> Option<Rim<D>> {
    let rim =
        by_newton(side, centre, h, &level, reach).or_else(|| by_signs(side, centre, h, &level));
    rim.filter(|rim| rim.distance.abs() < reach)
}

fn by_newton<const D: usize>(
    side: Side,
    centre: [f64; D],
    h: f64,
    level: impl Fn([f64; D]) -> f64,
    reach: f64,
) -> Option<Rim<D>> {
    let mut rim = Rim { point: centre, normal: [0.0; D], distance: 0.0 };
    for _ in 0..NEWTON_STEPS {
        let point = rim.point;
        let beside = |axis: usize, way: f64| {
            level(std::array::from_fn(|a| point[a] + f64::from(a == axis) * way))
        };
        let slope: [f64; D] = std::array::from_fn(|axis| match axis == side.axis {
            true => 0.0,
            false => (beside(axis, 0.25 * h) - beside(axis, -0.25 * h)) / (0.5 * h),
        });
        let step = level(point) / length(slope);
        if !step.is_finite() || step.abs() > 2.0 * reach {
            return None;
        }
        rim.normal = slope.map(|component| component / length(slope));
        rim.point = std::array::from_fn(|a| point[a] - step * rim.normal[a]);
    }
    rim.distance = dot(rim.normal, std::array::from_fn(|a| centre[a] - rim.point[a]));
    // A level that only touches zero, or jumps, has not led to a rim.
    let at = |way: f64| level(std::array::from_fn(|a| rim.point[a] + way * h * rim.normal[a]));
    (at(0.1) > 0.0 && at(-0.1) <= 0.0).then_some(rim)
}

/// For a level that jumps or is flat: the straight rim through the nearest change of sign along each
/// axis. With intercepts `d_a`, its distance is `(sum of 1 / d_a^2)^(-1/2)`.
fn by_signs<const D: usize>(
    side: Side,
    centre: [f64; D],
    h: f64,
    level: impl Fn([f64; D]) -> f64,
) -> Option<Rim<D>> {
    let is_inside = level(centre) > 0.0;
    let intercept = |axis: usize| {
        let is_beyond = |way: f64| {
            (level(std::array::from_fn(|a| centre[a] + f64::from(a == axis) * way)) > 0.0)
                != is_inside
        };
        let mut ways = TRIALS.into_iter().flat_map(|cells| [cells * h, -cells * h]);
        let (mut near, mut far) = (0.0, ways.find(|&way| is_beyond(way))?);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (near + far);
            (near, far) = if is_beyond(middle) { (near, middle) } else { (middle, far) };
        }
        Some(far)
    };
    let toward: [f64; D] = std::array::from_fn(|axis| {
        (axis != side.axis).then(|| intercept(axis)).flatten().map_or(0.0, f64::recip)
    });
    let (gap, sign) = (length(toward).recip(), if is_inside { 1.0 } else { -1.0 });
    gap.is_finite().then(|| Rim {
        point: std::array::from_fn(|a| centre[a] + gap * gap * toward[a]),
        normal: toward.map(|component| -sign * gap * component),
        distance: sign * gap,
    })
}
