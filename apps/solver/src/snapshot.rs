//! The fields and the interface, as the output files take them.

use tensio_discretization::cell_mean;
use tensio_io::{ContourPoint, Fields, Topology};
use tensio_phasefield::{Contour, Curve};

use crate::{CellField, Point, Simulation, setup};

/// Gamma is shown where phi (1 - phi) exceeds this; further out it is a ratio of two traces.
const SHOWN: f64 = 1e-3;

impl Simulation {
    pub(crate) fn fields(&self) -> Fields {
        let values = |field: &CellField| -> Vec<f64> {
            let interior = field.interior(0);
            let mut values = Vec::with_capacity(interior.len());
            interior.rows().into_iter().for_each(|row| values.extend(row));
            values
        };
        let phi = values(self.interface.phi());
        let (mut gamma, gamma_hat) = match &self.surfactant {
            Some(surfactant) => (values(surfactant.coverage()), values(surfactant.amount())),
            None => (vec![0.0; phi.len()], vec![0.0; phi.len()]),
        };
        gamma
            .iter_mut()
            .zip(&phi)
            .filter(|(_, phi)| *phi * (1.0 - *phi) <= SHOWN)
            .for_each(|(gamma, _)| *gamma = 0.0);
        let u = self.motion.velocity();
        let mut velocity = Vec::with_capacity(3 * phi.len());
        self.grid
            .cells()
            .sites()
            .for_each(|c| velocity.extend([cell_mean(u, c, 0), cell_mean(u, c, 1), 0.0]));
        Fields { phi, gamma, gamma_hat, pressure: values(&self.pressure()), velocity }
    }

    pub(crate) fn contours(&self) -> Vec<tensio_io::Contour> {
        let state = setup::equation_of_state(&self.case);
        let point = |&position: &Point| {
            let gamma = self.coverage_at(position);
            let sigma = match &self.tension {
                Some(law) => law.at(position, self.time(), gamma),
                None => state.map_or(1.0, |state| state.relative_tension(gamma)),
            };
            ContourPoint { position, gamma, sigma }
        };
        let contour = |curve: &Curve| {
            let (topology, points) = match &curve.points[..] {
                [first, .., last] if first == last => (Topology::Closed, &curve.points[1..]),
                all => (Topology::Open, all),
            };
            tensio_io::Contour {
                drop: curve.drop,
                topology,
                points: points.iter().map(point).collect(),
            }
        };
        Contour::new(&self.grid, &self.interface).curves().iter().map(contour).collect()
    }
}
