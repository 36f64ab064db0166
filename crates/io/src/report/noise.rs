//! How much a quantity must vary to fill an axis or a colour bar.
//!
//! An axis that is fitted to its data makes rounding and the solvers' tolerances look like events.
//! Each axis therefore has a least span, which is formed on the run's own scales and so holds in
//! any units.

use std::f64::consts::PI;

use serde::Serialize;

use super::chart::{Axis, Scale};
use super::table::Table;
use crate::case::{Case, Geometry};

/// The least span as a share of a quantity's scale, unless another constant applies.
pub(super) const SHARE: f64 = 1e-3;
/// For pure numbers such as phi, and for what wavers as an interface crosses the cells. A drop
/// at rest with 15 cells per radius shows a deformation of 4e-4.
const COARSE_SHARE: f64 = 1e-2;
/// The coverage of that drop varies by 7e-4 of itself.
const COVERAGE_SHARE: f64 = 2e-2;
/// For a position, in cells. That drop's contour moves by a hundredth of one.
const CELLS: f64 = 0.25;
/// Fluid that moves fewer cells than this in the whole run is at rest.
const CELLS_AT_REST: f64 = 1e-4;

/// The least spans of a run's quantities.
#[derive(Debug)]
pub(super) struct Noise<'a> {
    pub series: &'a Table,
    pub fields: FieldSpans,
    length: f64,
    /// No position or distance in the box at t = 0 is larger.
    reach: f64,
    /// Of the box, if the denser fluid filled it.
    mass: f64,
}

/// The least spans of what the pictures show in colour.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct FieldSpans {
    gamma: f64,
    speed: f64,
    pressure: f64,
    concentration: f64,
}

impl<'a> Noise<'a> {
    /// Without a case, only the series gives scales.
    pub fn new(series: &'a Table, case: Option<&Case>) -> Self {
        let largest = |name| series.largest(name).unwrap_or(0.0);
        let gamma = COVERAGE_SHARE * largest("gamma_max");
        let Some(case) = case else {
            let fields = FieldSpans { gamma, ..FieldSpans::default() };
            return Self { series, fields, length: 0.0, reach: 0.0, mass: 0.0 };
        };
        let (domain, volume) = (&case.domain, box_volume(case));
        let ends = || domain.lower.iter().zip(&domain.upper);
        let diagonal = ends().map(|(lower, upper)| (upper - lower).powi(2)).sum::<f64>().sqrt();
        let reach = ends().fold(diagonal, |most, (a, b)| most.max(a.abs()).max(b.abs()));

        let fluids = case.fluids.as_ref().map(|fluids| fluids.properties(domain.lower.len()));
        let [inner, outer] =
            fluids.as_ref().map_or([1.0; 2], |fluids| [fluids.inner.density, fluids.outer.density]);
        let tension = fluids.and_then(|fluids| fluids.surface_tension.as_constant()).unwrap_or(0.0);
        let dynamic_pressure = inner.min(outer) * largest("max_speed").powi(2);

        let duration = series.largest("t").filter(|&t| t > 0.0).unwrap_or(case.time.end);
        let saturation = case.soluble().map_or(0.0, |soluble| soluble.saturation);
        let fields = FieldSpans {
            gamma,
            speed: CELLS_AT_REST * case.interface_cell_size() / duration,
            pressure: SHARE * dynamic_pressure.max(tension / diagonal),
            concentration: COVERAGE_SHARE * saturation * largest("bulk_surfactant") / volume,
        };
        let (length, mass) = (CELLS * case.interface_cell_size(), inner.max(outer) * volume);
        Self { series, fields, length, reach, mass }
    }

    /// The axis for a column of the series.
    pub fn axis(&self, column: &str) -> Axis {
        let mut axis = Axis::linear(column, self.least_span(column));
        if ["drops", "step"].contains(&column) {
            axis.scale = Scale::Count;
        }
        axis
    }

    /// For a column of the series. A probe's column is known by how its name ends.
    pub fn least_span(&self, column: &str) -> f64 {
        let own = self.largest(column);
        let stem = vector_of(column).unwrap_or(column);
        let of_kind = match (stem, stem.rsplit('_').next().unwrap_or(stem)) {
            // Far from the origin, a small movement is no less real.
            ("centroid", _) => return self.length,
            ("drops", _) => 2.0,
            ("deformation", _) | (_, "phi") => COARSE_SHARE,
            ("dt" | "volume" | "interface_surfactant", _) => COARSE_SHARE * own,
            ("max_speed", _) => self.fields.speed.max(COARSE_SHARE * own),
            ("kinetic_energy", _) => self.mass * self.fields.speed.powi(2),
            ("phase_mass" | "phase_outflow", _) => SHARE * self.largest("phase_mass"),
            ("surfactant_mass" | "surfactant_outflow", _) => {
                SHARE * self.largest("surfactant_mass")
            }
            ("t" | "step" | "area" | "bulk_surfactant", _) => 0.0,
            ("gamma_min" | "gamma_max", _) | (_, "gamma") => self.fields.gamma,
            (_, "velocity") => self.fields.speed.max(SHARE * self.largest("max_speed")),
            (_, "pressure") => self.fields.pressure,
            (_, "concentration") => self.fields.concentration,
            _ => self.of_unknown_kind(column),
        };
        of_kind.max(SHARE * own)
    }

    /// What fits in the box is taken for a length. A vector is judged by its largest component, and
    /// is no position if all are far smaller than a cell.
    fn of_unknown_kind(&self, column: &str) -> f64 {
        let vector = vector_of(column);
        let is_component = |name: &&str| vector.is_some() && vector_of(name) == vector;
        let components: Vec<&str> = self.series.names().filter(is_component).collect();
        let size =
            components.iter().fold(self.largest(column), |most, it| most.max(self.largest(it)));
        let is_length = size <= self.reach && (components.len() < 2 || size >= self.length);
        if is_length { self.length } else { SHARE * size }
    }

    /// For the momentum, which is at most sqrt(2 M K) for a mass M with the kinetic energy K.
    pub fn momentum(&self) -> f64 {
        let most = (2.0 * self.mass * self.largest("kinetic_energy")).sqrt();
        (SHARE * most).max(self.mass * self.fields.speed)
    }

    fn largest(&self, column: &str) -> f64 {
        self.series.largest(column).unwrap_or(0.0)
    }
}

/// The name of the vector, if this is the name of a component.
fn vector_of(column: &str) -> Option<&str> {
    ["_x", "_y", "_z"].iter().find_map(|ending| column.strip_suffix(ending))
}

/// Revolved when axisymmetric, and an area when planar.
pub(super) fn box_volume(case: &Case) -> f64 {
    let (lower, upper) = (&case.domain.lower, &case.domain.upper);
    let product: f64 = lower.iter().zip(upper).map(|(lower, upper)| upper - lower).product();
    let is_revolved = case.domain.geometry == Geometry::Axisymmetric;
    if is_revolved { PI * (lower[0] + upper[0]) * product } else { product }
}
