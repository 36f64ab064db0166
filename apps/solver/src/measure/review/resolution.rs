//! Whether the grid resolves a case's shapes and its surfactant.

use tensio_io::Shape;
use tensio_mesh::kernel;
use tensio_phasefield::signed_distance;
use tensio_surfactant::positivity_spacing;

use super::subject::Subject;
use crate::measure::remedy::finer_interface;
use crate::notation::Short;
use crate::setup::shapes::{self, given_radius};

/// Fewer cells per radius than this give a poor curvature.
const COARSE: f64 = 8.0;
/// The error of a radius that is measured on an implicit shape, and of one that is given.
const MEASURED: f64 = 0.01;
const ROUNDING: f64 = 1e-9;

/// Each with its remedy.
pub(super) fn warnings<const D: usize>(subject: Subject<D>) -> Vec<String> {
    let [absent, coarse] = poor_shapes(subject);
    [dissolved_layer(subject), absent, coarse, lost_positivity(subject)]
        .into_iter()
        .flatten()
        .collect()
}

/// One warning for all shapes that hold no cell, and one for all that are too coarse.
fn poor_shapes<const D: usize>(subject: Subject<D>) -> [Option<String>; 2] {
    let (Subject { case, solver, .. }, h) = (subject, subject.case.finest_cell_size());
    let (grid, domain) = (&solver.grid, &case.domain);
    let shapes = shapes::shapes(case, grid).unwrap_or_default();
    let (mut absent, mut coarse) = (Vec::new(), Vec::new());
    for ((number, given), shape) in shapes::bodies(case).iter().zip(shapes) {
        let number = *number;
        // This spares a pass over the grid for each drop of an emulsion.
        let plainly_holds_a_cell = matches!(given, Shape::Sphere { center, radius }
            if *radius > h && (0..D).all(|a| (domain.lower[a]..=domain.upper[a]).contains(&center[a])));
        let is_absent = subject.is_exact() && !plainly_holds_a_cell && {
            let distance = signed_distance(grid, &[shape], 0.0);
            grid.cells().largest(kernel!(|c| distance[c])) <= 0.0
        };
        let (radius, error) = given_radius(given)
            .map_or((subject.radii.implicit, MEASURED), |radius| (radius, ROUNDING));
        if is_absent {
            absent.push(number);
        } else if radius / h < COARSE * (1.0 - error) {
            coarse.push((number, radius / h));
        }
    }
    let others = |count: usize| match count - 1 {
        0 => String::new(),
        more => format!(" (and {more} more like it, {count} shapes in all)"),
    };
    [
        absent.first().map(|number| {
            format!(
                "initial.shapes.{number} is outside the domain, or smaller than a cell{}; move or enlarge it",
                others(absent.len())
            )
        }),
        coarse.iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|&(number, cells)| {
            format!(
                "initial.shapes.{number} has {} cells per radius, and needs {COARSE} or more for a fair \
                 curvature{}; raise {}",
                Short(cells),
                others(coarse.len()),
                finer_interface(subject.case)
            )
        }),
    ]
}

fn dissolved_layer<const D: usize>(subject: Subject<D>) -> Option<String> {
    let soluble = subject.case.soluble().filter(|soluble| soluble.adsorption > 0.0)?;
    if soluble.diffusivity == 0.0 {
        return Some(
            "nothing can reach or leave the interface while surfactant.soluble.diffusivity is 0; give one".into(),
        );
    }
    let (length, speed) = (subject.radii.smallest, subject.solver.scales.speed);
    let layer = length / (speed * length / soluble.diffusivity).sqrt();
    (layer < subject.spacing()).then(|| {
        format!(
            "the dissolved surfactant's boundary layer, sqrt(D R / u) = {} at a speed u = {}, is thinner \
             than a cell, so adsorption that diffusion limits will be inaccurate; raise {}",
            Short(layer),
            Short(speed),
            finer_interface(subject.case)
        )
    })
}

fn lost_positivity<const D: usize>(subject: Subject<D>) -> Option<String> {
    let Subject { case, solver, .. } = subject;
    let surfactant = case.surfactant.as_ref().filter(|_| solver.choices.sharpens())?;
    let bound =
        positivity_spacing(subject.thickness(), surfactant.diffusivity(), solver.scales.speed);
    (subject.spacing() > bound).then(|| {
        format!(
            "the cell size {} breaks the Published scheme's positivity bound for the surfactant, {}, \
             so Gamma may turn negative; raise domain.cells, or use the Enhanced scheme",
            Short(subject.spacing()),
            Short(bound)
        )
    })
}
