//! Why a value does not fit its field, in the words of the case file, with a remedy.

use std::fmt;

use serde::de;

use super::tree::{Node, Value, join};
use crate::case::error::{CaseError, Place};
use crate::case::spelling::{excerpt, suggest};

/// A [`CaseError`] on its way through serde. Until it is located, its field is relative to the value
/// that is being read.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub(super) struct Fault(#[from] pub CaseError);

impl Fault {
    /// Points it at the `node` at `path`, unless it already points at a part of that.
    pub fn locate(self, path: &str, node: &Node) -> Self {
        let Self(error) = self;
        if error.place().is_some() {
            return Self(error);
        }
        let field = if error.field().is_empty() { path.into() } else { join(path, error.field()) };
        // A field that is given twice is at fault where it stands last.
        let place = match &node.value {
            Value::Record(_, fields) => fields.iter().rfind(|(key, _)| key == error.field()),
            _ => None,
        };
        Self(error.in_field(&field).at(&place.map_or(node, |(_, field)| field).place))
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self(CaseError::new(problem.to_string(), "give another value"))
    }

    fn unknown_field(found: &str, known: &'static [&'static str]) -> Self {
        Self(CaseError::new(format!("unknown field `{}`", excerpt(found)), suggest(found, known)))
    }

    fn unknown_variant(found: &str, known: &'static [&'static str]) -> Self {
        Self(CaseError::new(format!("unknown name `{}`", excerpt(found)), suggest(found, known)))
    }

    fn missing_field(field: &'static str) -> Self {
        let remedy = format!("add `{field}: {}`", example(field).unwrap_or("..."));
        Self(CaseError::new("this field is missing", remedy).in_field(field))
    }

    fn duplicate_field(field: &'static str) -> Self {
        let problem = format!("`{field}` is given twice");
        Self(CaseError::new(problem, "remove one of the two").in_field(field))
    }
}

/// The `node` at `path` is not of the `expected` type.
pub(super) fn mismatch(expected: &str, path: &str, node: &Node) -> CaseError {
    let remedy = match node.atom() {
        Some(items) if expected.contains("list") && items.contains(',') => {
            format!("put the brackets around it: `[{}]`", excerpt(items))
        }
        _ => remedy(path, node, expected),
    };
    CaseError::new(format!("expected {expected}, found {}", describe(node)), remedy)
}

/// A record that needs no name has another than its own.
pub(super) fn misnamed(found: &str, own: &str, path: &str, node: &Node) -> CaseError {
    let remedy = match own {
        _ if own.eq_ignore_ascii_case(found) => suggest(found, &[own]),
        "Solid" => format!("a solid holds its shape: write `(shape: {}(...))`", excerpt(found)),
        _ => remedy(path, node, "(field: value, ...)"),
    };
    CaseError::new(format!("unknown name `{}`", excerpt(found)), remedy)
}

/// The kind `name`, whose fields are `known`, is given `items` without names, or nothing at all.
pub(super) fn unnamed_fields(name: &str, known: &[&str], items: &[Node]) -> CaseError {
    let value = |index: usize| items.get(index).and_then(Node::atom).map_or("...".into(), excerpt);
    let shown =
        known.iter().enumerate().take(if items.is_empty() { known.len() } else { items.len() });
    let fields: Vec<String> =
        shown.map(|(index, key)| format!("{key}: {}", value(index))).collect();
    let problem = match items.first() {
        Some(first) => format!("{} has no field name", describe(first)),
        None => format!("`{name}` needs its fields"),
    };
    CaseError::new(problem, format!("write `{name}({})`", fields.join(", ")))
}

pub(super) fn needless_fields(name: &str) -> CaseError {
    CaseError::new(format!("`{name}` has no fields"), format!("write `{name}` alone"))
}

pub(super) fn one_value(name: &str) -> CaseError {
    let problem = format!("`{name}` takes one value, without a field name");
    CaseError::new(problem, format!("write `{name}(\"...\")`"))
}

fn describe(node: &Node) -> String {
    match &node.value {
        Value::Atom(text) => format!("`{}`", excerpt(text)),
        Value::List(_) => "a list".into(),
        Value::Tuple(name, _) | Value::Record(name, _) => format!("`{}(...)`", excerpt(name)),
    }
}

