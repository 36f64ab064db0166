//! The colour scales, which hold for the whole movie.
//!
//! No scale is narrower than what could matter in its case, so that the rounding errors of a
//! uniform field are not spread over all the colours.

use super::colours::{
    CLEAN_INTERFACE, CONCENTRATION_MAP, COVERAGE_MAP, ColourMap, PRESSURE_MAP, Rgb, SPEED_MAP,
};
use super::field::Field;
use super::options::MovieField;
use super::space::Span;
use crate::case::Case;
use crate::report::record::StoredFrame;

/// The scale of an amount of surfactant spans at least this share of its values, as in the report.
const LEAST_AMOUNT: f64 = 2e-2;
/// The speed's scale reaches at least the speed that covers this share of a cell during the movie.
const LEAST_TRAVEL: f64 = 1e-2;
/// The pressure's scale spans at least this share of its values, of rho u^2 and of sigma / h.
const LEAST_PRESSURE: f64 = 1e-5;
/// The extremes of the speed or the pressure in this share of the frames may lie beyond its scale,
const RARE: f64 = 0.1;
/// if to include them would widen it by more than this share. A pinch-off or a run's divergence
/// would otherwise leave all other frames blank.
const SPIKE: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct ColourScale {
    pub name: &'static str,
    pub map: ColourMap,
    pub span: Span,
    /// Whether some values lie below it, and whether some lie above.
    pub is_exceeded: [bool; 2],
}

impl ColourScale {
    pub fn colour(&self, value: f64) -> Rgb {
        self.map.at(self.span.share(value))
    }
}

/// What the colours mean.
#[derive(Clone, Copy)]
pub(super) struct Scales {
    /// Absent for a clean interface.
    pub coverage: Option<ColourScale>,
    pub field: Option<(MovieField, ColourScale)>,
}

impl Scales {
    pub fn new(case: &Case, frames: &[StoredFrame], field: MovieField) -> Self {
        let mut gamma =
            frames.iter().flat_map(|frame| &frame.contour.points).map(|point| point.gamma);
        let coverage = case.surfactant.as_ref().and(Span::of(&mut gamma)).map(|span| ColourScale {
            name: "coverage Γ",
            map: COVERAGE_MAP,
            span: widened(span, LEAST_AMOUNT * span.magnitude()),
            is_exceeded: [false; 2],
        });
        Self { coverage, field: field_scale(case, frames, field).map(|scale| (field, scale)) }
    }

    pub fn interface_colour(&self, gamma: f64) -> Rgb {
        self.coverage.map_or(CLEAN_INTERFACE, |scale| scale.colour(gamma))
    }

    pub fn all(&self) -> Vec<ColourScale> {
        self.coverage.into_iter().chain(self.field.map(|(_, scale)| scale)).collect()
    }
}

fn field_scale(case: &Case, frames: &[StoredFrame], field: MovieField) -> Option<ColourScale> {
    let (h, [all, usual]) = (case.interface_cell_size(), extremes(frames, field)?);
    let duration = frames.last()?.time - frames.first()?.time;
    let slowest = LEAST_TRAVEL * h / if duration > 0.0 { duration } else { case.time.end };
    let (name, map, span) = match field {
        MovieField::Speed => ("speed", SPEED_MAP, Span { min: 0.0, max: usual.max.max(slowest) }),
        MovieField::Pressure => {
            let speed = extremes(frames, MovieField::Speed)?[1].max.max(slowest);
            let stress = case.fluids.as_ref().map_or(0.0, |fluids| {
                let fluids = fluids.properties(case.domain.cells.len());
                let density = fluids.inner.density.min(fluids.outer.density);
                (density * speed * speed)
                    .max(fluids.surface_tension.as_constant().unwrap_or(0.0) / h)
            });
            (
                "pressure",
                PRESSURE_MAP,
                widened(usual, LEAST_PRESSURE * stress.max(usual.magnitude())),
            )
        }
        MovieField::Concentration => {
            ("concentration", CONCENTRATION_MAP, widened(all, LEAST_AMOUNT * all.magnitude()))
        }
        MovieField::Blank => return None,
    };
    Some(ColourScale { name, map, span, is_exceeded: [all.min < span.min, all.max > span.max] })
}

/// The span of a field over all frames, and that without rare spikes.
fn extremes(frames: &[StoredFrame], field: MovieField) -> Option<[Span; 2]> {
    let of_frame = |frame: &StoredFrame| Field::new(&frame.slices, field).span();
    let (mut minima, mut maxima): (Vec<f64>, Vec<f64>) =
        frames.iter().filter_map(of_frame).map(|span| (span.min, span.max)).unzip();
    minima.sort_unstable_by(f64::total_cmp);
    maxima.sort_unstable_by(f64::total_cmp);
    let last = maxima.len().checked_sub(1)?;
    let without = |rare: usize| Span { min: minima[rare], max: maxima[last - rare] };
    let (all, common) = (without(0), without((RARE * maxima.len() as f64) as usize));
    let usual = |extreme: f64, common_one: f64| {
        if (extreme - common_one).abs() > SPIKE * common.extent() { common_one } else { extreme }
    };
    Some([all, Span { min: usual(all.min, common.min), max: usual(all.max, common.max) }])
}

/// `span`, or one about its middle that is wide enough: at least `least`, and never empty.
fn widened(span: Span, least: f64) -> Span {
    if least < f64::MIN_POSITIVE {
        Span { min: 0.0, max: 1.0 }
    } else if span.extent() < least {
        Span { min: span.at(0.5) - 0.5 * least, max: span.at(0.5) + 0.5 * least }
    } else {
        span
    }
}
