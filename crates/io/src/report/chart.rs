//! The data of a chart, which `assets/chart.js` draws and offers as SVG, PNG and CSV.
//!
//! Numbers reach the page at full precision. Those that are not finite become gaps.

use serde::Serialize;

use super::thin;

/// The rows that a chart keeps of one table.
pub(super) const MAX_ROWS: usize = 5000;

/// Curves on one pair of axes.
///
/// Its CSV file has a column for each key, one for `across` and one for each curve of a dataset.
/// All datasets therefore have the same curves.
#[derive(Debug, Serialize)]
pub(super) struct Chart {
    pub title: String,
    pub across: Axis,
    pub up: Axis,
    /// The names of what tells the datasets apart; none if there is only one.
    pub keys: Vec<String>,
    pub datasets: Vec<Dataset>,
}

#[derive(Debug, Serialize)]
pub(super) struct Axis {
    pub name: String,
    /// A linear axis spans at least this, so that smaller changes look flat.
    pub least_span: f64,
    pub scale: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Scale {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Count,
}

/// Curves that share their places along the horizontal axis.
#[derive(Debug, Serialize)]
pub(super) struct Dataset {
    /// Its value of each of the chart's keys.
    pub labels: Vec<String>,
    /// The number of the first curve's colour, dashes and marker. The others follow.
    pub style: usize,
    pub marks: Marks,
    pub x: Vec<f64>,
    pub curves: Vec<Curve>,
    /// Whether rows of its table were left out.
    pub is_thinned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Marks {
    Line,
    /// A cloud of small points.
    Dots,
    Markers,
    JoinedMarkers,
}

#[derive(Debug, Serialize)]
pub(super) struct Curve {
    pub name: String,
    pub values: Vec<f64>,
    /// How far each value's error bar reaches up and down.
    pub errors: Option<Vec<f64>>,
}

impl Chart {
    /// One dataset against `t`.
    pub fn against_time(title: &str, up: Axis, dataset: Dataset) -> Self {
        let across = Axis::linear("t", 0.0);
        Self { title: title.into(), across, up, keys: Vec::new(), datasets: vec![dataset] }
    }
}

impl Axis {
    pub fn linear(name: &str, least_span: f64) -> Self {
        let least_span = if least_span.is_finite() { least_span } else { 0.0 };
        Self { name: name.into(), least_span, scale: Scale::Linear }
    }
}

impl Curve {
    pub fn new(name: &str, values: Vec<f64>) -> Self {
        Self { name: name.into(), values, errors: None }
    }
}

impl Dataset {
    /// Lines through every row, or if there are over `limit`, through about that many rows that
    /// hold each curve's peaks.
    pub fn lines(x: &[f64], mut curves: Vec<Curve>, limit: usize) -> Self {
        let share = if x.len() <= limit { limit } else { limit / curves.len().max(1) };
        let mut rows: Vec<usize> =
            curves.iter().flat_map(|curve| thin::keeping_peaks(&curve.values, share)).collect();
        rows.sort_unstable();
        rows.dedup();
        let pick = |values: &[f64]| rows.iter().map(|&row| values[row]).collect();
        for curve in &mut curves {
            curve.values = pick(&curve.values);
            curve.errors = curve.errors.as_deref().map(pick);
        }
        let is_thinned = rows.len() < x.len();
        Self { labels: Vec::new(), style: 0, marks: Marks::Line, x: pick(x), curves, is_thinned }
    }
}
