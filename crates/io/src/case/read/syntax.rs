//! From tokens to a tree, naming the slips that people make.

use super::brackets::imbalance;
use super::quoted::{Content, unquote};
use super::scanner::{Located, Token, scan, tidy};
use super::tree::{MAX_NESTING, Node, Value, is_name, literal};
use crate::case::error::{CaseError, Place};
use crate::case::spelling::excerpt;

pub(super) fn parse_file(text: &str) -> Result<Node, CaseError> {
    if text.trim().is_empty() {
        return Err(CaseError::new("the file is empty", "start from one of the example cases"));
    }
    parse(text, Place::Line(0, "".into()))
}

/// The single value in `text`, which begins at `place`.
pub(super) fn parse(text: &str, place: Place) -> Result<Node, CaseError> {
    let text = &tidy(text);
    let mut parser = Parser { text, tokens: scan(text, place)?, index: 0 };
    parser.whole().map_err(|error| {
        let is_at_limit = error.problem().contains("limit");
        imbalance(text, &parser.tokens).filter(|_| !is_at_limit).unwrap_or(error)
    })
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Located<'a>>,
    index: usize,
}

impl<'a> Parser<'a> {
    fn whole(&mut self) -> Result<Node, CaseError> {
        // Fields with no brackets around them.
        if matches!(self.peek(1), Token::Mark(':' | '=')) {
            let place = self.located(0).place.clone();
            let fields = self.items(Token::End, |parser| parser.field(0))?;
            return Ok(Node { place, value: Value::Record(String::new(), fields), span: 0..0 });
        }
        let node = self.value(0)?;
        self.refuse_decimal_comma()?;
        match self.peek(0) {
            Token::End => Ok(node),
            _ => Err(self.unexpected(
                "nothing more",
                "remove it, or check the brackets and quotes before it",
            )),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Node, CaseError> {
        if depth > MAX_NESTING {
            let problem = format!("brackets are nested deeper than the limit of {MAX_NESTING}");
            return Err(self.error(problem, "remove the extra brackets"));
        }
        let (place, start) = (self.located(0).place.clone(), self.located(0).span.start);
        let value = match (self.peek(0), self.peek(1)) {
            _ if let Some(length) = self.unquoted_phrase() => {
                self.index += length;
                Value::Atom(self.text[start..self.tokens[self.index - 1].span.end].into())
            }
            (Token::Mark('['), _) => {
                self.index += 1;
                Value::List(self.items(Token::Mark(']'), |parser| parser.value(depth + 1))?)
            }
            (Token::Mark('{'), _) => {
                self.index += 1;
                let fields = self.items(Token::Mark('}'), |parser| parser.field(depth))?;
                Value::Record(String::new(), fields)
            }
            (Token::Mark('('), _) => self.parenthesized("", depth)?,
            (Token::Word(name), Token::Mark('(')) => {
                self.index += 1;
                self.parenthesized(name, depth)?
            }
            (Token::Word(text) | Token::Quoted(text), _) => {
                self.index += 1;
                Value::Atom(text.into())
            }
            _ => {
                return Err(self.unexpected(
                    "a value",
                    "give a number, \"text\", a name, a [list] or (field: value)",
                ));
            }
        };
        Ok(Node { place, value, span: start..self.tokens[self.index - 1].span.end })
    }

    /// The number of tokens in a value such as `2 * sqrt(g)` or `No Slip`, if one begins here: words and
    /// parentheses on one line, up to a separator. The field's type decides later what they mean.
    fn unquoted_phrase(&self) -> Option<usize> {
        let (mut depth, mut length) = (0, 0);
        // Whether all so far is `(...)` or `Name(...)`, which are RON's own forms.
        let mut is_ron = true;
        loop {
            match self.peek(length) {
                Token::Mark(',' | ')' | ']' | '}') | Token::End if depth == 0 => break,
                _ if self.located(length).place != self.located(0).place => return None,
                Token::Mark('(') => depth += 1,
                Token::Mark(')') => depth -= 1,
                Token::Word(word) if depth == 0 => {
                    is_ron &= length == 0 && is_name(word) && word.starts_with(char::is_uppercase);
                }
                Token::Word(_) | Token::Mark(',') => {}
                _ => return None,
            }
            length += 1;
        }
        (length > 1 && !is_ron).then_some(length)
    }

    fn parenthesized(&mut self, name: &str, depth: usize) -> Result<Value, CaseError> {
        self.index += 1;
        let close = Token::Mark(')');
        if self.peek(0) == close || matches!(self.peek(1), Token::Mark(':' | '=')) {
            return Ok(Value::Record(
                name.into(),
                self.items(close, |parser| parser.field(depth))?,
            ));
        }
        let mut items = self.items(close, |parser| parser.value(depth + 1))?;
        Ok(match (name, items.len()) {
            ("Some", 1) => items.remove(0).value,
            _ => Value::Tuple(name.into(), items),
        })
    }

    fn field(&mut self, depth: usize) -> Result<(String, Node), CaseError> {
        let (Token::Word(key) | Token::Quoted(key)) = self.peek(0) else {
            return Err(self.unexpected("the name of a field", "write `name: value`"));
        };
        let key = unquote(key, Content::Prose);
        let place = self.located(0).place.clone();
        self.index += 1;
        if self.peek(0) != Token::Mark(':') {
            return Err(self.unexpected("`:`", &format!("write `{}: value`", excerpt(&key))));
        }
        self.index += 1;
        let node = self.value(depth + 1)?;
        self.refuse_decimal_comma()?;
        Ok((key, Node { place, ..node }))
    }

    /// Items separated by commas, up to and including `close`.
    fn items<T>(
        &mut self,
        close: Token,
        item: impl Fn(&mut Self) -> Result<T, CaseError>,
    ) -> Result<Vec<T>, CaseError> {
        let mut items = Vec::new();
        while self.peek(0) != close {
            items.push(item(self)?);
            match self.peek(0) {
                Token::Mark(',') => self.index += 1,
                next if next == close => {}
                _ => return Err(self.missing_separator(close)),
            }
        }
        self.index += 1;
        Ok(items)
    }

    fn missing_separator(&self, close: Token) -> CaseError {
        let expected = match close {
            Token::Mark(close) => format!("`,` or `{close}`"),
            _ => "`,`".into(),
        };
        let remedy =
            "separate values with commas and close every bracket; put a formula in double quotes";
        self.unexpected(&expected, remedy).at(&self.tokens[self.index - 1].place)
    }

    /// Fails at the comma of `0,5`. Not for lists, where that is two numbers.
    fn refuse_decimal_comma(&self) -> Result<(), CaseError> {
        match (self.tokens[self.index - 1].token, self.peek(0), self.peek(1)) {
            (Token::Word(whole), Token::Mark(','), Token::Word(fraction))
                if literal(whole).is_some()
                    && !whole.contains('.')
                    && fraction.starts_with(|c: char| c.is_ascii_digit())
                    && self.located(1).is_attached =>
            {
                let (whole, fraction) = (excerpt(whole), excerpt(fraction));
                Err(self.error(
                    format!("`{whole},{fraction}` has a decimal comma"),
                    format!("write `{whole}.{fraction}`; numbers have no thousands separator, and a list needs [ ]"),
                ))
            }
            _ => Ok(()),
        }
    }

    fn located(&self, ahead: usize) -> &Located<'a> {
        &self.tokens[(self.index + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> Token<'a> {
        self.located(ahead).token
    }

    fn unexpected(&self, expected: &str, remedy: &str) -> CaseError {
        let found = match self.peek(0) {
            Token::Mark(mark) => format!("`{mark}`"),
            Token::Word(text) | Token::Quoted(text) => format!("`{}`", excerpt(text)),
            Token::End => "nothing".into(),
        };
        self.error(format!("expected {expected}, found {found}"), remedy)
    }

    fn error(&self, problem: impl Into<String>, remedy: impl Into<String>) -> CaseError {
        CaseError::new(problem, remedy).at(&self.located(0).place)
    }
}
