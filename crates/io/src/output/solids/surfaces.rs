//! The solids' surface, and the form in which it is stored.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::lattice::Lattice;
use super::vector::Vector;
use super::{decimation, dual, search, thinning};

/// How `solids.json` begins.
pub(crate) const JSON_START: &str = r#"{"solid_points":"#;

/// The finest lattice has this many cells along one of the grid's.
const OVERSAMPLING: f64 = 2.0;
/// The search starts on a lattice of at most this many cells.
const FIRST_CELLS: f64 = 8192.0;
/// No lattice has more cells along an axis, so that its numbers fit in 32 bits.
const MAX_COUNT: f64 = 1e9;

/// The surface of a case's solids, for the report, the movie and ParaView.
/// [`OutputDir::write_solids`](crate::OutputDir::write_solids) stores it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolidSurfaces {
    pub(crate) shell: Shell,
    /// The number of the solid at each point.
    pub(crate) solids: Vec<usize>,
}

/// The boundary of the solids' union within the box. It is closed along the box's sides.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shell {
    #[serde(rename = "solid_points")]
    pub points: Vec<Vector>,
    /// In two dimensions: consecutive runs of points with the solid on their left. Each ends on its first position.
    pub curves: Vec<Range<usize>>,
    /// In three: anticlockwise as seen from outside the solid.
    pub triangles: Vec<[usize; 3]>,
}

impl SolidSurfaces {
    /// Traces the union of some solids in the box from `lower` to `upper`: as closed curves in two
    /// `dimensions`, where z is 0, and otherwise as a closed surface.
    ///
    /// Each of the `depths` is positive in its solid, and need not be a distance. Corners stay sharp. Details
    /// are kept down to half of `finest_cell`, as far as 20,000 points or triangles allow.
    pub fn trace(
        dimensions: usize,
        depths: &[&dyn Fn([f64; 3]) -> f64],
        mut lower: [f64; 3],
        mut upper: [f64; 3],
        finest_cell: f64,
    ) -> Self {
        let dimensions = dimensions.clamp(2, 3);
        if dimensions == 2 {
            (lower[2], upper[2]) = (0.0, 0.0);
        }
        let deepest = |point: Vector| {
            let each = depths.iter().map(|depth| depth(point)).enumerate();
            each.fold(
                (0, f64::NEG_INFINITY),
                |best, next| if next.1 > best.1 { next } else { best },
            )
        };
        let depth = |point: Vector| deepest(point).1;
        let wanted = [0, 1, 2].map(|axis| OVERSAMPLING * (upper[axis] - lower[axis]) / finest_cell);
        let (counts, halvings) = first_lattice(wanted);
        let first = Lattice::new(dimensions, counts, [lower, upper], &depth);
        let (mut lattice, passed) = search::search(first, halvings);
        let (places, facets) = dual::contour(&mut lattice, &passed);

        let (mut shell, mut kept) = (Shell::default(), Vec::new());
        if dimensions == 2 {
            for curve in thinning::curves(&places, &facets) {
                shell.curves.push(kept.len()..kept.len() + curve.len());
                kept.extend(curve);
            }
        } else {
            let triangles = decimation::triangles(&places, &facets, lattice.counts.map(f64::from));
            kept = triangles.concat();
            kept.sort_unstable();
            kept.dedup();
            let number = |point: usize| kept.partition_point(|&known| known < point);
            shell.triangles = triangles.iter().map(|corners| corners.map(number)).collect();
        }
        shell.points = kept.iter().map(|&point| lattice.position(places[point])).collect();
        Self { solids: shell.points.iter().map(|&point| deepest(point).0).collect(), shell }
    }
}

/// The cells of a coarse lattice, and how often they must be halved to become the `wanted` ones, or a few more.
fn first_lattice(wanted: Vector) -> ([i32; 3], u32) {
    let wanted = wanted.map(|count| if count >= 1.0 { count.round().min(MAX_COUNT) } else { 1.0 });
    let counts = |halvings: u32| wanted.map(|count| (count / f64::from(1 << halvings)).ceil());
    let is_coarse = |&halvings: &u32| counts(halvings).iter().product::<f64>() <= FIRST_CELLS;
    let halvings = (0..30).find(is_coarse).unwrap_or(30);
    (counts(halvings).map(|count| count as i32), halvings)
}

impl Shell {
    /// The shell in the text of a `solids.json`, if that is whole and there is any solid.
    pub fn from_json(text: &[u8]) -> Option<Self> {
        let shell: Self = serde_json::from_slice(text).ok()?;
        let count = shell.points.len();
        let is_whole = shell.curves.iter().all(|curve| shell.points.get(curve.clone()).is_some())
            && shell.triangles.as_flattened().iter().all(|&point| point < count);
        (is_whole && count > 0).then_some(shell)
    }
}
