//! The numbers of one row of `series.csv`.

use tensio_discretization::{cell_mean, interpolate, interpolate_component, interpolate_cubic};
use tensio_io::{Probe, SERIES_COLUMNS};
use tensio_mesh::{kernel, sum_axes};
use tensio_phasefield::{Contour, last_crossing};

use crate::motion::Motion;
use crate::setup::vector;
use crate::{CellField, D, Point, Simulation};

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

impl Simulation {
    /// Measures the present state.
    pub fn measure(&self) -> Measurements {
        let Self { grid, interface, surfactant, clock, .. } = self;
        let contour = Contour::new(grid, interface);
        let u = self.motion.velocity();
        let coverages = || {
            contour.curves().iter().flat_map(|curve| &curve.points).map(|&p| self.coverage_at(p))
        };
        let centroid = contour.centroid();
        let velocity =
            contour.mean_velocity(|axis, point| interpolate_component(grid, u, axis, point));
        let speed_squared =
            kernel!(|c| sum_axes::<D, f64>(kernel!(|a| cell_mean(u, c, a).powi(2))));
        let kinetic_energy = match &self.motion {
            Motion::Solved(flow) => flow.solver.kinetic_energy(grid),
            Motion::Prescribed(_) => self.prescribed_energy(speed_squared),
        };
        let standard: [f64; SERIES_COLUMNS.len()] = [
            clock.time,
            clock.steps as f64,
            clock.last_step.unwrap_or(0.0),
            grid.integral(interface.phi()),
            surfactant.as_ref().map_or(0.0, |surfactant| grid.integral(surfactant.amount())),
            self.phase.outflow(),
            surfactant.as_ref().map_or(0.0, |surfactant| surfactant.outflow()),
            contour.volume(),
            contour.surface_integral(|_| 1.0),
            contour.surface_integral(|point| self.coverage_at(point)),
            coverages().reduce(f64::min).unwrap_or(0.0),
            coverages().reduce(f64::max).unwrap_or(0.0),
            centroid[0],
            centroid[1],
            velocity[0],
            velocity[1],
            contour.deformation(),
            grid.cells().largest(speed_squared).sqrt(),
            kinetic_energy,
            contour.drops().len() as f64,
        ];
        let probes = &self.case.output.probes;
        let pressure = probes
            .iter()
            .any(|probe| matches!(probe, Probe::Point { .. }))
            .then(|| self.pressure());
        let names = SERIES_COLUMNS
            .iter()
            .map(|&name| name.to_owned())
            .chain(probes.iter().flat_map(Probe::columns));
        let values = standard
            .into_iter()
            .chain(probes.iter().flat_map(|probe| self.probe(probe, pressure.as_ref())));
        Measurements { names: names.collect(), values: values.collect() }
    }

    fn probe(&self, probe: &Probe, pressure: Option<&CellField>) -> Vec<f64> {
        let Self { grid, interface, .. } = self;
        match (probe, pressure) {
            (Probe::Crossing { from, toward, .. }, _) => {
                let crossing = last_crossing(grid, interface, vector(from), vector(toward));
                crossing.map_or(vec![0.0; 2], |(distance, point)| {
                    vec![distance, self.coverage_at(point)]
                })
            }
            (Probe::Point { at, .. }, Some(pressure)) => {
                let at = vector(at);
                let velocity = (0..D)
                    .map(|axis| interpolate_component(grid, self.motion.velocity(), axis, at));
                let scalars =
                    [interpolate(grid, pressure, at), interpolate_cubic(grid, interface.phi(), at)];
                scalars.into_iter().chain(velocity).collect()
            }
            _ => Vec::new(),
        }
    }

    /// With the case's densities, or 1 if it has no fluids.
    fn prescribed_energy(&self, speed_squared: impl Fn(tensio_mesh::Cell<D>) -> f64 + Sync) -> f64 {
        let properties = self.case.fluids.as_ref().map(|fluids| fluids.properties());
        let [inner, outer] = properties.map_or([1.0; 2], |p| [p.inner.density, p.outer.density]);
        let (grid, phi) = (&self.grid, self.interface.phi());
        let density = kernel!(|c| grid.weight::<f64, _>(c) * (outer + phi[c] * (inner - outer)));
        0.5 * grid.unit_volume() * grid.cells().sum(kernel!(|c| density(c) * speed_squared(c)))
    }

    /// Gamma at a point of the interface; zero without surfactant.
    pub(crate) fn coverage_at(&self, point: Point) -> f64 {
        self.surfactant
            .as_ref()
            .map_or(0.0, |surfactant| interpolate(&self.grid, surfactant.coverage(), point))
    }

    /// Zero in a prescribed flow.
    pub(crate) fn pressure(&self) -> CellField {
        match &self.motion {
            Motion::Solved(flow) => flow.solver.pressure(&self.grid),
            Motion::Prescribed(_) => CellField::new(&self.grid),
        }
    }
}
