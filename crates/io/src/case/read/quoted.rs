//! The text that a quoted string stands for.

/// Commands of TeX that begin like the escapes `\n`, `\r` and `\t`.
const TEX_COMMANDS: [&str; 14] = [
    "nabla",
    "neq",
    "nu",
    "rangle",
    "rho",
    "right",
    "rightarrow",
    "rm",
    "tan",
    "tau",
    "text",
    "theta",
    "tilde",
    "times",
];

/// What a string holds, which decides what a backslash in it means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// RON's escapes hold, unless the string is plainly TeX, as `"$\tau$"` is.
    Prose,
    /// The `\t` and `\r` of `"C:\tests\run"` are no escapes.
    Path,
}

pub(super) fn is_quoted(atom: &str) -> bool {
    atom.strip_prefix('r').map_or(atom, |raw| raw.trim_start_matches('#')).starts_with('"')
}

/// The text of an atom; one without quotes stands for itself.
pub(super) fn unquote(atom: &str, content: Content) -> String {
    if !is_quoted(atom) {
        return atom.into();
    }
    let escaped = ron::from_str::<String>(atom).ok();
    let Some(body) = atom.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return escaped.unwrap_or_default();
    };
    // `\\` and `\"` are escapes in either reading.
    let pieces: Vec<String> = body.split("\\\\").map(|piece| piece.replace("\\\"", "\"")).collect();
    let mut after_backslashes = pieces.iter().flat_map(|piece| piece.split('\\').skip(1));
    let is_literal = after_backslashes.any(|after| {
        let word = after.split(|letter: char| !letter.is_ascii_alphabetic()).next();
        match content {
            Content::Prose => word.is_some_and(|word| TEX_COMMANDS.contains(&word)),
            Content::Path => after.starts_with(['n', 'r', 't', '0', 'x']),
        }
    });
    escaped.filter(|_| !is_literal).unwrap_or_else(|| pieces.join("\\"))
}

/// `text` as a RON string.
pub(super) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
