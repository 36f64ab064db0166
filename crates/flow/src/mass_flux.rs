//! The flux M that turns the density at the start of a step into that at its end.
//!
//! M should satisfy `rho(n+1) = rho(n) - div M`. The density is a function of psi and has no transport
//! equation of its own, so M is constructed. It starts as `rho u dt`. Each cell then takes the mass
//! that it still lacks from its denser neighbours, or returns its excess to them. What is left
//! unbalanced lies in the dense fluid, where it is small beside the density.

use tensio_discretization::{Multistep, cell_mean, net_outflow};
use tensio_mesh::{
    Band, Cell, CellField, Face, FaceField, Ghost, Grid, Interpolation, Total, kernel, sum_axes,
};
use tensio_phasefield::Interface;

use crate::mixture::Mixture;

/// The density steps over about this many cells, and each pass balances one more of them.
const PASSES: usize = 3;
/// A cell's deficit is shared among its denser neighbours in proportion to their excess density.
/// This share of its own density is added to the sum of those excesses, so that the exchange fades
/// out in uniform fluid. Chosen: a larger share leaves more mass unbalanced.
const LEAST_CONTRAST: f32 = 0.05;
/// Guards the geometric mean of the odds against 0 / 0.
const TINY: f32 = 1e-12;
/// What the passes leave lies within this many eps of the interface.
const REACH_OF_PASSES: f64 = 6.0;

/// The velocity at the last two levels, and that of the grid.
#[derive(Clone, Copy)]
pub(crate) struct Velocities<'a, const D: usize> {
    pub present: &'a FaceField<D>,
    pub previous: &'a FaceField<D>,
    pub frame: [f64; D],
}

/// The density at the two ends of a step.
#[derive(Clone, Copy)]
pub(crate) struct DensityChange<'a, const D: usize> {
    /// At the end.
    pub mixture: &'a Mixture<D>,
    /// The mixture's fraction at the start.
    pub old_fraction: &'a CellField<D, f32>,
}

/// Sets `mass` to M, in units of the mass of a cell of weight 1 and of the reference density. It is
/// zero outside the band.
pub(crate) fn mass_flux<const D: usize>(
    grid: &Grid<D>,
    band: &Band<D>,
    density: DensityChange<D>,
    velocities: Velocities<D>,
    step: Multistep,
    mass: &mut FaceField<D, f32>,
) {
    let DensityChange { mixture, old_fraction: before } = density;
    let Velocities { present, previous, frame } = velocities;
    let (after, law) = (&mixture.fraction, mixture.density_law());
    let [outer, inner] = [0.0, 1.0].map(|share| law(share) as f32);
    let rho = kernel!(|share: f32| (1.0 - share) * outer + share * inner);
    let midway = kernel!(|c: Cell<D>| 0.5 * (before[c] + after[c]));
    mass.set_all(0.0);
    band.faces().fill(
        mass,
        kernel!(|f: Face<D>| {
            // The fraction H on the face has the odds `H / (1 - H)` that are the geometric mean of the
            // two cells' odds.
            let (below, above) = (midway(f.below()), midway(f.above()));
            let odds = [below * above, (1.0 - below) * (1.0 - above)];
            let (of_inner, of_outer) = (odds[0].sqrt() + TINY, odds[1].sqrt() + TINY);
            let courant = step.step() / grid.cell_size(f);
            let u = step.midpoint().of(present[f], previous[f]) - frame[f.axis()];
            grid.weight::<f32, _>(f) * rho(of_inner / (of_inner + of_outer)) * (u * courant) as f32
        }),
    );

    // How much denser the cell above a face is than the one below.
    let rise = kernel!(|f: Face<D>| f32::from(band.surrounds(f))
        * (inner - outer)
        * (midway(f.above()) - midway(f.below())));
    // A cell's deficit, per unit of its neighbours' excess density.
    let claim = &mut *grid.scratch_cells::<f32>();
    for _ in 0..PASSES {
        band.cells().fill(
            claim,
            kernel!(|c: Cell<D>| {
                let denser = sum_axes::<D, f32>(kernel!(
                    |a| rise(c.upper(a)).max(0.0) - rise(c.lower(a)).min(0.0)
                ));
                mass_deficit(grid, mixture, before, mass, c)
                    / (denser + LEAST_CONTRAST * rho(midway(c)))
            }),
        );
        band.mirror_across(grid, claim, 1, Interpolation::Sum);
        band.faces().update(
            mass,
            kernel!(|f: Face<D>, mass: f32| {
                let claimed =
                    rise(f).max(0.0) * claim[f.below()] + rise(f).min(0.0) * claim[f.above()];
                // Beyond the band `claim` is stale scratch, and zero times that need not be zero.
                if band.surrounds(f) { mass - claimed } else { mass }
            }),
        );
    }
    grid.fill_ghosts_across(mass, 1, Interpolation::Sum, |side, component| {
        match grid.boundary(side) {
            kind if component == side.axis && !kind.is_crossed() => Ghost::Odd,
            _ => Ghost::Even,
        }
    });
}

