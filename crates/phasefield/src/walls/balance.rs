//! Making a contact line pull along the wall with exactly `sigma cos theta`.
//!
//! Across the line the curvature is `k = -d(n . m) / dy`, at the height y above the wall. So with any weight W that
//! falls from 1 on the wall to 0, the capillary force along the wall is fixed by the normals alone:
//!
//! `integral of W k dy = (n on the line - mean of n over the fall of W) . m`.
//!
//! A moving line bends the interface within a cell or two. The discrete curvature then misses this by a part of that
//! bend, which depends on where the wall cuts the cells: in a capillary tube, by 7% of the driving force. What it misses
//! is added beside the wall. Both sides are taken as weighted means, so nothing is added on a sphere or a cylinder.

use serde::{Deserialize, Serialize};
use tensio_discretization::{cell_gradient, dot, second_difference, unit};
use tensio_mesh::{Cell, CellField, Grid};

use super::cloud::{Cloud, Place, Vector, add_to};
use super::line::Line;
use super::shore::ShoreCell;
use super::slope::{LEAST_AGREEMENT, LineSample};
use crate::sides::line_means::InterfaceView;
use crate::vector::{difference, length, padded};

/// W falls between these heights, in cells, which lie beyond the reach of the wall's ghosts.
const FALL: [f64; 2] = [2.0, 4.0];
/// What is added falls from its full value to nothing between these heights. Chosen.
const ADDED: [f64; 2] = [0.5, 2.5];
/// It is at most this over the cell size. Chosen: more is no error of a resolved interface.
const MOST_ADDED: f64 = 0.3;
/// It fades in as the sine of the interface's angle passes through this range: a flatter wedge is longer than
/// the samples reach.
const SINES: [f64; 2] = [0.1, 0.25];
/// The force acts within this many eps of the interface.
const RANGE: f64 = 4.0;
/// The normal fades where the slope of psi is below this.
const LEAST_SLOPE: f64 = 0.5;

/// One cell's terms. Each but the first is multiplied by the weight before it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct BalanceSample {
    line: LineSample,
    sine: f64,
    /// W times the force along the wall that a curvature of 1 exerts here.
    force: f64,
    /// The curvature that acts, less its part along the line.
    curvature: f64,
    /// The share of what is added.
    added: f64,
    /// `-dW / dy` times that force.
    fall: f64,
    normal: Vector,
    /// From the line to the nearest point of the interface.
    reach: Vector,
}

fn falling([from, to]: [f64; 2], x: f64) -> f64 {
    ((to - x) / (to - from)).clamp(0.0, 1.0)
}

/// The share of the added curvature in a cell: that of its nearest point of the interface.
fn added_share<const D: usize>(grid: &Grid<D>, psi: &CellField<D>, it: &ShoreCell<D>) -> f64 {
    let n = unit(cell_gradient(grid, psi, it.cell), LEAST_SLOPE);
    let height = it.distance - psi[it.cell] * dot(n, it.normal) / grid.cell_size(it.cell);
    falling(ADDED, height)
}

/// The curvature of the interface along the contact line, from a cell where its normal is `n` and the wall's `m`.
fn along_line<const D: usize>(
    grid: &Grid<D>,
    psi: &CellField<D>,
    c: Cell<D>,
    n: [f64; D],
    m: [f64; D],
) -> f64 {
    let h = grid.cell_size(c);
    let own = if D == 2 {
        -n[0] * grid.hoop::<f64, _>(c) / h
    } else {
        let cross = |a: usize| n[(a + 1) % D] * m[(a + 2) % D] - n[(a + 2) % D] * m[(a + 1) % D];
        -second_difference(psi, unit(std::array::from_fn(cross), SINES[0]), c) / (h * h)
    };
    own / (1.0 + psi[c] * own).max(0.5)
}

impl<const D: usize> Line<D> {
    /// Corrects `kappa`, the curvature that acts in each cell of the band.
    pub(super) fn balance(&self, grid: &Grid<D>, view: InterfaceView<D>, kappa: &mut CellField<D>) {
        let mut cloud = Cloud::default();
        cloud.gather(grid, self.near().filter_map(|it| self.balance_sample(grid, view, kappa, it)));
        let range = |c: Cell<D>| RANGE * view.grading.at(c).epsilon();
        for it in self.near().filter(|it| view.psi[it.cell].abs() < range(it.cell)) {
            let share = added_share(grid, view.psi, it);
            if share > 0.0 {
                kappa[it.cell] += share
                    * shortfall(
                        grid,
                        &mut cloud,
                        it.view_of_line(grid, view.psi).0,
                        grid.cell_size(it.cell),
                    );
            }
        }
    }

