//! The simulated time, and the length of the next step.

use tensio_discretization::Multistep;
use tensio_io::Case;
use tensio_mesh::Archive;

/// An automatic step grows by at most this factor from one step to the next.
const GROWTH: f64 = 1.25;
/// No step is longer than this many of the one before. A very short step, as between two close
/// output times, leaves a pressure whose error is the projection's tolerance over that step.
const RECOVERY: f64 = 10.0;
/// The first automatic step, as a share of the stable one. It is only first order, and flows
/// often start with a jolt.
const FIRST_SHARE: f64 = 0.1;
/// Where nothing else limits the step, it is at most this share of the time between rows, or the
/// second share of the time so far. A run that is extended keeps its time between rows, and so its
/// steps.
const SHARE_OF_ROW: f64 = 0.05;
const SHARE_OF_PAST: f64 = 0.02;
/// A step covers at most this phase, in radians, of an imposed oscillation,
const PHASE_PER_STEP: f64 = 0.1;
/// unless the run would then take more than this many steps. One abrupt change in a formula looks
/// like a very high frequency, and must not slow the whole run.
const MOST_FORCED_STEPS: f64 = 20_000.0;
/// Times that differ by less than this share of a step are the same.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub time: f64,
    pub steps: u64,
    pub last_step: Option<f64>,
    pub fixed_step: Option<f64>,
    longest_step: f64,
    /// The longest step at the start.
    early_step: f64,
    share_of_past: f64,
    /// The last automatic step, before it was shortened to land on a time.
    last_allowed: Option<f64>,
}

/// A step that is about to be taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tick {
    pub step: Multistep,
    pub end: f64,
    /// The length that it would have if it did not have to land on a time.
    pub allowed: f64,
}

impl Clock {
    /// `frequency` is the highest angular one of what drives the flow.
    pub(crate) fn new(
        Case { time, output, numerics, .. }: &Case,
        start: f64,
        longest_step: f64,
        frequency: f64,
    ) -> Self {
        let forced = (PHASE_PER_STEP / frequency).max(time.end / MOST_FORCED_STEPS);
        let resolution = numerics.time_resolution();
        Self {
            time: start,
            steps: 0,
            last_step: None,
            fixed_step: time.step,
            longest_step: longest_step.min(forced / resolution),
            early_step: SHARE_OF_ROW * output.series_every.min(time.end) / resolution,
            share_of_past: SHARE_OF_PAST / resolution,
            last_allowed: None,
        }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        archive.number("time", &mut self.time);
        let mut numbers =
            [Some(self.steps as f64), self.last_step, self.last_allowed].map(|x| x.unwrap_or(0.0));
        for (name, number) in ["steps", "last_step", "last_allowed_step"].iter().zip(&mut numbers) {
            archive.number(name, number);
        }
        self.steps = numbers[0] as u64;
        [self.last_step, self.last_allowed] =
            [1, 2].map(|k| Some(numbers[k]).filter(|&step| step > 0.0));
    }

    /// The step that the run has settled on by `time`, if `stable` is the longest stable one.
    pub(crate) fn settled_step(&self, stable: f64, time: f64) -> f64 {
        let resolving = self.early_step.max(self.share_of_past * time);
        self.fixed_step.unwrap_or(stable.min(self.longest_step).min(resolving))
    }

    /// The next of the equal steps that would end exactly at `until`.
    pub(crate) fn next(&self, stable: f64, until: f64) -> Tick {
        let settled = self.settled_step(stable, self.time);
        let allowed = match (self.fixed_step, self.last_allowed) {
            (Some(fixed), _) => fixed,
            (None, Some(last)) => settled.min(GROWTH * last),
            (None, None) => FIRST_SHARE * settled,
        };
        let remaining = until - self.time;
        let longest = self.last_step.map_or(allowed, |last| allowed.min(RECOVERY * last));
        let count = (remaining / longest - ROUNDING).ceil().max(1.0);
        let step = if count.is_finite() { remaining / count } else { longest };
        let end = if count == 1.0 { until } else { self.time + step };
        Tick { step: Multistep::new(step, self.last_step), end, allowed }
    }

    pub(crate) fn advance(&mut self, tick: Tick) {
        self.time = tick.end;
        self.steps += 1;
        self.last_step = Some(tick.step.step());
        self.last_allowed = Some(tick.allowed);
    }
}
