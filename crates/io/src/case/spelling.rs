//! Advice on names and characters that are nearly right.

/// What other programs call things, in lower case and without separators, and our name for each.
const SYNONYMS: [(&str, &str); 23] = [
    ("2d", "Planar"),
    ("cartesian", "Planar"),
    ("cartesian2d", "Planar"),
    ("3d", "Cartesian3d"),
    ("cylindrical", "Axisymmetric"),
    ("wall", "NoSlip"),
    ("freeslip", "Slip"),
    ("inlet", "Inflow"),
    ("outlet", "Open"),
    ("outflow", "Open"),
    ("circle", "Sphere"),
    ("ellipse", "Ellipsoid"),
    ("cylinder", "Capsule"),
    ("rectangle", "Box"),
    ("cube", "Box"),
    ("obstacles", "solids"),
    ("bodies", "solids"),
    ("angle", "contact_angle"),
    ("hysteresis", "contact_line"),
    ("hysteresis", "contact_lines"),
    ("translate", "offset"),
    ("drag", "Force"),
    ("sigma", "surface_tension"),
];

/// The remedy for an unknown name: the nearest of `known`, or else all of them.
pub(crate) fn suggest(found: &str, known: &[&str]) -> String {
    if let Some(name) = known.iter().find(|name| name.eq_ignore_ascii_case(found)) {
        return format!("letter case matters: write `{name}`");
    }
    let letters = |name: &str| name.replace([' ', '-', '_'], "").to_lowercase();
    let found = letters(&excerpt(found));
    let meant = SYNONYMS.iter().find(|(other, name)| *other == found && known.contains(name));
    let likeness = |name: &str| strsim::jaro_winkler(&found, &letters(name));
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let all = format!("`{}`", known.join("`, `"));
    match meant.map(|(_, name)| name).or(nearest.filter(|name| likeness(name) > 0.8)) {
        Some(name) => {
            format!("did you mean `{name}`? The choices are {all}")
        }
        None => format!("use one of {all}"),
    }
}

/// The problem and remedy for a character that word processors put in place of an ASCII one.
pub(crate) fn typographic(character: char) -> Option<(String, String)> {
    let (name, plain) = match character {
        '\u{2010}'..='\u{2015}' | '−' => ("minus", '-'),
        '“' | '”' | '„' | '‘' | '’' | '‚' | '«' | '»' => ("quote", '"'),
        '×' | '·' | '⋅' => ("multiplication sign", '*'),
        _ => return None,
    };
    Some((
        format!("`{character}` is a typographic {name}"),
        format!("type a plain `{plain}` instead"),
    ))
}

/// `text` as it looks: without the invisible characters, ligatures and full-width forms that come
/// with what is pasted from a PDF or a web page, or typed on an East Asian keyboard.
pub(crate) fn plain(text: &str) -> String {
    /// From the full-width forms to ASCII.
    const FULL_WIDTH_SHIFT: u32 = 0xfee0;
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'
            | '\u{feff}' => {}
            'ﬀ'..='ﬄ' => {
                plain += ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 'ﬀ' as usize]
            }
            '！'..='～' => plain.extend(char::from_u32(u32::from(character) - FULL_WIDTH_SHIFT)),
            _ => plain.push(character),
        }
    }
    plain
}

/// `text`, made short and printable enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 80;
    let mut short: String = text.chars().take(LENGTH).map(printable).collect();
    if text.chars().nth(LENGTH).is_some() {
        short.push_str("...");
    }
    short
}

/// A character that takes one column and cannot disturb a terminal.
pub(crate) fn printable(character: char) -> char {
    match character {
        c if c.is_whitespace() => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}
