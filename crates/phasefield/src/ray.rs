//! Where a ray crosses the interface.

use tensio_discretization::{interpolate_cubic, interpolate_near, unit};
use tensio_mesh::{Grid, Stencil};

use crate::interface::Interface;
use crate::root::bracketed_root;

/// A ray is followed this many cells into a solid, so that one along a wall finds the contact line.
const SKIN: f64 = 0.25;

/// The distance from `from` to the last point on the ray along `toward` where the interface
/// crosses it inside the domain and outside the solids, and that point.
pub fn last_crossing<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    from: [f64; D],
    toward: [f64; D],
) -> Option<(f64, [f64; D])> {
    let longest = toward.iter().fold(0.0, |longest: f64, x| longest.max(x.abs()));
    // Scaled first, so that its square neither overflows nor falls below the floor of `unit`.
    let direction = unit(toward.map(|x| x / longest), 0.5);
    let exit = |axis: usize| {
        let side = grid.lower()[axis] + if direction[axis] > 0.0 { grid.length(axis) } else { 0.0 };
        (side - from[axis]) / direction[axis]
    };
    let length = (0..D).filter(|&axis| direction[axis] != 0.0).map(exit).reduce(f64::min)?;
    let point = |distance: f64| std::array::from_fn(|axis| from[axis] + distance * direction[axis]);
    let psi = |point: [f64; D]| interpolate_cubic(grid, &interface.psi, point);
    // psi is sampled every half cell, each point by the rank that owns it.
    let distances: Vec<f64> = if grid.is_refined() {
        let next = |&last: &f64| {
            (last < length).then(|| length.min(last + 0.5 * grid.cell_size_at(point(last))))
        };
        std::iter::successors(Some(0.0), next).collect()
    } else {
        let count = (2.0 * length / grid.spacing()).ceil() as usize;
        (0..=count).map(|sample| length * sample as f64 / count as f64).collect()
    };
    let (samples, distance) = (distances.len() - 1, |sample: usize| distances[sample]);
    let is_solid = |point: [f64; D]| {
        let Stencil { corner, fraction, .. } = grid.stencil(point, 2, None);
        grid.solids()
            .is_some_and(|solids| interpolate_near(solids.distance(), corner, fraction) < -SKIN)
    };
    let in_fluid = |point: [f64; D]| if is_solid(point) { f64::NAN } else { psi(point) };
    let owned = |point: [f64; D]| if grid.owns(point) { in_fluid(point) } else { 0.0 };
    let mut levels: Vec<f64> = (0..=samples).map(|sample| owned(point(distance(sample)))).collect();
    grid.team().total_each(&mut levels);
    let crosses =
        |pair: &[f64]| (pair[0] > 0.0) != (pair[1] > 0.0) && !(pair[0] + pair[1]).is_nan();
    let sample = levels.windows(2).rposition(crosses)?;
    let level = |distance: f64| grid.ask_owner(point(distance), psi);
    let found = bracketed_root(distance(sample), distance(sample + 1), level);
    Some((found, point(found)))
}
