//! Sampled curves and the numbers measured on them.
//!
//! Missing data is an empty curve, and every measure of an empty curve, or of one that holds a NaN,
//! is NaN. No limit admits NaN, so studies need no error handling and still cannot pass by accident.

use std::ops::RangeInclusive;

/// Times that differ by less than this are the same output time.
const SAME_TIME: f64 = 1e-9;

/// The largest value; NaN if there is none or if any is NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    let larger = |a: f64, b: f64| if a.is_nan() || a > b { a } else { b };
    values.into_iter().reduce(larger).unwrap_or(f64::NAN)
}

/// Points (x, y). Methods that interpolate need x to increase.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve(Vec<(f64, f64)>);

impl FromIterator<(f64, f64)> for Curve {
    fn from_iter<I: IntoIterator<Item = (f64, f64)>>(points: I) -> Self {
        Self(points.into_iter().collect())
    }
}

impl Curve {
    /// A function, sampled finely enough to draw.
    pub fn of(range: RangeInclusive<f64>, function: impl Fn(f64) -> f64) -> Self {
        const INTERVALS: u32 = 200;
        let (start, end) = range.into_inner();
        (0..=INTERVALS)
            .map(|i| start + (end - start) * f64::from(i) / f64::from(INTERVALS))
            .map(|x| (x, function(x)))
            .collect()
    }

