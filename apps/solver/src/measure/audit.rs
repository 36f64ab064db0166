//! Telling energy that appears from nowhere from the errors of measuring it.

use tensio_discretization::cell_gradient;
use tensio_flow::Fluids;
use tensio_io::{Boundary, Scheme};
use tensio_mesh::{Archive, Cell, Face, Side, kernel};
use tensio_phasefield::Gate;

use super::budget::Balance;
use super::thin_parts::is_flat;
use crate::model::coupled_flow::CoupledFlow;
use crate::model::solver::Solver;
use crate::setup::domain;
use crate::setup::imposed::norm;
use crate::setup::wetting::Wetting;

/// The residual may rise by this share of the energy that has changed hands.
const ENERGY_TOLERANCE: f64 = 0.1;
/// And by this share of what was dissipated, which long steps overstate in a sudden stop.
const DISSIPATION_ERROR: f64 = 0.5;
/// And by what the measured energies can be in error: the surface energy by this many times
/// `sigma h^2 / R^2` per area, and the potential one by that many `|rho_in - rho_out| g h^2`.
const AREA_ERROR: f64 = 0.3;
const HEIGHT_ERROR: f64 = 0.1;
/// A profile that thins hands the volume of its tails to the drop, which adds 3.3 of those units to a sphere's area.
/// A drop of fewer cells per radius than the second number has a finer level, and so counts as that large.
const GRADED_AREA_ERROR: f64 = AREA_ERROR + 3.3;
const LEAST_RADIUS: f64 = 8.0;
/// Where the interface ends on a side, its area is in doubt by a strip of this many cells.
const EDGE_ERROR: f64 = 2.0;
/// On a ridge of psi, it is in doubt by this many times the integral of delta.
const OVERLAP_ERROR: f64 = 4.0;

/// What the rows so far allow the residual.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Audit {
    /// The least that the residual, less its tolerance, has been. What the grid has dissipated
    /// earlier must not hide a later gain.
    least_excess: f64,
    peak_kinetic: f64,
    /// The most by which the measured energy has been in doubt.
    uncertainty: f64,
}

impl Audit {
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        archive.number("watch.least_excess", &mut self.least_excess);
        archive.number("watch.peak_kinetic", &mut self.peak_kinetic);
        archive.number("watch.uncertainty", &mut self.uncertainty);
    }

    /// Takes note of a row's balance. Returns the energy gained, if no error of measurement explains it.
    pub(crate) fn unexplained_gain<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        balance: &Balance<D>,
    ) -> Option<f64> {
        let flow = solver.motion.solved()?;
        // Without the Marangoni force the model itself conserves no energy, and the paper's scheme
        // does not tell what adsorption brings.
        let is_open_ended = solver.case.surfactant.as_ref().is_some_and(|surfactant| {
            !surfactant.marangoni
                || (surfactant.soluble.is_some()
                    && solver.case.numerics.scheme == Scheme::Published)
        });
        if is_open_ended {
            return None;
        }
        let error = uncertainty(solver, flow, balance.area);
        let Self { least_excess, peak_kinetic, uncertainty } = self;
        let excess = balance.residual
            - DISSIPATION_ERROR * balance.dissipated.abs()
            - ENERGY_TOLERANCE * balance.exchanged;
        *uncertainty = uncertainty.max(error);
        *peak_kinetic = peak_kinetic.max(balance.kinetic);
        *least_excess = least_excess.min(excess);
        let gain = excess - *least_excess;
        (gain > ENERGY_TOLERANCE * *peak_kinetic + *uncertainty).then_some(gain)
    }
}

/// By how much the measured energy can be in error, with an interface of this `area`.
fn uncertainty<const D: usize>(solver: &Solver<D>, flow: &CoupledFlow<D>, area: f64) -> f64 {
    let Solver { grid, interface, phase, scales, .. } = solver;
    let (Fluids { inner, outer, gravity }, h) = (flow.fluids, interface.grading().spacing(grid));
    let (tension, weight) =
        (flow.stiffness.largest(), (inner.density - outer.density).abs() * norm(gravity));
    let radius = if interface.grading().varies() {
        scales.length.max(LEAST_RADIUS * h)
    } else {
        scales.length
    };
    let area_error = if interface.grading().varies() { GRADED_AREA_ERROR } else { AREA_ERROR };
    // The contour misses a trace of fluid that fills no cell, which still has an energy.
    let area = area.max(grid.unit_volume() / grid.spacing());
    let smooth = (area_error * tension / radius.powi(2) + HEIGHT_ERROR * weight) * h * h * area;

    let (grading, phi) = (interface.grading(), interface.phi());
    let has_edges = |side: &Side| {
        grid.boundary(*side).is_crossed() || !Wetting::of_side(&solver.case, *side).is_neutral()
    };
    let edges: f64 = Side::all(D)
        .filter(has_edges)
        .flat_map(|side| grid.faces_on(side).map(move |f| (f, side.cell(f, 0))))
        .map(|(f, c)| grid.area_weight(f) * grading.at(c).delta(phi[c]))
        .sum();
    let on_solids = grid.solids().map_or(0.0, |solids| {
        let area = |&c: &Cell<D>| grid.area_weight(c) * norm(solids.wall_area(c));
        solids.wall_cells().iter().map(|c| area(c) * grading.at(*c).delta(phi[*c])).sum()
    });
    let edges = edges + on_solids;
    // Where the fluid inside a side is not the one that would enter, an interface lies unseen on it.
    // An inlet that chooses its fluid can lay one at any time.
    let unseen = |gate: &Gate<D>| match domain::side(&solver.case, gate.side).boundary {
        Boundary::TwoFluidInflow { .. } => 1.0,
        _ => (phi[gate.cells(grid)[0]] - gate.value).abs(),
    };
    let open_area = |f: Face<D>| grid.area_weight(f) * grid.apertures().at(f);
    let unseen: f64 =
        phase.gates().iter().map(|gate| open_area(gate.face(grid)) * unseen(gate)).sum();
    let speed = flow.solver.boundaries().speed().max(scales.ripple_speed);
    let per_unseen = tension + flow.fluids.largest().density * speed * speed * h;
    let on_sides = EDGE_ERROR * h * tension * edges + per_unseen * unseen;
    // Two interfaces act on each other well before their contours meet.
    let overlap = interface.band().cells().sum(kernel!(|c| {
        f64::from(is_flat(cell_gradient(grid, interface.psi(), c)))
            * grid.weight::<f64, _>(c)
            * grading.at(c).delta(phi[c])
    }));
    smooth
        + OVERLAP_ERROR * tension * overlap * grid.unit_volume()
        + grid.team().total(on_sides) * grid.unit_volume() / grid.spacing()
}
