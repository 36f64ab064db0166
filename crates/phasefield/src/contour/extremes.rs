//! The smallest and the largest distance from a centre to a contour.

use ndarray::{Array1, Array2};
use tensio_linsolve::least_squares;
use tensio_mesh::{Audience, Grid};

use crate::vector::{difference, length, padded};

/// The parabola is fitted to the points within this many cells of the extreme one. Chosen.
const FIT_RADIUS: f64 = 2.0;
/// Points closer than this many cells are the same one, found from both sides of a seam.
const SAME_POINT: f64 = 1e-9;

/// The smallest and the largest distance from `centre`. `points` are this block's.
///
/// A surface has so many points that the nearest and the furthest will do. On a curve the result is
/// refined between them.
pub(super) fn extreme_distances<const D: usize>(
    grid: &Grid<D>,
    points: impl Iterator<Item = [f64; D]>,
    centre: [f64; D],
) -> Option<[f64; 2]> {
    let team = grid.team();
    let offsets: Vec<[f64; 3]> =
        points.map(|point| padded(difference(grid.nearest_image(point, centre), centre))).collect();
    let extremes = |offsets: &[[f64; 3]]| {
        let by_length = |a: &&[f64; 3], b: &&[f64; 3]| length(**a).total_cmp(&length(**b));
        Some([*offsets.iter().min_by(by_length)?, *offsets.iter().max_by(by_length)?])
    };
    let candidates = team.gather(extremes(&offsets), Audience::All).into_iter().flatten();
    let extremes = extremes(&candidates.flatten().collect::<Vec<[f64; 3]>>())?;
    Some(extremes.map(|extreme| {
        let h = grid.cell_size_at(std::array::from_fn(|axis| centre[axis] + extreme[axis]));
        let is_near =
            |offset: &[f64; 3]| D == 2 && length(difference(*offset, extreme)) < FIT_RADIUS * h;
        let near: Vec<[f64; 3]> = offsets.iter().copied().filter(is_near).collect();
        fitted_extremum(&team.gather(near, Audience::All).concat(), extreme, h)
            .unwrap_or(length(extreme))
    }))
}

/// The extremum of a parabola fitted to the distances of the points around `extreme`, if it lies
/// among them.
fn fitted_extremum(around: &[[f64; 3]], extreme: [f64; 3], h: f64) -> Option<f64> {
    let radius = length(extreme);
    // Each point's offset at right angles to `extreme`, and its excess distance, both in cells.
    let mut near: Vec<(f64, f64)> = (around.iter())
        .map(|&[x, y, _]| {
            ((x * extreme[1] - y * extreme[0]) / (radius * h), (length([x, y]) - radius) / h)
        })
        .collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    near.dedup_by(|a, b| (a.0 - b.0).abs() < SAME_POINT);
    let powers =
        Array2::from_shape_fn((near.len(), 3), |(row, power)| near[row].0.powi(power as i32));
    let fit =
        least_squares(powers.view(), Array1::from_iter(near.iter().map(|point| point.1)).view())?;
    let at = -0.5 * fit[1] / fit[2];
    (near.first()?.0..=near.last()?.0)
        .contains(&at)
        .then(|| radius + h * (fit[0] + 0.5 * fit[1] * at))
}
