//! A field of a frame's slices, at any place.

use super::options::MovieField;
use super::space::{Space, Span};
use crate::report::frame::Slice;

/// A place has a value if the samples that are numbers have more than this share of the weight. Those
/// in solids, which have no pressure, do not count, so that a field reaches the wall.
const LEAST_WEIGHT: f64 = 0.25;

pub(super) struct Field<'a> {
    whole: Option<Layer<'a>>,
    /// Coarse to fine.
    finer: Vec<Layer<'a>>,
}

impl<'a> Field<'a> {
    /// The first slice is that of the whole box.
    pub fn new(slices: &'a [Slice], field: MovieField) -> Self {
        let mut layers = slices.iter().map(|slice| Layer::new(slice, field));
        Self { whole: layers.next(), finer: layers.collect() }
    }

    /// That of the samples of all slices.
    pub fn span(&self) -> Option<Span> {
        let layers = self.whole.iter().chain(&self.finer);
        Span::of(&mut layers.flat_map(|layer| &layer.samples).copied())
    }

    /// From the finest slice that holds the place.
    pub fn at(&self, space: &Space, place: [f64; 2]) -> f64 {
        let place = [0, 1].map(|axis| space.axes[axis].original(place[axis]));
        let layer = self.finer.iter().rfind(|layer| layer.holds(place)).or(self.whole.as_ref());
        layer.map_or(f64::NAN, |layer| layer.at(place))
    }
}

/// The field in one slice.
struct Layer<'a> {
    slice: &'a Slice,
    /// Empty if the slice lacks the field.
    samples: Vec<f64>,
}

impl<'a> Layer<'a> {
    fn new(slice: &'a Slice, field: MovieField) -> Self {
        let samples = match field {
            MovieField::Speed => slice.velocity.iter().map(|[u, v]| u.hypot(*v)).collect(),
            MovieField::Pressure => slice.pressure.clone(),
            MovieField::Concentration => slice.concentration.clone().unwrap_or_default(),
            MovieField::Blank => Vec::new(),
        };
        Self { slice, samples }
    }

    fn holds(&self, place: [f64; 2]) -> bool {
        let Slice { lower, spacing, counts, .. } = *self.slice;
        (0..2).all(|a| (0.0..counts[a] as f64).contains(&((place[a] - lower[a]) / spacing)))
    }

    /// Interpolates bilinearly between those of the four nearest samples that are numbers.
    fn at(&self, place: [f64; 2]) -> f64 {
        let Slice { lower, spacing, counts, .. } = *self.slice;
        let [columns, rows] = [0, 1].map(|axis| {
            let last = counts[axis].saturating_sub(1);
            let index = (place[axis] - lower[axis]) / spacing - 0.5;
            let below = (index as usize).min(last);
            let share = (index - below as f64).clamp(0.0, 1.0);
            [(below, 1.0 - share), ((below + 1).min(last), share)]
        });
        let (mut sum, mut weights, mut in_fluid) = (0.0, 0.0, 1.0);
        for (row, row_weight) in rows {
            for (column, column_weight) in columns {
                let sample = self.samples.get(row * counts[0] + column);
                if let Some(sample) = sample.filter(|sample| sample.is_finite()) {
                    sum += row_weight * column_weight * sample;
                    weights += row_weight * column_weight;
                } else if self
                    .slice
                    .pressure
                    .get(row * counts[0] + column)
                    .is_some_and(|p| p.is_nan())
                {
                    in_fluid -= row_weight * column_weight;
                }
            }
        }
        if weights > LEAST_WEIGHT * in_fluid { sum / weights } else { f64::NAN }
    }
}
