//! Noticing that a run has diverged, and saying where and why.

use tensio_discretization::cell_mean;
use tensio_mesh::{Archive, Audience, Cell, CellField, Grid, kernel};
use tensio_phasefield::Interface;
use tensio_surfactant::Surfactant;

use super::clock::{Clock, Tick};
use super::motion::Motion;
use super::symptom::Symptom;
use super::timing::Stage;
use crate::error::Failure;
use crate::notation::Short;

/// No solved flow moves the interface this many cells in a step and stays accurate.
const LEAP: f64 = 4.0;
/// A flow this much faster than anything that drives it has diverged, if it also leaps.
const SUSPECT_SPEED: f64 = 50.0;
/// And this much faster, in any case.
const ABSURD_SPEED: f64 = 1e5;
/// A phase field that is this far outside 0 to 1 has diverged.
const OVERSHOOT: f64 = 0.5;

/// The fields that can diverge.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    pub interface: &'a Interface<D>,
    pub surfactant: Option<&'a Surfactant<D>>,
    pub motion: &'a Motion<D>,
    /// The velocity of the box.
    pub frame_velocity: [f64; D],
}

/// The yardsticks for divergence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Health {
    /// [`Motion::speed`] after the last step.
    pub speed: f64,
    /// [`Motion::crossing_speed`] then.
    pub crossing_speed: f64,
    /// The largest speed that the case suggests.
    expected_speed: f64,
    /// The fastest that a wall or an inflow has been.
    driving_speed: f64,
    /// The largest initial amount of surfactant per volume, or that of a saturated interface if
    /// more can adsorb.
    largest_amount: f64,
}

impl Health {
    pub(super) fn new<const D: usize>(fields: Fields<D>, expected_speed: f64) -> Self {
        let Fields { grid, surfactant, motion, frame_velocity, .. } = fields;
        let speed = motion.speed(grid, frame_velocity);
        let largest_amount = surfactant.map_or(0.0, |surfactant| {
            let adsorbed = surfactant.bulk().map_or(0.0, |_| grid.finest_spacing().recip());
            grid.cells().largest(kernel!(|c| surfactant.amount()[c])).max(adsorbed)
        });
        let crossing_speed = motion.crossing_speed(grid, frame_velocity, speed);
        Self { speed, crossing_speed, expected_speed, driving_speed: 0.0, largest_amount }
    }

    /// Takes the speeds of a state that has a new grid.
    pub(super) fn measure<const D: usize>(&mut self, fields: Fields<D>) {
        let Fields { grid, motion, frame_velocity, .. } = fields;
        self.speed = motion.speed(grid, frame_velocity);
        self.crossing_speed = motion.crossing_speed(grid, frame_velocity, self.speed);
    }

    pub(super) fn archive<const D: usize>(&mut self, grid: &Grid<D>, archive: &mut dyn Archive) {
        archive.number("speed", &mut self.speed);
        match grid.is_refined() && archive.has("crossing_speed") {
            true => archive.number("crossing_speed", &mut self.crossing_speed),
            false => self.crossing_speed = self.speed,
        }
        archive.number("driving_speed", &mut self.driving_speed);
    }

    /// Looks over the fields after a step of length `step`.
    pub(super) fn examine<const D: usize>(
        &mut self,
        fields: Fields<D>,
        step: f64,
    ) -> Result<(), Symptom> {
        let Fields { grid, interface, surfactant, motion, .. } = fields;
        self.measure(fields);
        let Self { speed, crossing_speed, .. } = *self;
        if let Motion::Solved(flow) = motion {
            let cells = |speed: f64| speed * step / grid.finest_spacing();
            self.driving_speed = self.driving_speed.max(flow.solver.boundaries().speed());
            let excess = speed / self.expected_speed.max(self.driving_speed);
            if excess > ABSURD_SPEED || (excess > SUSPECT_SPEED && cells(crossing_speed) > LEAP) {
                return Err(Symptom::Speed(speed));
            }
            let leap = cells(interface.speed_nearby(motion.velocity()));
            // In a box that moves, the interface is no faster than the flow relative to that box.
            let leap = leap.min(cells(crossing_speed));
            if leap > LEAP {
                return Err(Symptom::Leap(leap));
            }
        }
        if is_outside(interface, interface.phi(), -OVERSHOOT, 1.0 + OVERSHOOT) {
            return Err(Symptom::Phase);
        }
        // The amount per volume grows as the profile thins.
        let thinning = (interface.grading().spacing(grid) / grid.finest_spacing()).max(1.0);
        match surfactant {
            Some(s)
                if is_outside(interface, s.amount(), -self.largest_amount * thinning, f64::MAX) =>
            {
                Err(Symptom::Surfactant)
            }
            _ => Ok(()),
        }
    }
}

