//! The predictor of [`TimeScheme::Endpoint`](crate::TimeScheme::Endpoint): BDF2 with every term at
//! the end of the step (SBDF2). For a constant step it is
//!
//! `(3 u* - 4 u(n) + u(n-1)) / (2 dt) = -v . grad v + (viscous force of u* - grad p + F) / rho + g`,
//!
//! where `v = 2 u(n) - u(n-1)` is the extrapolated velocity and p the latest pressure.

use tensio_discretization::{Multistep, TimeWeights, relative_advection};
use tensio_linsolve::SolveError;
use tensio_mesh::{Ghost, Grid, Interpolation, kernel};
use tensio_phasefield::Interface;

use crate::mass_advection::{Advected, MassAdvection};
use crate::mass_flux::{DensityChange, Velocities};
use crate::momentum::{Momentum, Terms, ViscousTerm};
use crate::state::FlowState;
use crate::surface_force::SurfaceForce;
use crate::wall_layer::{set_advection_ghosts, walls};

/// Advances the velocity to u*, and returns the number of viscous iterations.
pub(crate) fn predict<const D: usize>(
    state: &mut FlowState<D>,
    grid: &Grid<D>,
    interface: &Interface<D>,
    force: &SurfaceForce<D>,
    step: Multistep,
) -> Result<usize, SolveError> {
    force.add_pressure_change(interface, &mut state.pressure);
    state.follow_interface(grid, interface, interface.phi(), force);
    state.momentum.prepare_for_advection(grid, &state.boundaries, step);
    state.with_terms(grid, force.field(), |terms, momentum| {
        momentum.extrapolate(terms, step);
        set_explicit_rhs(momentum, terms, step);
        momentum.solve(terms, step, ViscousTerm::Implicit, [0.0; D])
    })
}

/// [`predict`], with the momentum near the interface [moved by the mass flux](crate::mass_advection).
pub(crate) fn predict_with_mass<const D: usize>(
    advection: &mut MassAdvection<D>,
    state: &mut FlowState<D>,
    grid: &Grid<D>,
    interface: &Interface<D>,
    force: &SurfaceForce<D>,
    step: Multistep,
) -> Result<usize, SolveError> {
    let mut old_fraction = grid.scratch_cells();
    old_fraction.copy_from(&state.mixture.fraction);
    force.add_pressure_change(interface, &mut state.pressure);
    state.follow_interface(grid, interface, interface.phi(), force);

    state.momentum.prepare_for_advection(grid, &state.boundaries, step);
    let FlowState { mixture, momentum, frame, .. } = state;
    let velocities =
        Velocities { present: &momentum.velocity, previous: &momentum.previous, frame: *frame };
    grid.fill_ghosts_across(&mut mixture.density, 2, Interpolation::Constant, |_, _| Ghost::Even);
    // The flux form works in the band only, so it needs advection's ghosts only if that meets a wall.
    let is_reached = |side| grid.team().any(interface.band().reaches(grid, side));
    let carried = if walls(grid).any(is_reached) {
        momentum.guess.copy_from(velocities.present);
        set_advection_ghosts(grid, *frame, &mut momentum.guess);
        &momentum.guess
    } else {
        velocities.present
    };
    let density = DensityChange { mixture, old_fraction: &old_fraction };
    let advected = advection.advance(grid, interface, density, velocities, carried, step);
    drop(old_fraction);

    state.with_terms(grid, force.field(), |terms, momentum| {
        let correction = advected.momentum_correction;
        momentum.extrapolate(terms, step);
        set_explicit_rhs(momentum, terms, step);
        blend_in_flux_form(momentum, advected, step);
        momentum.solve(terms, step, ViscousTerm::Implicit, correction)
    })
}

/// Overwrites the previous velocity with `(4 u(n) - u(n-1)) / 3 - beta v . grad v`, where beta is
/// the implicit step.
fn set_explicit_rhs<const D: usize>(momentum: &mut Momentum<D>, terms: &Terms<D>, step: Multistep) {
    let Momentum { velocity: u, previous, guess, .. } = momentum;
    let &Terms { grid, boundaries, frame, .. } = terms;
    let (history, beta) = (step.history(), step.implicit_step());
    set_advection_ghosts(grid, frame, guess);
    let explicit_rhs = kernel!(|f, old| history.of(u[f], old)
        - beta * relative_advection(grid, guess, frame, step.step(), f));
    boundaries.free().update(previous, explicit_rhs);
}

/// Near the interface, replaces the explicit right side and the guess by those along the fluid's
/// paths. On a path the last two levels are u' and `u' - a'`, so no advection term is left.
fn blend_in_flux_form<const D: usize>(
    momentum: &mut Momentum<D>,
    advected: Advected<D>,
    step: Multistep,
) {
    let Momentum { velocity: u, previous: explicit_rhs, guess, .. } = momentum;
    let (history, endpoint) = (step.history(), step.endpoint());
    let along_paths = kernel!(|f, explicit_rhs: f64, guess: f64| {
        let (moved, impulse) = (u[f] + advected.change.at(f), advected.impulse.at(f));
        let blend = kernel!(|eulerian: f64, weights: TimeWeights| {
            eulerian + advected.weight(f) * (weights.of(moved, moved - impulse) - eulerian)
        });
        (blend(explicit_rhs, history), blend(guess, endpoint), ())
    });
    advected.interface.band().faces().sweep_pair(explicit_rhs, guess, along_paths);
}
