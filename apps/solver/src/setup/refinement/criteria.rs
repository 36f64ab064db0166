//! Where a state needs finer cells.

use tensio_discretization::{cell_mean, roughness};
use tensio_io::{Case, Refinement};
use tensio_mesh::{Archive, Cell, CellField, FaceField, Grid, Largest, Tile, kernel, per_axis};
use tensio_phasefield::{Gate, Interface};
use tensio_surfactant::Bulk;

use super::demand::Demand;
use super::inlets::inlet_tiles;
use super::recurrence::Recurrence;
use crate::setup::input::{BadValue, Input, Sampler};
use crate::setup::solids::surface_tiles;

/// A coarser level makes a second difference four times as large. A level stays until that would be below
/// the tolerance by this further factor. Chosen, so that noise does not switch it on and off.
const HYSTERESIS: f64 = 1.5;
/// The flow's speed counts as at least this share of the fastest that the case suggests. Chosen: the currents
/// around a drop at rest are then too slow to refine anything.
const LEAST_SPEED: f64 = 1e-2;
/// The concentration counts where the fluid that holds it fills this share of a cell.
const SOLVENT: f64 = 0.5;

/// What the criteria look at.
#[derive(Clone, Copy)]
pub(crate) struct State<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    pub interface: &'a Interface<D>,
    pub gates: &'a [Gate<D>],
    pub velocity: &'a FaceField<D>,
    pub bulk: Option<&'a Bulk<D>>,
    /// See [`Scales::fastest`](crate::setup::scales::Scales::fastest).
    pub fastest: f64,
    pub time: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Criteria<const D: usize> {
    refinement: Refinement,
    least_level: Option<Input>,
    /// Where an inlet may bring the inner fluid at any time, and the surfaces of the solids.
    pub fixed: Vec<Tile<D>>,
    recurrence: Recurrence,
}

impl<const D: usize> Criteria<D> {
    pub(crate) fn new(case: &Case, refinement: &Refinement, grid: &Grid<D>) -> Self {
        let least_level =
            refinement.least_level.as_ref().map(|f| Input::new("refinement.least_level", f));
        let fixed =
            [inlet_tiles(case, refinement, grid), surface_tiles(case, grid, refinement.levels)]
                .concat();
        Self {
            refinement: refinement.clone(),
            least_level,
            fixed,
            recurrence: Recurrence::default(),
        }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.recurrence.archive(archive);
    }

    /// Takes note of the `demand` at a `time`, which later ones depend on.
    pub(crate) fn remember(&mut self, demand: &Demand<D>, time: f64) {
        self.recurrence.observe(demand.curved_share, time);
    }

    /// The same on all ranks.
    pub(crate) fn demand(&self, state: State<D>) -> Result<Demand<D>, BadValue> {
        let (State { grid, interface, gates, time, .. }, given) = (state, &self.refinement);
        let mut demand = Demand {
            profile: interface.profile_tiles(grid, gates),
            interface_level: given.interface_level(),
            ..Demand::default()
        };
        if given.levels > given.interface_level() {
            let least = given.interface_level() + usize::from(self.recurrence.holds(time));
            let features = interface.features(grid, given.cells_per_radius(), least..=given.levels);
            (demand.features, demand.curved_share) = (features.tiles, features.curved_share);
            demand.lingering = interface.thin_leaves(grid);
        }
        demand.add_interface(self.fixed.iter().copied());
        self.add_rough_tiles(state, &mut demand);
        if let Some(formula) = &self.least_level {
            // Where nothing moves, a profile neither thins nor breaks up.
            let is_frozen = interface.speed_nearby(state.velocity) == 0.0;
            Sampler::during(grid.team(), time, |sampler| {
                for (leaf, cells) in grid.leaves() {
                    let (mut most, mut may_refine) = (0.0, true);
                    for c in cells {
                        let points = [Some(grid.position(c)), beside_side(grid, c, given.levels)];
                        let levels =
                            points.into_iter().flatten().map(|point| sampler.at(formula, point));
                        most = levels.fold(most, f64::max);
                        may_refine &= is_frozen || interface.grading().allows_finer(grid, c);
                    }
                    match (most as usize).min(given.levels) {
                        // With the margin of a feature, the profile gets thin here.
                        level if level > leaf.level && !may_refine => demand.features.push(leaf),
                        level => ask(grid, &mut demand.bulk, leaf, level),
                    }
                }
            })?;
        }
        Ok(demand.shared(grid.team()))
    }

