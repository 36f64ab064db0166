//! The length and the speeds of a case, taken from its own data so that units do not matter.

use tensio_discretization::interpolate;
use tensio_flow::Fluid;
use tensio_io::{Boundary, Case, Flow, Formula};
use tensio_mesh::{Geometry, Grid, Interpolation, Side};
use tensio_phasefield::{Contour, Interface};

use super::domain;
use super::fluids::{fluids, solved_fluids};
use super::imposed::{Imposed, largest, moments, norm};
use super::input::Input;
use super::seed::Seed;
use super::shapes::{given_radius, half_thickness};

/// The profile relaxes at least at this share of a ripple's capillary speed. At the capillary step
/// limit it is about the most that the fewest Runge-Kutta stages allow.
const LEAST_RELAXATION: f64 = 0.4;
/// Where viscosity hardly damps the ripple, the share is its Reynolds number over the first of
/// these, up to the second. Both were chosen, as a faster relaxation costs more stages.
const UNDAMPED_REYNOLDS: f64 = 100.0;
const MOST_RELAXATION: f64 = 3.0;
/// The curvature is sampled within this many cells of the interface.
const CURVATURE_REACH: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// R: the smallest radius of a shape, or without one, of an inlet's hole.
    pub length: f64,
    /// That of the sphere with the interface's mean curvature, or half the thickness of a flat shape if that is
    /// less; infinite if every shape has a radius.
    pub curvature_radius: f64,
    /// The largest clean tension on the interface.
    pub tension: f64,
    /// About the speed that tension and gravity give a ripple of a few cells. A profile
    /// that relaxes more slowly lags behind such ripples, and feeds them.
    pub ripple_speed: f64,
    /// What that follows from, on the interface's level.
    ripples: Option<Ripples>,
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

#[derive(Clone, Copy, Debug)]
struct Ripples {
    fluid: Fluid,
    least_kinematic_viscosity: f64,
    tension: f64,
    gravity: f64,
}

impl Scales {
    /// [`Scales::ripple_speed`] on cells of size `h`.
    pub(crate) fn ripple_speed_on(&self, h: f64) -> f64 {
        self.ripples.map_or(0.0, |ripples| ripple_speed(ripples, h))
    }

    /// The Reynolds number of a capillary ripple of the size `h`.
    pub(crate) fn ripple_reynolds_on(&self, h: f64) -> f64 {
        self.ripples.map_or(0.0, |ripples| ripple_reynolds(ripples, h))
    }

