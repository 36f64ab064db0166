//! How deep a point lies in each solid.

use tensio_io::{Case, Fill, Shape as Given};
use tensio_mesh::{Grid, indices};
use tensio_phasefield::LevelFunction;

use crate::setup::imposed::norm;
use crate::setup::shapes::shape;

/// The grains of a solid are sorted into about this many bins each.
const BINS_PER_GRAIN: f64 = 8.0;
/// Further from a grain than this many cells of level 0, the depth levels off.
const REACH: f64 = 3.0;
/// Each solid is grown by this many of the finest cells, so that two which abut leave no seam.
const OVERLAP: f64 = 1e-9;
/// The step, in the finest cells, of the differences that give a depth's gradient.
const DIFFERENCE_STEP: f64 = 1e-3;
/// Newton's method takes so many steps towards a surface.
const STEPS: usize = 3;

/// The solids of a case.
pub(crate) struct Bodies<'a, const D: usize> {
    /// For each, a function that is positive in it. That of an implicit shape need not be a distance.
    pub depths: Vec<LevelFunction<'a, D>>,
    finest: f64,
}

impl<'a, const D: usize> Bodies<'a, D> {
    /// `grid` gives the box alone.
    pub(crate) fn new(case: &Case, grid: &'a Grid<D>) -> Self {
        // A valid case has room for its random grains.
        let (all, finest) = (case.solid_bodies().unwrap_or_default(), case.finest_cell_size());
        let depth = |(number, solid): (usize, &tensio_io::Solid)| -> LevelFunction<'a, D> {
            let own = all.iter().filter(|&&(owner, _)| owner == number);
            let parts = own.filter_map(|(_, given)| Some(shape(case, given)?.into_level(grid)));
            let union = union(grid, parts.collect());
            let sign = if solid.fills == Fill::Outside { -1.0 } else { 1.0 };
            let is_length = !matches!(solid.shape, Given::Implicit(_));
            let overlap = f64::from(is_length) * OVERLAP * finest;
            Box::new(move |point| sign * union(point) + overlap)
        };
        Self { depths: case.solids.iter().enumerate().map(depth).collect(), finest }
    }

    /// The largest of the depths at a point, and the number of that solid.
    pub(crate) fn deepest(&self, point: [f64; D]) -> (f64, usize) {
        let all = self.depths.iter().map(|depth| depth(point)).zip(0..);
        all.fold((f64::NEG_INFINITY, 0), |most, next| if next.0 > most.0 { next } else { most })
    }

    /// `point`, or if that lies less than `height` above a solid, the point at that height above the nearest surface.
    pub(crate) fn lifted(&self, mut point: [f64; D], height: f64) -> [f64; D] {
        let step = DIFFERENCE_STEP * self.finest;
        for _ in 0..STEPS {
            let (own, body) = self.deepest(point);
            let beside =
                |axis: usize| std::array::from_fn(|a| point[a] + f64::from(a == axis) * step);
            let slope: [f64; D] =
                std::array::from_fn(|axis| (self.depths[body](beside(axis)) - own) / step);
            let rise = own / norm(slope) + height;
            if !(rise > step * step / self.finest && rise.is_finite()) {
                break;
            }
            point = std::array::from_fn(|axis| point[axis] - rise * slope[axis] / norm(slope));
        }
        point
    }
}

/// The largest of the `parts`. If they are several, they are distances, and only those near a point are asked.
fn union<'a, const D: usize>(
    grid: &'a Grid<D>,
    mut parts: Vec<LevelFunction<'a, D>>,
) -> LevelFunction<'a, D> {
    if parts.len() == 1 {
        return parts.swap_remove(0);
    }
    let count = (BINS_PER_GRAIN * parts.len() as f64).powf((D as f64).recip()).ceil().max(1.0);
    let (widths, reach): ([f64; D], f64) =
        (std::array::from_fn(|axis| grid.length(axis) / count), REACH * grid.spacing());
    let near = |bin: [usize; D]| -> Vec<usize> {
        let centre = std::array::from_fn(|a| grid.lower()[a] + (bin[a] as f64 + 0.5) * widths[a]);
        (0..parts.len())
            .filter(|&part| parts[part](centre) > -(reach + 0.5 * norm(widths)))
            .collect()
    };
    let bins: Vec<Vec<usize>> = indices([0; D], [count as usize; D]).map(near).collect();
    Box::new(move |point| {
        let point = grid.wrap(point);
        let place = |a: usize| ((point[a] - grid.lower()[a]) / widths[a]).min(count - 1.0) as usize;
        let bin = (0..D).rev().fold(0, |number, axis| number * count as usize + place(axis));
        bins[bin].iter().map(|&part| parts[part](point)).fold(-reach, f64::max)
    })
}