/// Whether a value in the band is below `least`, above `most` or not a number.
fn is_outside<const D: usize>(
    interface: &Interface<D>,
    field: &CellField<D>,
    least: f64,
    most: f64,
) -> bool {
    let outside = kernel!(|c| f64::from(!(least..=most).contains(&field[c])));
    interface.band().cells().largest(outside) > 0.0
}

/// Where and why the step `tick` went wrong.
pub(super) fn diagnose<const D: usize>(
    fields: Fields<D>,
    symptom: &Symptom,
    clock: &Clock,
    tick: Tick,
) -> Failure {
    let Fields { grid, interface, surfactant, motion, .. } = fields;
    let u = motion.velocity();
    let place = match (symptom, surfactant) {
        (Symptom::Formula(_) | Symptom::Memory(_), _) => None,
        (Symptom::Surfactant | Symptom::Solver(Stage::Surfactant, _), Some(surfactant)) => {
            place_of_largest(grid, &|c| -surfactant.amount()[c])
        }
        (Symptom::Phase | Symptom::Solver(Stage::PhaseField, _), _) => {
            place_of_largest(grid, &|c| (interface.phi()[c] - 0.5).abs())
        }
        _ => place_of_largest(grid, &|c| {
            (0..D).map(|axis| cell_mean(u, c, axis)).fold(0.0, f64::hypot)
        }),
    };
    let cause = match (symptom, clock.fixed_step) {
        (Symptom::Formula(bad), _) => format!("a mistake in {}; {}", bad.field, bad.remedy),
        (Symptom::Memory(_), _) => "the flow has grown more intricate; `tensio resume` goes on from the checkpoint with more \
             memory or more machines, or with a larger refinement.tolerance; or start again with fewer refinement.levels"
            .into(),
        (_, Some(fixed)) => format!(
            "time.step = {} is too long for this flow; shorten it, or remove it to let the solver choose",
            Short(fixed)
        ),
        (_, None) => format!(
            "the grid does not resolve the flow there; add cells, or fix time.step below {}",
            Short(0.5 * tick.step.step())
        ),
    };
    let is_intact = matches!(symptom, Symptom::Memory(_));
    let time = if is_intact { clock.time } else { tick.end };
    Failure { time, step: clock.steps + 1, place, symptom: symptom.to_string(), cause, is_intact }
}

/// Why the state at t = 0 could not be made.
pub(super) fn diagnose_start(symptom: &Symptom) -> Failure {
    let cause = "the fluids' properties or the initial velocity span too many powers of ten".into();
    Failure {
        time: 0.0,
        step: 0,
        place: None,
        symptom: symptom.to_string(),
        cause,
        is_intact: false,
    }
}

/// The centre of the cell, in any block, where `value` is largest or is not a number.
pub(crate) fn place_of_largest<const D: usize>(
    grid: &Grid<D>,
    value: &dyn Fn(Cell<D>) -> f64,
) -> Option<Vec<f64>> {
    let size = |c: Cell<D>| if value(c).is_nan() { f64::INFINITY } else { value(c) };
    let largest = grid.cells().sites().max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let largest = largest.map(|c| (size(c), grid.position(c).to_vec()));
    let candidates = grid.team().gather(largest, Audience::All).into_iter().flatten();
    candidates.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
}
