//! From a tree to a [`Case`].
//!
//! The tree is printed with each node on a line of its own and handed to `ron`, so the line of
//! an error tells which node is at fault.

use super::tree::{Node, Value, join};
use super::{Places, advice, ron_options};
use crate::spelling::excerpt;
use crate::{Case, CaseError};

/// Fields of the format that the solver cannot honour, and what each is for.
const UNSUPPORTED: [(&str, &str); 5] = [
    ("contact_angles", "a choice of contact angle"),
    ("surfactant.soluble", "soluble surfactant"),
    ("output.checkpoint_every", "checkpointing"),
    ("boundaries.back", "a third dimension"),
    ("boundaries.front", "a third dimension"),
];

pub(super) fn deserialize(tree: &Node) -> Result<(Case, Places), CaseError> {
    refuse_unsupported(tree)?;
    let mut listing = Listing::default();
    listing.print(tree, "", "");
    // The outermost value takes no comma.
    let text = listing.text.trim_end_matches([',', '\n']);
    match ron_options().from_str(text) {
        Ok(case) => {
            let places = listing.lines.into_iter().map(|(path, node)| (path, node.place.clone()));
            Ok((case, places.collect()))
        }
        Err(error) => {
            let (path, node) =
                &listing.lines[error.span.end.line.clamp(1, listing.lines.len()) - 1];
            Err(advice::explain(&error.code, path, node).at(&node.place))
        }
    }
}

/// Comes before the types, which would report these as unknown names.
fn refuse_unsupported(tree: &Node) -> Result<(), CaseError> {
    let refuse = |path: &str, node: &Node, feature: &str, remedy: &str| {
        let problem = format!("{feature} is not supported by this version of Tensio");
        Err(CaseError::new(problem, remedy).in_field(path).at(&node.place))
    };
    if let Some(node) = tree.field("version")
        && let Some(Ok(version)) = node.atom().map(str::parse::<u32>)
        && version > Case::VERSION
    {
        let remedy = format!("write `version: {}`, or use a newer Tensio", Case::VERSION);
        return refuse("version", node, &format!("format {version}"), &remedy);
    }
    if let Some(node) = tree.find("domain.geometry")
        && node.atom().is_some_and(|name| name.eq_ignore_ascii_case("Cartesian3d"))
    {
        return refuse("domain.geometry", node, "`Cartesian3d`", "use `Planar` or `Axisymmetric`");
    }
    for (path, feature) in UNSUPPORTED {
        if let Some(node) = tree.find(path) {
            return refuse(path, node, feature, "remove this field");
        }
    }
    Ok(())
}

/// RON text, and the dotted path and node that each of its lines belongs to.
#[derive(Default)]
struct Listing<'a> {
    text: String,
    lines: Vec<(String, &'a Node)>,
}

impl<'a> Listing<'a> {
    fn print(&mut self, node: &'a Node, path: &str, label: &str) {
        // No real path is cut short; the cut keeps an absurd key from being copied for each item.
        let path = &excerpt(path);
        match &node.value {
            Value::Atom(text) => self.line(&format!("{label}{text},"), path, node),
            Value::List(items) => {
                self.line(&format!("{label}["), path, node);
                self.print_items(items, path);
                self.line("],", path, node);
            }
            Value::Tuple(name, items) => {
                self.line(&format!("{label}{name}("), path, node);
                self.print_items(items, path);
                self.line("),", path, node);
            }
            Value::Record(name, fields) => {
                self.line(&format!("{label}{name}("), path, node);
                for (key, field) in fields {
                    self.print(field, &join(path, key), &format!("{key}:"));
                }
                self.line("),", path, node);
            }
        }
    }

    fn print_items(&mut self, items: &'a [Node], path: &str) {
        for (index, item) in items.iter().enumerate() {
            self.print(item, &join(path, index), "");
        }
    }

    /// Adds one line, or several if `text` holds a string that runs over several.
    fn line(&mut self, text: &str, path: &str, node: &'a Node) {
        for line in text.split('\n') {
            self.text.extend([line, "\n"]);
            self.lines.push((path.into(), node));
        }
    }
}
