//! Finding the bracket that is missing, or one too many.
//!
//! The parser notices either only lines later, often at the end of the file. The indentation and the
//! names of the sections tell where the writer meant a bracket to close.

use super::scanner::{Located, Token};
use crate::case::error::CaseError;

/// Fields that only the outermost record has, and that a case cannot do without or seldom does.
const SECTIONS: [&str; 7] =
    ["domain", "boundaries", "fluids", "surfactant", "time", "output", "numerics"];

/// The likely fault, if `text` has more brackets of one direction than of the other.
pub(super) fn imbalance(text: &str, tokens: &[Located]) -> Option<CaseError> {
    let count = |marks: &str| tokens.iter().filter(|located| is_one_of(located, marks)).count();
    let (opened, closed) = (count("([{"), count(")]}"));
    let layout = Layout { text, tokens };
    let mut open: Vec<usize> = Vec::new();
    // A file may leave out the `Case( )` around its fields.
    let outermost = usize::from(tokens.get(1).is_some_and(|second| !is_one_of(second, ":")));
    for (index, located) in tokens.iter().enumerate().filter(|_| opened != closed) {
        let innermost = open.last().copied();
        let is_closer = is_one_of(located, ")]}");
        let fits = |opener: usize| located.token == Token::Mark(closer_of(&tokens[opener]));
        if opened > closed
            && let Some(opener) = innermost
            && (located.token == Token::End
                || (is_closer && !fits(opener))
                || (open.len() > outermost && layout.has_left(opener, index)))
        {
            let remedy = format!("add the missing `{}`", closer_of(&tokens[opener]));
            let problem = "a bracket that opens on this line is never closed";
            return Some(CaseError::new(problem, remedy).at(&tokens[opener].place));
        }
        if is_closer
            && closed > opened
            && innermost.is_none_or(|opener| !fits(opener) || layout.closes_early(opener, index))
        {
            let problem = "this line closes one bracket too many";
            return Some(CaseError::new(problem, "remove it, or open it").at(&located.place));
        }
        if is_closer {
            open.pop();
        } else if is_one_of(located, "([{") {
            open.push(index);
        }
    }
    None
}

fn is_one_of(located: &Located, marks: &str) -> bool {
    matches!(located.token, Token::Mark(mark) if marks.contains(mark))
}

fn closer_of(opener: &Located) -> char {
    match opener.token {
        Token::Mark('[') => ']',
        Token::Mark('{') => '}',
        _ => ')',
    }
}

struct Layout<'a> {
    text: &'a str,
    tokens: &'a [Located<'a>],
}

impl Layout<'_> {
    /// Whether the token at `index` is laid out as if the bracket at `opener` were closed.
    fn has_left(&self, opener: usize, index: usize) -> bool {
        let located = &self.tokens[index];
        let is_section = matches!(located.token, Token::Word(word) if SECTIONS.contains(&word))
            && is_one_of(&self.tokens[index + 1], ":")
            && self.tokens.get(index + 3).is_some_and(|after| !is_one_of(after, ",)}"));
        // The bracket's own closer may stand under the start of its line.
        let least = || self.indent(opener) + usize::from(!is_one_of(located, ")]}"));
        is_section
            || (self.begins_line(index) && self.indent(opener) > 0 && self.indent(index) < least())
    }

    /// Whether a bracket that ends its line is closed from inside the lines that it holds, and more follow.
    fn closes_early(&self, opener: usize, index: usize) -> bool {
        let next_line = (index + 1..self.tokens.len() - 1).find(|&later| self.begins_line(later));
        self.begins_line(opener + 1)
            && next_line.is_some_and(|next| {
                self.indent(next) > self.indent(opener)
                    || (self.indent(next) == self.indent(opener)
                        && is_one_of(&self.tokens[next], ")]}"))
            })
    }

    fn begins_line(&self, index: usize) -> bool {
        index == 0 || self.tokens[index - 1].place != self.tokens[index].place
    }

    /// That of the line on which the token at `index` stands.
    fn indent(&self, index: usize) -> usize {
        let before = &self.text[..self.tokens[index].span.start];
        let line = before.rsplit('\n').next().unwrap_or_default();
        line.chars().take_while(|letter| letter.is_whitespace()).count()
    }
}
