//! The numbers of `series.csv` and `drops.csv`.

use tensio_discretization::{cell_mean, interpolate, interpolate_component, interpolate_cubic};
use tensio_io::Probe;
use tensio_mesh::{AtCell, Cell, CellField, Scratch, Side, kernel, sum_axes};
use tensio_phasefield::{Contour, last_crossing};
use tensio_surfactant::Bulk;

use crate::motion::Motion;
use crate::setup::vector;
use crate::snapshot::SHOWN;
use crate::solver::Solver;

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

impl<const D: usize> Solver<D> {
    pub(crate) fn contour(&self) -> Contour<'_, D> {
        Contour::new(&self.grid, &self.interface)
    }

    /// A row of `series.csv`, and one of `drops.csv` for each drop.
    pub(crate) fn measure(&self, contour: &Contour<D>) -> (Measurements, Vec<Vec<f64>>) {
        let Self { grid, interface, surfactant, clock, .. } = self;
        let u = self.motion.velocity();
        // Beside a wall the cell's own velocity counts, since that is what carries the fluid.
        let velocities = contour.velocities(|axis, point| {
            let margin = |a: usize| 0.5 * grid.spacing() * f64::from(a != axis);
            let inside = std::array::from_fn(|a| match grid.is_periodic(a) {
                true => point[a],
                false => {
                    let [lower, upper] = Side::pair(a).map(|side| grid.side_position(side));
                    point[a].max(lower + margin(a)).min(upper - margin(a))
                }
            });
            interpolate_component(grid, u, axis, inside)
        });
        let loads = contour.surface_integrals(|point| self.coverage_at(point));
        let extreme_coverage = |sign: f64| {
            let signed = contour.points().map(|point| sign * self.coverage_at(point));
            let extreme = grid.team().largest(signed.fold(f64::NEG_INFINITY, f64::max));
            if extreme.is_finite() { sign * extreme } else { 0.0 }
        };
        let speed_squared =
            kernel!(|c| sum_axes::<D, f64>(kernel!(|a| cell_mean(u, c, a).powi(2))));
        let kinetic_energy = match &self.motion {
            Motion::Solved(flow) => flow.solver.kinetic_energy(grid),
            Motion::Prescribed(_) => self.prescribed_energy(speed_squared),
        };
        let adsorbed =
            surfactant.as_ref().map_or(0.0, |surfactant| grid.integral(surfactant.amount()));
        let dissolved = self
            .bulk()
            .map(|bulk| grid.integral(bulk.amount()) / bulk.solubility().kinetics.saturation);

        let mut values = vec![
            clock.time,
            clock.steps as f64,
            clock.last_step.unwrap_or(0.0),
            grid.integral(interface.phi()),
            adsorbed + dissolved.unwrap_or(0.0),
            self.phase.outflow(),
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
        self.probe(&mut values);

        let drops = contour.drops().iter().enumerate().map(|(number, drop)| {
            let scalars = [clock.time, number as f64, drop.volume, drop.area];
            [&scalars[..], &drop.centroid, &velocities[number], &[loads[number]]].concat()
        });
        (Measurements { names: self.case.series_columns(), values }, drops.collect())
    }

    /// Appends the probes' columns.
    fn probe(&self, values: &mut Vec<f64>) {
        let Self { grid, interface, motion, .. } = self;
        let mut fields = None;
        // A probe moves with the box.
        let carried =
            |point: &[f64]| std::array::from_fn(|a| point[a] + self.frame.displacement[a]);
        for probe in &self.case.output.probes {
            match probe {
                Probe::Crossing { from, toward, .. } => {
                    let crossing = last_crossing(grid, interface, carried(from), vector(toward));
                    values.extend(crossing.map_or([0.0; 2], |(distance, point)| {
                        [distance, grid.ask_owner(point, |point| self.coverage_at(point))]
                    }));
                }
                Probe::Point { at, .. } => {
                    let (pressure, concentration) =
                        fields.get_or_insert_with(|| (self.pressure(), self.concentration()));
                    let ask = |value: &dyn Fn([f64; D]) -> f64| grid.ask_owner(carried(at), value);
                    let phi = ask(&|at| interpolate_cubic(grid, interface.phi(), at));
                    values.extend([ask(&|at| interpolate(grid, pressure, at)), phi]);
                    let velocity = |axis: usize| {
                        ask(&|at| interpolate_component(grid, motion.velocity(), axis, at))
                    };
                    values.extend((0..D).map(velocity));
                    values.extend(self.bulk().zip(concentration.as_ref()).map(|(bulk, field)| {
                        let is_solvent = bulk.solubility().phase.part(phi, 1.0) > SHOWN;
                        if is_solvent { ask(&|at| interpolate(grid, field, at)) } else { 0.0 }
                    }));
                }
                _ => {}
            }
        }
    }

    /// With the case's densities, or 1 if it has no fluids.
    fn prescribed_energy(&self, speed_squared: impl Fn(Cell<D>) -> f64 + Sync) -> f64 {
        let properties = self.case.fluids.as_ref().map(|fluids| fluids.properties(D));
        let [inner, outer] = properties.map_or([1.0; 2], |p| [p.inner.density, p.outer.density]);
        let (grid, phi) = (&self.grid, self.interface.phi());
        let density = kernel!(|c| grid.weight::<f64, _>(c) * (outer + phi[c] * (inner - outer)));
        0.5 * grid.unit_volume() * grid.cells().sum(kernel!(|c| density(c) * speed_squared(c)))
    }

    /// Gamma at a point of the interface; zero without surfactant.
    pub(crate) fn coverage_at(&self, point: [f64; D]) -> f64 {
        self.surfactant
            .as_ref()
            .map_or(0.0, |surfactant| interpolate(&self.grid, surfactant.coverage(), point))
    }

    pub(crate) fn bulk(&self) -> Option<&Bulk<D>> {
        self.surfactant.as_ref()?.bulk()
    }

    pub(crate) fn concentration(&self) -> Option<CellField<D>> {
        Some(self.bulk()?.concentration(&self.grid))
    }

    /// Zero in a prescribed flow.
    pub(crate) fn pressure(&self) -> Scratch<'_, AtCell, D> {
        match &self.motion {
            Motion::Solved(flow) => flow.solver.pressure(&self.grid),
            Motion::Prescribed(_) => {
                let mut zero = self.grid.scratch();
                zero.set_all(0.0);
                zero
            }
        }
    }
}
