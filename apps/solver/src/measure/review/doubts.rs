//! What makes the flow of a case doubtful before it has run.

use tensio_discretization::cell_mean;
use tensio_flow::{Fluid, Fluids};
use tensio_io::{Boundary, Capillary, Formula, Phase, Scheme};
use tensio_mesh::{BoundaryKind, Cell, Side};

use super::side_doubts::doubts_of_sides;
use super::speed::hadamard_speed;
use super::subject::Subject;
use crate::measure::remedy::finer_interface;
use crate::model::solver::Solver;
use crate::notation::Short;
use crate::setup::imposed::norm;
use crate::setup::shapes::{self, given_radius};
use crate::setup::{domain, fluids};

/// Beyond this density ratio, momentum must move with the mass and gravity act on the interface.
const GREATEST_PUBLISHED_RATIO: f64 = 100.0;
/// A fluid with less than this share of the other's density hardly loads an oscillating interface.
const LIGHT: f64 = 0.1;
/// The drag coefficient of a sphere at Reynolds numbers of some hundreds.
const DRAG_COEFFICIENT: f64 = 0.6;

/// Each with its remedy.
pub(super) fn doubts<const D: usize>(subject: Subject<D>) -> Vec<String> {
    let solver = subject.solver;
    let contour = solver.contour();
    let has_interface = contour.area() > 0.0;
    let mut doubts: Vec<Option<String>> = Vec::new();
    if subject.is_exact() && !has_interface {
        doubts.push(missing_interface(solver));
    }
    if let Some(flow) = solver.motion.solved() {
        doubts.push(free_fall(solver, &flow.fluids));
        if has_interface {
            doubts.push(thin_boundary_layer(subject, &flow.fluids));
            doubts.push(unfit_scheme(solver, &flow.fluids));
        }
        if subject.is_exact() {
            doubts.extend(doubts_of_sides(solver, flow, &contour));
        }
    }
    doubts.into_iter().flatten().collect()
}

fn missing_interface<const D: usize>(solver: &Solver<D>) -> Option<String> {
    let is_full = solver.grid.cells().largest(|c| solver.interface.phi()[c]) > 0.5;
    let brings_another = Side::all(D).any(|side| match domain::side(&solver.case, side).boundary {
        Boundary::TwoFluidInflow { .. } => true,
        Boundary::Reservoir { fluid, .. } => (*fluid == Phase::Inner) != is_full,
        _ => false,
    });
    // A flow past solids is meant as it is.
    let is_meant = solver.grid.solids().is_some() && solver.case.initial.shapes.is_empty();
    (!brings_another && !is_meant).then(|| {
        format!(
            "there is no interface in the box, so the {} fluid flows alone; if that is not meant, check \
             initial.shapes",
            if is_full { "inner" } else { "outer" }
        )
    })
}

fn free_fall<const D: usize>(solver: &Solver<D>, fluids: &Fluids<D>) -> Option<String> {
    let (grid, forcing) = (&solver.grid, &solver.case.forcing);
    let holds =
        |side: Side| grid.boundary(side) == BoundaryKind::Wall || grid.boundary(side).is_crossed();
    let steady = |vector: &Option<Vec<Formula>>, axis: usize| {
        vector.as_ref().and_then(|vector| vector[axis].as_constant()).unwrap_or(0.0)
    };
    // A body force along the axis may be the user's own support.
    let falls = |axis: usize| {
        let is_pushed =
            forcing.body_force.as_ref().is_some_and(|force| force[axis].as_constant() != Some(0.0));
        grid.is_periodic(axis)
            && !is_pushed
            && fluids.gravity[axis] + steady(&forcing.acceleration, axis) != 0.0
    };
    let axis = (0..D).find(|&axis| falls(axis)).filter(|_| {
        !forcing.balance_weight && grid.solids().is_none() && !Side::all(D).any(holds)
    })?;
    Some(format!(
        "gravity acts along the periodic {} axis and no wall holds the fluids, so the whole box is in \
         free fall; add `forcing: (balance_weight: true)`",
        ["x", "y", "z"][axis]
    ))
}

