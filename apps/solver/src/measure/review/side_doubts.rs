//! The set-ups in which an open side or an inlet cannot stand for what lies beyond it.

use std::cmp::Ordering;

use tensio_discretization::mean;
use tensio_flow::Fluids;
use tensio_io::{Boundary, Formula};
use tensio_mesh::{BoundaryKind, Face, Side};
use tensio_phasefield::{Beyond, Contour, Phase};

use crate::measure::remedy::finer_interface;
use crate::model::coupled_flow::CoupledFlow;
use crate::model::solver::Solver;
use crate::notation::Short;
use crate::setup::domain;
use crate::setup::wetting::Wetting;

/// An interface that starts within this many cells of a side is drawn onto it.
const CAPTURE: f64 = 3.0;
/// A rim holds an interface at rest only if that rises from the side at this many degrees.
const FLATTEST: f64 = 25.0;
/// A followed drop with fewer radii of room ahead or behind is slowed by several percent.
const LEAST_ROOM: f64 = 2.0;

/// Each with its remedy. Of those about the interface's place, the gravest is enough.
pub(crate) fn doubts_of_sides<const D: usize>(
    solver: &Solver<D>,
    flow: &CoupledFlow<D>,
    contour: &Contour<D>,
) -> [Option<String>; 3] {
    let misplaced = || {
        (cut_in_following_frame(solver))
            .or_else(|| flow.solver.guessing_sides().next().map(|side| cut_drop(solver, side)))
            .or_else(|| grazed_side(solver))
            .or_else(|| flat_meniscus(solver))
            .or_else(|| cramped_frame(solver, contour))
    };
    [
        pushed_far_field(solver),
        unweighted_far_field(solver).or_else(|| tilted_far_field(solver, &flow.fluids)),
        (contour.area() > 0.0).then(misplaced).flatten(),
    ]
}

fn is_given_open<const D: usize>(solver: &Solver<D>, side: Side) -> bool {
    *domain::side(&solver.case, side).boundary == Boundary::Open
}

fn cut_drop<const D: usize>(solver: &Solver<D>, side: Side) -> String {
    format!(
        "{} is open and cuts a drop or a thread at the start, whose pressure it cannot know, so the \
         motion there is not to be trusted; make it `Symmetry`, `Periodic` or `Inflow`, or enlarge the box",
        domain::side(&solver.case, side).field
    )
}

/// A held side stops the drop that it cuts, and a far field of layers moves with the box.
fn cut_in_following_frame<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let Solver { case, interface, .. } = solver;
    let slides = |side: Side| (0..D).any(|axis| axis != side.axis && case.frame.follows(axis));
    let is_wrong = |&side: &Side| {
        let is_continued = interface.beyond(side) != Beyond::Pure(Phase::Outer);
        match domain::is_leading(case, side) {
            true => is_continued || interface.cuts_drop(side),
            false => is_continued && is_given_open(solver, side) && slides(side),
        }
    };
    Some(format!(
        "the inner fluid reaches {} at the start, but the far field of a following frame is the outer \
         fluid alone, so the motion is not to be trusted; enlarge the box, or use a `Fixed` frame",
        domain::side(case, Side::all(D).find(is_wrong)?).field
    ))
}

fn grazed_side<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let Solver { case, grid, interface, .. } = solver;
    let is_grazed = |&side: &Side| {
        let mut faces = grid.faces_on(side).enumerate();
        grid.team().any(faces.any(|(number, f)| {
            grid.is_open(f)
                && interface.fluid_beyond(side, number).is_some()
                && mean(interface.psi(), f).abs()
                    < CAPTURE * grid.cell_size(f).min(case.interface_cell_size())
        }))
    };
    Some(format!(
        "an interface starts within {CAPTURE} cells of {}, which may draw it in; move it further \
         away, or raise {}",
        domain::side(case, Side::all(D).find(is_grazed)?).field,
        finer_interface(case)
    ))
}

