//! Reading points from a table, as spreadsheets and tracing programs save it.

use std::path::Path;

use super::decode;
use super::outline::{Fluid, Point};
use crate::case::error::CaseError;
use crate::case::spelling::excerpt;

/// The points of a table: its columns `x` and `y`, or else its only two.
pub(super) fn read_points(path: &Path) -> Result<(Vec<Point>, Fluid), CaseError> {
    let remedy =
        "give a CSV file with a point on each line, as `x,y`, in their order along the outline";
    let refuse = |problem: String| CaseError::new(problem, remedy);
    let text = (decode::read(path).and_then(|bytes| decode::decode(&bytes)))
        .map_err(|error| refuse(error.problem().into()))?;
    let is_row = |line: &str| {
        !line.starts_with('#') && !line.starts_with("sep=") && line.contains(char::is_alphanumeric)
    };
    let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| is_row(line));
    let mut rows = lines.map(|(number, line)| (number, cells(line))).peekable();
    // Of the lines above the numbers, which may be a title and units too, the header names x or is the last.
    let is_text = |(_, cells): &(usize, Vec<String>)| {
        2 * cells.iter().filter(|cell| cell.parse::<f64>().is_ok()).count() < cells.len()
    };
    let above = std::iter::from_fn(|| rows.next_if(is_text)).map(|(_, names)| names);
    let header = above
        .max_by_key(|names| names.iter().any(|name| name.eq_ignore_ascii_case("x")))
        .unwrap_or_default();
    let column = |name: &str| header.iter().position(|known| known.eq_ignore_ascii_case(name));
    let (named, width) = (column("x").zip(column("y")), header.len().max(2));
    let (x, y) = named.or(column("r").zip(column("z"))).unwrap_or((0, 1));
    if width > 2 && (named.is_none() || column("z").is_some()) {
        return Err(refuse(
            "of more than two columns, two must be named x and y, and none z".into(),
        ));
    }
    let mut points = Vec::new();
    for (number, cells) in rows {
        if cells.len() != width {
            return Err(refuse(format!("line {number} has {} values, not {width}", cells.len())));
        }
        // As in a run's interface.csv.
        if column("drop").is_some_and(|drop| cells[drop] != "0") {
            return Err(refuse(format!("line {number} begins a second drop")));
        }
        let value = |cell: &String| {
            let value = cell.parse::<f64>().ok().filter(|value| value.is_finite());
            value.ok_or_else(|| {
                refuse(format!("`{}` on line {number} is not a number", excerpt(cell)))
            })
        };
        points.push([value(&cells[x])?, value(&cells[y])?]);
    }
    Ok((
        points,
        if header == ["drop", "x", "y", "gamma", "sigma"] {
            Fluid::OnTheLeft
        } else {
            Fluid::Within
        },
    ))
}

/// Where a semicolon or a tab separates the values, a comma is a decimal one.
fn cells(line: &str) -> Vec<String> {
    let cell = |text: &str| text.trim().trim_matches('"').replace(',', ".").replace('−', "-");
    let separator =
        [";", "\t", "\",\"", ","].into_iter().find(|separator| line.contains(separator));
    match separator {
        Some(separator) => line.trim_end_matches(separator).split(separator).map(cell).collect(),
        None => line.split_whitespace().map(cell).collect(),
    }
}