    pub(crate) fn new<const D: usize>(
        case: &Case,
        grid: &Grid<D>,
        interface: &Interface<D>,
        contour: &Contour<D>,
        seed: Option<&Seed<D>>,
    ) -> Self {
        let shapes = if seed.is_some() { &[][..] } else { &case.initial.shapes };
        let start = seed.map_or(0.0, |seed| seed.time);
        let has_implicit =
            seed.is_some() || shapes.iter().any(|shape| given_radius(shape).is_none());
        let curvature_radius =
            if has_implicit { curvature_radius(grid, interface, contour) } else { f64::INFINITY };
        let curvature_radius = curvature_radius.min(half_thickness(case, grid, curvature_radius));
        // Nothing counts as larger than the domain, whose thinnest axis is left out in 3D.
        let mut lengths: [f64; D] = std::array::from_fn(|axis| grid.length(axis));
        lengths.sort_by(f64::total_cmp);
        let radii = shapes.iter().filter_map(given_radius);
        // A box that starts with one fluid takes its scales from the sides that bring the other.
        let entrances: Vec<Side> = Side::all(D)
            .filter(|&side| contour.area() == 0.0 && chooses_fluid(case, side))
            .collect();
        let holes = entrances.iter().map(|&side| hole_radius(case, grid, side));
        let length = radii.chain(holes).fold(curvature_radius.min(lengths[D - 2]), f64::min);
        let (mut tension, mut ripples, mut speed) = (0.0, None, 0.0);
        let imposed = |formulas: &Option<Vec<Formula>>| {
            formulas.as_ref().map_or(Imposed::default(), |formulas| {
                Imposed::new(grid, formulas, None, case.time.end)
            })
        };
        let (acceleration, push) =
            (imposed(&case.forcing.acceleration), imposed(&case.forcing.body_force));
        let reservoirs = reservoir_pressure(case, grid);
        let mut forced_speed = 0.0;
        if let Some(properties) = solved_fluids(case) {
            let clean = Input::new("", &properties.surface_tension);
            let faces = entrances.iter().flat_map(|&side| grid.faces_on(side));
            let points = contour.points().chain(faces.map(|f| grid.position(f)));
            tension = grid.team().largest(largest(points.map(|point| clean.at(point, start))));
            let fluids = fluids::<D>(&properties);
            let (fluid, gravity) = (fluids.largest(), norm(fluids.gravity) + acceleration.size);
            let (width, span) = (lengths[0], lengths[D - 1]);
            // A pressure gradient G gives the lesser of `sqrt(G L / rho)` and `G w^2 / mu`.
            let gradient = push.size + reservoirs.size / span;
            let [inner, outer] = [fluids.inner, fluids.outer].map(|fluid| {
                (gradient * span / fluid.density)
                    .sqrt()
                    .min(gradient * width * width / fluid.viscosity)
            });
            forced_speed = inner.max(outer);
            speed = capillary_speed(tension, fluid, length).max((gravity * length).sqrt());
            let least_kinematic_viscosity = fluids.least_kinematic_viscosity();
            ripples = Some(Ripples { fluid, least_kinematic_viscosity, tension, gravity });
        }

        let (velocity, end) = match &case.flow {
            Flow::Prescribed { velocity } => (velocity, case.time.end),
            _ => (&case.initial.velocity, 0.0),
        };
        let mut anywhere = Imposed::default();
        if let (Some(seed), Flow::NavierStokes) = (seed, &case.flow) {
            let fastest = largest(grid.faces().sites().map(|f| seed.velocity[f].abs()));
            anywhere.size = grid.team().largest(fastest);
            speed = speed.max(interface.speed_nearby(&seed.velocity));
        } else {
            anywhere = Imposed::new(grid, velocity, None, end);
            speed = speed.max(speed_on_interface(grid, contour, velocity, end));
            if let Some(velocity) = &case.initial.inner_velocity {
                speed = speed.max(speed_on_interface(grid, contour, velocity, 0.0));
            }
        }
        for side in Side::all(D) {
            let boundary = domain::side(case, side).boundary;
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
            ripple_speed: ripples
                .map_or(0.0, |ripples| ripple_speed(ripples, case.interface_cell_size())),
            ripples,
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

/// The speed at which tension moves a feature of this `length`: the lesser of the inertial
/// `sqrt(sigma / (rho L))` and the viscous `sigma / mu`.
fn capillary_speed(tension: f64, fluid: Fluid, length: f64) -> f64 {
    (tension / (fluid.density * length)).sqrt().min(tension / fluid.viscosity)
}

fn ripple_reynolds(ripples: Ripples, h: f64) -> f64 {
    capillary_speed(ripples.tension, ripples.fluid, h) * h / ripples.least_kinematic_viscosity
}

/// See [`Scales::ripple_speed`]. Gravity's part is the lesser of `sqrt(g h)` and `g h^2 / nu`.
fn ripple_speed(ripples: Ripples, h: f64) -> f64 {
    let Ripples { fluid, tension, gravity, .. } = ripples;
    let capillary = capillary_speed(tension, fluid, h);
    let reynolds = ripple_reynolds(ripples, h);
    let share = (reynolds / UNDAMPED_REYNOLDS).clamp(LEAST_RELAXATION, MOST_RELAXATION);
    let by_gravity = (gravity * h).sqrt().min(gravity * h * h * fluid.density / fluid.viscosity);
    (share * capillary).hypot(by_gravity)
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
    let boundary = domain::side(case, side).boundary;
    matches!(boundary, Boundary::TwoFluidInflow { .. } | Boundary::Reservoir { .. })
}

/// The radius of the part of `side` through which the inner fluid enters at some time, from that
/// part's area and the length of its rim. Infinite if it has no rim.
fn hole_radius<const D: usize>(case: &Case, grid: &Grid<D>, side: Side) -> f64 {
    let Boundary::TwoFluidInflow { inner, .. } = domain::side(case, side).boundary else {
        return f64::INFINITY;
    };
    let level = Input::new("", inner);
    let is_open = |point: [f64; D]| {
        let mut times = moments(std::slice::from_ref(inner), case.time.end);
        f64::from(times.any(|time| level.at(point, time) > 0.0))
    };
    let mut sums = [0.0; 2];
    for face in grid.faces_on(side) {
        let (centre, weight, h) =
            (grid.position(face), grid.area_weight(face), grid.cell_size(face));
        let change = |axis: usize| {
            let at =
                |way: f64| is_open(std::array::from_fn(|a| centre[a] + f64::from(a == axis) * way));
            0.5 * (at(h) - at(-h))
        };
        let rim = (0..D).filter(|&axis| axis != side.axis).map(change).fold(0.0, f64::hypot);
        sums = [sums[0] + weight * is_open(centre), sums[1] + weight * rim / face.scale()];
    }
    grid.team().total_each(&mut sums);
    let [area, rim] = sums;
    if area > 0.0 && rim > 0.0 {
        curved_directions(grid) * grid.spacing() * area / rim
    } else {
        f64::INFINITY
    }
}

/// The largest pressure of a reservoir, and the highest frequency of any.
fn reservoir_pressure<const D: usize>(case: &Case, grid: &Grid<D>) -> Imposed {
    let mut all = Imposed::default();
    for side in Side::all(D) {
        if let Boundary::Reservoir { pressure, .. } = domain::side(case, side).boundary {
            let vector = [pressure.clone(), 0.0.into(), 0.0.into()];
            let Imposed { size, frequency } =
                Imposed::new(grid, &vector, Some(side), case.time.end);
            all = Imposed { size: all.size.max(size), frequency: all.frequency.max(frequency) };
        }
    }
    all
}

fn curvature_radius<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    contour: &Contour<D>,
) -> f64 {
    let mut magnitude = grid.scratch_cells();
    for c in interface.band().cells().sites() {
        let is_near =
            interface.psi()[c].abs() < CURVATURE_REACH * grid.cell_size(c) && grid.is_in_fluid(c);
        magnitude[c] = if is_near { interface.curvature_at(grid, c).abs() } else { 0.0 };
    }
    grid.mirror_across(&mut magnitude, 1, Interpolation::Constant);
    let totals = contour.surface_integrals(|point| interpolate(grid, &magnitude, point));
    curved_directions(grid) * contour.area() / totals.iter().sum::<f64>()
}
