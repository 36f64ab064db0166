//! The other files that a case names.
//!
//! A case is made to stand alone when it is read: points and triangles come into it, and a directory gets its whole
//! path. So a run's `case.ron` means the same wherever it is, and whatever becomes of the files.

use std::path::{Path, PathBuf};

use super::outline::closed;
use super::points::read_points;
use super::stl::read_triangles;
use crate::case::definition::Case;
use crate::case::error::{CaseError, Place};
use crate::case::initial::Shape;
use crate::case::surface::{Placement, Surface};

pub(super) fn take_in(case: &mut Case) -> Result<(), CaseError> {
    for index in 0..case.initial.shapes.len() {
        let path = format!("initial.shapes.{index}");
        if let Some(shape) = read_shape(case, &path, &case.initial.shapes[index])? {
            case.initial.shapes[index] = shape;
        }
    }
    for index in 0..case.solids.len() {
        let path = format!("solids.{index}.shape");
        if let Some(shape) = read_shape(case, &path, &case.solids[index].shape)? {
            case.solids[index].shape = shape;
        }
    }
    if let Some(directory) = &case.initial.from {
        case.initial.from = Some(find(case, "initial.from", directory)?);
    }
    Ok(())
}

/// What takes the place of the shape at the dotted `path`, if it names a file or may have been moved.
///
/// A `Mesh` keeps `scale` and `offset` as fields, so that parameters and sweeps still reach them in a
/// run's `case.ron`.
fn read_shape(case: &Case, path: &str, shape: &Shape) -> Result<Option<Shape>, CaseError> {
    let field = format!("{path}.file");
    let in_file = |file: &Path, error: CaseError| {
        case.error(&field, format!("{}: {}", file.display(), error.problem()), error.remedy())
    };
    match shape {
        Shape::Points { file } => {
            let file = find(case, &field, file)?;
            polygon(case, &file).map(Some).map_err(|error| in_file(&file, error))
        }
        Shape::Stl { file, scale, offset } => {
            let placement = placement(case, path, *scale, offset.as_deref())?;
            let file = find(case, &field, file)?;
            let surface = read_triangles(&file)
                .and_then(|triangles| Surface::new(&triangles, placement))
                .map_err(|error| in_file(&file, error))?;
            Ok(Some(Shape::Mesh { scale: *scale, offset: offset.clone(), surface }))
        }
        Shape::Mesh { scale, offset, surface } => {
            let surface = surface
                .placed(placement(case, path, *scale, offset.as_deref())?)
                .map_err(|error| case.error(path, error.problem(), error.remedy()))?;
            Ok(Some(Shape::Mesh { scale: *scale, offset: offset.clone(), surface }))
        }
        _ => Ok(None),
    }
}

fn polygon(case: &Case, file: &Path) -> Result<Shape, CaseError> {
    // The domain has yet to be validated.
    let corners = [&case.domain.lower, &case.domain.upper]
        .map(|corner| corner.first_chunk().copied().unwrap_or([f64::NAN; 2]));
    let (points, fluid) = read_points(file)?;
    let points = closed(points, fluid, corners)?;
    Ok(Shape::Polygon { points: points.into_iter().map(Vec::from).collect() })
}

/// These two fields are checked here, since they are used before the case is validated.
fn placement(
    case: &Case,
    path: &str,
    scale: f64,
    offset: Option<&[f64]>,
) -> Result<Placement, CaseError> {
    if !(scale.is_finite() && scale > 0.0) {
        return Err(case.error(
            &format!("{path}.scale"),
            format!("must be positive and finite, but is {scale:?}"),
            "give the file's unit in the case's units, such as 0.001 for millimetres in metres",
        ));
    }
    let is_flat = case.domain.geometry.dimensions() == 2;
    let refuse = |problem: String| {
        let remedy = match is_flat {
            true => "write [x, y], or [x, y, z] to move the section too",
            false => "write [x, y, z]",
        };
        Err(case.error(&format!("{path}.offset"), problem, remedy))
    };
    match offset.unwrap_or(&[0.0; 3]) {
        given if !given.iter().all(|x| x.is_finite()) => {
            refuse(format!("must be finite, but is {given:?}"))
        }
        &[x, y] if is_flat => Ok(Placement { scale, offset: [x, y, 0.0] }),
        &[x, y, z] => Ok(Placement { scale, offset: [x, y, z] }),
        given => refuse(format!("cannot have {} entries", given.len())),
    }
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
