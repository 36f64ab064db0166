//! Carrying a run's last state over to another grid.
//!
//! The profile of phi is a few cells wide, so it is built anew around the old contour. The integral of phi
//! over a curved interface exceeds the enclosed volume by `(pi eps)^2 / 6` times the integral of the
//! curvature, so a profile of another width holds the same mass only if the contour moves along its normal,
//! by O(h^2 / R). The surfactant goes over by [`Patches`].

use std::path::Path;

use tensio_discretization::{interpolate_component, interpolate_cubic};
use tensio_io::Case;
use tensio_mesh::{Cell, CellField, Ghost, Grid};
use tensio_phasefield::{Contour, Interface, PROFILE_REACH, Shape, Thickness, signed_distance};
use tensio_surfactant::{Surfactant, SurfactantMethod};

use super::patches::Patches;
use super::source::{Holding, Source};
use super::state::Seed;
use crate::error::{Error, agree};
use crate::setup::solids::Bodies;
use crate::setup::{domain, fluids};

/// Newton's method has placed the profile when its step is below this many cells,
const PLACED: f64 = 1e-13;
/// which takes about four steps. Rounding may keep it just above that.
const MAX_STEPS: usize = 12;

/// The seed of `case`, from the run in `directory`. It moves `grid` to where that run's box has gone.
pub(crate) fn transfer<const D: usize>(
    case: &Case,
    grid: &mut Grid<D>,
    directory: &Path,
) -> Result<Seed<D>, Error> {
    let source: Source<D> = agree(grid.team(), Source::read(case, directory))?;
    grid.move_to(source.corner_for(case)?);
    let grid = &*grid;
    let mut seed = Seed { time: source.time, ..Seed::blank(case, grid) };
    for f in grid.faces().sites() {
        seed.velocity[f] =
            interpolate_component(&source.grid, &source.velocity, f.axis(), grid.position(f));
    }
    grid.fill_ghosts(&mut seed.velocity, 1, |_, _| Ghost::Linear);

    // A box that holds all of the inner fluid also takes the tails of its profile that lie outside.
    let old_cells = || source.grid.cells().sites();
    let holds_all =
        old_cells().all(|c| source.psi[c] <= 0.0 || source.share_within(grid, c) == 1.0);
    let share = |c: Cell<D>| if holds_all { 1.0 } else { source.share_within(grid, c) };
    let mut kept = source.phi.clone();
    old_cells().for_each(|c| kept[c] *= share(c));

    let thickness = domain::thickness(case);
    // psi is known only a little way into a solid.
    let (bodies, sunk) = (Bodies::new(case, grid), -source.grid.spacing());
    let known =
        |point: [f64; D]| if case.solids.is_empty() { point } else { bodies.lifted(point, sunk) };
    let level = Shape::Implicit(Box::new(|point| {
        interpolate_cubic(&source.grid, &source.psi, known(point))
    }));
    seed.distance = signed_distance(grid, &[level], PROFILE_REACH * thickness.epsilon());
    let most_shift = grid.spacing().max(source.grid.spacing())
        * case.numerics.cahn().max(source.case.numerics.cahn()).max(1.0);
    let shift = shift_to_hold(grid, thickness, &seed.distance, source.grid.fluid_integral(&kept));
    let has_both = [true, false].map(|is_inner| {
        old_cells().any(|c| {
            share(c) == 1.0 && source.grid.is_in_fluid(c) && (source.psi[c] > 0.0) == is_inner
        })
    });
    let shift = match shift.filter(|shift| shift.abs() <= most_shift) {
        Some(shift) => shift,
        None if has_both != [true; 2] => 0.0,
        None => {
            let problem = "the interface of initial.from has parts too small for these cells, so its mass cannot be kept";
            return Err(case.error("domain.cells", problem, "raise domain.cells").into());
        }
    };
    let volume = |distance: &CellField<D>| {
        Contour::new(grid, &Interface::new(grid, thickness, distance)).volume()
    };
    let earlier_volume = volume(&seed.distance);
    grid.cells().sites().for_each(|c| seed.distance[c] += shift);
    if earlier_volume > 0.0 {
        seed.volume_ratio = volume(&seed.distance) / earlier_volume;
    }
    carry_surfactant(case, grid, &source, &share, &mut seed)?;
    Ok(seed)
}

