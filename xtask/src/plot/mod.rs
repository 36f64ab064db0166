//! Line plots of results over their references.

mod axis;
mod svg;

pub use axis::Scale;

use crate::curve::Curve;

/// How a curve is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    Solid,
    /// A line with a mark at each of its few points.
    Marked,
    /// Unconnected dots.
    Dots,
    /// A broad, pale band under the results.
    Reference,
}

struct Trace {
    label: String,
    curve: Curve,
    stroke: Stroke,
    color: usize,
}

/// How the two axes relate.
#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Free,
    Equal,
}

pub struct Plot {
    pub title: String,
    axis_labels: [String; 2],
    scales: [Scale; 2],
    aspect: Aspect,
    traces: Vec<Trace>,
}

impl Plot {
    pub fn new(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            title: title.into(),
            axis_labels: [x.into(), y.into()],
            scales: [Scale::Linear; 2],
            aspect: Aspect::Free,
            traces: Vec::new(),
        }
    }

    /// Gives both axes the same unit length, for outlines.
    pub fn equal_axes(&mut self) -> &mut Self {
        self.aspect = Aspect::Equal;
        self
    }

    pub fn scales(&mut self, x: Scale, y: Scale) -> &mut Self {
        self.scales = [x, y];
        self
    }

    pub fn line(&mut self, label: impl Into<String>, curve: Curve) -> &mut Self {
        self.add(label.into(), curve, Stroke::Solid)
    }

    /// A line through a few marked points.
    pub fn marks(&mut self, label: impl Into<String>, curve: Curve) -> &mut Self {
        self.add(label.into(), curve, Stroke::Marked)
    }

    /// Points that must not be joined.
    pub fn dots(&mut self, label: impl Into<String>, curve: Curve) -> &mut Self {
        self.add(label.into(), curve, Stroke::Dots)
    }

    /// The reference of the curve added last, in its colour. Equal labels share a legend entry.
    pub fn over(&mut self, label: impl Into<String>, curve: Curve) -> &mut Self {
        let color = self.traces.last().map_or(0, |trace| trace.color);
        self.traces.push(Trace { label: label.into(), curve, stroke: Stroke::Reference, color });
        self
    }

    fn add(&mut self, label: String, curve: Curve, stroke: Stroke) -> &mut Self {
        let color = self.traces.last().map_or(0, |trace| trace.color + 1);
        self.traces.push(Trace { label, curve, stroke, color });
        self
    }

    /// Whether every curve has points, all of them finite.
    pub fn is_complete(&self) -> bool {
        let finite = |trace: &Trace| trace.curve.map(|x, y| x + y).max_abs().is_finite();
        self.traces.iter().all(finite)
    }
}
