//! The table as text, for the terminal and for the docs.

use super::row::{Row, Verdict};
use super::sheet::Sheet;

/// How many rows have each verdict.
pub fn tally(sheets: &[Sheet]) -> String {
    let rows = || sheets.iter().flat_map(|sheet| &sheet.rows);
    let count = |verdict: &Verdict| {
        let count = rows().filter(|row| row.verdict() == *verdict).count();
        (count > 0).then(|| format!("{count} {}", verdict.words()))
    };
    Verdict::ALL.iter().filter_map(count).collect::<Vec<_>>().join(", ")
}

pub fn terminal(sheets: &[Sheet]) -> String {
    let mut text = String::new();
    for sheet in sheets {
        let mut lines = vec![Row::HEADINGS.map(String::from)];
        lines.extend(sheet.rows.iter().map(Row::cells));
        text += &format!("\n{} ({})\n", sheet.study.title, sheet.study.name);
        text += &crate::columns::align(&lines);
    }
    format!("{text}\n{}", tally(sheets))
}

pub fn markdown(sheets: &[Sheet]) -> String {
    let line = |cells: [String; 6]| {
        format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    let mut text = String::new();
    for sheet in sheets {
        text += &format!("### {} (`{}`)\n\n", sheet.study.title, sheet.study.name);
        text += &line(Row::HEADINGS.map(String::from));
        text += "|---|---|---|---|---|---|\n";
        text.extend(sheet.rows.iter().map(Row::cells).map(line));
        text += "\n";
    }
    format!("{text}{}.\n", tally(sheets))
}
