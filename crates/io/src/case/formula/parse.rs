//! The grammar of formulas, by recursive descent.
//!
//! ```text
//! either     = both { "or" both }
//! both       = comparison { "and" comparison }
//! comparison = sum [ ("<" | "<=" | ">" | ">=" | "==" | "!=") sum ]
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed }
//! signed     = ("+" | "-") signed | atom [ "^" signed ]
//! atom       = number | name | name "(" either { "," either } ")" | "(" either ")"
//! ```

use std::ops::Range;

use super::error::FormulaError;
use super::names::{Scope, function, function_advice};
use super::program::{Operator, Program, Step};
use super::slips::{diagnose, is_name_letter};
use crate::case::spelling::excerpt;

const MAX_LENGTH: usize = 16_384;
const MAX_NESTING: usize = 64;

const COMPARISONS: [(&str, Operator); 6] = [
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("==", Operator::Equal),
    ("!=", Operator::Unequal),
    ("<", Operator::Less),
    (">", Operator::Greater),
];

type Parsed = Result<(), FormulaError>;

pub(super) struct Compiled {
    pub program: Program,
    /// Where the text names a parameter, and that parameter's value.
    pub parameters: Vec<(Range<usize>, f64)>,
}

pub(super) fn compile(text: &str, scope: Scope) -> Result<Compiled, FormulaError> {
    let compiled = Compiled { program: Program::default(), parameters: Vec::new() };
    let mut parser = Parser { text, scope, offset: 0, nesting: 0, compiled };
    if text.len() > MAX_LENGTH {
        return parser
            .fail(&format!("longer than the limit of {MAX_LENGTH} bytes"), "shorten the formula");
    }
    parser.either()?;
    if parser.peek().is_some() {
        return parser.unexpected("an operator");
    }
    if !parser.compiled.program.fits_stack() {
        return parser.too_deep();
    }
    Ok(parser.compiled)
}

struct Parser<'a> {
    text: &'a str,
    scope: Scope<'a>,
    offset: usize,
    nesting: usize,
    compiled: Compiled,
}

impl<'a> Parser<'a> {
    fn either(&mut self) -> Parsed {
        self.chain(&[("or", Operator::Or)], Self::both)
    }

    fn both(&mut self) -> Parsed {
        self.chain(&[("and", Operator::And)], Self::comparison)
    }

