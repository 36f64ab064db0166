//! The dissolved surfactant, and its advection.

use tensio_discretization::{SspNumber, ssp_stages, weno5};
use tensio_mesh::{
    Archive, BoundaryKind, CellField, FaceField, Grid, Interpolation, REACH, Regridding, Side,
    kernel,
};
use tensio_phasefield::{Carrier, FarField, Gate, Interface, Phase};

use super::kinetics::Kinetics;
use crate::positivity::{Extent, advance_limited};
use crate::regrid::carry_amount;
use crate::stencils::{half_step_factor, room};

/// Where a cell holds less of the fluid than this, nothing diffuses or adsorbs, and the cell
/// counts as holding this much. Chosen: it keeps `C = b / chi` finite in the other fluid.
pub(super) const MIN_FRACTION: f64 = 1e-5;
/// The largest Courant number of a stage, per axis. Chosen: a larger one saves stages, and makes the
/// limiter act sooner.
const STAGE_COURANT: f64 = 0.25;

/// In which fluid a surfactant dissolves, and how it behaves there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solubility {
    /// The fluid.
    pub phase: Phase,
    /// The diffusivity in it.
    pub diffusivity: f64,
    /// The exchange with the interface.
    pub kinetics: Kinetics,
}

impl Solubility {
    /// A surfactant that dissolves in `phase`.
    pub fn new(phase: Phase, diffusivity: f64, kinetics: Kinetics) -> Self {
        Self { phase, diffusivity, kinetics }
    }
}

/// The dissolved part of a [`Surfactant`](crate::Surfactant).
#[derive(Clone, Debug)]
pub struct Bulk<const D: usize> {
    pub(super) solubility: Solubility,
    /// b, the amount per volume of both fluids.
    pub(super) amount: CellField<D>,
    /// chi, and at least [`MIN_FRACTION`].
    pub(super) fraction: CellField<D>,
    /// What diffusion and the interface added to the advected amount in the last step.
    pub(super) diffused: CellField<D, f32>,
    /// The values of C that enter through the sides.
    pub(super) far_field: FarField<D>,
}

