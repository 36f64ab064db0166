//! Putting the formulas that gave a case's values back into its text.
//!
//! A [`Case`](crate::Case) holds numbers. Its file must hold the formulas, or a later
//! `--set parameters.rate=...` would silently change nothing.

use super::quoted::{Content, unquote};
use super::syntax;
use super::tree::{Node, literal};
use crate::case::source::Expression;

/// `text` with each of the `expressions` in place of its value. A value that a program has changed
/// since it was read stays as it is.
pub(crate) fn restore(text: String, expressions: &[Expression]) -> String {
    let Some(Ok(tree)) = (!expressions.is_empty()).then(|| syntax::parse_file(&text)) else {
        return text;
    };
    let is_unchanged = |node: &Node, resolved: &str| match node.atom() {
        Some(atom) if literal(atom).is_some() => literal(atom) == literal(resolved),
        atom => atom.is_some_and(|atom| unquote(atom, Content::Prose) == resolved),
    };
    let mut places: Vec<(&Node, &str)> = (expressions.iter())
        .filter_map(|Expression { path, written, resolved }| {
            tree.find(path)
                .filter(|node| is_unchanged(node, resolved))
                .map(|node| (node, written.as_str()))
        })
        .collect();
    places.sort_by_key(|(node, _)| node.span.start);
    let (mut restored, mut copied) = (String::new(), 0);
    for (node, written) in places {
        restored.extend([&text[copied..node.span.start], written]);
        copied = node.span.end;
    }
    restored + &text[copied..]
}