/// `rho(n+1) - rho(n) + div M`: the mass that a cell gains in the step beyond what M brings it.
#[inline(always)]
fn mass_deficit<const D: usize>(
    grid: &Grid<D>,
    mixture: &Mixture<D>,
    before: &CellField<D, f32>,
    mass: &FaceField<D, f32>,
    c: Cell<D>,
) -> f32 {
    let law = mixture.density_law();
    let gained = (law(1.0) - law(0.0)) as f32 * (mixture.fraction[c] - before[c]);
    grid.weight::<f32, _>(c) * gained + net_outflow(c, kernel!(|f| mass[f]))
}

/// The change of the mean velocity, along each axis on which the interface is
/// [closed](Interface::closed_axes), that comes from the mass which M leaves unbalanced.
///
/// The interface does not move exactly with the fluid, so a little mass vanishes at one place on a
/// drop and appears at another, where the velocity differs. In air that is a few percent of the drag.
pub(crate) fn unbalanced_velocity<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    density: DensityChange<D>,
    mass: &FaceField<D, f32>,
    u: &FaceField<D>,
) -> [f64; D] {
    let DensityChange { mixture, old_fraction: before } = density;
    let (closed, law, fraction) =
        (interface.closed_axes(grid), mixture.density_law(), &mixture.fraction);
    if !closed.contains(&true) {
        return [0.0; D];
    }
    let capacity = grid.capacities();
    let volume = kernel!(|c| grid.weight::<f64, _>(c) * capacity.at(c));
    let total = grid.cells().sum(kernel!(|c| volume(c) * law(fraction.at(c))));
    std::array::from_fn(|axis| {
        if !closed[axis] {
            return 0.0;
        }
        let along: [f64; D] = std::array::from_fn(|a| f64::from(a == axis));
        let sums = interface.band().cells().reduce(kernel!(|c: Cell<D>| {
            let velocity = sum_axes::<D, f64>(kernel!(|a| along[a] * cell_mean(u, c, a)));
            let is_near =
                interface.psi()[c].abs() < REACH_OF_PASSES * interface.grading().at(c).epsilon();
            let gained = capacity.at(c)
                * f64::from(is_near)
                * f64::from(mass_deficit(grid, mixture, before, mass, c));
            let area = volume(c) * fraction.at(c) * (1.0 - fraction.at(c));
            ((Total(gained), Total(gained * velocity)), (Total(area), Total(area * velocity)))
        }));
        // Relative to the interface's mean velocity, so that no frame is singled out.
        let ((Total(gained), Total(momentum)), (Total(area), Total(velocity))) = sums;
        if area > 0.0 { (momentum - gained * velocity / area) / total } else { 0.0 }
    })
}
