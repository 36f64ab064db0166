//! `--set KEY=VALUE`.

use std::str::FromStr;

use super::quoted::{is_quoted, quote};
use super::syntax;
use super::tree::{MAX_NESTING, Node, Value, is_name};
use crate::case::error::{CaseError, Place};
use crate::case::spelling::excerpt;

/// The fields whose value is all that follows the `=`, whatever it holds.
const TEXT_FIELDS: [&str; 3] = ["title", "initial.from", "time.stop_when"];

/// A change to one field of a case file, parsed from `KEY=VALUE`.
///
/// `KEY` is a dotted path such as `initial.shapes.0.radius`, and `VALUE` is RON. A formula, a
/// title or a path needs no quotes, since a shell would remove them.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    path: Vec<String>,
    node: Node,
}

impl FromStr for Override {
    type Err = CaseError;

    fn from_str(argument: &str) -> Result<Self, CaseError> {
        let place = Place::Set(argument.into());
        let refuse = |problem, remedy| Err(CaseError::new(problem, remedy).at(&place));
        let Some((key, value)) = argument.split_once('=') else {
            return refuse("there is no `=`", "write KEY=VALUE, such as time.end=5");
        };
        let path: Vec<String> = key.trim().split('.').map(String::from).collect();
        let is_step = |step: &String| is_name(step) || step.parse::<usize>().is_ok();
        if path.len() > MAX_NESTING || !path.iter().all(is_step) {
            return refuse(
                "the key is not a dotted path",
                "join field names and list positions with dots, such as initial.shapes.0.radius",
            );
        }
        let (key, value) = (key.trim(), value.trim());
        let atom = |text| Node { place: place.clone(), value: Value::Atom(text), span: 0..0 };
        let is_ron = is_quoted(value) || value == "None" || value.starts_with("Some(");
        let node = match syntax::parse(value, place.clone()) {
            _ if TEXT_FIELDS.contains(&key) && !is_ron => atom(quote(value)),
            // The field's type tells whether `96,64` lacks its brackets or has a decimal comma.
            Err(_) if !value.is_empty() && !value.contains(['"', '\'', '[', '{', ':']) => {
                atom(value.into())
            }
            parsed => parsed?,
        };
        Ok(Self { path, node })
    }
}

impl Override {
    pub(super) fn place(&self) -> &Place {
        &self.node.place
    }

    /// `--set rate=200` is the commonest slip with parameters.
    pub(super) fn refuse_bare_parameter(&self, root: &Node) -> Result<(), CaseError> {
        match &self.path[..] {
            [name]
                if root.field(name).is_none()
                    && root.find(&format!("parameters.{name}")).is_some() =>
            {
                let remedy = format!("write `parameters.{name}`");
                Err(CaseError::new(format!("`{name}` is a parameter, not a field"), remedy)
                    .at(self.place()))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn apply(&self, root: &mut Node) -> Result<(), CaseError> {
        let mut node = root;
        for (depth, step) in self.path.iter().enumerate() {
            if let Some(rival) = self.rival().filter(|_| depth == 1)
                && let Value::Record(_, fields) = &mut node.value
            {
                fields.retain(|(key, _)| key != rival);
            }
            node = child(node, step, self.place())
                .map_err(|error| error.in_field(&self.path[..depth].join(".")).at(self.place()))?;
        }
        *node = self.node.clone();
        Ok(())
    }

    /// The field that says the same thing another way, and so must give way.
    fn rival(&self) -> Option<&'static str> {
        match self.path.join(".").as_str() {
            _ if self.node.is_none() => None,
            "surfactant.diffusivity" => Some("peclet"),
            "surfactant.peclet" => Some("diffusivity"),
            _ => None,
        }
    }
}

/// The field or list item `step` of `node`. One that is absent is added as `None`, at `place`.
fn child<'a>(node: &'a mut Node, step: &str, place: &Place) -> Result<&'a mut Node, CaseError> {
    let new = |value| Node { place: place.clone(), value, span: 0..0 };
    let absent = || new(Value::Atom("None".into()));
    let index = step.parse::<usize>().ok();
    if node.is_none() {
        *node = new(match index {
            Some(_) => Value::List(Vec::new()),
            None => Value::Record(String::new(), Vec::new()),
        });
    }
    match (&mut node.value, index) {
        (Value::Record(_, fields), None) => {
            let position = fields.iter().position(|(key, _)| key == step).unwrap_or_else(|| {
                fields.push((step.into(), absent()));
                fields.len() - 1
            });
            Ok(&mut fields[position].1)
        }
        (Value::List(items) | Value::Tuple(_, items), Some(index)) => {
            let length = items.len();
            if index == length {
                items.push(absent());
            }
            items.get_mut(index).ok_or_else(|| {
                CaseError::new(
                    format!("there is no item {index} in a list of {length}"),
                    format!("count from 0 (position {length} adds an item), or set the whole list"),
                )
            })
        }
        (Value::List(_) | Value::Tuple(..), None) => Err(CaseError::new(
            format!("a list has no field `{}`", excerpt(step)),
            "give a position, counted from 0, as in initial.shapes.0.radius",
        )),
        (Value::Record(..), Some(_)) => {
            Err(CaseError::new("this is not a list", "give the name of a field"))
        }
        (Value::Atom(text), _) => Err(CaseError::new(
            format!("`{}` has no part `{}`", excerpt(text), excerpt(step)),
            "set the whole value instead",
        )),
    }
}
