//! The solids and the contact lines that the grid does not resolve.

use tensio_io::Probe;
use tensio_mesh::{BoundaryKind, Cell, Grid, REACH, Side, Solids, indices};
use tensio_phasefield::LevelFunction;

use super::subject::Subject;
use crate::measure::remedy::finer_features;
use crate::model::health::place_of_largest;
use crate::model::solver::Solver;
use crate::notation::{Place, Short};
use crate::setup::imposed::norm;
use crate::setup::input::vector;
use crate::setup::solids::Bodies;
use crate::setup::wetting::Wetting;

/// The way between two centres is searched for a solid at so many points.
const SAMPLES: usize = 16;
/// A wedge that is flatter than this many degrees is too long for the cells around a line.
const FLATTEST: f64 = 20.0;
/// A film may take this share of its fluid.
const DRAINED: f64 = 0.05;
/// The law of Cox and Voinov needs its length to lie below this many cells.
const LARGEST_MICROSCOPIC: f64 = 0.1;

/// Each with its remedy.
pub(super) fn warnings<const D: usize>(subject: Subject<D>) -> Vec<String> {
    let (case, grid) = (subject.case, &subject.solver.grid);
    let sides = Side::all(D).map(|side| Wetting::of_side(case, side));
    let walls: Vec<Wetting> = sides.chain(Wetting::of_solids(case)).collect();
    let mut warnings = vec![walls.iter().find_map(flat_wedge)];
    warnings.push(walls.iter().find_map(|wall| resolved_length(wall, case.finest_cell_size())));
    let size = (0..D).map(|axis| grid.length(axis)).fold(0.0, f64::max);
    warnings.push(walls.iter().find_map(|wall| long_slip(wall, size)));
    warnings.extend([
        buried_probe(subject),
        subject.is_exact().then(|| draining_film(subject)).flatten(),
    ]);
    if let Some(solids) = grid.solids().filter(|_| subject.is_exact()) {
        warnings.extend([thin_solid(subject, solids), sealed_pockets(grid, solids)]);
    }
    warnings.into_iter().flatten().collect()
}

fn flat_wedge(wall: &Wetting) -> Option<String> {
    let keeps_film = |angle: f64| angle % 180.0 == 0.0 && wall.microscopic_length.is_none();
    let is_flat = |angle: f64| (angle - 90.0).abs() > 90.0 - FLATTEST && !keeps_film(angle);
    let (field, angle) = wall.constant_angles().find(|&(_, angle)| is_flat(angle))?;
    Some(format!(
        "{field} is {} degrees, and once a wedge is flatter than {FLATTEST} its line and its force are inaccurate; \
         compare with a finer grid",
        Short(angle)
    ))
}

fn long_slip(wall: &Wetting, size: f64) -> Option<String> {
    (wall.slip_length > size).then(|| {
        format!(
            "a slip length of {} is longer than the box, so that wall has next to no friction; check its units",
            Short(wall.slip_length)
        )
    })
}

/// A film spreads over what it has not yet wetted, and takes its fluid from what is there.
fn draining_film<const D: usize>(subject: Subject<D>) -> Option<String> {
    let Solver { case, grid, interface, .. } = subject.solver;
    let is_fed = |side: Side| grid.boundary(side) == BoundaryKind::Inflow;
    let (phi, all) = (interface.phi(), Wetting::of_solids(case));
    // For the inner and the outer fluid, the area that it will cover, times the film's thickness.
    let mut films = [0.0; 2];
    let mut add = |wall: &Wetting, c: Cell<D>, area: f64| {
        let law = wall.at(grid.position(c));
        let volume = area
            * grid.weight::<f64, _>(c)
            * grid.unit_volume()
            * f64::from(law.microscopic_length.is_none());
        films[0] += volume * f64::from(law.advancing == 0.0 && phi[c] < 0.5);
        films[1] += volume * f64::from(law.receding == 180.0 && phi[c] > 0.5);
    };
    for (side, wall) in Side::all(D).map(|side| (side, Wetting::of_side(case, side))) {
        grid.faces_on(side).for_each(|f| add(&wall, side.cell(f, 0), grid.apertures().at(f)));
    }
    if let Some(solids) = grid.solids() {
        solids
            .wall_cells()
            .iter()
            .for_each(|&c| add(&all[solids.body(c)], c, norm(solids.wall_area(c))));
    }
    grid.team().total_each(&mut films);
    let inner = grid.fluid_integral(phi);
    let whole = grid.unit_volume()
        * grid.cells().sum(|c| grid.weight::<f64, _>(c) * grid.capacities().at(c));
    let shares = [("inner", films[0] / inner), ("outer", films[1] / (whole - inner))];
    let (fluid, share) =
        shares.into_iter().find(|&(_, share)| share.is_finite() && share > DRAINED)?;
    (!Side::all(D).any(is_fed)).then(|| {
        format!(
            "the fully wetted walls will draw a film of about a cell from the {fluid} fluid, which takes {}% of it; \
             give them a microscopic_length or a finite angle, or raise {}",
            Short(100.0 * share),
            finer_features(case)
        )
    })
}

fn buried_probe<const D: usize>(subject: Subject<D>) -> Option<String> {
    let (bodies, h) =
        (Bodies::new(subject.case, &subject.solver.grid), subject.case.finest_cell_size());
    let is_buried =
        |point: [f64; D]| bodies.deepest(point).0 > 0.0 && bodies.lifted(point, -h) != point;
    let number = subject
        .case
        .output
        .probes
        .iter()
        .position(|probe| matches!(probe, Probe::Point { at, .. } if is_buried(vector(at))))?;
    Some(format!(
        "output.probes.{number} lies within a solid, where its values mean nothing; move it"
    ))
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
