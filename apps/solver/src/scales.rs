//! The length and the speeds of a case, taken from its own data so that units do not matter.

use tensio_discretization::interpolate;
use tensio_io::{Boundary, Case, Flow, Shape};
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
    /// The speed that tension gives a drop of radius R, against inertia or viscosity.
    pub capillary_speed: f64,
    /// U: the largest speed at the scale of the drop, from tension, gravity or the imposed flow.
    pub speed: f64,
    /// The largest speed that anything suggests; always positive.
    pub fastest: f64,
}

impl Scales {
    pub(crate) fn new(case: &Case, grid: &Grid, interface: &Interface) -> Self {
        let contour = Contour::new(grid, interface);
        let on_interface =
            || contour.curves().iter().flat_map(|curve| curve.points.iter().copied());
        let length = radius(case, grid, interface, &contour);
        let (mut tension, mut capillary_speed) = (0.0, 0.0);
        let mut speed: f64 = 0.0;

        let velocity = match (&case.flow, &case.fluids) {
            (Flow::Prescribed { velocity }, _) => velocity,
            (_, fluids) => {
                if let Some(properties) = fluids.as_ref().map(|fluids| fluids.properties()) {
                    let clean = Input::new("", &properties.surface_tension);
                    tension = largest(on_interface().map(|point| clean.at(point, 0.0)));
                    let (fluids, gravity) = (setup::fluids(&properties), &properties.gravity);
                    let inertial = (tension / (fluids.largest().density * length)).sqrt();
                    capillary_speed = inertial.min(tension / fluids.largest().viscosity);
                    speed = capillary_speed.max((gravity[0].hypot(gravity[1]) * length).sqrt());
                }
                &case.initial.velocity
            }
        };
        // A flow that varies in time may start from rest.
        let moments = [0.0, 0.17, 0.41, 0.73, 1.0].map(|share: f64| share * case.time.end);
        let fastest_of = |velocity: &[Input; D],
                          points: &mut dyn Iterator<Item = Point>,
                          moments: &[f64]| {
            let speed = |point: Point, time: f64| {
                velocity[0].at(point, time).hypot(velocity[1].at(point, time))
            };
            largest(points.flat_map(|point| moments.iter().map(move |&time| speed(point, time))))
        };
        let velocity = Input::vector("", velocity);
        let when =
            if matches!(case.flow, Flow::Prescribed { .. }) { &moments[..] } else { &moments[..1] };
        speed = speed.max(fastest_of(&velocity, &mut on_interface(), when));
        let mut imposed_speed =
            fastest_of(&velocity, &mut grid.cells().sites().map(|c| grid.position(c)), &[0.0]);
        for side in Side::all(D) {
            let (share, formulas) = match setup::side(case, side).boundary {
                // A wall shears the fluid; only a part of its speed acts across the drop.
                Boundary::MovingWall { velocity } => (length / grid.length(side.axis), velocity),
                Boundary::Inflow { velocity } => (1.0, velocity),
                _ => continue,
            };
            let mut points = grid.faces().on_side(side).map(|face| grid.position(face));
            let at_side = fastest_of(&Input::vector("", formulas), &mut points, &moments);
            imposed_speed = imposed_speed.max(at_side);
            speed = speed.max(share * at_side);
        }
        let fastest = speed.max(imposed_speed);
        let fastest = if fastest > 0.0 { fastest } else { length / case.time.end };
        Self { length, tension, capillary_speed, speed, fastest }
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
