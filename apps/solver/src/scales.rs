//! The length and the speeds of a case, taken from its own data so that units do not matter.

use tensio_discretization::interpolate;
use tensio_io::{Boundary, Case, Flow, Formula, Shape};
use tensio_mesh::{End, Geometry, Grid, Side};
use tensio_phasefield::{Contour, Interface, curvature};

use crate::input::Input;
use crate::setup;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// R: the smallest radius of a shape, or without one, of an inlet's hole.
    pub length: f64,
    /// That of the sphere with the interface's mean curvature; infinite if no shape is implicit.
    pub curvature_radius: f64,
    /// The largest clean tension on the interface.
    pub tension: f64,
    /// About the speed that tension and gravity give a ripple of a few cells. A profile
    /// that relaxes more slowly lags behind such ripples, and feeds them.
    pub ripple_speed: f64,
    /// U: the largest speed at the scale of the drop, from tension, gravity or the imposed flow.
    pub speed: f64,
    /// The largest speed that anything suggests; always positive.
    pub fastest: f64,
    /// The largest acceleration of the forcing.
    pub acceleration: f64,
    /// The speed that a body force or a reservoir can give the fluid, against inertia and viscosity.
    pub forced_speed: f64,
    /// The highest angular frequency of an imposed velocity, force or pressure.
    pub frequency: f64,
}

impl Scales {
    pub(crate) fn new<const D: usize>(
        case: &Case,
        (grid, interface): (&Grid<D>, &Interface<D>),
        contour: &Contour<D>,
    ) -> Self {
        let has_implicit = case.initial.shapes.iter().any(|shape| given_radius(shape).is_none());
        let curvature_radius =
            if has_implicit { curvature_radius(grid, interface, contour) } else { f64::INFINITY };
        // Nothing counts as larger than the domain, whose thinnest axis is left out in 3D.
        let mut lengths: [f64; D] = std::array::from_fn(|axis| grid.length(axis));
        lengths.sort_by(f64::total_cmp);
        let radii = case.initial.shapes.iter().filter_map(given_radius);
        // A box that starts with one fluid takes its scales from the sides that bring the other.
        let entrances: Vec<Side> = Side::all(D)
            .filter(|&side| contour.area() == 0.0 && chooses_fluid(case, side))
            .collect();
        let holes = entrances.iter().map(|&side| hole_radius(case, grid, side));
        let length = radii.chain(holes).fold(curvature_radius.min(lengths[D - 2]), f64::min);
        let (mut tension, mut ripple_speed, mut speed) = (0.0, 0.0, 0.0);
        let imposed = |formulas: &Option<Vec<Formula>>| {
            formulas.as_ref().map_or(Imposed::default(), |formulas| {
                Imposed::new(grid, formulas, None, case.time.end)
            })
        };
        let (acceleration, push) =
            (imposed(&case.forcing.acceleration), imposed(&case.forcing.body_force));
        let reservoirs = reservoir_pressure(case, grid);
        let mut forced_speed = 0.0;
        if let Some(properties) = setup::solved_fluids(case) {
            let clean = Input::new("", &properties.surface_tension);
            let faces = entrances.iter().flat_map(|&side| grid.faces_on(side));
            let points = contour.points().chain(faces.map(|f| grid.position(f)));
            tension = grid.team().largest(largest(points.map(|point| clean.at(point, 0.0))));
            let fluids = setup::fluids::<D>(&properties);
            let (fluid, gravity) = (fluids.largest(), norm(fluids.gravity) + acceleration.size);
            let (width, span) = (lengths[0], lengths[D - 1]);
            let gradient = push.size + reservoirs.size / span;
            let [inner, outer] = [fluids.inner, fluids.outer].map(|fluid| {
                (gradient * span / fluid.density)
                    .sqrt()
                    .min(gradient * width * width / fluid.viscosity)
            });
            forced_speed = inner.max(outer);
            let capillary = |length: f64| {
                (tension / (fluid.density * length)).sqrt().min(tension / fluid.viscosity)
            };
            let h = grid.spacing();
            speed = capillary(length).max((gravity * length).sqrt());
            // At the capillary step limit, 0.4 is about the most that the fewest stages allow. More
            // is needed where viscosity hardly damps the ripple.
            let reynolds = capillary(h) * h / fluids.least_kinematic_viscosity();
            ripple_speed = ((reynolds / 100.0).clamp(0.4, 3.0) * capillary(h))
                .hypot((gravity * h).sqrt().min(gravity * h * h * fluid.density / fluid.viscosity));
        }

        let (velocity, end) = match &case.flow {
            Flow::Prescribed { velocity } => (velocity, case.time.end),
            _ => (&case.initial.velocity, 0.0),
        };
        let mut anywhere = Imposed::new(grid, velocity, None, end);
        speed = speed.max(speed_on_interface(grid, contour, velocity, end));
        if let Some(velocity) = &case.initial.inner_velocity {
            speed = speed.max(speed_on_interface(grid, contour, velocity, 0.0));
        }
        for side in Side::all(D) {
            let boundary = setup::side(case, side).boundary;
            let Some(velocity) = boundary.velocity() else { continue };
            // A wall shears the fluid; only a part of its speed acts across the drop.
            let share = if boundary.is_inflow() { 1.0 } else { length / grid.length(side.axis) };
            let at_side = Imposed::new(grid, velocity, Some(side), case.time.end);
            speed = speed.max(share * at_side.size);
            anywhere.size = anywhere.size.max(at_side.size);
            anywhere.frequency = anywhere.frequency.max(at_side.frequency);
        }
        let fastest = speed.max(anywhere.size).max(forced_speed);
        let fastest = if fastest > 0.0 { fastest } else { length / case.time.end };
        Self {
            length,
            curvature_radius,
            tension,
            ripple_speed,
            speed,
            fastest,
            acceleration: acceleration.size,
            forced_speed,
            frequency: largest(
                [anywhere, acceleration, push, reservoirs].iter().map(|imposed| imposed.frequency),
            ),
        }
    }
}

