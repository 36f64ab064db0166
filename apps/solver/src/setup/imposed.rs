//! The size and the frequency of what a case imposes by formulas, found by sampling them.

use tensio_discretization::interpolate_near;
use tensio_io::Formula;
use tensio_mesh::{End, Grid, Side, Stencil};

use super::input::Input;

/// A formula that depends on time is sampled at this many times where every point counts, and
/// otherwise at that many pairs of a point and a time.
const SAMPLE_TIMES: usize = 64;
const SAMPLE_EVENTS: usize = 4096;
/// A rate of change is a difference over this share of the run.
const INSTANT: f64 = 1e-7;

/// What a vector of formulas amounts to over the domain, or one side of it, and a span of time.
#[derive(Default)]
pub(crate) struct Imposed {
    /// Its largest length.
    pub size: f64,
    /// Its largest rate of change over its size.
    pub frequency: f64,
}

impl Imposed {
    pub(crate) fn new<const D: usize>(
        grid: &Grid<D>,
        formulas: &[Formula],
        side: Option<Side>,
        end: f64,
    ) -> Self {
        let velocity: [Input; D] = Input::vector("", formulas);
        let at =
            |point: [f64; D], time: f64| velocity.each_ref().map(|input| input.at(point, time));
        let at_start = grid.team().largest(match side {
            Some(side) => {
                let open = grid.faces_on(side).filter(|&f| grid.is_wet(side.cell(f, 0)));
                largest(open.map(|f| norm(at(grid.position(f), 0.0))))
            }
            None => {
                let wet = grid.cells().sites().filter(|&c| grid.is_wet(c));
                largest(wet.map(|c| norm(at(grid.position(c), 0.0))))
            }
        });
        if end == 0.0 || !formulas.iter().any(Formula::depends_on_time) {
            return Self { size: at_start, frequency: 0.0 };
        }
        let place = |number: usize| {
            std::array::from_fn(|axis| {
                let count = grid.domain_counts()[axis] as f64;
                let cells = match side.filter(|side| side.axis == axis) {
                    Some(side) => f64::from(side.end == End::Upper) * count,
                    None => (scattered(axis, number) * count).floor() + 0.5,
                };
                grid.lower()[axis] + cells * grid.spacing()
            })
        };
        // What a formula gives within a solid does not count.
        let in_solid = |point: [f64; D]| {
            let Stencil { corner, fraction, .. } = grid.stencil(point, 2, None);
            grid.solids()
                .is_some_and(|solids| interpolate_near(solids.distance(), corner, fraction) < 0.0)
        };
        let mut hidden = vec![0.0; SAMPLE_EVENTS];
        if grid.solids().is_some() {
            let is_hidden = |number| f64::from(grid.owns(place(number)) && in_solid(place(number)));
            hidden = (0..SAMPLE_EVENTS).map(is_hidden).collect();
            grid.team().total_each(&mut hidden);
        }
        let samples = || {
            let seen = (0..SAMPLE_EVENTS).filter(|&number| hidden[number] == 0.0);
            seen.map(|number| (place(number), end * scattered(3, number)))
        };
        let speed = at_start.max(largest(samples().map(|(point, time)| norm(at(point, time)))));
        let instant = INSTANT * end;
        let acceleration = largest(samples().map(|(point, time)| {
            let (before, after) = (at(point, time), at(point, time + instant));
            norm::<D>(std::array::from_fn(|axis| after[axis] - before[axis])) / instant
        }));
        Self { size: speed, frequency: if speed > 0.0 { acceleration / speed } else { 0.0 } }
    }
}

/// The fractional part of `number` times one of four irrationals (a Weyl sequence). Such samples
/// cover 0 to 1 evenly, and never fall in step with a periodic formula.
fn scattered(sequence: usize, number: usize) -> f64 {
    ([2f64.sqrt(), 3f64.sqrt(), 7f64.sqrt(), 0.5 * (1.0 + 5f64.sqrt())][sequence] * number as f64)
        .fract()
}

/// Times up to `end` at which to sample `formulas`.
pub(crate) fn moments(formulas: &[Formula], end: f64) -> impl Iterator<Item = f64> {
    let count = if formulas.iter().any(Formula::depends_on_time) { SAMPLE_TIMES } else { 1 };
    (0..count).map(move |number| end * scattered(3, number))
}

pub(crate) fn norm<const D: usize>(vector: [f64; D]) -> f64 {
    vector.into_iter().fold(0.0, f64::hypot)
}

/// Of the finite values, and at least zero.
pub(crate) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}