/// How far the interface must move outwards for the integral of phi to be `mass`, if there is an interface.
fn shift_to_hold<const D: usize>(
    grid: &Grid<D>,
    thickness: Thickness,
    distance: &CellField<D>,
    mass: f64,
) -> Option<f64> {
    let (mut phi, mut slope, mut shift) = (CellField::new(grid), CellField::new(grid), 0.0);
    for _ in 0..MAX_STEPS {
        for c in grid.cells().sites() {
            phi[c] = thickness.phase(distance[c] + shift);
            slope[c] = phi[c] * (1.0 - phi[c]) / thickness.epsilon();
        }
        let step = (mass - grid.fluid_integral(&phi)) / grid.fluid_integral(&slope);
        shift += step;
        if step.abs() < PLACED * grid.spacing() {
            break;
        }
    }
    shift.is_finite().then_some(shift)
}

/// `share` is how much of each old cell's part of the interface goes over.
fn carry_surfactant<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    source: &Source<D>,
    share: &dyn Fn(Cell<D>) -> f64,
    seed: &mut Seed<D>,
) -> Result<(), Error> {
    let interface = Interface::new(grid, domain::thickness(case), &seed.distance);
    let shares =
        |holding: &Holding<D>, share: &dyn Fn(Cell<D>) -> f64, interpolated: &CellField<D>| {
            let (old, mut patches) = (&source.grid, Patches::new(grid, source.grid.spacing()));
            for c in old.cells().sites() {
                let volume = share(c) * old.unit_volume() * old.weight::<f64, _>(c);
                patches.collect(old.position(c), holding.amount[c] * volume);
            }
            patches.hand_over(interpolated)
        };
    seed.earlier_coverage = -1.0;
    if let Some(adsorbed) = &source.adsorbed {
        let coverage = |point: [f64; D]| source.level_at(adsorbed, point);
        let interpolated =
            Surfactant::new(grid, &interface, 0.0, SurfactantMethod::Sharpened, coverage);
        seed.earlier_coverage = grid.cells().largest(|c| interpolated.coverage()[c]);
        if let Some(amount) = &mut seed.amount {
            let held = |c: Cell<D>| grid.capacities().at(c) * interpolated.amount()[c];
            grid.cells().sites().for_each(|c| amount[c] = held(c));
            let shares = shares(adsorbed, share, amount);
            grid.cells().sites().for_each(|c| amount[c] *= shares[c]);
        }
    }

    let solutions = source.dissolved.as_ref().zip(source.case.soluble()).zip(case.soluble());
    let (Some(((dissolved, earlier), soluble)), Some(concentration)) =
        (solutions, &mut seed.concentration)
    else {
        seed.concentration = None;
        return Ok(());
    };
    if earlier.phase != soluble.phase {
        let remedy = format!("write `{:?}`, as in that run", earlier.phase);
        return Err(case
            .error("surfactant.soluble.phase", "differs from that of initial.from", remedy)
            .into());
    }
    let mut interpolated = CellField::new(grid);
    for c in grid.cells().sites() {
        concentration[c] = source.level_at(dissolved, grid.position(c));
        let solvent = fluids::phase(soluble.phase).part(interface.phi()[c], 1.0);
        interpolated[c] = grid.capacities().at(c) * concentration[c] * solvent;
    }
    let shares = shares(dissolved, &|c| source.share_within(grid, c), &interpolated);
    grid.cells()
        .sites()
        .filter(|&c| interpolated[c] != 0.0)
        .for_each(|c| concentration[c] *= shares[c]);
    Ok(())
}