/// Irrational strides never fall in step with a periodic formula. This is the `number`th share
/// of a range, in one of four such sequences.
fn scattered(sequence: usize, number: usize) -> f64 {
    ([2f64.sqrt(), 3f64.sqrt(), 7f64.sqrt(), 0.5 * (1.0 + 5f64.sqrt())][sequence] * number as f64)
        .fract()
}

/// Times up to `end` at which to sample `formulas`.
fn moments(formulas: &[Formula], end: f64) -> impl Iterator<Item = f64> {
    let count = if formulas.iter().any(Formula::depends_on_time) { 64 } else { 1 };
    (0..count).map(move |number| end * scattered(3, number))
}

/// In how many directions a drop is curved.
fn curved_directions<const D: usize>(grid: &Grid<D>) -> f64 {
    if grid.geometry() == Geometry::Planar { 1.0 } else { 2.0 }
}

fn speed_on_interface<const D: usize>(
    grid: &Grid<D>,
    contour: &Contour<D>,
    formulas: &[Formula],
    end: f64,
) -> f64 {
    let velocity: [Input; D] = Input::vector("", formulas);
    let speed =
        |point: [f64; D], time: f64| norm(velocity.each_ref().map(|input| input.at(point, time)));
    let samples =
        contour.points().flat_map(|point| moments(formulas, end).map(move |time| (point, time)));
    grid.team().largest(largest(samples.map(|(point, time)| speed(point, time))))
}

fn chooses_fluid(case: &Case, side: Side) -> bool {
    let boundary = setup::side(case, side).boundary;
    matches!(boundary, Boundary::TwoFluidInflow { .. } | Boundary::Reservoir { .. })
}

