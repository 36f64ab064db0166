//! The probes' columns of `series.csv`.

use std::borrow::Cow;

use tensio_discretization::{interpolate, interpolate_component, interpolate_cubic};
use tensio_io::Probe;
use tensio_mesh::CellField;
use tensio_phasefield::{Contour, last_crossing};

use super::snapshot::SHOWN;
use crate::model::solver::Solver;
use crate::setup::input::vector;

/// Appends the probes' columns. One that finds nothing to measure gives zeros.
pub(super) fn probe<const D: usize>(
    solver: &Solver<D>,
    contour: &Contour<D>,
    values: &mut Vec<f64>,
) {
    let Solver { grid, interface, motion, .. } = solver;
    let (mut fields, mut continued) = (None, None);
    // A probe moves with the box.
    let carried =
        |point: &[f64]| std::array::from_fn(|a| point[a] + solver.frame.displacement()[a]);
    for probe in &solver.case.output.probes {
        match probe {
            Probe::Crossing { from, toward, .. } => {
                let crossing = last_crossing(grid, interface, carried(from), vector(toward));
                values.extend(crossing.map_or([0.0; 2], |(distance, point)| {
                    [distance, grid.ask_owner(point, |point| solver.coverage_at(point))]
                }));
            }
            Probe::Point { at, .. } => {
                let (pressure, concentration) =
                    fields.get_or_insert_with(|| (solver.pressure(), solver.concentration()));
                let ask = |value: &dyn Fn([f64; D]) -> f64| grid.ask_owner(carried(at), value);
                let phi = continued.get_or_insert_with(|| continued_phi(solver));
                let phi = ask(&|at| interpolate_cubic(grid, phi, at));
                values.extend([ask(&|at| interpolate(grid, pressure, at)), phi]);
                let velocity = |axis: usize| {
                    ask(&|at| interpolate_component(grid, motion.velocity(), axis, at))
                };
                values.extend((0..D).map(velocity));
                values.extend(solver.bulk().zip(concentration.as_ref()).map(|(bulk, field)| {
                    let is_solvent = bulk.solubility().phase.part(phi, 1.0) > SHOWN;
                    if is_solvent { ask(&|at| interpolate(grid, field, at)) } else { 0.0 }
                }));
            }
            Probe::Neck { .. } => match contour.neck() {
                Some(neck) => {
                    let coverage = grid.ask_owner(neck.point, |point| solver.coverage_at(point));
                    values.extend([neck.radius].into_iter().chain(neck.point).chain([coverage]));
                }
                None => values.extend(vec![0.0; D + 2]),
            },
            Probe::Extent { .. } => {
                values.extend(contour.bounds().unwrap_or([[0.0; D]; 2]).as_flattened());
            }
            Probe::Inclination { .. } => {
                let ellipsoid = contour.equivalent_ellipsoid();
                values.push(ellipsoid.map_or(0.0, |ellipsoid| ellipsoid.inclination()));
                values.extend(ellipsoid.map_or([0.0; D], |ellipsoid| ellipsoid.semi_axes));
            }
            Probe::Force { solid, .. } => {
                let force =
                    motion.solved().map(|flow| flow.force_on_solid(grid, interface, *solid));
                values.extend(force.unwrap_or([0.0; D]));
            }
            _ => {}
        }
    }
}

/// phi, continued into any solids.
fn continued_phi<const D: usize>(solver: &Solver<D>) -> Cow<'_, CellField<D>> {
    let mut phi = Cow::Borrowed(solver.interface.phi());
    if solver.grid.solids().is_some() {
        solver.grid.extend_into_solids(phi.to_mut());
    }
    phi
}