    pub fn points(&self) -> &[(f64, f64)] {
        &self.0
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|&(_, y)| y)
    }

    /// The curve of `function(x, y)` over the same x.
    pub fn map(&self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.0.iter().map(|&(x, y)| (x, function(x, y))).collect()
    }

    /// The curve of `function(self, other)` over this curve's x.
    pub fn combine(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.map(|x, y| function(y, other.at(x)))
    }

    /// The part with x in `range`.
    pub fn within(&self, range: RangeInclusive<f64>) -> Self {
        let range = range.start() - SAME_TIME..=range.end() + SAME_TIME;
        let points = self.0.iter().copied();
        points.filter(|(x, _)| range.contains(x)).collect()
    }

    /// Linear interpolation; NaN beyond the ends.
    pub fn at(&self, x: f64) -> f64 {
        let next = self.0.partition_point(|point| point.0 < x - SAME_TIME);
        match (self.0[..next].last(), self.0.get(next)) {
            (_, Some(&(x1, y1))) if (x1 - x).abs() <= SAME_TIME => y1,
            (Some(&(x0, y0)), Some(&(x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            _ => f64::NAN,
        }
    }

    pub fn first(&self) -> f64 {
        self.values().next().unwrap_or(f64::NAN)
    }

    pub fn last(&self) -> f64 {
        self.values().last().unwrap_or(f64::NAN)
    }

    pub fn max(&self) -> f64 {
        largest(self.values())
    }

    pub fn min(&self) -> f64 {
        -largest(self.values().map(|y| -y))
    }

    pub fn max_abs(&self) -> f64 {
        largest(self.values().map(f64::abs))
    }

    pub fn mean(&self) -> f64 {
        self.values().sum::<f64>() / self.0.len() as f64
    }

    pub fn rms(&self) -> f64 {
        self.map(|_, y| y * y).mean().sqrt()
    }

    /// The largest difference from `other`, which must span this curve.
    pub fn distance(&self, other: &Self) -> f64 {
        self.combine(other, |a, b| a - b).max_abs()
    }

    /// The difference from `reference`, which must span this curve, relative to it.
    pub fn relative_to(&self, reference: &Self) -> Self {
        self.combine(reference, |value, expected| value / expected - 1.0)
    }

    /// The curve less its first point.
    pub fn after_start(&self) -> Self {
        self.0.iter().copied().skip(1).collect()
    }

    /// The change since the first point, relative to it.
    pub fn drift(&self) -> Self {
        let first = self.first();
        self.map(|_, y| y / first - 1.0)
    }

    /// The slope of the least-squares line.
    pub fn slope(&self) -> f64 {
        let (mean_x, mean_y) = (self.map(|x, _| x).mean(), self.mean());
        let covariance = self.map(|x, y| (x - mean_x) * (y - mean_y)).mean();
        covariance / self.map(|x, _| (x - mean_x).powi(2)).mean()
    }

    /// The exponent of the power law that fits best.
    pub fn exponent(&self) -> f64 {
        let logarithms = self.0.iter().map(|(x, y)| (x.ln(), y.ln()));
        logarithms.collect::<Self>().slope()
    }

    /// The damping and the angular frequency of an oscillation, from its swings between peaks and
    /// troughs, so that its mean does not matter.
    pub fn ringing(&self) -> [f64; 2] {
        let (peaks, troughs) = (self.peaks(), self.map(|_, y| -y).peaks());
        let pairs = || peaks.0.iter().zip(&troughs.0);
        let swings: Self =
            pairs().map(|(peak, trough)| (peak.0, (peak.1 + trough.1).ln())).collect();
        let times: Self =
            (0..).map(f64::from).zip(pairs().map(|(a, b)| 0.5 * (a.0 + b.0))).collect();
        [-swings.slope(), std::f64::consts::TAU / times.slope()]
    }

    /// The interior maxima of an evenly sampled curve, each refined by a parabola.
    pub fn peaks(&self) -> Self {
        let peak = |window: &[(f64, f64)]| {
            let [(_, before), (x, y), (next_x, after)] = [window[0], window[1], window[2]];
            let shift = 0.5 * (before - after) / (before - 2.0 * y + after);
            (y > before && y >= after)
                .then_some((x + shift * (next_x - x), y - 0.25 * shift * (before - after)))
        };
        self.0.windows(3).filter_map(peak).collect()
    }
}

/// The order of convergence of three solutions, each with half the spacing of the one before.
/// It is taken from their differences, so it needs no reference.
pub fn order_by_halving([coarse, middle, fine]: &[Curve; 3]) -> f64 {
    (coarse.distance(middle) / middle.distance(fine)).log2()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_or_broken_data_measures_as_nan() {
        let broken = |at| Curve::of(0.0..=1.0, move |x| if x == at { f64::NAN } else { x });
        let sound = Curve::of(0.0..=1.0, |x| x);
        for curve in [Curve::default(), broken(0.0), broken(0.5), broken(1.0)] {
            let (to, from) = (curve.distance(&sound), sound.distance(&curve));
            for measure in [curve.max(), curve.min(), curve.rms(), curve.slope(), to, from] {
                assert!(measure.is_nan());
            }
        }
    }

    #[test]
    fn interpolates_but_never_extrapolates() {
        let line: Curve = [(0.0, 1.0), (2.0, 5.0)].into_iter().collect();
        assert_eq!(line.at(0.5), 2.0);
        assert_eq!(line.at(2.0 + 1e-12), 5.0);
        assert!(line.at(-0.1).is_nan() && line.at(2.1).is_nan() && line.at(f64::NAN).is_nan());
    }

    #[test]
    fn finds_peaks_between_samples() {
        let peaks = Curve::of(0.0..=14.0, f64::cos).peaks();
        assert_eq!(peaks.points().len(), 2);
        assert!((peaks.points()[0].0 - std::f64::consts::TAU).abs() < 1e-4);
        assert!((peaks.first() - 1.0).abs() < 1e-5);
    }

    #[test]
    fn recovers_a_damped_oscillation_about_any_mean() {
        let signal = Curve::of(0.0..=20.0, |t| 3.0 + (-0.1 * t).exp() * (2.0 * t + 1.0).cos());
        let [damping, frequency] = signal.ringing();
        assert!((damping - 0.1).abs() < 1e-4 && (frequency - 2.0).abs() < 1e-3);
        assert!(Curve::default().ringing().iter().all(|measure| measure.is_nan()));
    }

    #[test]
    fn recovers_an_order() {
        let solutions = [0.4, 0.2, 0.1].map(|h| Curve::of(0.0..=1.0, |x| x.sin() + h * h * x));
        assert!((order_by_halving(&solutions) - 2.0).abs() < 1e-9);
        assert!((Curve::of(1.0..=9.0, |x| 5.0 / x.powi(3)).exponent() + 3.0).abs() < 1e-9);
    }
}