/// The radius of the part of `side` through which the inner fluid enters at some time, from that
/// part's area and the length of its rim. Infinite if it has no rim.
fn hole_radius<const D: usize>(case: &Case, grid: &Grid<D>, side: Side) -> f64 {
    let Boundary::TwoFluidInflow { inner, .. } = setup::side(case, side).boundary else {
        return f64::INFINITY;
    };
    let (level, h) = (Input::new("", inner), grid.spacing());
    let is_open = |point: [f64; D]| {
        let mut times = moments(std::slice::from_ref(inner), case.time.end);
        f64::from(times.any(|time| level.at(point, time) > 0.0))
    };
    let mut sums = [0.0; 2];
    for face in grid.faces_on(side) {
        let (centre, weight) = (grid.position(face), grid.weight::<f64, _>(face));
        let change = |axis: usize| {
            let at =
                |way: f64| is_open(std::array::from_fn(|a| centre[a] + f64::from(a == axis) * way));
            0.5 * (at(h) - at(-h))
        };
        let rim = (0..D).filter(|&axis| axis != side.axis).map(change).fold(0.0, f64::hypot);
        sums = [sums[0] + weight * is_open(centre), sums[1] + weight * rim];
    }
    grid.team().total_each(&mut sums);
    let [area, rim] = sums;
    if area > 0.0 && rim > 0.0 { curved_directions(grid) * h * area / rim } else { f64::INFINITY }
}

/// The largest pressure of a reservoir, and the highest frequency of any.
fn reservoir_pressure<const D: usize>(case: &Case, grid: &Grid<D>) -> Imposed {
    let mut all = Imposed::default();
    for side in Side::all(D) {
        if let Boundary::Reservoir { pressure, .. } = setup::side(case, side).boundary {
            let vector = [pressure.clone(), 0.0.into(), 0.0.into()];
            let Imposed { size, frequency } =
                Imposed::new(grid, &vector, Some(side), case.time.end);
            all = Imposed { size: all.size.max(size), frequency: all.frequency.max(frequency) };
        }
    }
    all
}

/// What a vector of formulas amounts to over the domain, or one side of it, and a span of time.
#[derive(Default)]
struct Imposed {
    /// Its largest length.
    size: f64,
    /// Its largest rate of change over its size.
    frequency: f64,
}

impl Imposed {
    fn new<const D: usize>(
        grid: &Grid<D>,
        formulas: &[Formula],
        side: Option<Side>,
        end: f64,
    ) -> Self {
        const MOMENTS: usize = 4096;
        let velocity: [Input; D] = Input::vector("", formulas);
        let at =
            |point: [f64; D], time: f64| velocity.each_ref().map(|input| input.at(point, time));
        let at_start = grid.team().largest(match side {
            Some(side) => largest(grid.faces_on(side).map(|f| norm(at(grid.position(f), 0.0)))),
            None => largest(grid.cells().sites().map(|c| norm(at(grid.position(c), 0.0)))),
        });
        if end == 0.0 || !formulas.iter().any(Formula::depends_on_time) {
            return Self { size: at_start, frequency: 0.0 };
        }
        let place = |number: usize| {
            std::array::from_fn(|axis| {
                let count = grid.domain_counts()[axis] as f64;
                let cells = match side.filter(|side| side.axis == axis) {
                    Some(side) => f64::from(side.end == End::Upper) * count,
                    None => (scattered(axis, number) * count).floor() + 0.5,
                };
                grid.lower()[axis] + cells * grid.spacing()
            })
        };
        let samples = || (0..MOMENTS).map(|number| (place(number), end * scattered(3, number)));
        let speed = at_start.max(largest(samples().map(|(point, time)| norm(at(point, time)))));
        let instant = 1e-7 * end;
        let acceleration = largest(samples().map(|(point, time)| {
            let (before, after) = (at(point, time), at(point, time + instant));
            norm::<D>(std::array::from_fn(|axis| after[axis] - before[axis])) / instant
        }));
        Self { size: speed, frequency: if speed > 0.0 { acceleration / speed } else { 0.0 } }
    }
}

pub(crate) fn norm<const D: usize>(vector: [f64; D]) -> f64 {
    vector.into_iter().fold(0.0, f64::hypot)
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

fn curvature_radius<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    contour: &Contour<D>,
) -> f64 {
    let mut magnitude = grid.scratch_cells();
    for c in interface.band().cells().sites() {
        let is_near = interface.psi()[c].abs() < 4.0 * grid.spacing();
        magnitude[c] = if is_near { curvature(grid, interface, c).abs() } else { 0.0 };
    }
    grid.mirror(&mut magnitude, 1);
    let totals = contour.surface_integrals(|point| interpolate(grid, &magnitude, point));
    curved_directions(grid) * contour.area() / totals.iter().sum::<f64>()
}
