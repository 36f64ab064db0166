//! The tiles of the finest level through which a solid's surface passes.

use tensio_io::Case;
use tensio_mesh::{Grid, Levels, Tile, indices};
use tensio_phasefield::LevelFunction;

use super::bodies::Bodies;
use crate::setup::input::BadValue;

/// The same on all ranks. `base` is level 0.
pub(crate) fn surface_tiles<const D: usize>(
    case: &Case,
    base: &Grid<D>,
    finest: usize,
) -> Vec<Tile<D>> {
    let (bodies, levels) = (Bodies::new(case, base), base.bare_levels());
    let counts = base.domain_counts().map(|count| count.div_ceil(Tile::<D>::CELLS));
    let mut found = Vec::new();
    for depth in &bodies.depths {
        let mut open: Vec<Tile<D>> =
            indices([0; D], counts).map(|index| Tile { level: 0, index }).collect();
        while let Some(tile) = open.pop() {
            match (may_be_cut(base, &levels, depth, tile), tile.level < finest) {
                (true, true) => open.extend(levels.children(tile)),
                (true, false) => found.push(tile),
                (false, _) => {}
            }
        }
    }
    found
}

/// Whether `depth` may be zero in a tile: at some corner of a cell it is no further from zero than from its value at
/// the next.
fn may_be_cut<const D: usize>(
    base: &Grid<D>,
    levels: &Levels<D>,
    depth: &LevelFunction<D>,
    tile: Tile<D>,
) -> bool {
    let (h, first) = (base.spacing() * 0.5f64.powi(tile.level as i32), tile.first_cell());
    let corners = levels.cells_of(tile).map(|cells| cells + 1);
    // A shape may end on a periodic side. Wrapping the index, and not the position, lets no rounding hide that surface.
    let domain = levels.domain(tile.level);
    let wrapped = |axis: usize, index: usize| {
        if base.is_periodic(axis) { index % domain[axis] } else { index }
    };
    let at = |corner: [usize; D]| {
        depth(std::array::from_fn(|a| {
            base.lower()[a] + wrapped(a, first[a] + corner[a]) as f64 * h
        }))
    };
    let values: Vec<f64> = indices([0; D], corners).map(at).collect();
    let mut stride = 1;
    let mut steepest: f64 = 0.0;
    for count in corners {
        let inner = (stride..values.len()).filter(|number| number / stride % count > 0);
        steepest = inner.map(|n| (values[n] - values[n - stride]).abs()).fold(steepest, f64::max);
        stride *= count;
    }
    let reach = (D as f64).sqrt() * steepest;
    values.iter().any(|value| value.abs() <= reach && value.is_finite())
}

/// The complaint if a grid has found a surface that the search for [its tiles](surface_tiles) passed over.
pub(crate) fn hidden_surface() -> BadValue {
    BadValue {
        field: "solids".into(),
        problem: "have a part that is too small for the coarsest cells to find, so the finest level does not follow it".into(),
        remedy: "raise domain.cells and lower refinement.levels, or give that part as a solid of its own, by a shape other than `Implicit`".into(),
    }
}
