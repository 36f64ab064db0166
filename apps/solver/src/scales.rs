//! The length and the speeds of a case, taken from its own data so that units do not matter.

use tensio_discretization::interpolate;
use tensio_io::{Boundary, Case, Flow, Formula, Shape};
use tensio_mesh::{Geometry, Side, kernel};
use tensio_phasefield::{Contour, curvature};

use crate::input::Input;
use crate::setup;
use crate::{CellField, D, Grid, Interface, Point};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// R: the smallest radius of a shape.
    pub length: f64,
    /// The largest clean tension on the interface.
    pub tension: f64,
    /// About the speed that tension and gravity give a ripple of a few cells. A profile
    /// that relaxes more slowly lags behind such ripples, and feeds them.
    pub ripple_speed: f64,
    /// U: the largest speed at the scale of the drop, from tension, gravity or the imposed flow.
    pub speed: f64,
    /// The largest speed that anything suggests; always positive.
    pub fastest: f64,
    /// The highest angular frequency of an imposed velocity.
    pub frequency: f64,
}

impl Scales {
    pub(crate) fn new(case: &Case, grid: &Grid, interface: &Interface) -> Self {
        let contour = Contour::new(grid, interface);
        let on_interface: Vec<Point> =
            contour.curves().iter().flat_map(|curve| curve.points.iter().copied()).collect();
        let length = radius(case, grid, interface, &contour);
        let (mut tension, mut ripple_speed, mut speed) = (0.0, 0.0, 0.0);
        if let Some(properties) = setup::solved_fluids(case) {
            let clean = Input::new("", &properties.surface_tension);
            tension = largest(on_interface.iter().map(|&point| clean.at(point, 0.0)));
            let fluids = setup::fluids(&properties);
            let (fluid, gravity) = (fluids.largest(), fluids.gravity[0].hypot(fluids.gravity[1]));
            let capillary = |length: f64| {
                (tension / (fluid.density * length)).sqrt().min(tension / fluid.viscosity)
            };
            let h = grid.spacing();
            speed = capillary(length).max((gravity * length).sqrt());
            // At the capillary step limit, 0.4 is about the most that the fewest stages allow.
            ripple_speed = (0.4 * capillary(h))
                .hypot((gravity * h).sqrt().min(gravity * h * h * fluid.density / fluid.viscosity));
        }

        let (velocity, end) = match &case.flow {
            Flow::Prescribed { velocity } => (velocity, case.time.end),
            _ => (&case.initial.velocity, 0.0),
        };
        let centres: Vec<Point> = grid.cells().sites().map(|c| grid.position(c)).collect();
        let mut anywhere = Imposed::new(velocity, &centres, end);
        speed = speed.max(Imposed::new(velocity, &on_interface, end).speed);
        for side in Side::all(D) {
            let (share, velocity) = match setup::side(case, side).boundary {
                // A wall shears the fluid; only a part of its speed acts across the drop.
                Boundary::MovingWall { velocity } => (length / grid.length(side.axis), velocity),
                Boundary::Inflow { velocity } => (1.0, velocity),
                _ => continue,
            };
            let faces: Vec<Point> =
                grid.faces().on_side(side).map(|face| grid.position(face)).collect();
            let at_side = Imposed::new(velocity, &faces, case.time.end);
            speed = speed.max(share * at_side.speed);
            anywhere.speed = anywhere.speed.max(at_side.speed);
            anywhere.frequency = anywhere.frequency.max(at_side.frequency);
        }
        let fastest = speed.max(anywhere.speed);
        let fastest = if fastest > 0.0 { fastest } else { length / case.time.end };
        Self { length, tension, ripple_speed, speed, fastest, frequency: anywhere.frequency }
    }
}

/// What a velocity formula amounts to over some points and a span of time.
struct Imposed {
    speed: f64,
    /// Its largest rate of change over its largest speed.
    frequency: f64,
}

impl Imposed {
    fn new(formulas: &[Formula], points: &[Point], end: f64) -> Self {
        const MOMENTS: usize = 4096;
        let velocity = Input::vector("", formulas);
        let at = |point: Point, time: f64| velocity.each_ref().map(|input| input.at(point, time));
        let norm = |[x, y]: [f64; D]| x.hypot(y);
        let at_start = largest(points.iter().map(|&point| norm(at(point, 0.0))));
        if end == 0.0 || points.is_empty() || !formulas.iter().any(Formula::depends_on_time) {
            return Self { speed: at_start, frequency: 0.0 };
        }
        // Irrational strides never fall in step with a periodic formula.
        let samples = || {
            (0..MOMENTS).map(|number| {
                let [place, moment] = [2f64.sqrt(), 0.5 * (1.0 + 5f64.sqrt())]
                    .map(|stride| (stride * number as f64).fract());
                (points[(place * points.len() as f64) as usize], moment * end)
            })
        };
        let speed = at_start.max(largest(samples().map(|(point, time)| norm(at(point, time)))));
        let instant = 1e-7 * end;
        let acceleration = largest(samples().map(|(point, time)| {
            let (before, after) = (at(point, time), at(point, time + instant));
            norm([after[0] - before[0], after[1] - before[1]]) / instant
        }));
        Self { speed, frequency: if speed > 0.0 { acceleration / speed } else { 0.0 } }
    }
}

/// Of the finite values, and at least zero.
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}

/// The smallest radius of a shape, for the shapes that have one.
pub(crate) fn given_radius(shape: &Shape) -> Option<f64> {
    match shape {
        Shape::Sphere { radius, .. } | Shape::Capsule { radius, .. } => Some(*radius),
        Shape::Ellipsoid { radii, .. } => radii.iter().copied().reduce(f64::min),
        _ => None,
    }
}

/// An implicit shape counts as the sphere of the interface's mean curvature. Nothing counts as
/// larger than the domain.
fn radius(case: &Case, grid: &Grid, interface: &Interface, contour: &Contour) -> f64 {
    let of_mean_curvature = || {
        let mut magnitude = CellField::new(grid);
        interface
            .band()
            .cells()
            .fill(&mut magnitude, kernel!(|c| curvature(grid, interface, c).abs()));
        grid.mirror(&mut magnitude, 1);
        let directions = if grid.geometry() == Geometry::Planar { 1.0 } else { 2.0 };
        let total = contour.surface_integral(|point| interpolate(grid, &magnitude, point));
        directions * contour.surface_integral(|_| 1.0) / total
    };
    let radii = case
        .initial
        .shapes
        .iter()
        .map(|shape| given_radius(shape).unwrap_or_else(of_mean_curvature));
    radii.chain((0..D).map(|axis| grid.length(axis))).fold(f64::INFINITY, f64::min)
}
