//! A whole case.

use serde::{Deserialize, Serialize};

use super::domain::Domain;
use super::error::{CaseError, Place};
use super::fluids::{Flow, Fluids};
use super::forcing::{Forcing, ReferenceFrame};
use super::formula::Formula;
use super::initial::Initial;
use super::numerics::Numerics;
use super::parameters::Parameters;
use super::per_side::PerSide;
use super::refinement::{Refinement, cell_size_at};
use super::schedule::{Output, Time};
use super::sides::Boundaries;
use super::solids::Solid;
use super::source::Source;
use super::surfactant::{Soluble, Surfactant};
use super::wetting::{ContactAngles, ContactLine};

/// Everything that defines a run.
///
/// [`Case::load`] and [`Case::parse`] return a valid case. After changing a field, call
/// [`Case::validate`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Case {
    /// The version of the file format.
    pub version: u32,
    /// Free text.
    #[serde(default)]
    pub title: String,
    #[serde(default, skip_serializing_if = "Parameters::is_empty")]
    pub(crate) parameters: Parameters,
    /// The box and its grid.
    pub domain: Domain,
    /// Finer levels over that grid, as written. [`Case::refinement`] gives them if they are in use.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refinement: Option<Refinement>,
    /// The condition on each side of the box.
    pub boundaries: Boundaries,
    /// The angle at which the interface meets each side.
    #[serde(default)]
    pub contact_angles: ContactAngles,
    /// Navier's slip length on each side.
    #[serde(default, skip_serializing_if = "PerSide::is_empty")]
    pub slip_lengths: PerSide<f64>,
    /// How the angle on each side departs from the static one.
    #[serde(default, skip_serializing_if = "PerSide::is_empty")]
    pub contact_lines: PerSide<ContactLine>,
    /// Bodies at rest in the box.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub solids: Vec<Solid>,
    /// The two fluids; only a prescribed flow can do without.
    pub fluids: Option<Fluids>,
    /// Where the velocity comes from.
    #[serde(default)]
    pub flow: Flow,
    /// What drives both fluids, beside gravity.
    #[serde(default, skip_serializing_if = "Forcing::is_empty")]
    pub forcing: Forcing,
    /// How the box moves.
    #[serde(default, skip_serializing_if = "ReferenceFrame::is_fixed")]
    pub frame: ReferenceFrame,
    /// The surfactant on the interface, if any.
    pub surfactant: Option<Surfactant>,
    /// The state at t = 0.
    #[serde(default)]
    pub initial: Initial,
    /// The length of the run and of its steps.
    pub time: Time,
    /// What to record, and how often.
    #[serde(default)]
    pub output: Output,
    /// The choice of numerical methods.
    #[serde(default)]
    pub numerics: Numerics,
    #[serde(skip)]
    pub(crate) source: Source,
}

impl Case {
    /// The version of the file format that this crate reads and writes.
    pub const VERSION: u32 = 1;

    /// An error in `field`, a dotted path such as `initial.shapes.0.radius`. It names the file,
    /// and the line or `--set` that gave the field.
    pub fn error(
        &self,
        field: &str,
        problem: impl Into<String>,
        remedy: impl Into<String>,
    ) -> CaseError {
        self.source.locate(CaseError::new(problem, remedy).in_field(field))
    }

    /// The named numbers, in order. They have already gone into the other fields; to change one, read
    /// the case again with an [`Override`](crate::Override).
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.parameters.0.iter().map(|(name, value)| (name.as_str(), *value))
    }

    /// The fields that an override has set to no effect: parameters that nothing uses, and what
    /// `initial.from` overrules.
    pub fn idle_settings(&self) -> Vec<String> {
        let Source { places, used_parameters, .. } = &self.source;
        let unused = self.parameters().filter(|(name, _)| !used_parameters.contains(*name));
        let mut idle: Vec<String> = unused.map(|(name, _)| format!("parameters.{name}")).collect();
        idle.retain(|field| matches!(places.get(field), Some(Place::Set(_))));
        // A field counts only if it was set itself, and not with all of its section.
        let is_set_itself = |(field, place): &(&String, &Place)| matches!(place, Place::Set(argument) if argument.split('=').next().map(str::trim) == Some(field));
        let overruled =
            places.iter().filter(is_set_itself).filter(|(field, _)| self.overrules(field));
        idle.extend(overruled.map(|(field, _)| field.clone()));
        idle.sort();
        idle
    }

    /// Whether `initial.from` takes the place of the field at this dotted path.
    pub(super) fn overrules(&self, field: &str) -> bool {
        let overruled = ["initial.shapes", "initial.inner_velocity", "surfactant.initial"];
        self.initial.from.is_some() && overruled.iter().any(|start| field.starts_with(start))
    }

    /// How the grid is refined; `None` if it is uniform, as it also is with `levels: 0`.
    pub fn refinement(&self) -> Option<&Refinement> {
        self.refinement.as_ref().filter(|refinement| refinement.levels > 0)
    }

    /// The side of the largest cell that the interface may lie in.
    pub fn interface_cell_size(&self) -> f64 {
        let level = self.refinement().map_or(0, Refinement::interface_level);
        cell_size_at(level, self.domain.cell_size())
    }

    /// The side of the smallest cell that the grid may have.
    pub fn finest_cell_size(&self) -> f64 {
        let level = self.refinement().map_or(0, |refinement| refinement.levels);
        cell_size_at(level, self.domain.cell_size())
    }

    /// The surfactant's solution, if there is a surfactant and it dissolves.
    pub fn soluble(&self) -> Option<&Soluble> {
        self.surfactant.as_ref()?.soluble.as_ref()
    }

    /// The contact angle in degrees on the lower (`end` 0) or upper (`end` 1) side of `axis`;
    /// 90 unless the case gives another number. See also [`Case::contact_angle_formula`].
    pub fn contact_angle(&self, axis: usize, end: usize) -> f64 {
        self.contact_angles.constant(axis, end).unwrap_or(ContactAngles::NEUTRAL)
    }

    /// The contact angle on that side, if it varies with position. It then takes the place of
    /// [`Case::contact_angle`].
    pub fn contact_angle_formula(&self, axis: usize, end: usize) -> Option<&Formula> {
        self.contact_angles.varying(axis, end)
    }

    /// Navier's slip length on that side; 0 unless the case gives another.
    pub fn slip_length(&self, axis: usize, end: usize) -> f64 {
        self.slip_lengths.get(axis, end).copied().unwrap_or(0.0)
    }

    /// How the angle on that side departs from the static one, if it does.
    pub fn contact_line(&self, axis: usize, end: usize) -> Option<&ContactLine> {
        self.contact_lines.get(axis, end).filter(|line| !line.is_empty())
    }
}
