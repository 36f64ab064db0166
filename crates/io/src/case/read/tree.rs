//! RON before it has types. Unlike `ron::Value`, it keeps variant names and places.

use std::ops::Range;

use crate::case::error::Place;
use crate::case::formula::is_name_letter;

/// The deepest nesting of brackets, and the longest dotted path.
pub(super) const MAX_NESTING: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    pub place: Place,
    pub value: Value,
    /// The value's bytes in the text that it was read from.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// A number, a quoted string, or a name or formula without quotes, as written.
    Atom(String),
    /// `[a, b]`.
    List(Vec<Node>),
    /// `Name(a, b)`; the name may be empty.
    Tuple(String, Vec<Node>),
    /// `Name(key: a)` or `{"key": a}`; the name may be empty.
    Record(String, Vec<(String, Node)>),
}

impl Node {
    pub fn field(&self, key: &str) -> Option<&Node> {
        let Value::Record(_, fields) = &self.value else {
            return None;
        };
        fields.iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }

    /// The node at a dotted path.
    pub fn find(&self, path: &str) -> Option<&Node> {
        path.split('.').try_fold(self, |node, step| match &node.value {
            Value::List(items) | Value::Tuple(_, items) => items.get(step.parse::<usize>().ok()?),
            _ => node.field(step),
        })
    }

    pub fn atom(&self) -> Option<&str> {
        match &self.value {
            Value::Atom(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_none(&self) -> bool {
        self.atom() == Some("None")
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_name_letter)
}

/// The value of a number as RON writes it.
pub(super) fn literal(atom: &str) -> Option<f64> {
    let is_word = is_name(atom) && !["inf", "NaN"].contains(&atom);
    atom.replace('_', "").parse().ok().filter(|_| !is_word)
}

/// The dotted path of `key` within `path`.
pub(super) fn join(path: &str, key: impl std::fmt::Display) -> String {
    if path.is_empty() { key.to_string() } else { format!("{path}.{key}") }
}
