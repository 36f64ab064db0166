//! The other files that a case names.
//!
//! A case is made to stand alone when it is read: points come into it, and a directory gets its whole
//! path. So a run's `case.ron` means the same wherever it is, and whatever becomes of the files.

use std::path::{Path, PathBuf};

use super::outline::closed;
use super::points::read_points;
use crate::case::definition::Case;
use crate::case::error::{CaseError, Place};
use crate::case::initial::Shape;

pub(super) fn take_in(case: &mut Case) -> Result<(), CaseError> {
    for index in 0..case.initial.shapes.len() {
        if let Shape::Points { file } = &case.initial.shapes[index] {
            let field = format!("initial.shapes.{index}.file");
            let path = find(case, &field, file)?;
            // The domain has yet to be validated.
            let corners = [&case.domain.lower, &case.domain.upper]
                .map(|corner| corner.first_chunk().copied().unwrap_or([f64::NAN; 2]));
            let polygon =
                read_points(&path).and_then(|(points, fluid)| closed(points, fluid, corners));
            let points = polygon.map_err(|error| {
                case.error(
                    &field,
                    format!("{}: {}", path.display(), error.problem()),
                    error.remedy(),
                )
            })?;
            case.initial.shapes[index] =
                Shape::Polygon { points: points.into_iter().map(Vec::from).collect() };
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
