//! The solids and the contact lines that the grid does not resolve.

use tensio_mesh::{Cell, Grid, REACH, Side, Solids, indices};
use tensio_phasefield::LevelFunction;

use super::subject::Subject;
use crate::measure::remedy::finer_features;
use crate::model::health::place_of_largest;
use crate::notation::{Place, Short};
use crate::setup::solids::Bodies;
use crate::setup::wetting::Wetting;

/// The way between two centres is searched for a solid at so many points.
const SAMPLES: usize = 16;
/// A wedge that is flatter than this many degrees is too long for the cells around a line.
const FLATTEST: f64 = 20.0;
/// The law of Cox and Voinov needs its length to lie below this many cells.
const LARGEST_MICROSCOPIC: f64 = 0.1;

/// Each with its remedy.
pub(super) fn warnings<const D: usize>(subject: Subject<D>) -> Vec<String> {
    let (case, grid) = (subject.case, &subject.solver.grid);
    let sides = Side::all(D).map(|side| Wetting::of_side(case, side));
    let walls: Vec<Wetting> = sides.chain(Wetting::of_solids(case)).collect();
    let mut warnings = vec![walls.iter().find_map(flat_wedge)];
    warnings.push(walls.iter().find_map(|wall| resolved_length(wall, case.finest_cell_size())));
    if let Some(solids) = grid.solids().filter(|_| subject.is_exact()) {
        warnings.extend([thin_solid(subject, solids), sealed_pockets(grid, solids)]);
    }
    warnings.into_iter().flatten().collect()
}

fn flat_wedge(wall: &Wetting) -> Option<String> {
    let is_flat =
        |angle: f64| angle > 0.0 && angle < 180.0 && (angle - 90.0).abs() > 90.0 - FLATTEST;
    let (field, angle) = wall.constant_angles().find(|&(_, angle)| is_flat(angle))?;
    wall.microscopic_length.is_none().then(|| {
        format!(
            "{field} is {} degrees, and a wedge flatter than {FLATTEST} settles slowly and inaccurately; if the wall \
             is fully wetted, write {}",
            Short(angle),
            if angle < 90.0 { 0 } else { 180 }
        )
    })
}

fn resolved_length(wall: &Wetting, h: f64) -> Option<String> {
    let length = wall
        .microscopic_length
        .filter(|&length| length > LARGEST_MICROSCOPIC * h.max(wall.slip_length))?;
    Some(format!(
        "a microscopic_length of {} is not far below the cell size or the slip length, so it has next to no effect; \
         give a smaller one, or remove it and resolve a slip length",
        Short(length)
    ))
}

/// A part that lies between the centres, or that leaves no cell dry.
fn thin_solid<const D: usize>(subject: Subject<D>, solids: &Solids<D>) -> Option<String> {
    let (grid, bodies) = (&subject.solver.grid, Bodies::new(subject.case, &subject.solver.grid));
    let is_thin = |c: Cell<D>| match solids.distance()[c] {
        ..=0.0 => grid.is_wet(c) && around(c).all(|next| grid.is_wet(next)),
        ..=1.5 => false,
        _ => {
            grid.cell_size(c) == grid.finest_spacing()
                && bodies.depths.iter().any(|depth| hides(grid, depth, c))
        }
    };
    grid.team().any(grid.cells().sites().any(is_thin)).then_some(())?;
    Some(format!(
        "a solid is less than two cells thick near {}, so fluid may pass through it there; thicken it, or raise {}",
        Place(&place_of_largest(grid, &|c| f64::from(is_thin(c)))?),
        finer_features(subject.case)
    ))
}

fn around<const D: usize>(c: Cell<D>) -> impl Iterator<Item = Cell<D>> {
    let moved = move |steps: [usize; D]| {
        (0..D).fold(c, |c, a| c.shift(a, steps[a] as isize - REACH as isize))
    };
    indices([0; D], [2 * REACH + 1; D]).map(moved)
}

/// Whether a solid lies between the neighbours of a cell, at which its `depth` has a ridge.
fn hides<const D: usize>(grid: &Grid<D>, depth: &LevelFunction<D>, c: Cell<D>) -> bool {
    let (centre, h) = (grid.position(c), grid.cell_size(c));
    let own = depth(centre);
    (0..D).any(|axis| {
        let at = |cells: f64| {
            depth(std::array::from_fn(|a| centre[a] + f64::from(a == axis) * cells * h))
        };
        let mut between = (0..=SAMPLES).map(|number| number as f64 / SAMPLES as f64 - 0.5);
        let is_inside = |steps: isize| {
            (0..grid.domain_count(c, axis)).contains(&(grid.domain_index(c, axis) + steps))
        };
        is_inside(-1)
            && is_inside(1)
            && own > at(-1.0)
            && own >= at(1.0)
            && between.any(|cells| at(cells) > 0.0)
    })
}

/// Several chambers may be meant, but they may also come from a gap that the cells have closed.
fn sealed_pockets<const D: usize>(grid: &Grid<D>, solids: &Solids<D>) -> Option<String> {
    let volume = |number: usize| {
        solids.chambers()[number].cells.sum(|c| grid.weight::<f64, _>(c) * solids.volume().at(c))
    };
    let volumes: Vec<f64> = (0..solids.chambers().len()).map(volume).collect();
    let smallest = (0..volumes.len()).min_by(|&a, &b| volumes[a].total_cmp(&volumes[b]));
    let smallest = smallest.filter(|_| volumes.len() > 1)?;
    let place = place_of_largest(grid, &|c| f64::from(solids.chamber_of(c) == Some(smallest)))?;
    Some(format!(
        "the solids divide the fluid into {} separate spaces, of which the smallest lies near {}; each flows on its \
         own. If they should be joined, widen the gap to a few cells",
        volumes.len(),
        Place(&place)
    ))
}
