//! One axis of a plot: its extent, ticks and tick labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Log,
}

impl Scale {
    /// Where a value lies along the axis; not finite if it cannot be shown.
    pub(super) fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.log10(),
        }
    }
}

/// An axis whose coordinates are positions in the sense of `Scale::position`.
pub(super) struct Axis {
    scale: Scale,
    middle: f64,
    pub span: f64,
}

impl Axis {
    /// The axis that shows all the positions, with a margin.
    pub fn around(scale: Scale, positions: impl Iterator<Item = f64>) -> Self {
        let ends = positions.map(|position| (position, position));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let middle = 0.5 * (low + high);
        let least_span = match scale {
            Scale::Log => 0.6,
            Scale::Linear if low == 0.0 && high == 0.0 => 1.0,
            Scale::Linear => 1e-2 * middle.abs(),
        };
        Self { scale, middle, span: (1.06 * (high - low)).max(least_span) }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn range(&self) -> Range<f64> {
        self.middle - 0.5 * self.span..self.middle + 0.5 * self.span
    }

    fn map(&self, position: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(position, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let Range { start, end } = self.range();
        if self.scale == Scale::Linear {
            // Plotters looks for ticks down to a fixed smallness, so ask it at order one.
            let unit = 10_f64.powf(self.span.log10().floor());
            let ticks = RangedCoordf64::from(start / unit..end / unit).key_points(hint);
            return ticks.into_iter().map(|tick| tick * unit).collect();
        }
        let digits: &[f64] = match self.span {
            ..1.0 => &[1.0, 2.0, 3.0, 5.0, 7.0],
            ..3.0 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        (start.floor() as i32..=end.ceil() as i32)
            .step_by(1 + self.span as usize / 10)
            .flat_map(|decade| digits.iter().map(move |digit| f64::from(decade) + digit.log10()))
            .filter(|position| (start..end).contains(position))
            .collect()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, position: &f64) -> String {
        let value = match self.scale {
            Scale::Linear if position.abs() < 1e-9 * self.span => return "0".into(),
            Scale::Linear => *position,
            Scale::Log => 10_f64.powf(*position),
        };
        let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
        if (1e-3..1e5).contains(&rounded.abs()) {
            format!("{rounded}")
        } else {
            format!("{rounded:e}")
        }
    }
}