    fn balance_sample(
        &self,
        grid: &Grid<D>,
        view: InterfaceView<D>,
        kappa: &CellField<D>,
        it: &ShoreCell<D>,
    ) -> Option<(Place, BalanceSample)> {
        let (InterfaceView { psi, grading, .. }, c, aperture) = (view, it.cell, grid.apertures());
        let step = |c: Cell<D>| grading.at(c).density_step(psi[c]);
        // `h grad H`, as the force weights this cell's curvature: half from each of its two faces.
        let rise: [f64; D] = std::array::from_fn(|a| {
            let above = aperture.at(c.upper(a)) * (step(c.shift(a, 1)) - step(c));
            0.5 * (above + aperture.at(c.lower(a)) * (step(c) - step(c.shift(a, -1))))
        });
        let line =
            self.sample(grid, view, it).map(|(_, line)| line).filter(|_| it.film_side == 0.0);
        if line.is_none() && rise == [0.0; D] {
            return None;
        }
        let ((place, along), slope) = (it.view_of_line(grid, psi), cell_gradient(grid, psi, c));
        let (n, line) = (unit(slope, LEAST_SLOPE), line.unwrap_or_default());
        let pull = dot(rise, unit(along, SINES[0])).max(0.0);
        let weight = |height: f64| falling(FALL, height);
        let (force, fall) = (
            pull * weight(it.distance),
            pull * (weight(it.distance - 0.5) - weight(it.distance + 0.5)),
        );
        let depth = psi[c] / length(slope).max(LEAST_SLOPE);
        let nearest: [f64; D] = std::array::from_fn(|a| grid.position(c)[a] - depth * n[a]);
        let sample = BalanceSample {
            line,
            sine: line.weight * length(along),
            force,
            curvature: force * (kappa[c] - along_line(grid, psi, c, n, it.normal)),
            added: force * added_share(grid, psi, it),
            fall,
            normal: padded(n.map(|n| fall * n)),
            reach: difference(padded(nearest), place.position).map(|x| fall * x),
        };
        Some((place, sample))
    }
}

/// The curvature that is to be added at the wall, near a `place` on the line with cells of size `h`.
fn shortfall<const D: usize>(
    grid: &Grid<D>,
    cloud: &mut Cloud<BalanceSample>,
    place: Place,
    h: f64,
) -> f64 {
    let (mut sum, mut wall_normal, mut line) = (BalanceSample::default(), [0.0; 3], [0.0; 3]);
    cloud.each_near(grid, place, h, |share, to_line, normal, it| {
        let weight = share * it.line.weight;
        sum.line.weight += weight;
        add_to(&mut sum.line.normal, weight, it.line.normal);
        add_to(&mut wall_normal, weight, normal);
        add_to(&mut line, weight, to_line);
        sum.sine += share * it.sine;
        sum.force += share * it.force;
        sum.curvature += share * it.curvature;
        sum.added += share * it.added;
        sum.fall += share * it.fall;
        add_to(&mut sum.normal, share, it.normal);
        add_to(&mut sum.reach, share, it.reach);
        add_to(&mut sum.reach, share * it.fall, to_line);
    });
    let on_line = sum.line.weight;
    if on_line.min(sum.fall).min(sum.added) <= 0.0 {
        return 0.0;
    }
    let m = unit(wall_normal, LEAST_AGREEMENT * on_line);
    let turn = dot(sum.line.normal, m) / on_line - dot(sum.normal, m) / sum.fall;
    let height = (dot(sum.reach, m) / sum.fall - dot(line, m) / on_line).max(h);
    let missed = (turn / height * sum.force - sum.curvature) / sum.added;
    // The line and the fall of W must both be there: per length of line they weigh about a half and 1, and W about 3.
    let presence = (8.0 * on_line.min(sum.fall) / sum.force).min(1.0);
    presence
        * (1.0 - falling(SINES, sum.sine / on_line))
        * missed.clamp(-MOST_ADDED / h, MOST_ADDED / h)
}
