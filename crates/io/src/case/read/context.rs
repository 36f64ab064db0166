//! The parameters of the case being read, and the numbers and formulas that are computed from them.

use std::cell::RefCell;

use super::quoted::{Content, is_quoted, quote, unquote};
use super::tree::{Node, Value, is_name, literal};
use crate::case::error::CaseError;
use crate::case::formula::{Resolved, Scope, Variables, is_reserved};
use crate::case::source::{Expression, Places};
use crate::case::spelling::excerpt;

/// What is learnt while the tree is given its types.
#[derive(Default)]
pub(super) struct Context {
    pub parameters: Vec<(String, f64)>,
    pub places: RefCell<Places>,
    pub expressions: RefCell<Vec<Expression>>,
    /// Each field whose formula names a parameter, with that name.
    pub uses: RefCell<Vec<(String, String)>>,
}

impl Context {
    /// Computes the parameters of `tree`, each from those before it.
    pub fn new(tree: &Node) -> Result<Self, CaseError> {
        let mut context = Self::default();
        let Some(Value::Record(_, given)) = tree.field("parameters").map(|node| &node.value) else {
            return Ok(context);
        };
        for (name, node) in given {
            let path = format!("parameters.{name}");
            let value = context.define(name, &path, node);
            let value = value.map_err(|error| error.in_field(&path).at(&node.place))?;
            context.parameters.push((name.clone(), value));
        }
        // The parameters are read once more, with the rest of the case.
        context.expressions.take();
        Ok(context)
    }

    fn define(&self, name: &str, path: &str, node: &Node) -> Result<f64, CaseError> {
        let refuse = |problem: &str, remedy: &str| Err(CaseError::new(problem, remedy));
        match node.atom() {
            _ if !is_name(name) => refuse(
                "a formula could not use this name",
                "give letters, digits and `_`, and begin with a letter",
            ),
            _ if is_reserved(name) => {
                refuse("formulas already have this name", "give the parameter another name")
            }
            _ if self.parameters.iter().any(|(known, _)| known == name) => {
                refuse("this parameter is given twice", "remove one of the two")
            }
            Some(atom) => match self.number(path, atom)? {
                value if value.is_finite() => Ok(value),
                value => refuse(&format!("must be finite, but is {value}"), "give a finite number"),
            },
            None => {
                refuse("a parameter is one number", "give a number, or a formula in double quotes")
            }
        }
    }

    /// The value of the number at `path`, which may be a formula of constants and parameters.
    pub fn number(&self, path: &str, atom: &str) -> Result<f64, CaseError> {
        if let Some(value) = literal(atom) {
            return Ok(value);
        }
        let (written, resolved) = self.resolve(path, atom, Variables::None)?;
        let value = resolved.eval(&[]);
        self.remember(path, &written, format!("{value:?}"));
        Ok(value)
    }

    /// The formula in space and time at `path`, with numbers in place of its parameters.
    pub fn formula(&self, path: &str, atom: &str) -> Result<String, CaseError> {
        let (written, resolved) = self.resolve(path, atom, Variables::Coordinates)?;
        if !resolved.parameters.is_empty() {
            self.remember(path, &written, resolved.text.clone());
        }
        Ok(resolved.text)
    }

    fn resolve(
        &self,
        path: &str,
        atom: &str,
        variables: Variables,
    ) -> Result<(String, Resolved), CaseError> {
        if !is_quoted(atom) && may_lack_comma(atom) {
            return Err(CaseError::new(
                format!("`{}` may be two numbers or one", excerpt(atom)),
                "separate values with commas, or put the formula in double quotes",
            ));
        }
        let written = unquote(atom, Content::Prose);
        let resolved = Resolved::new(&written, Scope { variables, parameters: &self.parameters })
            .map_err(|error| CaseError::new(error.problem, error.remedy))?;
        self.uses
            .borrow_mut()
            .extend(resolved.parameters.iter().map(|name| (path.into(), name.clone())));
        Ok((written, resolved))
    }

    fn remember(&self, path: &str, written: &str, resolved: String) {
        let expression = Expression { path: path.into(), written: quote(written), resolved };
        self.expressions.borrow_mut().push(expression);
    }
}

/// Whether `phrase` holds a sign that is set like that of a new number, as in `[0 -1]`.
fn may_lack_comma(phrase: &str) -> bool {
    let words: Vec<&str> = phrase.split_whitespace().collect();
    words.windows(2).any(|pair| {
        pair[0].ends_with(|c: char| c.is_alphanumeric() || c == '.')
            && pair[1].len() > 1
            && pair[1].starts_with(['-', '+'])
    })
}
