//! Finding necks and films that are about to break.
//!
//! Between two interfaces, or one and a wall, the distance psi has a ridge whose height is half the
//! gap. A low ridge is a thin part.

use tensio_discretization::{cell_gradient, dot};
use tensio_mesh::{Audience, Cell, Grid, REACH, Side, indices, kernel, sum_axes};
use tensio_phasefield::{Interface, Phase};

use crate::model::health::place_of_largest;

/// On a ridge, `|grad psi|` is below this. Elsewhere it is 1.
const RIDGE: f64 = 0.6;
/// At a crest, psi's second difference is at least this many cells.
const CREST: f64 = 0.25;
/// A cell lies along the wall from another if it is less than this many cells further from it. At any
/// tilt of the wall there is then one each way.
const BESIDE: f64 = 0.9;
/// A ridge that is lower than this many cells is about to break. Its two profiles overlap, so the
/// part is about five cells thick.
const THIN: f64 = 2.0;
/// Within this many cells of a side that fluid crosses, what enters or leaves forms a ridge with its
/// own mirror image.
pub(super) const SIDE_MARGIN: isize = 4;

/// Whether psi is as flat as it is on a ridge between two interfaces.
#[inline(always)]
pub(crate) fn is_flat<const D: usize>(slope: [f64; D]) -> bool {
    dot(slope, slope) < RIDGE * RIDGE
}

/// The thinnest neck or film of a fluid.
pub(super) struct ThinPart {
    pub place: Vec<f64>,
    pub cells_across: f64,
}

/// The thinnest part of `fluid`, if it is about to break.
pub(super) fn thinnest_part<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    fluid: Phase,
) -> Option<ThinPart> {
    let psi = interface.psi();
    let sign = if fluid == Phase::Inner { 1.0 } else { -1.0 };
    let margins: [[isize; 2]; D] = std::array::from_fn(|axis| {
        Side::pair(axis).map(|side| isize::from(grid.boundary(side).is_crossed()) * SIDE_MARGIN)
    });
    // Beside a solid, psi has ridges against its own continuation.
    let clearance = grid.clearances();
    // How far below the limit the ridge is, in cells; zero if there is none.
    let thinness = kernel!(|c: Cell<D>| {
        let (depth, slope, h) = (sign * psi[c], cell_gradient(grid, psi, c), grid.cell_size(c));
        let crests = sum_axes::<D, f64>(kernel!(|a| {
            let before = depth - sign * psi[c.shift(a, -1)];
            let after = depth - sign * psi[c.shift(a, 1)];
            f64::from((before.min(after) >= 0.0) & (before + after > CREST * h))
        }));
        // The other fluid must lie within three cells. A receding contact line sheds wisps of
        // the profile's tail, which have ridges but no interface.
        let bounds = sum_axes::<D, f64>(kernel!(|a: usize| {
            let is_beyond = kernel!(|k: isize| {
                let (index, count) = (grid.domain_index(c, a) + k, grid.domain_count(c, a));
                let is_real = grid.is_periodic(a) | ((index >= 0) & (index < count));
                is_real & (sign * psi[c.shift(a, k)] < 0.0)
            });
            let within = kernel!(|k: isize| is_beyond(k) | is_beyond(-k));
            f64::from(within(1) | within(2) | within(3))
        }));
        let is_ridge = (depth > 0.0) & (crests > 0.0) & (bounds > 0.0) & is_flat(slope);
        let near_sides = sum_axes::<D, f64>(kernel!(|a: usize| {
            let index = grid.domain_index(c, a);
            f64::from((index < margins[a][0]) | (index >= grid.domain_count(c, a) - margins[a][1]))
        }));
        let is_clear = clearance.at(c.lower(0)) == 1.0;
        f64::from(is_ridge & is_clear & (near_sides == 0.0)) * (THIN - depth / h)
    });
    let worst = interface.band().cells().largest(thinness);
    if worst <= 0.0 {
        return None;
    }
    // Two profiles that overlap lower the ridge by eps ln 2.
    let overlap = interface.thickness().epsilon() * 2f64.ln() / interface.grading().spacing(grid);
    let cells_across = (2.0 * (THIN - worst + overlap)).round();
    Some(ThinPart { place: place_of_largest(grid, &thinness)?, cells_across })
}

/// Where less than about two cells of one fluid lie trapped on a solid, under the other. `keeps_film(cell)` tells the
/// walls on which that is meant.
pub(super) fn speck_on_solid<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    keeps_film: &dyn Fn(Cell<D>) -> bool,
) -> Option<Vec<f64>> {
    let (solids, psi, h) = (grid.solids()?, interface.psi(), grid.finest_spacing());
    let is_speck = |&c: &Cell<D>| {
        let moved = |steps: [isize; D]| (0..D).fold(c, |c, axis| c.shift(axis, steps[axis]));
        let above = psi[moved(solids.normal(c).map(|m| (REACH as f64 * m).round() as isize))];
        let depth = |c: Cell<D>| -above.signum() * psi[c];
        // Along the wall it is deepest here, and has fallen off within two cells.
        let is_below = |steps: [isize; D]| {
            let is_beside = solids.distance().at(moved(steps)) - solids.distance().at(c) < BESIDE;
            let margin = f64::from(steps.iter().any(|step| step.abs() == 2)) * CREST * h;
            steps == [0; D]
                || !(is_beside && grid.is_in_fluid(moved(steps)))
                || depth(moved(steps)) < depth(c) - margin
        };
        let mut around = indices([0; D], [5; D]).map(|place| place.map(|i| i as isize - 2));
        above.abs() > 0.5 * h && depth(c) > -0.5 * h && around.all(is_below) && !keeps_film(c)
    };
    let is_near =
        |&c: &Cell<D>| psi[c].abs() < THIN * h && solids.distance()[c] < 1.0 && grid.is_in_fluid(c);
    let first = interface.band().cells().sites().filter(is_near).find(is_speck);
    let places = grid.team().gather(first.map(|c| grid.position(c).to_vec()), Audience::All);
    places.into_iter().flatten().next()
}
