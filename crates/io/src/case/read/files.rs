//! The other files that a case names.
//!
//! A case is made to stand alone when it is read: points come into it, and a directory gets its whole
//! path. So a run's `case.ron` means the same wherever it is, and whatever becomes of the files.

use std::path::{Path, PathBuf};

use super::decode;
use crate::case::definition::Case;
use crate::case::error::{CaseError, Place};
use crate::case::initial::Shape;
use crate::case::spelling::excerpt;

pub(super) fn take_in(case: &mut Case) -> Result<(), CaseError> {
    for index in 0..case.initial.shapes.len() {
        if let Shape::Points { file } = &case.initial.shapes[index] {
            let field = format!("initial.shapes.{index}.file");
            let path = find(case, &field, file)?;
            let points = read_points(&path).map_err(|error| {
                case.error(
                    &field,
                    format!("{}: {}", path.display(), error.problem()),
                    error.remedy(),
                )
            })?;
            case.initial.shapes[index] = Shape::Polygon { points };
        }
    }
    if let Some(directory) = &case.initial.from {
        case.initial.from = Some(find(case, "initial.from", directory)?);
    }
    Ok(())
}

/// A path in a file is looked for beside that file, and then in the working directory; one on the
/// command line in the other order.
fn find(case: &Case, field: &str, given: &Path) -> Result<PathBuf, CaseError> {
    let beside =
        case.source.path.as_deref().and_then(Path::parent).map(|folder| folder.join(given));
    let mut candidates: Vec<PathBuf> = beside.into_iter().chain([given.into()]).collect();
    if matches!(case.source.places.get(field), Some(Place::Set(_))) {
        candidates.reverse();
    }
    let found = candidates.iter().find(|path| path.exists()).unwrap_or(&candidates[0]);
    let whole = std::path::absolute(found).map_err(|error| error.to_string());
    whole
        .and_then(|path| path.to_str().map(PathBuf::from).ok_or("the path is not UTF-8".into()))
        .map_err(|problem| case.error(field, problem, "give another path"))
}

/// The points of a table: its columns `x` and `y`, or else its only two.
fn read_points(path: &Path) -> Result<Vec<Vec<f64>>, CaseError> {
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
    let is_text =
        |(_, cells): &(usize, Vec<String>)| cells.iter().all(|cell| cell.parse::<f64>().is_err());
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
        points.push(vec![value(&cells[x])?, value(&cells[y])?]);
    }
    Ok(points)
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
