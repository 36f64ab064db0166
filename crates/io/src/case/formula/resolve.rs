//! Formulas that name the case's parameters.

use super::error::FormulaError;
use super::names::Scope;
use super::parse::compile;
use super::program::Program;
use crate::case::spelling::plain;

/// A formula in which each parameter has its value.
pub(crate) struct Resolved {
    /// The formula with numbers in place of the parameters. They keep every bit.
    pub text: String,
    /// The parameters that it names.
    pub parameters: Vec<String>,
    program: Program,
}

impl Resolved {
    pub fn new(written: &str, scope: Scope) -> Result<Self, FormulaError> {
        let cleaned = plain(written);
        let compiled = compile(&cleaned, scope)?;
        let (mut text, mut copied) = (String::new(), 0);
        for (span, value) in &compiled.parameters {
            // Without the parentheses, -2 for `a` would make `a^2` negative.
            text += &format!("{}({value:?})", &cleaned[copied..span.start]);
            copied = span.end;
        }
        text += &cleaned[copied..];
        let parameters = compiled.parameters.into_iter().map(|(span, _)| cleaned[span].into());
        Ok(Self { text, parameters: parameters.collect(), program: compiled.program })
    }

    /// The value for the scope's `variables`.
    pub fn eval(&self, variables: &[f64]) -> f64 {
        self.program.run(variables)
    }

    pub fn is_constant(&self) -> bool {
        self.program.as_constant().is_some()
    }
}
