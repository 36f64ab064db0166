//! Noticing that a run has diverged, and saying where and why.

use tensio_discretization::cell_mean;
use tensio_mesh::{Archive, Audience, Cell, CellField, Grid, kernel};
use tensio_surfactant::Surfactant;

use crate::clock::Tick;
use crate::error::{Failure, Short, Symptom};
use crate::motion::Motion;
use crate::solver::Solver;
use crate::timing::Stage;

/// No solved flow moves the interface this many cells in a step and stays accurate.
const LEAP: f64 = 4.0;
/// A flow this much faster than anything that drives it has diverged, if it also leaps.
const SUSPECT_SPEED: f64 = 50.0;
/// And this much faster, in any case.
const ABSURD_SPEED: f64 = 1e5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Health {
    /// [`Motion::speed`] after the last step.
    pub speed: f64,
    /// The fastest that a wall or an inflow has been.
    driving_speed: f64,
    /// The largest initial amount of surfactant per volume, or that of a saturated interface if
    /// more can adsorb.
    fullest: f64,
}

impl Health {
    pub(crate) fn new<const D: usize>(
        grid: &Grid<D>,
        speed: f64,
        surfactant: Option<&Surfactant<D>>,
    ) -> Self {
        let fullest = surfactant.map_or(0.0, |surfactant| {
            let adsorbed = surfactant.bulk().map_or(0.0, |_| grid.spacing().recip());
            grid.cells().largest(kernel!(|c| surfactant.amount()[c])).max(adsorbed)
        });
        Self { speed, driving_speed: 0.0, fullest }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        archive.number("speed", &mut self.speed);
        archive.number("driving_speed", &mut self.driving_speed);
    }
}

/// Whether a value in the band is below `least`, above `most` or not a number.
fn strays<const D: usize>(solver: &Solver<D>, field: &CellField<D>, least: f64, most: f64) -> bool {
    let outside = kernel!(|c| f64::from(!(least..=most).contains(&field[c])));
    solver.interface.band().cells().largest(outside) > 0.0
}

impl<const D: usize> Solver<D> {
    /// Looks over the state that `tick` has produced.
    pub(crate) fn examine(&mut self, tick: Tick) -> Result<(), Symptom> {
        let step = tick.step.step();
        if tick.end <= self.clock.time {
            return Err(Symptom::Standstill(step));
        }
        let speed = self.motion.speed(&self.grid, self.frame.velocity);
        self.health.speed = speed;
        if let Motion::Solved(flow) = &self.motion {
            let cells = |speed: f64| speed * step / self.grid.spacing();
            self.health.driving_speed =
                self.health.driving_speed.max(flow.solver.boundaries().speed());
            let excess = speed / self.scales.fastest.max(self.health.driving_speed);
            if excess > ABSURD_SPEED || (excess > SUSPECT_SPEED && cells(speed) > LEAP) {
                return Err(Symptom::Speed(speed));
            }
            let leap = cells(self.interface.speed_nearby(self.motion.velocity()));
            // In a box that moves, the interface is no faster than the flow relative to that box.
            let leap = leap.min(cells(speed));
            if leap > LEAP {
                return Err(Symptom::Leap(leap));
            }
        }
        if strays(self, self.interface.phi(), -0.5, 1.5) {
            return Err(Symptom::Phase);
        }
        match &self.surfactant {
            Some(s) if strays(self, s.amount(), -self.health.fullest, f64::MAX) => {
                Err(Symptom::Surfactant)
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn diagnose(&self, symptom: Symptom, tick: Tick) -> Failure {
        let u = self.motion.velocity();
        let place = match (&symptom, &self.surfactant) {
            (Symptom::Formula(_), _) => None,
            (Symptom::Surfactant | Symptom::Solver(Stage::Surfactant, _), Some(surfactant)) => {
                self.worst_place(|c| -surfactant.amount()[c])
            }
            (Symptom::Phase | Symptom::Solver(Stage::PhaseField, _), _) => {
                self.worst_place(|c| (self.interface.phi()[c] - 0.5).abs())
            }
            _ => {
                self.worst_place(|c| (0..D).map(|axis| cell_mean(u, c, axis)).fold(0.0, f64::hypot))
            }
        };
        let cause = match (&symptom, self.clock.fixed_step) {
            (Symptom::Formula(bad), _) => format!("a mistake in {}; {}", bad.field, bad.remedy),
            (_, Some(fixed)) => format!(
                "time.step = {} is too long for this flow; shorten it, or remove it to let the solver choose",
                Short(fixed)
            ),
            (_, None) => format!(
                "the grid does not resolve the flow there; add cells, or fix time.step below {}",
                Short(0.5 * tick.step.step())
            ),
        };
        Failure {
            time: tick.end,
            step: self.clock.steps + 1,
            place,
            symptom: Box::new(symptom),
            cause,
        }
    }

    pub(crate) fn worst_place(&self, badness: impl Fn(Cell<D>) -> f64) -> Option<Vec<f64>> {
        let rank = |c: Cell<D>| if badness(c).is_nan() { f64::INFINITY } else { badness(c) };
        let worst = self.grid.cells().sites().max_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let worst = worst.map(|c| (rank(c), self.grid.position(c).to_vec()));
        let candidates = self.grid.team().gather(worst, Audience::All).into_iter().flatten();
        candidates.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
    }
}

impl Failure {
    pub(crate) fn at_start(symptom: Symptom) -> Self {
        let cause =
            "the fluids' properties or the initial velocity span too many powers of ten".into();
        Self { time: 0.0, step: 0, place: None, symptom: Box::new(symptom), cause }
    }
}
