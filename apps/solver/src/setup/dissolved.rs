//! A case's soluble surfactant: its start, and what the inflows bring.

use tensio_io::{Case, EquationOfState, Phase};
use tensio_mesh::{CellField, Grid, Side};
use tensio_phasefield::{Interface, PhaseTransport};
use tensio_surfactant::{Bulk, Kinetics, Solubility, Surfactant};

use super::input::{BadValue, Input, Sampler};
use super::{domain, fluids};

/// Gives `surfactant` its bulk, if the case has one: the concentration that is `taken_over` from another
/// run, or else that of the case's formula.
pub(crate) fn dissolve<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    interface: &Interface<D>,
    transport: &mut PhaseTransport<D>,
    surfactant: &mut Surfactant<D>,
    taken_over: Option<&CellField<D>>,
) -> Result<(), BadValue> {
    let Some(given) = case.soluble() else { return Ok(()) };
    let phase = fluids::phase(given.phase);
    let mut kinetics = Kinetics::new(given.adsorption, given.desorption, given.saturation);
    let state =
        case.surfactant.as_ref().and_then(|surfactant| surfactant.equation_of_state.as_ref());
    if let Some(&EquationOfState::Frumkin { interaction, .. }) = state {
        kinetics.interaction = interaction;
    }
    let solubility = Solubility::new(phase, given.diffusivity, kinetics);
    if let Some(concentration) = taken_over {
        surfactant.make_soluble(grid, interface, transport, solubility, concentration);
        return Ok(());
    }
    let initial = Input::new("surfactant.soluble.initial", &given.initial);
    let mut concentration = CellField::new(grid);
    Sampler::during(grid.team(), 0.0, |sampler| {
        for c in grid.cells().sites() {
            // The formula need not be valid in the other fluid, which only the profile's tail reaches.
            concentration[c] = match initial.at(grid.position(c), 0.0) {
                value if (0.0..f64::INFINITY).contains(&value) => value,
                _ if phase.part(interface.phi()[c], 1.0) <= 0.5 => 0.0,
                _ => sampler.amount_at(&initial, grid.position(c)),
            };
        }
    })?;
    surfactant.make_soluble(grid, interface, transport, solubility, &concentration);
    Ok(())
}

/// The concentrations of what enters.
#[derive(Clone, Debug)]
pub(crate) struct Feeds {
    sides: Vec<(Side, Input)>,
    /// Whether they must be set anew for each step.
    pub vary: bool,
}

impl Feeds {
    pub(crate) fn new(case: &Case) -> Self {
        // A box that moves through the solution meets it as it stood at t = 0.
        let surroundings = (case.soluble())
            .filter(|soluble| soluble.phase == Phase::Outer)
            .map(|soluble| Input::new("surfactant.soluble.initial", &soluble.initial))
            .filter(|initial| !case.frame.is_fixed() && initial.formula.depends_on_position());
        let feed = |side: Side| {
            let given = domain::side(case, side);
            let own = (given.boundary.concentration())
                .map(|formula| Input::new(format!("{}.concentration", given.field), formula));
            Some((side, own.or(surroundings.clone())?))
        };
        let sides: Vec<(Side, Input)> =
            Side::all(case.domain.cells.len()).filter_map(feed).collect();
        Self { vary: sides.iter().any(|(_, input)| input.varies(&case.frame)), sides }
    }

    pub(crate) fn set<const D: usize>(
        &self,
        grid: &Grid<D>,
        bulk: &mut Bulk<D>,
        time: f64,
    ) -> Result<(), BadValue> {
        Sampler::during(grid.team(), time, |sampler| {
            for gate in bulk.gates_mut() {
                if let Some((_, input)) = self.sides.iter().find(|(side, _)| *side == gate.side) {
                    gate.value = sampler.amount_at(input, grid.position(gate.face(grid)));
                }
            }
        })
    }
}