fn remedy(path: &str, node: &Node, expected: &str) -> String {
    if node.atom().is_some_and(|text| text.eq_ignore_ascii_case("none")) && !node.is_none() {
        return suggest("none", &["None"]);
    }
    let mut steps = path.rsplit('.');
    let key = steps.next().unwrap_or_default();
    let example = match (key.parse::<usize>(), steps.next()) {
        (Ok(_), Some("shapes")) => Some("Sphere(center: [0, 0], radius: 1)"),
        (Ok(_), Some("probes")) => Some("Point(name: \"middle\", at: [0, 0])"),
        (Ok(_), Some("points")) => Some("[1, 0]"),
        (Err(_), Some("initial")) if key == "from" => Some("\"out/coarse\""),
        (Ok(_), Some("cells")) => Some("64"),
        (Err(_), Some("surfactant" | "soluble")) if key == "initial" => Some("0.5"),
        (Ok(_), Some("solids")) => Some("(shape: Sphere(center: [0, 0], radius: 1))"),
        (Err(_), Some("contact_angles")) => Some("60"),
        (Err(_), Some("slip_lengths")) => Some("1e-5"),
        (Err(_), Some("contact_lines")) => example("contact_line"),
        (Err(_), Some(parent)) if key == "inner" && parent != "fluids" => Some("\"1 - x\""),
        _ => example(key),
    };
    let remedy = match example {
        Some(example) => format!("write, for example, `{example}`"),
        None => format!("give {expected}"),
    };
    match node.place {
        Place::Set(_) if expected.contains("quotes") => {
            format!("{remedy}; keep the shell from removing the quotes: --set 'KEY=\"...\"'")
        }
        _ => remedy,
    }
}

/// A typical value for the field called `key`.
fn example(key: &str) -> Option<&'static str> {
    Some(match key {
        "" => "Case(version: 1, domain: (...), boundaries: (...), ...)",
        "version" => "1",
        "parameters" => "{\"rate\": 2000, \"speed\": \"rate * 1e-4\"}",
        "stop_when" => "\"drops > 1\"",
        "points" => "[[0, 0], [1, 0], [0, 1]]",
        "file" => "\"outline.csv\"",
        "count" | "seed" => "1",
        "title" | "name" => "\"text\"",
        "domain" => "(geometry: Planar, lower: [0, 0], upper: [1, 1], cells: [64, 64])",
        "refinement" => "(levels: 3)",
        "levels" | "interface_level" => "3",
        "geometry" => "Planar",
        "cells" => "[64, 64]",
        "lower" | "offset" | "center" | "from" | "at" | "velocity" | "gravity" => "[0, 0]",
        "upper" | "radii" | "to" | "toward" => "[1, 1]",
        "boundaries" => "(left: Slip, right: Slip, bottom: NoSlip, top: NoSlip)",
        "left" | "right" | "bottom" | "top" => "MovingWall(velocity: [0, 0])",
        "back" | "front" => "MovingWall(velocity: [0, 0, 0])",
        "contact_angles" => "(bottom: 60)",
        "slip_lengths" => "(bottom: 1e-5)",
        "contact_lines" => "(bottom: (advancing: 110, receding: 70))",
        "contact_line" => "(advancing: 110, receding: 70)",
        "contact_angle" | "advancing" | "receding" => "60",
        "slip_length" => "1e-5",
        "microscopic_length" => "1e-9",
        "solids" => "[(shape: Sphere(center: [0, 0], radius: 1))]",
        "shape" => "Sphere(center: [0, 0], radius: 1)",
        "fills" => "Outside",
        "solid" => "0",
        "scale" => "0.001",
        "fluids" => "Dimensionless(reynolds: 10, weber: 1)",
        "inner" | "outer" => "(density: 1000, viscosity: 0.001)",
        "flow" => "Prescribed(velocity: [0, 0])",
        "forcing" => "(body_force: [1, 0])",
        "frame" => "Following(axes: [Y])",
        "axes" => "[Y]",
        "inner_velocity" | "body_force" | "acceleration" => "[0, -1]",
        "fluid" => "Inner",
        "surfactant" => "(initial: 0.5, peclet: 10)",
        "equation_of_state" => "Langmuir(elasticity: 0.2)",
        "coverage" => "[0, 0.5, 0.9]",
        "tension" => "[72, 60, 38]",
        "soluble" => {
            "(phase: Outer, initial: 1, diffusivity: 0.1, adsorption: 1, desorption: 1, saturation: 1)"
        }
        "phase" => "Outer",
        "shapes" => "[Sphere(center: [0, 0], radius: 1)]",
        "probes" => "[Point(name: \"middle\", at: [0, 0])]",
        "time" => "(end: 1)",
        "output" => "(series_every: 0.1)",
        "numerics" => "(scheme: Published)",
        "scheme" => "Published",
        "capillary" => "Fecsf",
        _ => return None,
    })
}