    /// Adds the tiles that the velocity and the concentration call for.
    fn add_rough_tiles(&self, state: State<D>, demand: &mut Demand<D>) {
        let (grid, finest) = (state.grid, self.refinement.interface_level());
        let relative = &mut *grid.scratch_cells();
        measure_roughness(state, relative);
        let tolerance = self.refinement.tolerance() as f32;
        for (leaf, cells) in grid.leaves() {
            let most = cells.map(|c| relative[c]).fold(0.0, f32::max);
            if most > tolerance {
                ask(grid, &mut demand.bulk, leaf, (leaf.level + 1).min(finest));
            } else if most * (4.0 * HYSTERESIS) as f32 > tolerance {
                ask(grid, &mut demand.welcome, leaf, leaf.level.min(finest));
            }
        }
    }
}

/// For a cell on a side: its centre, moved as near to that side as a centre of the `finest` level. A layer along
/// a wall is then seen however thin it is.
fn beside_side<const D: usize>(grid: &Grid<D>, c: Cell<D>, finest: usize) -> Option<[f64; D]> {
    let shift = 0.5 * (grid.cell_size(c) - grid.spacing() * 0.5f64.powi(finest as i32));
    let ways: [f64; D] = std::array::from_fn(|axis| {
        let index = grid.domain_index(c, axis);
        f64::from(index + 1 == grid.domain_count(c, axis)) - f64::from(index == 0)
    });
    (ways != [0.0; D])
        .then(|| std::array::from_fn(|axis| grid.position(c)[axis] + ways[axis] * shift))
}

/// Lists the tiles that take `leaf` to `level`, or one level nearer to it.
fn ask<const D: usize>(grid: &Grid<D>, tiles: &mut Vec<Tile<D>>, leaf: Tile<D>, level: usize) {
    match grid.levels().filter(|_| level > leaf.level) {
        Some(levels) => tiles.extend(levels.children(leaf)),
        None => tiles.extend((level > 0).then(|| leaf.ancestor(level))),
    }
}

/// Sets `relative` to the larger roughness of the velocity and of the concentration, each over its scale.
/// That of the velocity is the range of its components, which is the same in any frame.
fn measure_roughness<const D: usize>(state: State<D>, relative: &mut CellField<D, f32>) {
    let State { grid, interface, velocity: u, bulk, fastest, .. } = state;
    let range = |axis: usize| {
        let along: [f64; D] = std::array::from_fn(|a| f64::from(a == axis));
        let component = kernel!(|c| tensio_discretization::dot(
            along,
            per_axis(kernel!(|a| cell_mean(u, c, a)))
        ));
        // A reduction starts from zero, so the values are first raised above that.
        let size = grid.cells().largest(kernel!(|c| component(c).abs()));
        let (Largest(above), Largest(below)) = grid
            .cells()
            .reduce(kernel!(|c| (Largest(size + component(c)), Largest(size - component(c)))));
        above + below - 2.0 * size
    };
    let speed = (0..D).map(range).fold(LEAST_SPEED * fastest, f64::max);
    grid.cells().fill(
        relative,
        kernel!(|c: Cell<D>| {
            let each: [f64; D] =
                per_axis(kernel!(|a| roughness(grid, c, kernel!(|c| cell_mean(u, c, a)))));
            (each[0].max(each[1]).max(each[D - 1]) * speed.recip()) as f32
        }),
    );
    let Some(bulk) = bulk else { return };
    let (concentration, phase) = (bulk.concentration(grid), bulk.solubility().phase);
    let counts = kernel!(|c| f64::from(phase.part(interface.phi()[c], 1.0) > SOLVENT));
    let scale =
        grid.cells().largest(kernel!(|c| counts(c) * concentration[c])).max(f64::MIN_POSITIVE);
    let rough = kernel!(|c| counts(c) * roughness(grid, c, kernel!(|c| concentration[c])) / scale);
    grid.cells().update(relative, kernel!(|c, relative: f32| relative.max(rough(c) as f32)));
}
