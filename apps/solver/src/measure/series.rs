//! The numbers of `series.csv` and `drops.csv`.

use tensio_discretization::interpolate_component;
use tensio_mesh::{Cell, Side, kernel, sum_axes};
use tensio_phasefield::Contour;

use super::probes::probe;
use super::snapshot::fluid_velocity;
use crate::model::motion::Motion;
use crate::model::solver::Solver;

/// The columns of `series.csv` at one time.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurements {
    names: Vec<String>,
    values: Vec<f64>,
}

impl Measurements {
    /// The value of one column.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.names.iter().position(|known| known == name).map(|column| self.values[column])
    }

    /// The columns' names, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The columns' values, in order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// The header of `drops.csv`.
pub(crate) fn drop_columns(dimensions: usize) -> Vec<String> {
    let vector = |name: &'static str| {
        ["x", "y", "z"][..dimensions].iter().map(move |axis| format!("{name}_{axis}"))
    };
    let scalars = ["t", "drop", "volume", "area"].map(String::from).into_iter();
    scalars
        .chain(vector("centroid"))
        .chain(vector("velocity"))
        .chain(["surfactant".into()])
        .collect()
}

/// A row of `series.csv`, and one of `drops.csv` for each drop.
pub(crate) struct Rows {
    pub series: Measurements,
    pub drops: Vec<Vec<f64>>,
}

pub(crate) fn rows<const D: usize>(solver: &Solver<D>, contour: &Contour<D>) -> Rows {
    let Solver { grid, interface, surfactant, clock, .. } = solver;
    let u = solver.motion.velocity();
    // Beside a wall the cell's own velocity counts, since that is what carries the fluid.
    let velocities = contour.velocities(|axis, point| {
        let h = grid.cell_size_at(point);
        let margin = |a: usize| 0.5 * h * f64::from(a != axis);
        let inside = std::array::from_fn(|a| match grid.is_periodic(a) {
            true => point[a],
            false => {
                let [lower, upper] = Side::pair(a).map(|side| grid.side_position(side));
                point[a].max(lower + margin(a)).min(upper - margin(a))
            }
        });
        interpolate_component(grid, u, axis, inside)
    });
    let loads = contour.surface_integrals(|point| solver.coverage_at(point));
    let extreme_coverage = |sign: f64| {
        let signed = contour.points().map(|point| sign * solver.coverage_at(point));
        let extreme = grid.team().largest(signed.fold(f64::NEG_INFINITY, f64::max));
        if extreme.is_finite() { sign * extreme } else { 0.0 }
    };
    let aperture = grid.apertures();
    let speed_squared =
        kernel!(|c| sum_axes::<D, f64>(kernel!(|a| fluid_velocity(aperture, u, c, a).powi(2))));
    let kinetic_energy = match &solver.motion {
        Motion::Solved(flow) => flow.solver.kinetic_energy(grid),
        Motion::Prescribed(_) => prescribed_energy(solver, speed_squared),
    };
    let adsorbed = surfactant.as_ref().map_or(0.0, |surfactant| grid.integral(surfactant.amount()));
    let dissolved = solver
        .bulk()
        .map(|bulk| grid.integral(bulk.amount()) / bulk.solubility().kinetics.saturation);

    let mut values = vec![
        clock.time,
        clock.steps as f64,
        clock.last_step.unwrap_or(0.0),
        grid.fluid_integral(interface.phi()),
        adsorbed + dissolved.unwrap_or(0.0),
        solver.phase.outflow(),
        surfactant.as_ref().map_or(0.0, |surfactant| surfactant.outflow()),
        contour.volume(),
        contour.area(),
        loads.iter().fold(0.0, |sum, load| sum + load),
    ];
    values.extend(dissolved);
    values.extend([-1.0, 1.0].map(extreme_coverage));
    values.extend(contour.centroid());
    values.extend(contour.mean(velocities.iter().copied()));
    values.extend([
        contour.deformation(),
        grid.cells().largest(speed_squared).sqrt(),
        kinetic_energy,
        contour.drops().len() as f64,
    ]);
    probe(solver, contour, &mut values);

    let drops = contour.drops().iter().enumerate().map(|(number, drop)| {
        let scalars = [clock.time, number as f64, drop.volume, drop.area];
        [&scalars[..], &drop.centroid, &velocities[number], &[loads[number]]].concat()
    });
    Rows {
        series: Measurements { names: solver.case.series_columns(), values },
        drops: drops.collect(),
    }
}

/// With the case's densities, or 1 if it has no fluids.
fn prescribed_energy<const D: usize>(
    solver: &Solver<D>,
    speed_squared: impl Fn(Cell<D>) -> f64 + Sync,
) -> f64 {
    let properties = solver.case.fluids.as_ref().map(|fluids| fluids.properties(D));
    let [inner, outer] = properties.map_or([1.0; 2], |p| [p.inner.density, p.outer.density]);
    let (grid, phi) = (&solver.grid, solver.interface.phi());
    let density = kernel!(|c| grid.weight::<f64, _>(c) * (outer + phi[c] * (inner - outer)));
    0.5 * grid.unit_volume() * grid.cells().sum(kernel!(|c| density(c) * speed_squared(c)))
}