    fn comparison(&mut self) -> Parsed {
        self.sum()?;
        let Some(operator) = self.operator(&COMPARISONS) else { return Ok(()) };
        self.sum()?;
        self.push(Step::Binary(operator));
        // `0 < x < 1` would compare the truth of its first half with 1.
        if matches!(self.peek(), Some('<' | '>')) {
            return self.fail("comparisons cannot be chained", "write `a < b and b < c`");
        }
        Ok(())
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain(&[("*", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    /// Operands joined from left to right.
    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        operand(self)?;
        while let Some(operator) = self.operator(operators) {
            operand(self)?;
            self.push(Step::Binary(operator));
        }
        Ok(())
    }

    fn operator(&mut self, operators: &[(&str, Operator)]) -> Option<Operator> {
        operators.iter().find(|(symbol, _)| self.eat(symbol)).map(|&(_, operator)| operator)
    }

    fn signed(&mut self) -> Parsed {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return self.too_deep();
        }
        if self.eat("-") {
            self.signed()?;
            self.push(Step::Unary(|value| -value));
        } else if self.eat("+") {
            self.signed()?;
        } else {
            self.atom()?;
            if self.eat("^") {
                self.signed()?;
                self.push(Step::Binary(Operator::Power));
            }
        }
        self.nesting -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Parsed {
        if self.eat("(") {
            self.either()?;
            return self.expect(")");
        }
        match self.peek() {
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if is_name_letter(letter) => self.name(),
            _ => self.unexpected("a number, a name or `(`"),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.offset;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        if let Some(exponent) = self.rest().strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                self.offset = self.text.len() - digits.len();
                self.take_while(|c| c.is_ascii_digit());
            }
        }
        match self.text[start..self.offset].parse::<f64>() {
            Ok(value) if value.is_finite() => self.push(Step::Number(value)),
            _ => {
                return self.fail_at(
                    start,
                    "not a finite number",
                    "write a number such as 0.5 or 5e-1",
                );
            }
        }
        Ok(())
    }

    fn name(&mut self) -> Parsed {
        let start = self.offset;
        let name = self.take_while(is_name_letter);
        let (span, forms, scope) = (start..self.offset, function(name), self.scope);
        let is_called = self.peek() == Some('(');
        let step = match (scope.variable(name), scope.parameter(name)) {
            _ if is_called && !forms.is_empty() => self.call(name, &forms, start)?,
            (Some(_), Some(_)) => {
                let problem = format!("`{name}` is both a column and a parameter");
                return self.fail_at(start, &problem, "rename the parameter");
            }
            (Some(variable), None) => Step::Variable(variable),
            (None, Some(value)) => {
                self.compiled.parameters.push((span, value));
                Step::Number(value)
            }
            _ if name == "pi" => Step::Number(std::f64::consts::PI),
            _ if !forms.is_empty() => {
                return self.fail(&format!("`{name}` needs parentheses"), &usage(name, forms[0]).1);
            }
            _ => {
                let remedy = if is_called { function_advice(name) } else { scope.advice(name) };
                return self.fail_at(start, &format!("unknown name `{}`", excerpt(name)), &remedy);
            }
        };
        self.push(step);
        Ok(())
    }

    /// Reads the arguments of the function whose name is at `start`, and gives the form that takes them.
    fn call(&mut self, name: &str, forms: &[Step], start: usize) -> Result<Step, FormulaError> {
        if matches!(forms[0], Step::WhiteNoise) && !self.scope.has_position() {
            let problem = "`noise` depends on the position, which this field cannot";
            return self.fail_at(start, problem, "use it only in formulas of x, y and z");
        }
        let (count, usage) = usage(name, forms[0]);
        let miscount = format!("`{name}` takes {count}");
        self.expect("(")?;
        for given in 1.. {
            self.either()?;
            let form = forms.iter().find(|form| form.operands() == given);
            match (self.peek(), form) {
                (Some(','), _) if forms.iter().any(|form| form.operands() > given) => {
                    self.offset += 1
                }
                (Some(','), _) => {
                    return self
                        .fail(&miscount, &format!("{usage}; a decimal comma must be a point"));
                }
                (_, Some(&form)) => return self.expect(")").map(|()| form),
                (Some(')'), None) => break,
                (_, None) => return self.unexpected("`,`"),
            }
        }
        self.fail(&miscount, &usage)
    }

    fn push(&mut self, step: Step) {
        self.compiled.program.push(step);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.rest().chars().next()
    }

    /// A symbol that is a word must be a whole one.
    fn eat(&mut self, symbol: &str) -> bool {
        self.peek();
        let goes_on =
            |after: &str| symbol.ends_with(is_name_letter) && after.starts_with(is_name_letter);
        let found = self.rest().strip_prefix(symbol).is_some_and(|after| !goes_on(after));
        if found {
            self.offset += symbol.len();
        }
        found
    }

    fn expect(&mut self, symbol: &str) -> Parsed {
        if self.eat(symbol) { Ok(()) } else { self.unexpected(&format!("`{symbol}`")) }
    }

    fn unexpected<T>(&mut self, expected: &str) -> Result<T, FormulaError> {
        self.peek();
        let (problem, remedy) = diagnose(&self.text[..self.offset], self.rest(), expected);
        self.fail(&problem, &remedy)
    }

    fn too_deep<T>(&self) -> Result<T, FormulaError> {
        self.fail(&format!("nested deeper than the limit of {MAX_NESTING}"), "simplify the formula")
    }

    fn fail<T>(&self, problem: &str, remedy: &str) -> Result<T, FormulaError> {
        self.fail_at(self.offset, problem, remedy)
    }

    fn fail_at<T>(&self, offset: usize, problem: &str, remedy: &str) -> Result<T, FormulaError> {
        Err(FormulaError::new(self.text, offset, problem, remedy))
    }
}

/// How many arguments a function takes, and how it is written.
fn usage(name: &str, form: Step) -> (&'static str, String) {
    let (count, arguments) = match form {
        Step::If => ("three arguments", "condition, a, b"),
        Step::WhiteNoise => ("a seed, and perhaps a length", "seed"),
        Step::Binary(_) => ("two arguments", "a, b"),
        _ => ("one argument", "a"),
    };
    (count, format!("write `{name}({arguments})`"))
}
