//! The tokens of RON, and the place of each.

use std::ops::Range;

use crate::case::error::{CaseError, Place};
use crate::case::spelling::{plain, printable, typographic};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    /// One of `( ) [ ] { } , : ; =`.
    Mark(char),
    /// A string with its quotes.
    Quoted(&'a str),
    /// Anything else up to the next space or mark.
    Word(&'a str),
    End,
}

const MARKS: &str = "()[]{},:;=";

pub(super) struct Located<'a> {
    pub token: Token<'a>,
    pub place: Place,
    /// Whether the token follows the one before it with nothing between.
    pub is_attached: bool,
    /// Its bytes in the text.
    pub span: Range<usize>,
}

/// `text` with all but its strings and comments made [`plain`].
pub(super) fn tidy(text: &str) -> String {
    let (mut tidy, mut rest) = (String::with_capacity(text.len()), text);
    // What cannot be scanned is left for `scan` to report.
    while let Some(Ok((length, token))) = rest.chars().next().map(|first| next_token(rest, first)) {
        match token {
            Some(Token::Word(word)) if !word.is_ascii() => tidy += &plain(word),
            _ => tidy += &rest[..length],
        }
        rest = &rest[length..];
    }
    tidy + rest
}

/// Splits `text` into tokens, the last of which is `End`. `place` is where the text begins.
pub(super) fn scan(text: &str, mut place: Place) -> Result<Vec<Located<'_>>, CaseError> {
    let mut lines = text.lines();
    let mut next_line = |place: &mut Place| {
        if let Place::Line(number, shown) = place
            && let Some(line) = lines.next()
        {
            *number += 1;
            *shown = line.trim().chars().take(160).map(printable).collect::<String>().into();
        }
    };
    next_line(&mut place);

    let (mut tokens, mut rest, mut is_attached) = (Vec::new(), text, false);
    while let Some(first) = rest.chars().next() {
        let (length, token) = next_token(rest, first).map_err(|error| error.at(&place))?;
        if let Some(token) = token {
            let start = text.len() - rest.len();
            let span = start..start + length;
            tokens.push(Located { token, place: place.clone(), is_attached, span });
        }
        is_attached = token.is_some();
        rest[..length].matches('\n').for_each(|_| next_line(&mut place));
        rest = &rest[length..];
    }
    tokens.push(Located { token: Token::End, place, is_attached, span: text.len()..text.len() });
    Ok(tokens)
}

/// The length of what `text` begins with, and its token unless it is space or a comment.
fn next_token(text: &str, first: char) -> Result<(usize, Option<Token<'_>>), CaseError> {
    let length_to = |end: char| text.find(end).map_or(text.len(), |index| index + 1);
    if first.is_whitespace() || first == '\u{feff}' {
        Ok((first.len_utf8(), None))
    } else if text.starts_with("//") {
        Ok((length_to('\n'), None))
    } else if text.starts_with("/*") {
        Ok((block_comment_length(text)?, None))
    } else if text.starts_with("#![") {
        Ok((length_to(']'), None))
    } else if first.is_control() {
        let problem = format!(
            "the control character U+{:04X}, as in a terminal's colour code",
            u32::from(first)
        );
        Err(CaseError::new(problem, "remove it"))
    } else if "#%!".contains(first) {
        let problem = format!("`{first}` does not begin a comment");
        Err(CaseError::new(problem, "begin a comment with `//`"))
    } else if first == '\'' {
        Err(CaseError::new("text in single quotes", "use double quotes: \"...\""))
    } else if MARKS.contains(first) {
        Ok((1, Some(Token::Mark(first))))
    } else if let Some(length) = string_length(text)? {
        // A string that lacks its quote runs on to the next string's, and that one's text follows.
        let follows = text[length..].trim_start().chars().next();
        if text[..length].contains('\n') && follows.is_some_and(|next| !",)]}/".contains(next)) {
            return Err(unclosed());
        }
        Ok((length, Some(Token::Quoted(&text[..length]))))
    } else {
        let ends_word = |&(index, c): &(usize, char)| {
            let is_comment = text[index..].starts_with("//") || text[index..].starts_with("/*");
            c.is_whitespace() || c == '"' || MARKS.contains(c) || is_comment
        };
        let length = text.char_indices().find(ends_word).map_or(text.len(), |(index, _)| index);
        match text[..length].chars().find_map(typographic) {
            Some((problem, remedy)) => Err(CaseError::new(problem, remedy)),
            None => Ok((length, Some(Token::Word(&text[..length])))),
        }
    }
}

/// Block comments nest.
fn block_comment_length(text: &str) -> Result<usize, CaseError> {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        match text.as_bytes()[length..] {
            [b'/', b'*', ..] => (depth, length) = (depth + 1, length + 2),
            [b'*', b'/', ..] => (depth, length) = (depth - 1, length + 2),
            [_, ..] => length += 1,
            [] => {
                return Err(CaseError::new("this comment never ends", "close it with `*/`"));
            }
        }
    }
    Ok(length)
}

fn unclosed() -> CaseError {
    CaseError::new(
        "a string on this line is not closed",
        "put a plain `\"` at each end of it, not a typographic quote",
    )
}

/// The length of the `"plain"` or `r#"raw"#` string that `text` begins with, if any.
fn string_length(text: &str) -> Result<Option<usize>, CaseError> {
    if text.starts_with('"') {
        let mut bytes = text.bytes().enumerate().skip(1);
        while let Some((index, byte)) = bytes.next() {
            match byte {
                b'"' => return Ok(Some(index + 1)),
                b'\\' => _ = bytes.next(),
                _ => {}
            }
        }
        return Err(unclosed());
    }
    let Some(raw) = text.strip_prefix('r') else {
        return Ok(None);
    };
    let hashes = raw.bytes().take_while(|&byte| byte == b'#').count();
    let Some(body) = raw[hashes..].strip_prefix('"') else {
        return Ok(None);
    };
    let length = body.find(&format!("\"{}", &raw[..hashes])).ok_or_else(unclosed)?;
    Ok(Some(length + 2 * hashes + 3))
}