/// The speed at which the outer fluid passes the inner one: at the start, or once buoyancy has
/// accelerated a drop.
fn passing_speed<const D: usize>(solver: &Solver<D>, fluids: &Fluids<D>) -> f64 {
    let Solver { case, grid, interface, scales, motion, .. } = solver;
    let (u, cells) = (motion.velocity(), grid.cells());
    let inner = |c: Cell<D>| grid.weight::<f64, _>(c) * interface.phi()[c];
    let mean: [f64; D] =
        std::array::from_fn(|a| cells.sum(|c| inner(c) * cell_mean(u, c, a)) / cells.sum(inner));
    let initial =
        cells.largest(|c| norm::<D>(std::array::from_fn(|a| cell_mean(u, c, a) - mean[a])));
    if !shapes::bodies(case).iter().any(|(_, shape)| given_radius(shape).is_some()) {
        return initial;
    }
    let (Fluids { inner, outer, gravity }, radius) = (fluids, scales.length);
    let weight = (inner.density - outer.density).abs() * norm(*gravity);
    let acceleration = weight / (inner.density + 0.5 * outer.density);
    let is_endless =
        !case.frame.is_fixed() || (0..D).any(|a| grid.is_periodic(a) && gravity[a] != 0.0);
    let height =
        (0..D).filter(|&a| gravity[a] != 0.0).map(|a| grid.length(a)).fold(0.0, f64::hypot);
    // The least of Hadamard's speed, the speed under inertial drag, and free fall for the length of
    // the run or of the box.
    let bounds = [
        hadamard_speed(fluids, radius),
        (8.0 * weight * radius / (3.0 * DRAG_COEFFICIENT * outer.density)).sqrt(),
        acceleration * case.time.end,
        if is_endless { f64::INFINITY } else { (2.0 * acceleration * height).sqrt() },
    ];
    initial.max(bounds.into_iter().fold(f64::INFINITY, f64::min))
}

fn thin_boundary_layer<const D: usize>(subject: Subject<D>, fluids: &Fluids<D>) -> Option<String> {
    let (solver, radius, Fluids { inner, outer, .. }) =
        (subject.solver, subject.radii.smallest, fluids);
    let layer =
        |fluid: &Fluid, speed: f64| (fluid.viscosity * radius / (fluid.density * speed)).sqrt();
    let mut layers = vec![("outer", outer, "drag", passing_speed(solver, fluids))];
    // An interface that oscillates shears a fluid only if a monolayer or the other fluid holds it.
    let (heavier, name) =
        if inner.density > outer.density { (inner, "inner") } else { (outer, "outer") };
    let is_held = fluids::equation_of_state(&solver.case).is_some()
        || inner.density.min(outer.density) > LIGHT * heavier.density;
    if is_held {
        let capillary_speed = (solver.scales.tension / (heavier.density * radius)).sqrt();
        layers.push((name, heavier, "the damping of oscillations", capillary_speed));
    }
    let is_thin = |fluid: &Fluid, speed: f64| layer(fluid, speed) < subject.spacing();
    let (name, fluid, result, speed) =
        layers.into_iter().find(|&(_, fluid, _, speed)| is_thin(fluid, speed))?;
    Some(format!(
        "the {name} fluid's boundary layer, sqrt(nu R / u) = {} at a speed u = {}, is thinner than a \
         cell, so {result} will be inaccurate; raise {}",
        Short(layer(fluid, speed)),
        Short(speed),
        finer_interface(subject.case)
    ))
}

fn unfit_scheme<const D: usize>(
    solver: &Solver<D>,
    Fluids { inner, outer, .. }: &Fluids<D>,
) -> Option<String> {
    let Solver { case, grid, interface, .. } = solver;
    let choice = match (case.numerics.scheme, case.numerics.capillary()) {
        (Scheme::Published, _) => "the Published scheme".into(),
        (_, Capillary::Curvature) => return None,
        (_, force) => format!("the {force:?} force"),
    };
    let ratio = (inner.density / outer.density).max(outer.density / inner.density);
    let meets = |side: Side| {
        let is_cut = grid.faces_on(side).any(|f| {
            interface.psi()[side.cell(f, 0)].abs()
                < grid.cell_size(f).min(solver.case.interface_cell_size())
        });
        grid.team().any(is_cut)
            || matches!(domain::side(case, side).boundary, Boundary::Reservoir { .. })
    };
    let reason = if ratio > GREATEST_PUBLISHED_RATIO * (1.0 + 1e-9) {
        format!(
            "at a density ratio of {}, where it gets drag and gravity waves wrong",
            Short(ratio)
        )
    } else if Side::all(D).filter(|&side| grid.boundary(side).is_crossed()).any(meets) {
        "for an interface that crosses an open side or an inlet".into()
    } else {
        return None;
    };
    Some(format!("{choice} is not to be trusted {reason}; use the default numerics"))
}
