//! The flow's momentum and kinetic energy, and the rates at which that energy changes.

use tensio_discretization::{cell_mean, dot};
use tensio_mesh::{
    BoundaryKind, Cell, Edge, Face, Geometry, Grid, Side, kernel, per_axis, sum_axes,
};

use crate::navier_stokes::NavierStokes;
use crate::solids::advection::intrinsic;

impl<const D: usize> NavierStokes<D> {
    /// The integral of `value(face, rho)`, summed over the axes.
    fn integral(&self, grid: &Grid<D>, value: impl Fn(Face<D>, f64) -> f64 + Sync) -> f64 {
        let mixture = &self.state.mixture;
        let at = kernel!(|f| grid.weight::<f64, _>(f)
            * value(f, mixture.reference.density * mixture.density.at(f)));
        let sum = grid.cells().sum(kernel!(|c: Cell<D>| {
            sum_axes::<D, f64>(kernel!(|a| 0.5 * (at(c.lower(a)) + at(c.upper(a)))))
        }));
        sum * grid.unit_volume()
    }

    /// The integral of `rho |u|^2 / 2`.
    pub fn kinetic_energy(&self, grid: &Grid<D>) -> f64 {
        let (u, aperture) = (self.velocity(), grid.apertures());
        let open = kernel!(|f| aperture.at(f).max(f64::MIN_POSITIVE));
        self.integral(grid, kernel!(|f, rho: f64| 0.5 * rho * u[f] * u[f] / open(f)))
    }

    /// The integral of `rho u`. Its radial part is zero in an axisymmetric flow.
    pub fn momentum(&self, grid: &Grid<D>) -> [f64; D] {
        let u = self.velocity();
        std::array::from_fn(|axis| {
            if axis == 0 && grid.geometry() == Geometry::Axisymmetric {
                return 0.0;
            }
            let along: [f64; D] = std::array::from_fn(|a| f64::from(a == axis));
            self.integral(grid, kernel!(|f: Face<D>, rho: f64| along[f.axis()] * rho * u[f]))
        })
    }

    /// The rate at which viscosity turns kinetic energy into heat: the integral of `2 mu D : D`.
    pub fn dissipation(&self, grid: &Grid<D>) -> f64 {
        let (mixture, u) = (&self.state.mixture, self.velocity());
        let shear = kernel!(|e: Edge<D>, a: usize, b: usize| {
            let (along, across) = (e.cell().lower(a), e.cell().lower(b));
            let strain = u[along] - u[along.shift(b, -1)] + u[across] - u[across.shift(a, -1)];
            mixture.edge_viscosity.at(e) * strain * strain
        });
        // Each cell counts its lower edges. An edge on a side should count half, but this counts it in
        // full on a lower side and not at all on an upper one; `on_sides` corrects both.
        let inside = grid.cells().sum(kernel!(|c: Cell<D>| {
            let stretching =
                sum_axes::<D, f64>(kernel!(|a| (u[c.upper(a)] - u[c.lower(a)]).powi(2)));
            let hoop = kernel!(|f: Face<D>| (grid.hoop::<f64, _>(f) * u[f]).powi(2));
            let pair = kernel!(|a: usize, b: usize| shear(c.lower(a).lower_edge(b), a, b));
            let shearing = if D == 3 { pair(0, 1) + pair(0, 2) + pair(1, 2) } else { pair(0, 1) };
            let hoops = if D == 2 { hoop(c.lower(0)) + hoop(c.upper(0)) } else { 0.0 };
            mixture.cell_viscosity.at(c) * (2.0 * stretching + hoops) + shearing
        }));
        let walls = self.state.boundaries.wall_faces().iter();
        let mut on_sides = walls.fold(0.0, |sum, wall| {
            let share: f64 = self.state.boundaries.share(wall.face);
            sum + share * wall.resistance(mixture) * u[wall.face].powi(2)
        });
        for side in Side::all(D).filter(|&side| is_strained(grid.boundary(side))) {
            side.unrolled::<D>(kernel!(|side: Side| {
                for face in grid.faces_on(side) {
                    for b in (0..D).filter(|&b| b != side.axis) {
                        on_sides += 0.5 * side.outward() * shear(face.lower_edge(b), side.axis, b);
                    }
                }
            }));
        }
        let scale = mixture.reference.viscosity * grid.unit_volume() / grid.spacing().powi(2);
        scale * (inside + grid.team().total(on_sides))
    }