impl<const D: usize> Bulk<D> {
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        solubility: Solubility,
        concentration: &CellField<D>,
    ) -> Self {
        let (mut amount, mut fraction) = (CellField::new(grid), CellField::new(grid));
        let capacity = grid.capacities();
        let start = kernel!(|c, _, _| {
            let share = solubility.phase.part(interface.phi()[c], 1.0);
            (capacity.at(c) * share.max(0.0) * concentration[c], share.max(MIN_FRACTION), ())
        });
        grid.cells().sweep_pair(&mut amount, &mut fraction, start);
        let far_field = FarField::new(grid, concentration);
        Self { solubility, amount, fraction, diffused: CellField::new(grid), far_field }
    }

    /// Its properties.
    pub fn solubility(&self) -> Solubility {
        self.solubility
    }

    /// The amount per volume of both fluids and any solid: `chi C` in a whole cell.
    pub fn amount(&self) -> &CellField<D> {
        &self.amount
    }

    /// C, with two ghost layers. It means something only in its fluid and near the interface.
    pub fn concentration(&self, grid: &Grid<D>) -> CellField<D> {
        let mut field = CellField::new(grid);
        let capacity = grid.capacities();
        let solvent = kernel!(|c| room(capacity, c) * self.fraction[c]);
        grid.cells().fill(&mut field, kernel!(|c| self.amount[c] / solvent(c)));
        grid.extend_into_solids(&mut field);
        grid.mirror(&mut field, 2);
        field
    }

    /// Sets the concentration of the fluid that enters through `Inflow` sides, where
    /// `concentration(side, position)` gives one. At first it is the initial one beside the side.
    pub fn set_inflow(
        &mut self,
        grid: &Grid<D>,
        concentration: impl Fn(Side, [f64; D]) -> Option<f64>,
    ) {
        for gate in self.gates_mut() {
            if grid.boundary(gate.side) == BoundaryKind::Inflow {
                gate.value =
                    concentration(gate.side, grid.position(gate.face(grid))).unwrap_or(gate.value);
            }
        }
    }

    /// The faces through which fluid can enter, open ones too, each with its concentration.
    pub fn gates_mut(&mut self) -> &mut [Gate<D>] {
        self.far_field.gates_mut()
    }

    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>, interface: &Interface<D>) {
        let (grid, phase) = (regridding.to(), self.solubility.phase);
        let mut concentration = self.concentration(regridding.from());
        regridding.carry(&mut concentration, Interpolation::Conservative);
        regridding.carry(&mut self.diffused, Interpolation::Constant);
        self.fraction = CellField::new(grid);
        let share = kernel!(|c| phase.part(interface.phi()[c], 1.0).max(MIN_FRACTION));
        grid.cells().fill(&mut self.fraction, share);
        carry_amount(regridding, &mut self.amount, &share, &concentration);
        self.far_field.regrid(grid);
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.amount.archive("bulk.amount", archive);
        self.fraction.archive("bulk.capacity", archive);
        self.diffused.archive("bulk.diffused", archive);
    }

    /// Takes chi from `interface`, which has just moved, and leaves the old chi in `initial_fraction`.
    pub(super) fn update_fraction(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        initial_fraction: &mut CellField<D>,
    ) {
        let (phase, phi) = (self.solubility.phase, interface.phi());
        let step = kernel!(|c, old, _| (phase.part(phi[c], 1.0).max(MIN_FRACTION), old, ()));
        grid.cells().sweep_pair(&mut self.fraction, initial_fraction, step);
        grid.mirror_across(&mut self.fraction, 1, Interpolation::Constant);
        grid.mirror_across(initial_fraction, 1, Interpolation::Constant);
    }

    /// Sets `advected` to what the `swept` volumes alone make of b. Returns the integral that left
    /// the domain.
    pub(super) fn advect(
        &self,
        grid: &Grid<D>,
        carrier: Carrier<D>,
        swept: &FaceField<D>,
        initial_fraction: &CellField<D>,
        advected: &mut CellField<D>,
    ) -> f64 {
        let Self { amount, fraction, diffused, far_field, .. } = self;
        let Carrier { velocity, step, .. } = carrier;
        let (cells, faces, rate, half_step) =
            (grid.cells(), grid.faces(), step.step().recip(), half_step_factor(step));
        cells.fill(advected, kernel!(|c| amount[c]));
        let speed = faces.largest(kernel!(|f| velocity[f].abs() / f.scale()));
        // WENO needs the size of a large change in C.
        let entering = far_field.gates().iter().fold(0.0, |most: f64, gate| most.max(gate.value));
        let scale = cells.largest(kernel!(|c| amount[c].max(entering)));
        let scale = if scale > 0.0 { scale } else { 1.0 };

        let flux = &mut *grid.scratch_faces::<f64>();
        let (concentration, saved) =
            (&mut *grid.scratch_cells::<f64>(), &mut *grid.scratch_cells());
        let capacity = grid.capacities();
        let (mut outflow, mut elapsed) = (SspNumber::default(), SspNumber::default());
        for stage in ssp_stages(step.step(), STAGE_COURANT * grid.spacing() / speed) {
            // chi moves linearly through the step.
            let chi = kernel!(
                |c| initial_fraction[c] + elapsed.value() * (fraction[c] - initial_fraction[c])
            );
            cells.fill(
                concentration,
                kernel!(
                    |c| (advected[c] + half_step * diffused.at(c)) / (room(capacity, c) * chi(c))
                ),
            );
            match grid.solids() {
                Some(_) => grid.extend_into_solids(concentration),
                None => grid.mirror(concentration, REACH),
            }
            faces.fill(
                flux,
                kernel!(|f| rate * swept[f] * weno5(concentration, f, swept[f], scale)),
            );
            for (f, gate) in far_field.entering(grid, swept) {
                flux[f] = rate * swept[f] * gate.value;
            }
            let leaving = advance_limited(grid, Extent::Domain, stage, flux, advected, saved);
            outflow.advance(stage, leaving);
            elapsed.advance(stage, rate);
        }
        outflow.value()
    }
}
