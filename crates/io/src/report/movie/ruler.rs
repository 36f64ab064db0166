//! Scales with round numbers, for the axes and the colour bars.

use super::canvas::{Canvas, Point, Reading, Type};
use super::colours::{FAINT, INK};
use super::font::{Lettering, times_ten_to};
use super::space::Span;

pub(super) const NUMBERS: Type = Type { height: 12.0, colour: INK, reading: Reading::Across };
pub(super) const LABEL: Type = Type { height: 14.0, ..NUMBERS };
const TICK_LENGTH: f64 = 5.0;
/// Between a tick and its number, and between that and the label.
const GAP: f64 = 6.0;
/// About this many points from one tick to the next.
const TICK_SPACING: f64 = 75.0;
/// A ruler that is shorter than this, such as an edge that is seen end on, is left out.
const SHORTEST: f64 = 30.0;

/// A way to write the numbers of one scale: over a common power of ten, with equal decimals.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    exponent: i32,
    decimals: usize,
}

impl Notation {
    /// For numbers up to `magnitude` that are to be told apart by `step`.
    pub fn new(magnitude: f64, step: f64) -> Self {
        let decade = |value: f64| (value.log10() + 1e-9).floor().clamp(-300.0, 300.0) as i32;
        let is_plain = magnitude == 0.0 || (-2..=3).contains(&decade(magnitude));
        let exponent = if is_plain { 0 } else { 3 * decade(magnitude).div_euclid(3) };
        Self { exponent, decimals: (exponent - decade(step)).clamp(0, 12) as usize }
    }

    pub fn digits(self, value: f64) -> String {
        format!("{:.*}", self.decimals, value / 10_f64.powi(self.exponent)).replace('-', "−")
    }

    /// The power of ten, unless it is 1.
    pub fn factor(self) -> Option<String> {
        (self.exponent != 0).then(|| times_ten_to(self.exponent))
    }
}

pub(super) struct Ruler {
    /// The share of the length at which each number stands.
    ticks: Vec<(f64, String)>,
    label: String,
    /// Of the widest number, in points.
    widest: f64,
}

impl Ruler {
    /// For a line that is `length` points long.
    pub fn new(span: Span, name: &str, length: f64) -> Self {
        let rough = span.extent() / (length / TICK_SPACING).max(2.9);
        let decade = 10_f64.powf(rough.log10().floor());
        // The factor is the nearest on a logarithmic scale.
        let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| 1.42 * factor * decade >= rough);
        let step = factor.unwrap_or(10.0) * decade;
        let notation = Notation::new(span.magnitude(), step);
        let first = (span.min / step - 1e-6).ceil();
        let count = ((span.max / step + 1e-6).floor() - first + 1.0).min(length) as usize;
        let tick = |number: usize| {
            let value = (first + number as f64) * step;
            (span.share(value), notation.digits(value))
        };
        let ticks: Vec<(f64, String)> = (0..count).map(tick).collect();
        let widths = ticks.iter().map(|(_, text)| NUMBERS.height * Lettering::new(text).width);
        Self {
            widest: widths.fold(0.0, f64::max),
            label: notation.factor().map_or(name.into(), |factor| format!("{name} ({factor})")),
            ticks,
        }
    }

    /// Leaves out the ticks within `share` of either end, where another ruler's numbers may stand.
    pub fn clear_of_ends(mut self, share: f64) -> Self {
        self.ticks.retain(|tick| (share..=1.0 - share).contains(&tick.0));
        self
    }

    /// How far from the line the label starts, along the unit vector `outward`.
    fn label_distance(&self, outward: [f64; 2]) -> f64 {
        TICK_LENGTH + 2.5 * GAP + outward[0].abs() * self.widest + outward[1].abs() * NUMBERS.height
    }

    /// The room that it takes beside an upright or a level line.
    pub fn depth(&self, outward: [f64; 2]) -> f64 {
        self.label_distance(outward) + LABEL.height + GAP
    }

    /// Draws it along a line, on the side to which the unit vector `outward` points.
    pub fn draw(&self, canvas: &mut Canvas, [from, to]: [Point; 2], outward: [f64; 2]) {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        if length < SHORTEST {
            return;
        }
        let place = |share: f64, distance: f64| {
            [0, 1].map(|a| from[a] + share * (to[a] - from[a]) + distance * outward[a])
        };
        // Where numbers would touch, only some of the ticks get one.
        let room =
            (outward[1].abs() * self.widest + outward[0].abs() * NUMBERS.height + GAP) / length;
        let mut free = f64::NEG_INFINITY;
        for (share, text) in &self.ticks {
            canvas.line(&[place(*share, 0.0), place(*share, TICK_LENGTH)], 1.2, FAINT);
            if *share >= free {
                canvas.text(text, place(*share, TICK_LENGTH + GAP), outward, NUMBERS);
                free = share + room;
            }
        }
        let is_upright = outward[0].abs() > 0.7 && self.label.len() > 1;
        let reading = if is_upright { Reading::Upward } else { Reading::Across };
        let anchor = place(0.5, self.label_distance(outward));
        canvas.text(&self.label, anchor, outward, Type { reading, ..LABEL });
    }
}