    /// The power that enters through the sides: the work of the viscous stress and of the pressure,
    /// and the kinetic energy that is carried in. Of the pressure, the part that would hold the
    /// outer fluid against `gravity` is left out.
    pub fn side_power(&self, grid: &Grid<D>, gravity: [f64; D]) -> f64 {
        let (mixture, u, h) = (&self.state.mixture, self.velocity(), grid.spacing());
        let (reference, outer) = (mixture.reference, mixture.fluids.outer);
        let bounded = |g: [f64; D]| per_axis(|a| if grid.is_periodic(a) { 0.0 } else { g[a] });
        let (gravity, free_fall) = (bounded(gravity), bounded(mixture.fluids.gravity));
        let mut power = 0.0;
        self.state.open_sides.tractions(grid, mixture, u, |f, traction| {
            power += reference.viscosity * traction * u[f] / h
        });
        let mut add_side = kernel!(|side: Side| {
            let a = side.axis;
            for (number, face) in grid.faces_on(side).enumerate() {
                // The work of the shear stress on a wall or an inflow: `mu (du/dn + dv/ds) u`.
                for b in (0..D).filter(|&b| b != a && grid.boundary(side) != BoundaryKind::Open) {
                    let (e, along) = (face.lower_edge(b), face.above().lower(b));
                    let (above, below) = (u[along], u[along.shift(a, -1)]);
                    let strain = above - below + u[face] - u[face.shift(b, -1)];
                    let stress = reference.viscosity * mixture.edge_viscosity.at(e) * strain / h;
                    power += side.outward() * stress * 0.5 * (above + below);
                }
                if !grid.boundary(side).is_crossed() {
                    continue;
                }
                // The normal stress on the side, less the hydrostatic pressure of the cell inside.
                let [c, ghost] = [0, -1].map(|layer| side.cell(face, layer));
                let half_cell = 0.5 * side.outward() * grid.cell_size(c) * free_fall[a];
                let excess = if grid.boundary(side) == BoundaryKind::Open {
                    0.5 * (self.state.pressure[c] + self.state.pressure[ghost])
                        + half_cell * reference.density * self.state.hydrostatic.density(face)
                } else {
                    let viscosity = mixture.viscosity(grid, c);
                    let stretching = (u[c.upper(a)] - u[c.lower(a)]) / grid.cell_size(c);
                    self.state.pressure[c] - 2.0 * reference.viscosity * viscosity * stretching
                        + half_cell * reference.density * mixture.density.at(face)
                };
                let pressure = excess + self.state.hydrostatic.pressure(grid, free_fall, c)
                    - outer.density * dot(gravity, grid.position(face));
                let velocity: [f64; D] = per_axis(kernel!(|b| match b == a {
                    true => intrinsic(grid, face, u[face]),
                    false => 0.5 * (cell_mean(u, c, b) + cell_mean(u, ghost, b)),
                }));
                // Fluid that enters brings the larger of the densities on the two sides of the face.
                let is_leaving = side.outward() * (u[face] - self.state.frame[a]) > 0.0;
                let [inside, outside] = [None, self.state.open_sides.entering(side, number)]
                    .map(|share| mixture.density_law()(share.unwrap_or(mixture.fraction.at(c))));
                let density = if is_leaving { inside } else { inside.max(outside) };
                let energy = 0.5 * reference.density * density * dot(velocity, velocity);
                let flux = pressure * u[face] + energy * (u[face] - self.state.frame[a]);
                power -= side.outward() * grid.area_weight(face) * flux;
            }
        });
        for side in Side::all(D).filter(|&side| is_strained(grid.boundary(side))) {
            side.unrolled::<D>(kernel!(|side| add_side(side)));
        }
        grid.team().total(power) * grid.unit_volume() / h
    }

    /// The power of a uniform `acceleration` a: the integral of `rho a . u`. Along a periodic axis
    /// the far field's density is taken off rho, since what lies beyond the open sides bears that
    /// weight.
    pub fn weight_power(&self, grid: &Grid<D>, acceleration: [f64; D]) -> f64 {
        if acceleration == [0.0; D] {
            return 0.0;
        }
        let (u, reference) = (self.velocity(), self.state.mixture.reference.density);
        let carried: [f64; D] = std::array::from_fn(|a| f64::from(grid.is_periodic(a)) * reference);
        let weight = kernel!(|f: Face<D>, rho: f64| {
            acceleration[f.axis()] * (rho - carried[f.axis()] * self.state.hydrostatic.density(f))
        });
        self.integral(grid, kernel!(|f, rho| weight(f, rho) * u[f]))
    }

    /// The power of the [forcing](NavierStokes::forcing_mut), and of what the acceleration of free
    /// fall exceeds `gravity` by.
    pub fn forcing_power(&self, grid: &Grid<D>, gravity: [f64; D]) -> f64 {
        let (u, support) = (self.velocity(), self.state.support);
        let excess = std::array::from_fn(|a| self.state.mixture.fluids.gravity[a] - gravity[a]);
        let mut power = self.weight_power(grid, excess);
        if support != [0.0; D] {
            power += self.integral(grid, kernel!(|f: Face<D>, _| support[f.axis()] * u[f]));
        }
        if let Some(force) = &self.state.forcing.body_force {
            power += self.integral(grid, kernel!(|f, _| force.at(f) * u[f]));
        }
        if let Some(acceleration) = &self.state.forcing.acceleration {
            power += self.integral(grid, kernel!(|f, rho: f64| rho * acceleration.at(f) * u[f]));
        }
        power
    }
}

/// Whether the fluid can be strained on a side of this kind.
fn is_strained(kind: BoundaryKind) -> bool {
    kind == BoundaryKind::Wall || kind.is_crossed()
}
