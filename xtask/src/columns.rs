//! Tables for the terminal.

/// The rows as indented lines, with each column as wide as its widest cell.
pub fn align<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |i: usize| rows.iter().map(|cells| cells[i].chars().count()).max().unwrap_or(0);
    let line = |cells: &[String; N]| {
        let pad = |(i, cell)| format!("  {cell:<0$}", width(i));
        format!("{}\n", cells.iter().enumerate().map(pad).collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}
