//! Whether an interface calls for a finer level again and again.
//!
//! A change of eps moves the interface in proportion to its curvature. A level that came and went with each
//! period of a ringing drop would so work on the drop in step with its motion, as one pumps a swing. The whole
//! interface therefore keeps the next level for as long as such calls recur. Only that one is kept: its
//! shift is four times that of the one after it, and each further level would multiply the cost.

use tensio_mesh::Archive;

/// A call concerns at least this share of the interface. Chosen: a smaller part does little work on the rest.
const LEAST_SHARE: f64 = 0.1;
/// It ends once the share has fallen by this factor, and the next begins once it has risen by as much. Chosen, so
/// that noise makes no calls.
const SWING: f64 = 2.0;
/// The level is kept for this many times the interval between the last two calls. Chosen: a drop may call at its
/// poles and at its equator at first, and later only at its poles.
const PATIENCE: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    /// There has been no call.
    #[default]
    Quiet,
    Calling,
    Paused,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recurrence {
    phase: Phase,
    /// The largest share during a call, and otherwise the least since the last one.
    extreme: f64,
    /// When the last call began, and for how long after that the level is kept.
    called_at: f64,
    patience: f64,
}

impl Recurrence {
    /// Whether the whole interface is to have the next level.
    pub(super) fn holds(&self, time: f64) -> bool {
        self.patience > 0.0 && time < self.called_at + self.patience
    }

    /// Takes note of the `share` of the interface that needs a finer level at a `time`.
    pub(super) fn observe(&mut self, share: f64, time: f64) {
        match self.phase {
            Phase::Calling if SWING * share < self.extreme => {
                (self.phase, self.extreme) = (Phase::Paused, share);
            }
            Phase::Calling => self.extreme = self.extreme.max(share),
            _ if share < LEAST_SHARE.max(SWING * self.extreme) => {
                self.extreme = self.extreme.min(share);
            }
            before => {
                let interval = if before == Phase::Paused { time - self.called_at } else { 0.0 };
                let patience = PATIENCE * interval;
                *self = Self { phase: Phase::Calling, extreme: share, called_at: time, patience };
            }
        }
    }

    pub(super) fn archive(&mut self, archive: &mut dyn Archive) {
        if !archive.has("recurrence.phase") {
            return;
        }
        let mut phase = f64::from(self.phase as u8);
        archive.number("recurrence.phase", &mut phase);
        self.phase = match phase as u8 {
            0 => Phase::Quiet,
            1 => Phase::Calling,
            _ => Phase::Paused,
        };
        archive.number("recurrence.extreme", &mut self.extreme);
        archive.number("recurrence.called_at", &mut self.called_at);
        archive.number("recurrence.patience", &mut self.patience);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the level is held after each share, one unit of time apart.
    fn held(shares: &[f64]) -> Vec<bool> {
        let mut recurrence = Recurrence::default();
        let observe = |(time, &share): (usize, &f64)| {
            recurrence.observe(share, time as f64);
            recurrence.holds(time as f64)
        };
        shares.iter().enumerate().map(observe).collect()
    }

    #[test]
    fn one_call_or_small_or_steady_ones_hold_nothing() {
        for shares in [[0.0, 0.5, 0.5, 0.0], [0.09, 0.0, 0.09, 0.0], [0.5, 0.3, 0.7, 0.4]] {
            assert_eq!(held(&shares), [false; 4]);
        }
    }

    #[test]
    fn a_second_call_holds_the_level_until_the_calls_have_ceased() {
        let held = held(&[0.3, 0.0, 0.3, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
        assert_eq!(held, [false, false, true, true, true, true, true, true, false]);
    }
}