fn flat_meniscus<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let Solver { case, grid, interface, .. } = solver;
    let is_too_flat = |&side: &Side| {
        let lies_flat = |face: Face<D>| {
            let [first, second] = [0, 1].map(|layer| interface.psi()[side.cell(face, layer)]);
            let (rise, h) = (first - second, grid.cell_size(face));
            grid.is_open(face)
                && (first + 0.5 * rise).abs() < 0.5 * h
                && rise.abs() > h * FLATTEST.to_radians().cos()
        };
        grid.boundary(side) == BoundaryKind::Inflow
            && Wetting::of_side(case, side).is_neutral()
            && grid.team().any(grid.faces_on(side).any(lies_flat))
    };
    Some(format!(
        "an interface meets {} at less than {FLATTEST} degrees, where its rim cannot hold it still; \
         start from a fuller meniscus",
        domain::side(case, Side::all(D).find(is_too_flat)?).field
    ))
}

fn cramped_frame<const D: usize>(solver: &Solver<D>, contour: &Contour<D>) -> Option<String> {
    let Solver { case, grid, scales, .. } = solver;
    let room = |side: Side| {
        let gaps = contour.points().map(|p| (p[side.axis] - grid.side_position(side)).abs());
        (side, -grid.team().largest(-gaps.fold(f64::INFINITY, f64::min)) / scales.length)
    };
    let (side, radii) = Side::all(D)
        .filter(|&side| case.frame.follows(side.axis) && is_given_open(solver, side))
        .map(room)
        .find(|&(_, radii)| radii < LEAST_ROOM)?;
    Some(format!(
        "the following frame keeps the inner fluid {} radii from {}, close enough to change its \
         speed; enlarge the box",
        Short(radii),
        domain::side(case, side).field
    ))
}

fn pushed_far_field<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let force = solver.case.forcing.body_force.as_ref()?;
    let is_resisted = |side: &Side| {
        domain::is_leading(&solver.case, *side) && force[side.axis].as_constant() != Some(0.0)
    };
    let side = Side::all(D).find(is_resisted)?;
    Some(format!(
        "forcing.body_force acts along the followed {} axis, where the box holds the outer fluid at \
         initial.velocity; make that axis `Periodic` if the force should move it",
        ["x", "y", "z"][side.axis]
    ))
}

/// Only a uniform acceleration enters the far field's pressure.
fn unweighted_far_field<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let acceleration = solver.case.forcing.acceleration.as_ref()?;
    let acts_along = |side: Side| {
        (0..D).any(|axis| axis != side.axis && acceleration[axis].as_constant() != Some(0.0))
    };
    let side = Side::all(D).find(|&side| is_given_open(solver, side) && acts_along(side))?;
    acceleration.iter().any(Formula::depends_on_position).then(|| {
        format!(
            "forcing.acceleration varies in space and acts along {}, whose pressure leaves it out, so \
             fluid streams through that side; make it a wall, or a `Reservoir` with that pressure",
            domain::side(&solver.case, side).field
        )
    })
}

/// The far field's weight is summed along each axis alone. Under oblique gravity, two sides that
/// hold the heavy fluid then disagree on its pressure.
fn tilted_far_field<const D: usize>(
    solver: &Solver<D>,
    Fluids { inner, outer, gravity }: &Fluids<D>,
) -> Option<String> {
    let Solver { case, grid, interface, .. } = solver;
    let pulls = |&axis: &usize| {
        let mut added = case.forcing.acceleration.iter().map(|a| a[axis].as_constant());
        !grid.is_periodic(axis) && (gravity[axis] != 0.0 || added.any(|a| a != Some(0.0)))
    };
    let holding = |fluid: Phase| {
        let holds = |side: Side| interface.beyond(side).ambient().is_none_or(|a| a == fluid);
        Side::all(D).filter(|&side| is_given_open(solver, side) && holds(side)).count()
    };
    let [heavy, light] = match inner.density.total_cmp(&outer.density) {
        Ordering::Greater => [Phase::Inner, Phase::Outer],
        Ordering::Less => [Phase::Outer, Phase::Inner],
        Ordering::Equal => return None,
    };
    ((0..D).filter(pulls).count() > 1 && holding(heavy) > 1 && holding(light) > 0).then(|| {
        "gravity is oblique to the axes, and the pressures of several `Open` sides in layered fluids \
         then disagree, so a pool does not stay at rest; turn the box so that gravity runs along an \
         axis, or use a wall or an `Inflow`"
            .into()
    })
}
